// The equations of QCD separate, so at weak coupling their solution is an integral over the coupling.
#pragma once
#include <array>
#include <matchrun/real.hpp>
#include <optional>
#include <span>
#include <vector>

namespace matchrun::qcd {

/// The running of a = alpha_s/(4 pi) and of a quark mass with the time ln mu^2, for a fixed number of flavours.
class Flow {
public:
    /// da/dt = a power_series(beta, a) and d ln m/dt = power_series(gamma, a).
    Flow(std::vector<Real> beta, std::vector<Real> gamma);

    [[nodiscard]] Real beta(Real a) const;
    [[nodiscard]] Real gamma(Real a) const;

    /// To rounding. Nothing if the coupling is too strong for the series in it: above alpha_s = 0.36 for five flavours.
    [[nodiscard]] std::optional<Real> coupling_after(Real start, Real time) const;
    /// ln(m(end)/m(start)), where `end` is a result of coupling_after().
    [[nodiscard]] Real ln_mass_ratio(Real start, Real end) const;

private:
    /// residue ln(a), and a power series
    struct Primitive {
        /// Of c[0]/a + c[1] + c[2] a + ...
        explicit Primitive(std::span<const Real> c);

        /// Without the logarithm, for an `a` that is that part of the reach.
        [[nodiscard]] Real regular_part(Real a, double part) const;

        Real residue;
        std::array<Real, 3> leading;
        std::vector<double> rest;  ///< of the further powers, whose last digits do not show
    };

    [[nodiscard]] bool converges(Real a) const { return a > 0 && a < reach_; }

    std::vector<Real> beta_;
    std::vector<Real> gamma_;
    double reach_;  ///< below it, the leading term of beta dominates on the disc of radius 2.5 a
    Primitive time_beyond_one_loop_;
    Primitive ln_mass_;
};

}  // namespace matchrun::qcd
