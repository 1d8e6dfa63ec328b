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

/// The same in the type of the integration, at `width` points side by side. The additions must outlive it.
template <class T, std::size_t width = 1>
class AddedTerms {
public:
    explicit AddedTerms(const Additions& additions)
        : products_(additions.products), values_(width * (1 + additions.equations.size() + products_.size())) {
        for (std::size_t k = 0; k < width; ++k) values_[k] = 1 - T{};
        for (const auto& terms : additions.equations) {
            for (const auto& [product, coefficient] : terms)
                terms_.push_back({product, static_cast<Scalar<T>>(coefficient)});
            terms_.resize((terms_.size() + chains - 1) / chains * chains);
            firsts_.push_back(terms_.size());
        }
    }

    /// Set each unknown, multiply, and then add.
    MATCHRUN_INLINE void set(std::size_t unknown, const T* at_points) {
        for (std::size_t k = 0; k < width; ++k) values_[(1 + unknown) * width + k] = at_points[k];
    }

    MATCHRUN_INLINE void multiply() {
        T* const values = values_.data();
        for (const auto [result, left, right] : products_) {
#pragma GCC unroll 4
            for (std::size_t k = 0; k < width; ++k)
                values[result * width + k] = values[left * width + k] * values[right * width + k];
        }
    }

    MATCHRUN_INLINE void add(std::size_t unknown, const T* factors, T* slopes) const {
        T sums[chains * width]{};
        for (std::size_t first = firsts_[unknown]; first != firsts_[unknown + 1]; first += chains) {
#pragma GCC unroll 8
            for (std::size_t k = 0; k < chains * width; ++k) {
                const Term& term = terms_[first + k / width];
                sums[k] += term.coefficient * values_[term.product * width + k % width];
            }
        }
#pragma GCC unroll 4
        for (std::size_t k = 0; k < width; ++k) slopes[k] += (sums[k] + sums[width + k]) * factors[k];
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
    std::vector<std::size_t> firsts_{0};  ///< of each equation's terms
};

}  // namespace matchrun::theory
