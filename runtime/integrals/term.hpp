// The numbers inside the loops over a series. T is one of the types in lanes.hpp.
#pragma once
#include "integrals/lanes.hpp"
#include "integrals/tracked.hpp"

namespace matchrun::integrals {

using lanes::Coarse;

/// A real number, in both lanes.
template <class T>
struct Factor {
    T lanes;

    Factor() = default;
    explicit Factor(const T& both) : lanes(both) {}
    template <class R>
    explicit Factor(const R& x) : lanes(T::of(x, x)) {}

    [[nodiscard]] Factor reciprocal() const { return Factor(lanes.reciprocal()); }
    friend Factor operator+(const Factor& a, const Factor& b) { return Factor(a.lanes + b.lanes); }
    friend Factor operator-(const Factor& a, const Factor& b) { return Factor(a.lanes - b.lanes); }
    friend Factor operator*(const Factor& a, const Factor& b) { return Factor(a.lanes * b.lanes); }
};

/// A complex number; Term<T>{} is 0. In a product, what a loop keeps fixed should stand on the left.
template <class T>
struct Term {
    T lanes;

    Term() = default;
    explicit Term(const T& parts) : lanes(parts) {}
    template <class R>
    explicit Term(const Complex<R>& z) : lanes(T::of(z.re, z.im)) {}
    /// To or from Coarse.
    template <class Other>
    explicit Term(const Term<Other>& z) : lanes(T::of(z.lanes.rough()[0], z.lanes.rough()[1])) {}

    template <class R>
    static Term real(const R& x) {
        return Term(T::of(x, R(0)));
    }
    template <class R>
    [[nodiscard]] Complex<R> as() const {
        return {lanes.template lane<R>(0), lanes.template lane<R>(1)};
    }

    Term operator-() const { return Term(-lanes); }
    friend Term operator+(const Term& a, const Term& b) { return Term(a.lanes + b.lanes); }
    friend Term operator-(const Term& a, const Term& b) { return Term(a.lanes - b.lanes); }
    friend Term operator*(const Factor<T>& a, const Term& b) { return Term(a.lanes * b.lanes); }
    friend Term operator*(const Term& a, const Term& b) {
        const T re = a.lanes.template pick<0, 0>(), im = a.lanes.template pick<1, 1>().negate_first();
        return Term(re * b.lanes + im * b.lanes.template pick<1, 0>());
    }
    Term& operator+=(const Term& b) { return *this = *this + b; }
    Term& operator-=(const Term& b) { return *this = *this - b; }

    friend Term inverse(const Term& z) {
        const T squares = z.lanes * z.lanes;
        return Term((squares + squares.template pick<1, 0>()).reciprocal() * -z.lanes.negate_first());
    }
    friend double rough_norm(const Term& z) {
        const lanes::Doubles parts = z.lanes.rough();
        return parts[0] * parts[0] + parts[1] * parts[1];
    }
};

}  // namespace matchrun::integrals
