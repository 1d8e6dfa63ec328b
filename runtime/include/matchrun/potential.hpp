// The RG-improved effective potential in Landau gauge; docs/stability.md has the method. Safe on several threads.
#pragma once
#include <matchrun/uncertainty.hpp>

namespace matchrun {

/// Below this, in GeV, the masses in the loops are too far from the scale for the series.
inline constexpr Real smallest_field = 100;

struct PotentialPoint {
    Real field = 0;       ///< GeV; normalised at the matching scale, so that the minimum lies at v_landau
    Real V = 0;           ///< GeV^4; the real part
    Real lambda_eff = 0;  ///< 4 V/field^4, without the mass term
    std::optional<ErrorBudget> uncertainty = {};  ///< of V and lambda_eff
};

/// Fields and masses are in GeV, and V in GeV^4. What does not exist is absent.
struct EffectivePotential {
    std::vector<PotentialPoint> points;
    Real minimum_field = 0, minimum_V = 0;
    Real m2 = 0;                             ///< GeV^2; that in m2 field^2/2, which puts the minimum there
    std::optional<Real> barrier_field = {};  ///< the first maximum, below the Planck mass
    std::optional<Real> barrier_V = {};
    std::optional<Real> zero_field = {};  ///< where V turns negative

    /// The top's pole mass at which a second minimum is as deep as ours, and where that lies. Absent for a start.
    std::optional<Real> critical_Mt_degenerate = {};
    std::optional<Real> degenerate_field = {};
    std::optional<Real> critical_Mt = {};  ///< by lambda = beta_lambda = 0, as in Stability

    std::vector<Order> orders = {};  ///< of the potential's loop terms
    /// Of the two critical masses, and of log10_barrier_field, log10_barrier_V and log10_zero_field.
    std::optional<ErrorBudget> uncertainty = {};
    std::vector<std::string> notes = {};
};

/// At the fields `settings.to`, or else at some from the minimum to the Planck mass. It takes `settings.start` if there
/// is one, and gives errors if `settings.uncertainty` is set.
/// @throws InvalidInput  the method is not Method::Best, or a field is too small; or as match() and run()
[[nodiscard]] EffectivePotential effective_potential(const Settings& settings);

/// The definition and gauge dependence of each result, by its name.
[[nodiscard]] std::vector<std::pair<std::string, std::string>> potential_criteria();

}  // namespace matchrun
