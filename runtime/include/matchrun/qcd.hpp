// alpha_s and quark masses in pure QCD. Masses and scales are in GeV. All is safe to call from several threads.
#pragma once
#include <matchrun/formulas.hpp>
#include <matchrun/scale.hpp>
#include <optional>
#include <vector>

namespace matchrun {

/// alpha_s(mu) in the MS-bar scheme with nf active flavours.
struct StrongCoupling {
    Real alphas;
    Scale mu;
    int nf;
};

enum class MassScheme { Pole, MSbar };

/// Where a heavy quark becomes active.
struct Threshold {
    int nf;     ///< the number of flavours at and above `scale`: 5 for the bottom, 6 for the top
    Real mass;  ///< the pole mass, or m(m)
    Scale scale;
    MassScheme scheme = MassScheme::Pole;
};

/// The default order of QCD running: the highest that is built in for alpha_s, masses and all thresholds.
[[nodiscard]] int highest_qcd_loops();

struct QcdOptions {
    std::optional<int> loops = {};  ///< default: the highest built in
    Variants variants = {};
};

struct RunningMass {
    Real mass;
    StrongCoupling coupling;  ///< holds the scale and the number of flavours
};

/// alpha_s at `to`: the exact solution of the truncated equation, with decoupling at one loop less.
/// The result has the flavours that `thresholds` make active at `to`; without thresholds nf stays fixed.
/// @throws InvalidInput  a value is out of range, the thresholds leave a gap in nf, or the order is not built in
/// @throws LandauPole
[[nodiscard]] StrongCoupling run_alphas(const StrongCoupling& start, Scale to,
                                        const std::vector<Threshold>& thresholds = {}, const QcdOptions& options = {});

/// The same, for the MS-bar mass of a quark that is active all the way.
[[nodiscard]] RunningMass run_mass(const RunningMass& start, Scale to, const std::vector<Threshold>& thresholds = {},
                                   const QcdOptions& options = {});

/// The same, but it crosses those thresholds that lead to `nf` flavours, wherever `to` lies.
[[nodiscard]] RunningMass run_mass_to_flavours(const RunningMass& start, Scale to, int nf,
                                               const std::vector<Threshold>& thresholds,
                                               const QcdOptions& options = {});

/// The derivative of alpha_s with respect to ln mu^2.
[[nodiscard]] Real qcd_beta_function(Real alphas, int nf, const QcdOptions& options = {});

enum class Direction { Down, Up };

/// alpha_s and a light MS-bar mass at the same scale, with one flavour fewer or more.
/// `heavy_mass` is the pole mass, or the MS-bar mass at that scale in the theory that has the quark.
[[nodiscard]] RunningMass decouple(const RunningMass& light, Direction direction, Real heavy_mass, MassScheme scheme,
                                   const QcdOptions& options = {});

/// m(mu) from the pole mass. `coupling.nf` counts this quark; the others are massless.
[[nodiscard]] Real running_mass_from_pole(Real pole_mass, const StrongCoupling& coupling,
                                          const QcdOptions& options = {});

/// The pole mass from m(mu), likewise.
[[nodiscard]] Real pole_mass_from_running(const RunningMass& running, const QcdOptions& options = {});

}  // namespace matchrun
