// The renormalisation-group equations of the Standard Model. All is safe to call from several threads.
#pragma once
#include <array>
#include <matchrun/formulas.hpp>
#include <matchrun/parameters.hpp>
#include <matchrun/scale.hpp>
#include <string>
#include <vector>

namespace matchrun {

/// The loop order of each equation. 0 freezes a parameter; -1 sets it to zero in every equation.
/// v_landau has the order of mphi.
struct RgOrders {
    int a1, a2, as, at, ab, atau, alam, mphi, v;
};

/// The highest that are built in.
[[nodiscard]] RgOrders highest_rg_orders();

/// The same, but none above `loops`. @throws InvalidInput  no equation has that many
[[nodiscard]] RgOrders rg_orders_up_to(int loops);

struct RunningOptions {
    RgOrders orders = highest_rg_orders();
    int generations = 3;
    Real tolerance = 1e-15L;  ///< relative, 1e-18 to 1e-3; from 1e-13 up, the work is done in double
    Variants variants = {};
};

struct Trajectory {
    std::vector<Parameters> parameters;  ///< one for each scale, in the order asked
    /// Their derivatives with respect to ln mu^2; `mu` holds the scale itself.
    std::vector<Parameters> derivatives;
    std::vector<std::string> notes;  ///< warnings for the user
};

/// Runs up or down, without thresholds, in one integration for each direction. Over 20 scales in a direction
/// are interpolated, within the tolerance; with fewer, the bits at one scale do not depend on the others. If
/// `start.v` is absent, it is taken as mphi/sqrt(2 lambda).
/// @throws InvalidInput  a parameter is negative or not finite, or an order or variant is not built in
/// @throws LandauPole    a coupling diverges before one of the scales
[[nodiscard]] Trajectory run(const Parameters& start, const std::vector<Scale>& scales,
                             const RunningOptions& options = {});

/// The same, for one scale.
[[nodiscard]] Parameters run(const Parameters& start, Scale to, const RunningOptions& options = {});

/// The right-hand sides, for an integrator of your own. `a` holds g1^2, g2^2, gs^2, yt^2, yb^2, ytau^2 and
/// lambda, each over 16 pi^2. The result holds their derivatives with respect to ln mu^2, then those of ln
/// mphi and ln v.
/// @throws InvalidInput  a value is not finite, or an order or variant is not built in
/// @throws Singularity   v runs, and lambda is zero
[[nodiscard]] std::array<Real, 9> beta_functions(const std::array<Real, 7>& a, const RunningOptions& options = {});

}  // namespace matchrun
