// The logarithm and the arc tangent from one series, for the types that the C library does not know.
#pragma once
#include <array>

#include "core/scalar_extended.hpp"

namespace matchrun::math::by_series {

/// The sum over k of q^k / (2k + 1), for |q| < 0.12: atanh(z)/z at q = z^2, and atan(z)/z at q = -z^2.
template <class T>
T odd_series(const T& q) {
    static const auto inverses = [] {
        std::array<T, 64> table{};
        for (int k = 0; k < 64; ++k) table[k] = T(1) / (2 * k + 1);
        return table;
    }();
    int terms = 1;
    const double size = std::abs(static_cast<double>(q)), tolerance = static_cast<double>(epsilon<T>());
    for (double term = size; term > tolerance; term *= size) ++terms;
    T sum = 0;
    while (terms-- > 0) sum = sum * q + inverses[terms];
    return sum;
}

/// ln(1 + x) for 0.5 <= 1 + x <= 2.
template <class T>
T log_near_one(const T& x) {
    const T z = x / (x + 2);
    return 2 * z * odd_series(z * z);
}

/// For finite x > 0.
template <class T>
T log(const T& x) {
    int exponent = 0;
    if (std::frexp(static_cast<long double>(x), &exponent) < 0.7071) --exponent;
    return exponent * ln2<T>() + log_near_one(ldexp(x, -exponent) - 1);
}

template <class T>
T log1p(const T& x) {
    return x > -0.29 && x < 0.41 ? log_near_one(x) : math::log(1 + x);
}

/// For 0 <= tangent <= 1.
template <class T>
T atan(T tangent) {
    int factor = 1;
    for (; tangent > 0.1995; factor *= 2) tangent /= 1 + sqrt(1 + tangent * tangent);
    return factor * tangent * odd_series(-tangent * tangent);
}

/// For finite arguments.
template <class T>
T atan2(const T& y, const T& x) {
    if (std::signbit(static_cast<double>(y))) return -by_series::atan2(-y, x);
    if (std::signbit(static_cast<double>(x))) return pi<T>() - by_series::atan2(y, -x);
    if (y == 0) return 0;
    return y > x ? pi<T>() / 2 - atan(x / y) : atan(y / x);
}

}  // namespace matchrun::math::by_series
