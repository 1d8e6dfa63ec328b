// Polynomials that are added to a theory's equations at run time, as two flat tables.
#pragma once
#include <cstdint>
#include <vector>

#include "core/declarations.hpp"
#include "core/lane_math.hpp"

namespace matchrun::theory {

struct Additions {
    /// The product 0 is 1, and the unknowns come next. Neighbours should not wait for each other.
    struct Product {
        std::uint32_t result, left, right;
    };
    struct Term {
        std::uint32_t product;
        Real coefficient;
    };

    std::vector<Product> products;
    std::vector<std::vector<Term>> equations;  ///< by unknown, for d/d ln mu^2
};

/// The same in the type of the integration. The additions must outlive it.
template <class T>
class AddedTerms {
public:
    explicit AddedTerms(const Additions& additions)
        : products_(additions.products), values_(1 + additions.equations.size() + products_.size()) {
        values_[0] = 1 - T{};
        for (const auto& terms : additions.equations) {
            for (const auto& [product, coefficient] : terms)
                terms_.push_back({product, static_cast<Scalar<T>>(coefficient)});
            terms_.resize((terms_.size() + chains - 1) / chains * chains);
            ends_.push_back(terms_.size());
        }
    }

    MATCHRUN_INLINE void add(const T* unknowns, const T& rate, T* slopes) {
        T* const values = values_.data();
        for (std::size_t i = 0; i < ends_.size(); ++i) values[1 + i] = unknowns[i];
        for (const auto [result, left, right] : products_) values[result] = values[left] * values[right];
        for (const Term* term = terms_.data(); const std::size_t end : ends_) {
            T sums[chains]{};
            for (; term != terms_.data() + end; term += chains) {
                for (std::size_t k = 0; k < chains; ++k) sums[k] += term[k].coefficient * values[term[k].product];
            }
            *slopes++ += (sums[0] + sums[1]) * rate;
        }
    }

private:
    struct Term {
        std::uint32_t product;
        Scalar<T> coefficient;
    };

    static constexpr std::size_t chains = 2;  // of additions, which hide each other's latency

    const std::vector<Additions::Product>& products_;
    Scratch<T> values_;
    std::vector<Term> terms_;
    std::vector<std::size_t> ends_;  ///< of each equation's terms
};

}  // namespace matchrun::theory
