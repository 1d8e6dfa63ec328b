// The equations of QCD separate, so at weak coupling their solution is an integral over the coupling.
#pragma once
#include <array>
#include <matchrun/real.hpp>
#include <optional>
#include <span>

namespace matchrun::qcd {

/// The coupling a and the change of ln m after the time ln(mu^2/mu0^2), to rounding, where
/// da/dt = a power_series(beta, a) and d ln m/dt = power_series(gamma, a).
/// Nothing if the coupling is too strong for the series in it: above alpha_s = 0.36 for five flavours.
std::optional<std::array<Real, 2>> by_quadrature(std::span<const Real> beta, std::span<const Real> gamma, Real start,
                                                 Real time);

}  // namespace matchrun::qcd
