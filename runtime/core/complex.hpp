// Complex numbers over any of our scalar types. std::complex is specified for the built-in types only,
// and its product checks for infinities at a cost that the series of the integrals cannot afford.
#pragma once
#include "core/scalar_extended.hpp"

namespace matchrun::math {

template <class T>
struct Complex {
    T re;
    T im;

    Complex() = default;
    constexpr Complex(T real, T imaginary = T(0)) : re(real), im(imaginary) {}
    template <class Other>
    constexpr explicit Complex(Complex<Other> z) : re(static_cast<T>(z.re)), im(static_cast<T>(z.im)) {}

    friend Complex operator+(Complex a, Complex b) { return {a.re + b.re, a.im + b.im}; }
    friend Complex operator+(Complex a, T b) { return {a.re + b, a.im}; }
    friend Complex operator+(T a, Complex b) { return {a + b.re, b.im}; }
    friend Complex operator-(Complex a, Complex b) { return {a.re - b.re, a.im - b.im}; }
    friend Complex operator-(Complex a, T b) { return {a.re - b, a.im}; }
    friend Complex operator-(T a, Complex b) { return {a - b.re, -b.im}; }
    friend Complex operator*(Complex a, Complex b) { return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re}; }
    friend Complex operator*(Complex a, T b) { return {a.re * b, a.im * b}; }
    friend Complex operator*(T a, Complex b) { return {a * b.re, a * b.im}; }
    friend Complex operator/(Complex a, T b) { return {a.re / b, a.im / b}; }
    friend Complex operator/(Complex a, Complex b) { return a * inverse(b); }
    friend bool operator==(Complex a, Complex b) { return a.re == b.re && a.im == b.im; }
    Complex operator-() const { return {-re, -im}; }
    Complex& operator+=(Complex b) { return *this = *this + b; }
    Complex& operator-=(Complex b) { return *this = *this - b; }
    Complex& operator*=(Complex b) { return *this = *this * b; }

    friend T norm(Complex z) { return z.re * z.re + z.im * z.im; }
    friend Complex conj(Complex z) { return {z.re, -z.im}; }
    friend Complex inverse(Complex z) { return conj(z) * (T(1) / norm(z)); }
};

/// |z|, safe from overflow.
template <class T>
T abs(Complex<T> z) {
    const T a = abs(z.re), b = abs(z.im);
    const T large = a < b ? b : a, small = a < b ? a : b;
    return small == T(0) ? large : large * sqrt(T(1) + (small / large) * (small / large));
}

/// The principal branch. On the cut, the sign of a zero imaginary part picks the side.
template <class T>
Complex<T> log(Complex<T> z) {
    return {log(abs(z)), atan2(z.im, z.re)};
}

/// ln(1 + z), accurate for small z too.
template <class T>
Complex<T> log1p(Complex<T> z) {
    if (abs(z.re) + abs(z.im) > T(0.5)) return log(T(1) + z);
    return {log1p(z.re * (T(2) + z.re) + z.im * z.im) / T(2), atan2(z.im, T(1) + z.re)};
}

}  // namespace matchrun::math
