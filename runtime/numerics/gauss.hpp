// The polynomial through a function's values at the Gauss-Legendre nodes of the interval from 0 to 1.
#pragma once
#include <array>

#include "core/lane_math.hpp"

namespace matchrun::numerics {

inline constexpr std::size_t node_count = 16, node_groups = node_count / lane_count;

/// A number for each node, or for each Legendre polynomial.
struct alignas(sizeof(Lanes)) AtNodes {
    Lanes group[node_groups];

    double operator[](std::size_t i) const { return group[i / lane_count][i % lane_count]; }
    void set(std::size_t i, double x) { group[i / lane_count][i % lane_count] = x; }
};

MATCHRUN_INLINE double dot(const AtNodes& a, const AtNodes& b) {
    return math::sum_of((a.group[0] * b.group[0] + a.group[1] * b.group[1]) +
                        (a.group[2] * b.group[2] + a.group[3] * b.group[3]));
}

/// A linear map, by what the value at each node contributes.
struct NodeMatrix {
    std::array<AtNodes, node_count> columns;

    MATCHRUN_INLINE AtNodes operator*(const AtNodes& x) const {
        AtNodes sum{};
#pragma GCC unroll 16
        for (std::size_t k = 0; k < node_count; ++k) {
#pragma GCC unroll 4
            for (std::size_t g = 0; g < node_groups; ++g) sum.group[g] += columns[k].group[g] * x[k];
        }
        return sum;
    }
};

struct GaussRule {
    AtNodes nodes, weights;
    NodeMatrix integrals;     ///< from 0 to each node
    NodeMatrix coefficients;  ///< of the Legendre polynomials
};

const GaussRule& gauss_rule();

/// The Legendre polynomials at a place from 0 to 1, and their integrals from 0 to there.
struct Legendre {
    explicit Legendre(double place);

    AtNodes values, integrals;
};

}  // namespace matchrun::numerics
