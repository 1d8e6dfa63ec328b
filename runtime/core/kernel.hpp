// What a generated kernel is. Every generated file includes this header, so it stays light.
#pragma once
#include <array>
#include <cstdint>
#include <span>

#include "core/scalar.hpp"

namespace matchrun::kernels {

using Index = std::uint16_t;

/// Writes the real coefficient of each term. The kernel's i-th variable is point[at[i]].
template <class T>
using Function = void (*)(const T* point, const Index* at, T* out);

/// A formula is the real part of a sum of terms, each a coefficient times a product of inputs.
struct Code {
    Function<long double> real;
    Function<Wide> wide;
    Function<double> narrow;
    int terms;
    std::span<const Index> factors;  ///< for each term: their number, then their positions among the inputs

    template <class T>
    [[nodiscard]] Function<T> function() const {
        if constexpr (std::is_same_v<T, Wide>) {
            return wide;
        } else if constexpr (std::is_same_v<T, double>) {
            return narrow;
        } else {
            return real;
        }
    }
};

}  // namespace matchrun::kernels
