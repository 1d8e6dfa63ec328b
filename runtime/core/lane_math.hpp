// Arithmetic in lanes, and the choice of the instructions for it.
#pragma once
#include <algorithm>
#include <cstdint>
#include <memory>

#include "core/lanes.hpp"

namespace matchrun {

/// An array without initial values, which may hold Lanes.
template <class T>
class Scratch {
public:
    explicit Scratch(std::size_t count) : bytes_(new std::byte[count * sizeof(T) + cache_line]) {
        const std::size_t excess = reinterpret_cast<std::uintptr_t>(bytes_.get()) % cache_line;
        items_ = reinterpret_cast<T*>(bytes_.get() + (cache_line - excess));
    }

    T& operator[](std::size_t i) const { return items_[i]; }
    [[nodiscard]] T* data() const { return items_; }

private:
    static constexpr std::size_t cache_line = 64;

    std::unique_ptr<std::byte[]> bytes_;
    T* items_;
};

/// The type of one lane, or else T.
template <class T>
using Scalar = std::conditional_t<std::is_same_v<T, Lanes>, double, T>;

template <auto method, class Object, class... Arguments>
MATCHRUN_LANES auto with_lane_instructions(Object& object, Arguments&... arguments) {
    return (object.*method)(arguments...);
}

/// Calls a MATCHRUN_INLINE method, which is so compiled once for any processor and once for the better ones.
template <auto method, class Object, class... Arguments>
auto in_lanes(Object& object, Arguments&&... arguments) {
    return has_lane_instructions() ? with_lane_instructions<method>(object, arguments...)
                                   : (object.*method)(arguments...);
}

namespace math {

/// The same number in each lane.
MATCHRUN_INLINE Lanes spread(double x) { return Lanes{x, x, x, x}; }

MATCHRUN_INLINE Lanes abs(const Lanes& x) { return Lanes(LaneMask(x) & ~LaneMask(spread(-0.0))); }
/// A NaN in `b` stays.
MATCHRUN_INLINE Lanes larger(const Lanes& a, const Lanes& b) { return a > b ? a : b; }
MATCHRUN_INLINE double sum_of(const Lanes& x) { return (x[0] + x[2]) + (x[1] + x[3]); }
MATCHRUN_INLINE double largest_of(const Lanes& x) { return std::max(std::max(x[0], x[2]), std::max(x[1], x[3])); }
MATCHRUN_INLINE bool any_of(const LaneMask& holds) { return (holds[0] | holds[1] | holds[2] | holds[3]) != 0; }

/// To two roundings, for |x| <= 700.
MATCHRUN_INLINE Lanes exp(const Lanes& x) {
    // Adding this leaves the nearest integer in the last bits. ln 2 has two parts, of which the first is short.
    constexpr double rounder = 0x1.8p52, log2_e = 0x1.71547652b82fep0;
    const Lanes shifted = x * log2_e + rounder, n = shifted - rounder;
    const Lanes r = (x - n * 0x1.62e42fee00000p-1) - n * 0x1.a39ef35793c76p-33, r2 = r * r, r4 = r2 * r2;
    const Lanes low = (1.0 / 2 + r * (1.0 / 6)) + r2 * (1.0 / 24 + r * (1.0 / 120));
    const Lanes middle = (1.0 / 720 + r * (1.0 / 5040)) + r2 * (1.0 / 40320 + r * (1.0 / 362880));
    const Lanes high = (1.0 / 3628800 + r * (1.0 / 39916800)) + r2 * (1.0 / 479001600 + r * (1.0 / 6227020800));
    const Lanes mantissa = 1 + (r + r2 * (low + r4 * (middle + r4 * high)));
    return Lanes(LaneMask(mantissa) + ((LaneMask(shifted) - LaneMask(spread(rounder))) * (1LL << 52)));
}

}  // namespace math
}  // namespace matchrun
