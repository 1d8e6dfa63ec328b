// Polylogarithms for long double and Wide.
#pragma once
#include "core/complex.hpp"

namespace matchrun::math {

/// The real part of Li2(x), for any real x.
template <class T>
T real_li2(T x);

/// The real part of Li3(x), for any real x.
template <class T>
T real_li3(T x);

/// Li2(z), cut along z > 1. On the cut, the sign of a zero imaginary part picks the side.
template <class T>
Complex<T> li2(Complex<T> z);

/// Li3(z), with the same cut.
template <class T>
Complex<T> li3(Complex<T> z);

/// Clausen's function Im Li2(exp(i angle)), for |angle| <= pi.
template <class T>
T clausen(T angle);

}  // namespace matchrun::math
