// What a generated kernel is. Every generated file includes this header, so it stays light.
#pragma once
#include <array>
#include <cstdint>
#include <span>

#include "core/lanes.hpp"
#include "core/scalar_extended.hpp"

namespace matchrun::kernels {

using Index = std::uint16_t;

/// Writes the real coefficient of each term, then for each denominator its ratio to the sum of its terms'
/// sizes. The kernel's i-th variable is point[at[i]].
template <class T>
using Function = void (*)(const T* point, const Index* at, T* out);

/// A formula is the real part of a sum of terms, each a coefficient times a product of inputs.
struct Code {
    Function<Lanes> lanes;  ///< only if has_lane_instructions()
    Function<double> narrow;
    Function<long double> real;
    Function<Wide> wide;
    Function<Extended> extended;
    int terms;
    int denominators;                ///< the distinct sums among them
    std::span<const Index> factors;  ///< for each term: their number, then their positions among the inputs
    std::span<const Index> divided;  ///< for each denominator: the number of terms that have it, then those

    template <class T>
    void operator()(const T* point, std::span<const Index> at, T* out) const {
        if constexpr (std::is_same_v<T, Lanes>) {
            has_lane_instructions() ? lanes(point, at.data(), out) : lane_by_lane(point, at, out);
        } else if constexpr (std::is_same_v<T, double>) {
            narrow(point, at.data(), out);
        } else if constexpr (std::is_same_v<T, Wide>) {
            wide(point, at.data(), out);
        } else if constexpr (std::is_same_v<T, Extended>) {
            extended(point, at.data(), out);
        } else {
            real(point, at.data(), out);
        }
    }

    void lane_by_lane(const Lanes* point, std::span<const Index> at, Lanes* out) const;
};

}  // namespace matchrun::kernels
