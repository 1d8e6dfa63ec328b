// Yukawa matrices, and what no rotation of the flavours changes in them. The doublet's index comes first.
#pragma once
#include "theory/matrix.hpp"
#include "theory/theory.hpp"

namespace matchrun::theory {

/// Of the up-type quarks, the down-type quarks and the leptons.
using Yukawas = std::array<Matrix<Real>, 3>;

/// In the order of Theory::matrices: nine singular values, s12, s23, s13 and delta.
using Spectrum = std::array<Real, 13>;
inline constexpr std::size_t first_angle = 9, phase = 12;

/// Of a state that has matrices.
Spectrum spectrum_of(const State& state);
void store(const Spectrum& spectrum, const Theory& theory, Real* values);

/// The CKM matrix in the PDG's parametrisation. An absent angle counts as 0.
Matrix<Real> mixing_of(const Spectrum& spectrum);
/// In the basis where only the down-type matrix is not diagonal.
Yukawas matrices_of(const Spectrum& spectrum);

/// Each singular value keeps its relative accuracy; one that is lost in the rounding of a double is 0. Where the angles
/// are not unique, these are one choice. @throws InvalidInput  an entry is not finite
Spectrum decomposed(const Yukawas& matrices);

/// With NaN for the angles if two quarks of a type are degenerate, and for the phase if it has no effect.
Spectrum where_defined(Spectrum spectrum);

/// The moduli of the CKM matrix, row by row, and the Jarlskog invariant. All are NaN if an angle is.
std::array<Real, 10> invariants_of(const Spectrum& spectrum);

}  // namespace matchrun::theory
