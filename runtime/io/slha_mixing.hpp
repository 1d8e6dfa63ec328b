// The CKM matrix as SLHA 2 has it: Wolfenstein's parameters in VCKMIN, and its entries in VCKM and IMVCKM.
#pragma once
#include "theory/spectrum.hpp"

namespace matchrun::io {

/// s12, s23, s13 and delta; or lambda, A, rho-bar and eta-bar.
using Mixing = std::array<Real, 4>;
inline constexpr std::array angle_names{"s12", "s23", "s13", "delta"};

/// @throws InvalidInput  they give no unitary matrix
Mixing from_wolfenstein(const Mixing& wolfenstein);
/// Nothing if lambda or A is 0.
std::optional<Mixing> wolfenstein_of(const Mixing& angles);

/// Nothing unless it is unitary to the digits that programs print.
std::optional<Mixing> angles_of(const theory::Matrix<Real>& ckm);

}  // namespace matchrun::io
