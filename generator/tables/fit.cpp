#include "tables/fit.hpp"

#include <algorithm>
#include <numbers>

#include "tables/chebyshev.hpp"

namespace matchrun::tables {
namespace {

// Relative to an integral's size, which is at least that of its unit.
constexpr double smallest_coefficient = 3e-17;
constexpr double largest_error = 2e-14;

using math::Fine;
using Masses = std::array<Fine, mass_names.size()>;

using Position = std::array<Fine, 2>;  ///< in [-1, 1]^2

struct Sample {
    std::array<Fine, 6> parts;  ///< as Entry::series
    Fine error;
};

Masses masses_at(const Chart& chart, const Position& position) {
    Masses masses{1, 1, 1, 1, 1};
    for (int axis = 0; axis < 2; ++axis) {
        const Coordinate coordinate = chart.coordinates[axis];
        if (coordinate == Unused) continue;
        const Fine x = position[axis] * (intervals()[coordinate].half_width) + (intervals()[coordinate].centre);
        if (coordinate < ratios.size()) {
            masses[ratios[coordinate][0]] = math::exp(x);
        } else {
            masses[t] = threshold(masses[w], masses[z]) * math::exp(coordinate == DepthBelow ? -x * x : x * x);
        }
    }
    return masses;
}

std::vector<Sample> sample(const Chart& chart, const std::vector<Integral>& integrals, const Position& position) {
    const Masses masses = masses_at(chart, position);
    const auto value_of = [&](std::optional<Mass> mass) { return mass ? masses[*mass] : Fine(0); };
    std::vector<integrals::Request<Fine>> requests;
    for (const auto& [kind, arguments] : integrals) {
        requests.push_back({kind, {0, 0, 0, 0, 0}, value_of(arguments.back())});
        std::transform(arguments.begin(), arguments.end() - 1, requests.back().masses.begin(), value_of);
    }
    const integrals::Batch<Fine> batch(requests, {.repeats_in_extended = !math::has_short_reals});
    const auto at = [&](Fine l) {
        std::vector<integrals::Value<Fine>> values(requests.size());
        batch.at_scale(math::exp(l), values);
        return values;
    };
    const auto down = at(-1), centre = at(0), up = at(1);
    std::vector<Sample> samples;
    samples.reserve(requests.size());
    for (std::size_t i = 0; i < requests.size(); ++i) {
        samples.push_back({{centre[i].re, centre[i].im, (up[i].re - down[i].re) / 2, (up[i].im - down[i].im) / 2,
                            (up[i].re + down[i].re) / 2 - centre[i].re, (up[i].im + down[i].im) / 2 - centre[i].im},
                           centre[i].error});
    }
    return samples;
}

/// The zeros of a Chebyshev polynomial, and the weights that turn values there into coefficients.
struct Axis {
    explicit Axis(Coordinate coordinate) : count(coordinate == Unused ? 1 : degree_limit) {
        for (int node = 0; node < count; ++node) {
            nodes[node] = chebyshev_node<Fine, degree_limit>(node, count);
            const auto T = chebyshev_polynomials<degree_limit>(nodes[node]);
            for (int n = 0; n < count; ++n) weights[n][node] = (n == 0 ? 1 : 2) * T[n] / count;
        }
    }

    int count;
    std::array<Fine, degree_limit> nodes{};
    std::array<std::array<Fine, degree_limit>, degree_limit> weights{};
};

using Square = std::array<std::array<Fine, degree_limit>, degree_limit>;

/// Transforms the first index, and makes it the second.
Square transformed(const Square& values, const Axis& first, const Axis& second) {
    Square result{};
    for (int j = 0; j < second.count; ++j) {
        for (int n = 0; n < first.count; ++n) {
            for (int i = 0; i < first.count; ++i) result[j][n] += first.weights[n][i] * values[i][j];
        }
    }
    return result;
}

Series significant_terms(const Square& coefficients, Fine size) {
    Series series;
    for (std::uint8_t i = 0; i < degree_limit; ++i) {
        for (std::uint8_t j = 0; j < degree_limit; ++j) {
            const Fine c = coefficients[i][j];
            if (math::abs(c) > smallest_coefficient * size) series[{i, j}] = static_cast<double>(c);
        }
    }
    return series;
}

struct Check {
    std::array<std::array<Fine, degree_limit>, 2> polynomials;
    std::vector<Sample> samples;
};

/// The corners, where the terms left out add up, and points that wind evenly over the square.
std::vector<Check> checks(const Chart& chart, const std::vector<Integral>& integrals) {
    constexpr int inner_points = 40;
    const Fine edge = 1 - 1e-6;  // one edge of a chart may be the singularity itself
    std::vector<Position> positions{{-edge, -edge}, {-edge, edge}, {edge, -edge}, {edge, edge}};
    for (int k = 1; k <= inner_points; ++k) {
        positions.push_back({std::cos(k * std::numbers::phi), std::cos(k * std::numbers::e)});
    }
    std::vector<Check> all;
    for (const Position& position : positions) {
        Check check{{}, sample(chart, integrals, position)};
        for (int axis = 0; axis < 2; ++axis)
            check.polynomials[axis] = chebyshev_polynomials<degree_limit>(position[axis]);
        all.push_back(std::move(check));
    }
    return all;
}

/// NaN or infinite if the integral diverges somewhere.
Fine largest_deviation(const Fit& fit, std::size_t integral, const std::vector<Check>& checks) {
    Fine largest = 0;
    for (const auto& [polynomials, samples] : checks) {
        if (!math::isfinite(samples[integral].error)) return samples[integral].error;
        for (std::size_t part = 0; part < fit.series.size(); ++part) {
            Fine difference = -samples[integral].parts[part];
            for (const auto& [degrees, c] : fit.series[part]) {
                difference += c * polynomials[0][degrees[0]] * polynomials[1][degrees[1]];
            }
            largest = std::max(largest, math::abs(difference));
        }
    }
    return largest;
}

}  // namespace

std::vector<std::optional<Fit>> fit(const Chart& chart, const std::vector<Integral>& integrals) {
    const Axis u(chart.coordinates[0]), v(chart.coordinates[1]);
    std::vector<std::array<Square, 6>> values(integrals.size());
    for (int i = 0; i < u.count; ++i) {
        for (int j = 0; j < v.count; ++j) {
            for (std::size_t k = 0; const Sample& found : sample(chart, integrals, {u.nodes[i], v.nodes[j]})) {
                for (int part = 0; part < 6; ++part) values[k][part][i][j] = found.parts[part];
                ++k;
            }
        }
    }

    const std::vector<Check> independent = checks(chart, integrals);
    std::vector<std::optional<Fit>> fits(integrals.size());
    for (std::size_t k = 0; k < integrals.size(); ++k) {
        Fine size = 1;
        for (Square& part : values[k]) {
            part = transformed(transformed(part, u, v), v, u);
            size = std::max(size, math::abs(part[0][0]));
        }
        Fit candidate{};
        for (int part = 0; part < 6; ++part) candidate.series[part] = significant_terms(values[k][part], size);
        // Twice what was seen, and the rounding of the sum in double.
        const Fine error =
            2 * largest_deviation(candidate, k, independent) + 2 * std::numeric_limits<double>::epsilon() * size;
        candidate.error = static_cast<double>(error);
        if (error <= largest_error * size) fits[k] = std::move(candidate);
    }
    return fits;
}

}  // namespace matchrun::tables
