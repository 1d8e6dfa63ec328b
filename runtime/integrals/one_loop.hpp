#pragma once
#include "core/complex.hpp"

namespace matchrun::integrals {

/// B(x,y) at Q2 = 1. Not all of x, y and s may be zero.
template <class R>
math::Complex<R> bubble(R x, R y, R s);

}  // namespace matchrun::integrals
