#pragma once
#include <array>

#include "core/scalar.hpp"

namespace matchrun::tables {

/// T_0, T_1, ... at a position from -1 to 1.
template <int count, class R>
std::array<R, count> chebyshev_polynomials(R position) {
    std::array<R, count> T{1, position};
    for (int n = 2; n < count; ++n) T[n] = R(2) * position * T[n - 1] - T[n - 2];
    return T;
}

/// The k-th zero of the polynomial of that degree, which is at most `limit`. Newton's method refines it.
template <class R, int limit>
R chebyshev_node(int k, int degree = limit) {
    R x = std::cos(math::pi<double>() * (k + 0.5) / degree);
    for (int pass = 0; pass < 2; ++pass) {
        const auto T = chebyshev_polynomials<limit + 1>(x);
        x -= T[degree] * (1 - x * x) / (degree * T[degree - 1]);
    }
    return x;
}

}  // namespace matchrun::tables
