#include "tables/tables.hpp"

#include <algorithm>

namespace matchrun::tables {
namespace {

/// T_0, T_1, ... of each coordinate, and of Unused.
using Polynomials = std::array<std::array<double, degree_limit>, Unused + 1>;

/// Each series is summed in the same order at any vector width, so all processors give the same bits.
[[gnu::always_inline]] inline void sum_blocks(const Polynomials& polynomials, Coordinate skipped, double* out) {
    const Data& all = data();
    for (const Block& block : all.blocks) {
        Row sums{};
        const auto [u, v] = block.coordinates;
        for (int row = block.first_row; v != skipped && row < block.first_row + block.row_count; ++row) {
            const double term = polynomials[u][all.degrees[row][0]] * polynomials[v][all.degrees[row][1]];
            for (int k = 0; k < block_width; ++k) sums[k] += term * all.rows[row][k];
        }
        out = std::ranges::copy(sums, out).out;
    }
}

#if defined(__x86_64__) && defined(__GNUC__)
[[gnu::target("avx2")]] void sum_blocks_avx2(const Polynomials& polynomials, Coordinate skipped, double* out) {
    sum_blocks(polynomials, skipped, out);
}
#endif

void sum_blocks_fastest(const Polynomials& polynomials, Coordinate skipped, double* out) {
#if defined(__x86_64__) && defined(__GNUC__)
    if (__builtin_cpu_supports("avx2")) return sum_blocks_avx2(polynomials, skipped, out);
#endif
    sum_blocks(polynomials, skipped, out);
}

}  // namespace

std::optional<Tables> Tables::at(const SquaredMasses& masses) {
    std::array<double, Unused> position{};
    const auto is_inside = [&](std::size_t coordinate, Real value) {
        const auto [centre, half_width] = intervals()[coordinate];
        position[coordinate] = static_cast<double>((value - centre) / half_width);
        return std::abs(position[coordinate]) <= 1;
    };
    for (std::size_t i = 0; i < ratios.size(); ++i) {
        if (i != b_h && !is_inside(i, std::log(masses[ratios[i][0]] / masses[ratios[i][1]]))) return std::nullopt;
    }
    const bool has_bottom = masses[b] > 0 && is_inside(b_h, std::log(masses[b] / masses[h]));
    if (!has_bottom) position[b_h] = 0;
    const Real distance = std::log(masses[t] / threshold(masses));
    const Side side = distance < 0 ? Below : Above;
    if (!is_inside(side == Below ? DepthBelow : HeightAbove, std::sqrt(std::abs(distance)))) return std::nullopt;
    return Tables(masses, side, position, has_bottom);
}

Tables::Tables(const SquaredMasses& masses, Side side, const std::array<double, Unused>& position, bool has_bottom)
    : entries_(data().entries),
      masses_(masses),
      side_(side),
      has_bottom_(has_bottom),
      sums_(1 + block_width * data().blocks.size()) {
    Polynomials polynomials{};
    for (std::size_t c = 0; c < polynomials.size(); ++c) {
        polynomials[c][0] = 1;
        polynomials[c][1] = c == Unused ? 0 : position[c];
    }
    for (int n = 2; n < degree_limit; ++n) {
        for (auto& T : polynomials) T[n] = 2 * T[1] * T[n - 1] - T[n - 2];
    }
    sum_blocks_fastest(polynomials, side == Below ? HeightAbove : DepthBelow, sums_.data() + 1);
    for (std::size_t i = 0; i < powers_.size(); ++i) {
        powers_[i] = {static_cast<double>(1 / masses[i]), 1, static_cast<double>(masses[i])};
    }
}

void Tables::set_scale(Real Q2) {
    for (std::size_t i = 0; i < logarithms_.size(); ++i)
        logarithms_[i] = static_cast<double>(std::log(Q2 / masses_[i]));
}

integrals::Value<double> Tables::value(int integral) const {
    const auto& [exists, has_bottom, unit, dimension, series, error] = entry(integral);
    const double l = logarithms_[unit];
    const double size = powers_[unit][1 + dimension];
    return {size * (sums_[series[0]] + l * (sums_[series[2]] + l * sums_[series[4]])),
            size * (sums_[series[1]] + l * (sums_[series[3]] + l * sums_[series[5]])),
            size * error * (1 + std::abs(l) + l * l)};
}

}  // namespace matchrun::tables
