// Chebyshev series of integrals, made from the series evaluator while the library is built.
#pragma once
#include <map>
#include <optional>
#include <vector>

#include "integrals/batch.hpp"
#include "tables/data.hpp"

namespace matchrun::tables {

struct Integral {
    integrals::Kind kind;
    std::vector<std::optional<Mass>> arguments;  ///< the masses, then s; none stands for 0
};

/// Coordinates for the integrals of one set of masses.
struct Chart {
    Mass unit;
    std::array<Coordinate, 2> coordinates;

    auto operator<=>(const Chart&) const = default;
};

/// The terms that matter.
using Series = std::map<Degrees, double>;

struct Fit {
    std::array<Series, 6> series;  ///< as in Entry
    double error;
};

/// One for each integral, or none if its series fails the check at points that did not enter it.
std::vector<std::optional<Fit>> fit(const Chart& chart, const std::vector<Integral>& integrals);

}  // namespace matchrun::tables
