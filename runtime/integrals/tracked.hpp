// Numbers that carry an estimate of their rounding error, in units of the epsilon of their type.
#pragma once
#include <algorithm>

#include "core/complex.hpp"

namespace matchrun::integrals {

using math::Complex;

template <class R>
double magnitude(R x) {
    return std::abs(static_cast<double>(x));
}

template <class R>
double rough_norm(Complex<R> z) {
    return norm(Complex<double>(z));
}

constexpr double squared(double x) { return x * x; }

/// A real coefficient. Its error is that of the largest intermediate result, so cancellations show.
template <class R>
struct Tracked {
    R value;
    double error;  ///< 0 for an input, which is exact

    Tracked() : value(0), error(0) {}
    Tracked(R exact, double known_error) : value(exact), error(known_error) {}
    template <class Number>
    requires std::is_convertible_v<Number, R> Tracked(Number exact) : value(exact), error(0) {}

    static Tracked rounded(R result, double inherited = 0) { return {result, std::max(magnitude(result), inherited)}; }
    /// What the number contributes to a sum, after one more rounding.
    [[nodiscard]] double variance() const { return squared(std::max(magnitude(value), error)); }

    Tracked operator-() const { return {-value, error}; }
    friend Tracked operator+(const Tracked& a, const Tracked& b) {
        return rounded(a.value + b.value, std::max(a.error, b.error));
    }
    friend Tracked operator-(const Tracked& a, const Tracked& b) { return a + -b; }
    friend Tracked operator*(const Tracked& a, const Tracked& b) {
        const double inherited = std::max(a.error * magnitude(b.value), b.error * magnitude(a.value));
        return rounded(a.value * b.value, inherited);
    }
    friend Tracked operator/(const Tracked& a, const Tracked& b) {
        const R quotient = a.value / b.value;
        return rounded(quotient, std::max(a.error, b.error * magnitude(quotient)) / magnitude(b.value));
    }
};

/// A complex result. Independent errors add in quadrature.
template <class R>
struct Estimate {
    Complex<R> value{R(0)};
    double variance = 0;

    Estimate() = default;
    Estimate(Complex<R> number, double its_variance) : value(number), variance(its_variance) {}
    Estimate(const Tracked<R>& x) : value(x.value), variance(x.variance()) {}

    friend Estimate operator+(const Estimate& a, const Estimate& b) {
        return {a.value + b.value, a.variance + b.variance};
    }
    friend Estimate operator*(const Tracked<R>& a, const Estimate& b) {
        return {a.value * b.value, a.variance() * b.variance};
    }
};

}  // namespace matchrun::integrals
