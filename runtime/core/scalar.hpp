// The scalar types of the library, and the elementary functions that generic code calls on them.
#pragma once
#include <algorithm>
#include <cmath>
#include <limits>
#include <matchrun/wide.hpp>
#include <type_traits>

namespace matchrun::math {

using std::abs;
using std::atan2;
using std::exp;
using std::isfinite;
using std::ldexp;
using std::log;
using std::log1p;
using std::sqrt;

inline bool isfinite(Wide x) { return std::isfinite(x.high()) && std::isfinite(x.low()); }
inline Wide ldexp(Wide x, int n) { return {std::ldexp(x.high(), n), std::ldexp(x.low(), n)}; }

/// Whether long double has no more digits than double, as on Apple's processors.
inline constexpr bool has_short_reals = std::numeric_limits<long double>::digits < 64;

/// The quickest type with 19 digits.
using Fine = std::conditional_t<has_short_reals, Wide, long double>;

/// A bound on the relative error of one arithmetic operation.
template <class T>
constexpr T epsilon() {
    if constexpr (std::is_same_v<T, Wide>) {
        return 0x1p-104;
    } else {
        // A long double in software is taken no further than the x87 type, so that pairs of doubles can stand in.
        return std::max(std::numeric_limits<T>::epsilon(), T(0x1p-63));
    }
}

/// A constant given as three doubles of falling size.
template <class T>
constexpr T constant(double first, double second, double third) {
    if constexpr (std::is_same_v<T, Wide>) {
        return {first + Wide::Part(second), second - (first + Wide::Part(second) - first) + third};
    } else {
        return T(first) + (T(second) + T(third));
    }
}

template <class T>
constexpr T pi() {
    return constant<T>(0x1.921fb54442d18p+1, 0x1.1a62633145c07p-53, -0x1.f1976b7ed8fbcp-109);
}

template <class T>
constexpr T zeta2() {
    return constant<T>(0x1.a51a6625307d3p+0, 0x1.1873d8912200cp-55, -0x1.4c68528ddc956p-109);
}

template <class T>
constexpr T zeta3() {
    return constant<T>(0x1.33ba004f00621p+0, 0x1.c1b8b8ae2cf35p-55, -0x1.f01c9cfe9049dp-109);
}

template <class T>
constexpr T ln2() {
    return constant<T>(0x1.62e42fefa39efp-1, 0x1.abc9e3b39803fp-56, 0x1.7b57a079a1934p-111);
}

template <class T>
constexpr T infinity() {
    return T(std::numeric_limits<double>::infinity());
}

}  // namespace matchrun::math
