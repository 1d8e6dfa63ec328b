// The three-loop vacuum integrals, from tables where those serve.
#pragma once
#include "vacuum/quadrature.hpp"

namespace matchrun::tables {

/// As vacuum::values(). The tables serve long double, if an integral has at most two masses besides 0.
template <class R>
std::vector<integrals::Value<R>> vacuum_values(std::span<const vacuum::Request<R>> requests, R Q2,
                                               integrals::Effort& effort) {
    return vacuum::values(requests, Q2, effort);
}

template <>
std::vector<IntegralValue> vacuum_values(std::span<const VacuumIntegral> requests, Real Q2, integrals::Effort& effort);

}  // namespace matchrun::tables
