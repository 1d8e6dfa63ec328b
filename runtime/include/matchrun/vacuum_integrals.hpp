// The three-loop vacuum integrals of arXiv:1610.07720. All arguments are squares, and the values are real.
// Definitions and accuracy: docs/integrals.md.
#pragma once
#include <matchrun/integrals.hpp>

namespace matchrun {

enum class VacuumKind { E, F, Fbar, G, H };

/// For example {VacuumKind::G, {w, u, z, v, y}}. R is Real or Wide.
template <class R>
struct BasicVacuumIntegral {
    VacuumKind kind;
    std::array<R, 6> masses;  ///< squared; those that `kind` does not take are 0
};

using VacuumIntegral = BasicVacuumIntegral<Real>;
using WideVacuumIntegral = BasicVacuumIntegral<Wide>;

/// The values at the squared MS-bar scale Q2, in the order given. Integrals with the same largest mass share their
/// work. Safe to call from several threads.
/// @throws InvalidInput  a mass is negative, surplus, or neither 0 nor between 1e-100 and 1e100; or Q2 is not between
///                       1e-150 and 1e150
/// @throws Singularity   an integral diverges; the message names it and the cause
[[nodiscard]] std::vector<IntegralValue> evaluate_vacuum(const std::vector<VacuumIntegral>& integrals, Real Q2);
[[nodiscard]] std::vector<WideIntegralValue> evaluate_vacuum_wide(const std::vector<WideVacuumIntegral>& integrals,
                                                                  Wide Q2);

}  // namespace matchrun
