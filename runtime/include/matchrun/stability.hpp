// Whether the electroweak vacuum is stable; docs/stability.md has the criteria. Safe to call from several threads.
#pragma once
#include <matchrun/uncertainty.hpp>

namespace matchrun {

/// A finer tolerance of the running is raised to this, which is far below every other error here.
inline constexpr Real stability_tolerance = 1e-11L;

enum class Verdict {
    Stable,          ///< lambda stays positive up to the Planck mass
    Metastable,      ///< it does not, but fewer than one decay is expected in our past light cone
    Unstable,        ///< more are
    NonPerturbative  ///< a coupling grows too large before the question is decided
};

/// "stable", "metastable", "unstable" or "non-perturbative"
[[nodiscard]] std::string name_of(Verdict verdict);

/// Masses and scales are in GeV. What does not exist at this point is absent.
struct Stability {
    Verdict verdict = Verdict::Stable;
    std::optional<Real> lambda_zero_scale = {};  ///< where lambda turns negative, below the Planck mass
    Real lambda_min = 0;                         ///< up to the Planck mass, or to `nonperturbative_scale`
    Real lambda_min_scale = 0;
    std::optional<Real> nonperturbative_scale = {};  ///< where |lambda| reaches pi, or a squared coupling 4 pi

    /// The pole mass at which lambda = beta_lambda = 0 at some scale, with the other inputs fixed.
    std::optional<Real> critical_Mt = {};
    std::optional<Real> critical_Mt_scale = {};
    std::optional<Real> critical_MH = {};
    std::optional<Real> critical_MH_scale = {};

    std::optional<Real> log10_decay_rate = {};         ///< per Gyr and Gpc^3, at one loop
    std::optional<Real> log10_expected_decays = {};    ///< in our past light cone
    std::optional<Real> log10_lifetime = {};           ///< years: the rate per volume to the power -1/4
    std::optional<Real> log10_lifetime_over_age = {};  ///< of the universe

    /// Of the results above, of log10_lambda_zero_scale and log10_lambda_min_scale, and of Mt_above_critical.
    std::optional<ErrorBudget> uncertainty = {};
    /// Mt - critical_Mt over its experimental error, and over both errors in quadrature. Negative if stable.
    std::optional<Real> sigmas_from_stability = {};
    std::optional<Real> sigmas_with_theory = {};

    std::vector<std::string> notes = {};
};

/// With the critical masses if `settings.critical_masses` is set and `settings.start` is not, and with errors if
/// `settings.uncertainty` is.
/// @throws as starting_point(), run() and uncertainties()
[[nodiscard]] Stability stability(const Settings& settings = {});

/// What follows from MS-bar parameters alone, which is much faster. @throws as run()
[[nodiscard]] Stability stability(const Parameters& start, const RunningOptions& options = {});

/// Of the results that have errors, with the two scales as logarithms.
[[nodiscard]] Jacobian stability_jacobian(const Settings& settings = {});

/// Why a verdict is NonPerturbative, with the scale.
[[nodiscard]] std::string nonperturbative_message(const Stability& result);

/// The criterion, cut-off and gauge dependence of each result, by its name.
[[nodiscard]] std::vector<std::pair<std::string, std::string>> stability_criteria();

struct BoundaryPoint {
    Real MH;
    std::optional<Real> critical_Mt = {};  ///< where lambda = beta_lambda = 0
    std::optional<Real> critical_Mt_scale = {};
    std::optional<Real> unstable_Mt = {};         ///< above it, the vacuum is no longer metastable
    std::optional<Uncertainty> uncertainty = {};  ///< of critical_Mt, if `settings.uncertainty` is set
    std::string status = "ok";                    ///< or why a mass is absent
};

/// The two curves in the plane of MH and Mt, by root finding, on all cores.
/// @throws InvalidInput  a mass is not positive, or `settings.start` is set
[[nodiscard]] std::vector<BoundaryPoint> stability_boundary(const Settings& settings,
                                                            const std::vector<Real>& higgs_masses);

/// The values of one input at which the verdict changes, for one value of another.
struct Border {
    Real at;
    std::optional<Real> critical = {};  ///< where lambda = beta_lambda = 0
    std::optional<Real> critical_scale = {};
    std::optional<Real> stable = {};              ///< the same, unless that scale lies above the Planck mass
    std::optional<Real> unstable = {};            ///< beyond it, the vacuum is no longer metastable
    std::optional<Uncertainty> uncertainty = {};  ///< of `critical`, from the other inputs and theory
    std::string status = "ok";                    ///< or why a value is absent
};

/// As stability_boundary(), for any two inputs, such as "alphas" and "Mt".
/// @throws InvalidInput  a name is no input of the method, a value is outside its domain, or `settings.start` is set
[[nodiscard]] std::vector<Border> stability_borders(const Settings& settings, const std::string& along,
                                                    const std::vector<Real>& values, const std::string& sought = "Mt");

/// Below it, the verdict is stable. It is critical_Mt, unless the scale of that lies above the Planck mass.
/// @throws InvalidInput, NoResult
[[nodiscard]] Real stable_top_mass(const Settings& settings);

}  // namespace matchrun
