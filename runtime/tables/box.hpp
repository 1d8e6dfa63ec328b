// The region around the measured masses in which the integrals are tabulated, and its coordinates.
#pragma once
#include <array>
#include <cmath>
#include <cstdint>
#include <matchrun/real.hpp>
#include <string_view>

#include "core/scalar.hpp"

namespace matchrun::tables {

/// The squared masses, by the formulas' names. The first that an integral contains is its unit.
enum Mass : std::uint8_t { z, w, t, h, b };
inline constexpr std::array<std::string_view, 5> mass_names{"z", "w", "t", "h", "b"};
using SquaredMasses = std::array<Real, 5>;

/// The lowest and highest MZ, MW, Mt, MH and mb in GeV. Only their ratios count. The running masses of a fit at mu
/// from 80 to 350 GeV lie within too. The bottom has tables only with the Higgs boson, and no others depend on it.
inline constexpr std::array<std::array<Real, 2>, 5> box{
    {{90.2L, 92.15L}, {79.5L, 81.25L}, {152, 180}, {115, 135}, {2.2L, 3.4L}}};

/// Some integrals of the top have a square-root singularity at Mt = MW + MZ, and a table for each side of it.
enum Side : std::uint8_t { Below, Above };

/// Seven logarithms of ratios, then the root of |ln(t/threshold)| on each side.
enum Coordinate : std::uint8_t { w_z, t_z, h_z, t_w, h_w, h_t, b_h, DepthBelow, HeightAbove, Unused };
inline constexpr std::array<std::array<Mass, 2>, 7> ratios{{{w, z}, {t, z}, {h, z}, {t, w}, {h, w}, {h, t}, {b, h}}};

/// The Chebyshev polynomials used have degrees below this.
inline constexpr int degree_limit = 28;

struct Interval {
    Real centre;
    Real half_width;
};

/// The range of each coordinate over the box.
const std::array<Interval, Unused>& intervals();

/// (MW + MZ)^2
inline math::Fine threshold(math::Fine squared_W, math::Fine squared_Z) {
    return squared_W + squared_Z + 2 * math::sqrt(squared_W * squared_Z);
}

}  // namespace matchrun::tables
