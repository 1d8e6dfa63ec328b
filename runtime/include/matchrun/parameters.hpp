#pragma once
#include <cmath>
#include <matchrun/real.hpp>
#include <optional>

namespace matchrun {

/// The other singular values of the Yukawa matrices, and the CKM matrix in the PDG's parametrisation. The quarks'
/// couplings ascend: yu <= yc <= yt, and yd <= ys <= yb.
struct LightFlavours {
    Real yu = 0, yc = 0, yd = 0, ys = 0, ye = 0, ymu = 0;
    /// Sines. In a result they are absent if two quarks of a type are degenerate; in a start, that counts as 0.
    std::optional<Real> s12 = {}, s23 = {}, s13 = {};
    std::optional<Real> delta = {};  ///< from 0 to 2 pi; also absent if a sine is 0 or 1
};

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
    std::optional<LightFlavours> flavour = {};  ///< with it, run() takes the equations of the Yukawa matrices

    /// The hypercharge coupling g'.
    [[nodiscard]] Real gp() const { return g1 * std::sqrt(0.6L); }
};

}  // namespace matchrun
