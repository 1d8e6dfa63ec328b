#include "qcd/flow.hpp"

#include <algorithm>
#include <array>
#include <cmath>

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

}  // namespace

Flow::Primitive::Primitive(std::span<const Real> c) : residue(c[0]), powers(c.size() - 1) {
    for (std::size_t k = 1; k < c.size(); ++k) powers[k - 1] = c[k] / k;
}

Flow::Flow(std::vector<Real> beta, std::vector<Real> gamma)
    : beta_(std::move(beta)),
      gamma_(std::move(gamma)),
      time_beyond_one_loop_(std::span<const Real>(quotient(std::array{Real(1)}, beta_)).subspan(1)),
      ln_mass_(quotient(gamma_, beta_)) {}

Real Flow::beta(Real a) const { return a * power_series(beta_, a); }

Real Flow::gamma(Real a) const { return power_series(gamma_, a); }

/// Whether the leading term of beta dominates on the disc of radius 2.5 a.
bool Flow::converges(Real a) const {
    Real rest = 0;
    for (const Real term : std::views::reverse(std::span(beta_).subspan(1))) rest = (rest + std::abs(term)) * 2.5L * a;
    return a > 0 && rest < 0.75L * std::abs(beta_[0]);
}

std::optional<Real> Flow::coupling_after(Real start, Real time) const {
    if (!converges(start)) return std::nullopt;
    const auto& [residue, powers] = time_beyond_one_loop_;
    const Real at_start = power_series(powers, start);

    // Newton's method in 1/a, of which the time is nearly a linear function.
    Real reciprocal = 1 / start - beta_[0] * time;
    for (int pass = 0; pass < 20 && converges(1 / reciprocal); ++pass) {
        const Real a = 1 / reciprocal;
        const Real beyond_one_loop = residue * std::log(a / start) + (power_series(powers, a) - at_start);
        const Real excess = (1 / start - reciprocal) / beta_[0] + beyond_one_loop - time;
        const Real step = excess * power_series(beta_, a) * reciprocal;
        reciprocal += step;
        if (std::abs(step) < 1e-10L * reciprocal) return 1 / reciprocal;  // the next step would be its square
    }
    return std::nullopt;
}

Real Flow::ln_mass_ratio(Real start, Real end) const {
    const auto& [residue, powers] = ln_mass_;
    return residue * std::log(end / start) + (power_series(powers, end) - power_series(powers, start));
}

}  // namespace matchrun::qcd
