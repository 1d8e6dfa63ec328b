// The three-loop vacuum integrals for any masses, in long double, Wide or Extended. Method: README.md.
#pragma once
#include <span>

#include "integrals/batch.hpp"
#include "vacuum/cubic.hpp"
#include "vacuum/names.hpp"

namespace matchrun::vacuum {

/// As cubics in ln Q2. The largest mass of each must be 1, and none may diverge. `tolerance` sets the number of nodes.
/// The work is taken off `work_left`. Once that is spent, the errors of H are infinite.
template <class R>
std::vector<Cubic<R>> integrate(std::vector<Request<R>> requests, double tolerance, double& work_left);

/// At any finite masses that are not negative, with a repeat in a wider type where a result is poor. An integral that
/// diverges has an infinite error. The work is taken off `effort`.
template <class R>
std::vector<integrals::Value<R>> values(std::span<const Request<R>> requests, R Q2, integrals::Effort& effort);

}  // namespace matchrun::vacuum
