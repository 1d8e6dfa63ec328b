// The trapezoid rule for an integral over L = ln x. It converges exponentially, because all singularities lie on the
// negative axis of x.
#pragma once
#include <vector>

#include "core/scalar_extended.hpp"

namespace matchrun::vacuum {

template <class R>
struct Node {
    R L, x, weight;
};

struct Range {
    double low;    ///< the singularities lie between x = -low and -4
    double floor;  ///< the integrand is negligible below this
};

/// Evenly spaced in L beside the singularities, and ever thinner beyond. `offset` shifts it by part of a step.
template <class R>
std::vector<Node<R>> grid(Range range, double tolerance, double offset = 0) {
    constexpr double strip = 2.4, margin = 3;  // of the strip |Im L| < pi, the thinning leaves this much
    const double digits = -std::log(tolerance), step = 2 * math::pi<double>() * strip / digits;
    const R above = std::exp(-margin / 2), below = std::sqrt(range.low) * std::exp(-margin / 2);
    const double first = std::log(range.low) - margin - 2 * std::log(std::log(range.low / range.floor));
    const R lowest = std::log(range.floor), highest = digits + 6;  // where ln^2(x)/x is negligible
    std::vector<Node<R>> nodes;
    for (int n = static_cast<int>(first / step); nodes.empty() || nodes.back().L < highest; ++n) {
        const R even = (R(n) + R(offset)) * R(step), root = math::exp(even * R(0.5));
        const R up = above * root, down = below / root, L = even + up - down;
        if (L > lowest) nodes.push_back({L, math::exp(L), R(step) * (R(1) + (up + down) * R(0.5))});
    }
    return nodes;
}

}  // namespace matchrun::vacuum
