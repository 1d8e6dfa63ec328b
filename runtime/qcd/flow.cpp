#include "qcd/flow.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

#include "numerics/solver.hpp"
#include "qcd/series.hpp"

namespace matchrun::qcd {
namespace {

/// Within the reach of converges(), Cauchy's estimate puts the terms beyond these below 1e-20.
constexpr std::size_t terms = 54;

std::array<Real, terms> quotient(std::span<const Real> numerator, std::span<const Real> denominator) {
    const Real inverse = 1 / denominator[0];
    std::array<Real, terms> c{};
    for (std::size_t k = 0; k < terms; ++k) {
        Real sum = k < numerator.size() ? numerator[k] : 0;
        for (std::size_t j = std::min(k, denominator.size() - 1); j > 0; --j) sum -= denominator[j] * c[k - j];
        c[k] = sum * inverse;
    }
    return c;
}

double reach_of(std::span<const Real> beta) {
    const std::vector<double> c(beta.begin(), beta.end());
    const auto dominates = [&](double a) {
        double rest = 0;
        for (std::size_t k = c.size() - 1; k > 0; --k) rest = (rest + std::abs(c[k])) * 2.5 * a;
        return rest < 0.75 * std::abs(c[0]);
    };
    return c.size() == 1 ? 1e100 : numerics::edge_between(0, 1, dominates, 24);
}

}  // namespace

Flow::Primitive::Primitive(std::span<const Real> c) : residue(c[0]), leading{c[1], c[2] / 2, c[3] / 3} {
    for (std::size_t k = leading.size() + 1; k < c.size(); ++k) rest.push_back(static_cast<double>(c[k] / k));
    rest.resize((rest.size() + 1) / 2 * 2);
}

Real Flow::Primitive::regular_part(Real a, double part) const {
    const std::size_t count = part < 0.36 ? 22 : (part < 0.7 ? 34 : rest.size());
    const auto x = static_cast<double>(a);
    double even = 0, odd = 0;
    for (std::size_t k = count; k > 0; k -= 2)
        std::tie(even, odd) = std::pair(even * (x * x) + rest[k - 2], odd * (x * x) + rest[k - 1]);
    return a * (leading[0] + a * (leading[1] + a * (leading[2] + x * (even + x * odd))));
}

Flow::Flow(std::vector<Real> beta, std::vector<Real> gamma)
    : beta_(std::move(beta)),
      gamma_(std::move(gamma)),
      reach_(reach_of(beta_)),
      time_beyond_one_loop_(std::span<const Real>(quotient(std::array{Real(1)}, beta_)).subspan(1)),
      ln_mass_(quotient(gamma_, beta_)) {}

Real Flow::beta(Real a) const { return a * power_series(beta_, a); }

Real Flow::gamma(Real a) const { return power_series(gamma_, a); }

std::optional<Real> Flow::coupling_after(Real start, Real time) const {
    if (!converges(start)) return std::nullopt;
    if (time == 0) return start;
    const auto regular = [&](Real a) { return time_beyond_one_loop_.regular_part(a, static_cast<double>(a) / reach_); };
    const Real at_start = regular(start), residue = time_beyond_one_loop_.residue;

    // Newton's method in 1/a, of which the time is nearly a linear function.
    Real reciprocal = 1 / start - beta_[0] * time;
    if (reciprocal > 0) reciprocal -= beta_[0] * residue * std::log(static_cast<double>(reciprocal * start));
    for (int pass = 0; pass < 20 && converges(1 / reciprocal); ++pass) {
        const Real a = 1 / reciprocal;
        const Real beyond_one_loop = residue * std::log1p(static_cast<double>(a / start - 1)) + (regular(a) - at_start);
        const Real excess = (1 / start - reciprocal) / beta_[0] + beyond_one_loop - time;
        const Real step = excess * power_series(beta_, a) * reciprocal;
        reciprocal += step;
        if (std::abs(step) < 1e-10L * reciprocal) return 1 / reciprocal;  // the next step would be its square
    }
    return std::nullopt;
}

Real Flow::ln_mass_ratio(Real start, Real end) const {
    const auto regular = [&](Real a) { return ln_mass_.regular_part(a, static_cast<double>(a) / reach_); };
    return ln_mass_.residue * std::log(end / start) + (regular(end) - regular(start));
}

}  // namespace matchrun::qcd
