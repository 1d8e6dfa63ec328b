// The dilogarithm and the trilogarithm. Each throws InvalidInput if its argument is not finite.
#pragma once
#include <complex>
#include <matchrun/real.hpp>
#include <matchrun/wide.hpp>

namespace matchrun {

/// std::complex is specified for the built-in types only.
struct WideComplex {
    Wide re, im;
};

/// For x > 1, the real part.
[[nodiscard]] Real li2(Real x);
[[nodiscard]] Real li3(Real x);
[[nodiscard]] Wide li2(Wide x);
[[nodiscard]] Wide li3(Wide x);

/// Cut along z > 1. On the cut, the sign of a zero imaginary part picks the side, as for std::log.
[[nodiscard]] std::complex<Real> li2(std::complex<Real> z);
[[nodiscard]] std::complex<Real> li3(std::complex<Real> z);
[[nodiscard]] WideComplex li2(WideComplex z);
[[nodiscard]] WideComplex li3(WideComplex z);

}  // namespace matchrun
