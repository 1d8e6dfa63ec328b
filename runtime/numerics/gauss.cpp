#include "numerics/gauss.hpp"

#include <cmath>
#include <matchrun/real.hpp>
#include <numbers>

namespace matchrun::numerics {
namespace {

template <class T>
using Degrees = std::array<T, node_count + 1>;

template <class T>
constexpr Degrees<T> by_degree(T (*of)(T)) {
    Degrees<T> all{};
    for (std::size_t n = 0; n < all.size(); ++n) all[n] = of(n);
    return all;
}

/// At x from -1 to 1.
template <class T>
Degrees<T> polynomials(T x) {
    static constexpr Degrees<T> share = by_degree<T>([](T n) { return n / (n + 1); });
    Degrees<T> P;
    P[0] = 1;
    P[1] = x;
    for (std::size_t n = 1; n < node_count; ++n) P[n + 1] = (1 + share[n]) * x * P[n] - share[n] * P[n - 1];
    return P;
}

template <class T>
T integral(const Degrees<T>& P, std::size_t n) {
    static constexpr Degrees<T> factor = by_degree<T>([](T k) { return 1 / (4 * k + 2); });
    return (n == 0 ? P[1] + 1 : P[n + 1] - P[n - 1]) * factor[n];
}

Real slope_of_last(const Degrees<Real>& P) {
    return node_count * (P[node_count - 1] - P[1] * P[node_count]) / (1 - P[1] * P[1]);
}

GaussRule make_rule() {
    std::array<Degrees<Real>, node_count> at;
    for (std::size_t k = 0; k < node_count; ++k) {
        at[k] = polynomials(-std::cos(std::numbers::pi_v<Real> * (k + 0.75L) / (node_count + 0.5L)));
        for (int pass = 0; pass < 6; ++pass) at[k] = polynomials(at[k][1] - at[k][node_count] / slope_of_last(at[k]));
    }
    GaussRule rule{};
    for (std::size_t k = 0; k < node_count; ++k) {
        const Real x = at[k][1], slope = slope_of_last(at[k]), weight = 1 / ((1 - x * x) * slope * slope);
        rule.nodes.set(k, static_cast<double>((x + 1) / 2));
        rule.weights.set(k, static_cast<double>(weight));
        const auto coefficient = [&](std::size_t n) { return (2 * n + 1) * weight * at[k][n]; };
        for (std::size_t j = 0; j < node_count; ++j) {
            Real sum = 0;
            for (std::size_t n = node_count; n-- > 0;) sum += coefficient(n) * integral(at[j], n);
            rule.integrals.columns[k].set(j, static_cast<double>(sum));
            rule.coefficients.columns[k].set(j, static_cast<double>(coefficient(j)));
        }
    }
    return rule;
}

}  // namespace

const GaussRule& gauss_rule() {
    static const GaussRule rule = make_rule();
    return rule;
}

Legendre::Legendre(double place) {
    const Degrees<double> P = polynomials(2 * place - 1);
    for (std::size_t n = 0; n < node_count; ++n) {
        values.set(n, P[n]);
        integrals.set(n, integral(P, n));
    }
}

}  // namespace matchrun::numerics
