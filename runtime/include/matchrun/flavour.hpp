// Yukawa matrices, in L = -Qbar Yu phi~ u - Qbar Yd phi d - Lbar Ye phi e: the row is the doublet's index.
#pragma once
#include <array>
#include <complex>
#include <matchrun/parameters.hpp>

namespace matchrun {

using FlavourMatrix = std::array<std::array<std::complex<Real>, 3>, 3>;

struct YukawaMatrices {
    FlavourMatrix up, down, lepton;
};

/// The parameters with the couplings and angles of these matrices, which may be in any basis. A singular value that is
/// lost in the rounding of a double is 0. Where the angles are not unique, these are one choice.
/// @throws InvalidInput  an entry is not finite
[[nodiscard]] Parameters with_matrices(Parameters parameters, const YukawaMatrices& matrices);

/// `up` and `lepton` are diagonal, and `down` is the CKM matrix times a diagonal one. @throws InvalidInput  as run()
[[nodiscard]] YukawaMatrices yukawa_matrices(const Parameters& parameters);

/// In the PDG's parametrisation. @throws NoResult  an angle is absent
[[nodiscard]] FlavourMatrix ckm_matrix(const Parameters& parameters);
[[nodiscard]] Real jarlskog_invariant(const Parameters& parameters);

}  // namespace matchrun
