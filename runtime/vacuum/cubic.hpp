// Numbers with the variance of their error, and the cubics in ln Q2 that are made of them.
#pragma once
#include <array>

#include "core/scalar_extended.hpp"
#include "integrals/tracked.hpp"

namespace matchrun::vacuum {

using integrals::magnitude, integrals::squared;

template <class R>
double epsilon() {
    return magnitude(math::epsilon<R>());
}

template <class R>
struct Number {
    R value = 0;
    double variance = 0;

    static Number rounded(R x, double inherited = 0) {
        return {x, inherited + squared(epsilon<R>() / 4 * magnitude(x))};
    }

    /// Eight standard deviations: a tested estimate, and no bound.
    [[nodiscard]] double error() const { return 8 * std::sqrt(variance); }

    friend Number operator+(const Number& a, const Number& b) {
        return rounded(a.value + b.value, a.variance + b.variance);
    }
    friend Number operator*(const Number& a, const Number& b) {
        return rounded(a.value * b.value,
                       a.variance * squared(magnitude(b.value)) + b.variance * squared(magnitude(a.value)));
    }
};

/// A polynomial in l = ln Q2. Its arithmetic is out of line, which keeps long formulas quick to compile.
template <class R>
struct Cubic {
    std::array<Number<R>, 4> c{};

    Cubic() = default;
    Cubic(Number<R> constant, Number<R> slope = {}) : c{constant, slope} {}
    template <class Exact>
    requires std::is_convertible_v<Exact, R> Cubic(Exact x) : c{Number<R>{R(x)}} {}

    friend Cubic operator+(const Cubic& a, const Cubic& b) { return a.plus(b, 1); }
    friend Cubic operator-(const Cubic& a, const Cubic& b) { return a.plus(b, -1); }
    friend Cubic operator*(const Cubic& a, const Cubic& b) { return a.times(b); }
    Cubic operator/(int n) const;

    /// The cubic that equals this one at l = 0, and has the given derivative.
    [[nodiscard]] Cubic with_slope(const Cubic& slope) const;
    [[nodiscard]] Number<R> at(R l) const;

private:
    [[nodiscard]] Cubic plus(const Cubic& other, int sign) const;
    [[nodiscard]] Cubic times(const Cubic& other) const;
};

}  // namespace matchrun::vacuum
