#pragma once
#include <cmath>
#include <matchrun/real.hpp>
#include <optional>

namespace matchrun {

/// The Standard Model's MS-bar parameters at the scale mu, with V = -mphi^2/2 |phi|^2 + lambda |phi|^4.
struct Parameters {
    Real mu = 0;  ///< GeV
    Real g1 = 0;  ///< sqrt(5/3) g'
    Real g2 = 0;
    Real gs = 0;
    Real yt = 0;
    Real yb = 0;
    Real ytau = 0;
    Real lambda = 0;
    Real mphi = 0;               ///< GeV; the tree-level Higgs mass
    std::optional<Real> v = {};  ///< GeV; the tree-level minimum. Absent once lambda has changed sign
    /// GeV; the minimum of the effective potential in Landau gauge. Only Method::Best gives it.
    std::optional<Real> v_landau = {};

    /// The hypercharge coupling g'.
    [[nodiscard]] Real gp() const { return g1 * std::sqrt(0.6L); }
};

}  // namespace matchrun
