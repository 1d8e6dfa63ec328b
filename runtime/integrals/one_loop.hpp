#pragma once
#include <optional>

#include "integrals/batch.hpp"

namespace matchrun::integrals {

/// B(x,y). Not all of x, y and s may be zero.
template <class R>
math::Complex<R> bubble(R x, R y, R s, R Q2 = R(1));

/// A or B in double or long double, without a batch. Nothing for another kind; in double also where its rounding
/// would show: near a threshold, and far below both masses.
template <class R>
std::optional<Value<R>> quick_one_loop(Kind kind, R x, R y, R s, R Q2);

}  // namespace matchrun::integrals
