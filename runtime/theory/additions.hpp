// Polynomials that are added to a theory's equations at run time, as two flat tables.
#pragma once
#include <cstdint>
#include <vector>

#include "core/declarations.hpp"
#include "core/lane_math.hpp"

namespace matchrun::theory {

struct Additions {
    /// Of the unknowns. The product 0 is 1, and entry k gives the product k + 1.
    struct Product {
        std::uint32_t earlier, unknown;
    };
    struct Term {
        std::uint32_t product;
        Real coefficient;
    };

    std::vector<Product> products;
    std::vector<std::vector<Term>> equations;  ///< by unknown, for d/d ln mu^2
};

/// The same in the type of the integration.
template <class T>
class AddedTerms {
public:
    explicit AddedTerms(const Additions& additions)
        : products_(additions.products), values_(products_.size() + 1), equations_(additions.equations.size()) {
        values_[0] = 1 - T{};
        for (std::size_t i = 0; i < equations_.size(); ++i) {
            for (const auto& [product, coefficient] : additions.equations[i])
                equations_[i].emplace_back(product, static_cast<Scalar<T>>(coefficient));
        }
    }

    MATCHRUN_INLINE void add(const T* unknowns, const T& rate, T* slopes) {
        for (T* value = values_.data(); const auto [earlier, unknown] : products_)
            *++value = values_[earlier] * unknowns[unknown];
        for (const auto& terms : equations_) {
            T sum{};
            for (const auto& [product, coefficient] : terms) sum += coefficient * values_[product];
            *slopes++ += sum * rate;
        }
    }

private:
    std::vector<Additions::Product> products_;
    Scratch<T> values_;
    std::vector<std::vector<std::pair<std::uint32_t, Scalar<T>>>> equations_;
};

}  // namespace matchrun::theory
