#include "qcd/quadrature.hpp"

#include <algorithm>
#include <cmath>

#include "qcd/series.hpp"

namespace matchrun::qcd {
namespace {

/// Within the reach of converges(), Cauchy's estimate puts the terms beyond these below 1e-20.
constexpr std::size_t terms = 54;
using Coefficients = std::array<Real, terms>;

/// Whether the leading term of beta dominates on the disc of radius 2.5 a.
bool converges(std::span<const Real> beta, Real a) {
    Real rest = 0;
    for (const Real term : std::views::reverse(beta.subspan(1))) rest = (rest + std::abs(term)) * 2.5L * a;
    return a > 0 && rest < 0.75L * std::abs(beta[0]);
}

Coefficients quotient(std::span<const Real> numerator, std::span<const Real> denominator) {
    const Real inverse = 1 / denominator[0];
    Coefficients c{};
    for (std::size_t k = 0; k < terms; ++k) {
        Real sum = k < numerator.size() ? numerator[k] : 0;
        for (std::size_t j = std::min(k, denominator.size() - 1); j > 0; --j) sum -= denominator[j] * c[k - j];
        c[k] = sum * inverse;
    }
    return c;
}

/// The integral of c[0]/a + c[1] + c[2] a + ... from a fixed lower end.
class Primitive {
public:
    Primitive(std::span<const Real> c, Real lower) : residue_(c[0]), lower_(lower) {
        for (std::size_t k = 1; k < c.size(); ++k) powers_[k - 1] = c[k] / k;
        at_lower_ = power_series(powers_, lower);
    }

    Real operator()(Real a) const { return residue_ * std::log(a / lower_) + (power_series(powers_, a) - at_lower_); }

private:
    Real residue_;
    Real lower_;
    Real at_lower_;
    Coefficients powers_{};
};

}  // namespace

std::optional<std::array<Real, 2>> by_quadrature(std::span<const Real> beta, std::span<const Real> gamma, Real start,
                                                 Real time) {
    if (!converges(beta, start)) return std::nullopt;
    const Coefficients inverse = quotient(std::array{Real(1)}, beta);
    const Primitive beyond_one_loop({inverse.begin() + 1, inverse.end()}, start);

    // Newton's method in 1/a, of which the time is nearly a linear function.
    Real reciprocal = 1 / start - beta[0] * time;
    for (int pass = 0; pass < 20 && converges(beta, 1 / reciprocal); ++pass) {
        const Real a = 1 / reciprocal;
        const Real excess = (1 / start - reciprocal) / beta[0] + beyond_one_loop(a) - time;
        const Real step = excess * power_series(beta, a) * reciprocal;
        reciprocal += step;
        if (std::abs(step) < 1e-10L * reciprocal) {  // the next step would be its square
            const Real end = 1 / reciprocal;
            return std::array{end, gamma.empty() ? 0 : Primitive(quotient(gamma, beta), start)(end)};
        }
    }
    return std::nullopt;
}

}  // namespace matchrun::qcd
