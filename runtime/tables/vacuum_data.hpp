// The Chebyshev tables of the three-loop vacuum integrals with two masses besides 0, as the build writes them.
#pragma once
#include <cstdint>
#include <span>

#include "vacuum/names.hpp"

namespace matchrun::tables {

/// The series are in ln(light/heavy), from minus this to 0.
inline constexpr int widest_ratio = 7;
inline constexpr int vacuum_degree_limit = 36;

/// For each line: 0 if it is massless, 1 if light, 2 if heavy.
using Pattern = std::array<int, 6>;
inline constexpr int pattern_count = 3 * 3 * 3 * 3 * 3 * 3;

constexpr int code_of(vacuum::Kind kind, const Pattern& pattern) {
    int code = static_cast<int>(kind);
    for (const int digit : pattern) code = 3 * code + digit;
    return code;
}

struct VacuumSeries {
    int first, count;  ///< among the coefficients
    double error;      ///< without the rounding of its sum
    double size;       ///< which this times epsilon bounds
};

struct VacuumData {
    std::span<const Real> coefficients;
    /// An integral is heavy^dimension times a cubic in ln(Q2/heavy), with a series for each power.
    std::span<const std::array<VacuumSeries, 4>> integrals;
    std::span<const std::int16_t> place_by_code;  ///< -1 if there is none
};

const VacuumData& vacuum_data();

}  // namespace matchrun::tables
