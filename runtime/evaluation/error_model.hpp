// What an evaluation charges for its arithmetic, alike in a scalar type and in lanes.
#pragma once
#include <algorithm>
#include <matchrun/real.hpp>
#include <utility>

#include "core/catalogue.hpp"
#include "core/polylog.hpp"

namespace matchrun::evaluation {

/// The rounding error of a term in units of the type's epsilon, its coefficient's included.
inline constexpr double roundings_per_term = 4;
/// Near a zero of a denominator a few terms dominate, and what cancels inside their coefficients shows.
inline constexpr double close_to_zero = 1.0 / 16;
inline constexpr double most_roundings = 1 << 22;
/// The numerators of the three-loop terms have degrees up to 13, and cancel ten times more than that.
inline constexpr double caution_at_three_loops = 64;
inline constexpr double unbounded = std::numeric_limits<double>::infinity();

template <class T>
double size_of(T x) {
    return std::abs(static_cast<double>(x));
}

/// A logarithm, root or dilogarithm, and its error. Outside its domain they are 0 and infinite.
template <class T>
std::pair<T, double> function_of(kernels::Node::Type type, T x, double error, double epsilon) {
    using enum kernels::Node::Type;
    if (!math::isfinite(x) || (type != Li2 && x < T(0)) || (type == Log && x == T(0))) return {T(0), unbounded};
    T value = 0;
    double slope = 0;
    if (type == Log) {
        value = math::log(x);
        slope = 1 / size_of(x);
    } else if (type == Sqrt) {
        value = math::sqrt(x);
        slope = error == 0 ? 0 : 0.5 / size_of(value);
    } else {
        value = static_cast<T>(math::real_li2(std::conditional_t<std::is_same_v<T, double>, Real, T>(x)));
        slope = (2 + std::abs(std::log(size_of(T(1) - x) + epsilon))) / (1 + size_of(x));
    }
    return {value, slope * error + 2 * epsilon * size_of(value)};
}

template <class T>
bool holds(const kernels::Condition& condition, T x) {
    const auto equals_x = [&](int allowed) { return T(allowed) == x; };
    return condition.allowed.empty() ? x > T(0) : std::ranges::any_of(condition.allowed, equals_x);
}

}  // namespace matchrun::evaluation
