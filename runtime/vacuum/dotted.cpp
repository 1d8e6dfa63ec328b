#include "vacuum/dotted.hpp"

#include "integrals/vacuum.hpp"

namespace matchrun::vacuum {
namespace {

/// (a + b zeta(3))/3
template <class R>
Number<R> thirds(int a, int b) {
    static const R zeta3 = math::zeta3<R>();
    return Number<R>::rounded((R(a) + R(b) * zeta3) / R(3));
}

}  // namespace

template <class R>
Dotted<R>::Dotted(double low, double tolerance) : error_(epsilon<R>() / 2 + tolerance / 8) {
    for (const Node<R>& node : grid<R>({low, low * tolerance * 1e-3}, tolerance)) {
        const bool is_far = node.x > R(1);
        const R excess = math::log1p(is_far ? R(1) / node.x : node.x);
        points_.push_back({node, is_far, is_far ? node.L + excess : excess, excess, node.x / (R(1) + node.x)});
    }
}

template <class R>
Number<R> Dotted<R>::K(R w, R u, R z, R v, R y) {
    integrals::order(v, y);
    const auto [known, is_new] = known_.try_emplace({w, u, z, v, y});
    if (is_new) {
        const Bubble& dotted = bubble(u, z);
        const Number<R> sum = integral(u < z ? dotted.light : dotted.heavy, bubble(v, y).B, w, 1);
        known->second = sum + Number<R>::rounded(R(-2.5) * math::log(u)) + thirds<R>(6, -2);
    }
    return known->second;
}

template <class R>
Number<R> Dotted<R>::J(R w, R u, R z, R v, R y) {
    return integral(bubble(u, z).B, bubble(v, y).B, w, 2) + thirds<R>(7, 2);
}

template <class R>
double Dotted<R>::work() const {
    constexpr double of_a_sum = std::is_same_v<R, long double> ? 2 : 25, sums_in_a_bubble = 10;
    return of_a_sum * points_.size() * (integrals_ + sums_in_a_bubble * (1 + bubbles_.size()));
}

template <class R>
auto Dotted<R>::bubble(R x, R y) -> const Bubble& {
    integrals::order(y, x);
    const auto [known, is_new] = bubbles_.try_emplace({x, y});
    Bubble& f = known->second;
    if (!is_new) return f;
    const R one = 1, ln_x = x > R(0) ? math::log(x) : x, ln_y = y > R(0) ? math::log(y) : y;
    for (const Point& p : points_) {
        const R P = p.x, lead = R(2) - p.N, lead_x = p.N - ln_x, lead_y = p.N - ln_y;
        if (x == R(0)) {  // it never has a dot
            f.B.push_back({R(2) - p.L, lead, p.excess});
            continue;
        }
        const R side = P + (x - y), root = math::sqrt(side * side + R(4) * P * y);
        const R a = R(2) * y / (side + root), b = a + (x - y) / P, r = P / root;
        if (p.is_far) {
            const R k = math::log1p(a + b + a * b), Lx = p.L - ln_x, Ly = p.L - ln_y;
            const auto sample = [](R leading, R rest) { return Sample{leading + rest, leading, rest}; };
            f.B.push_back(sample(lead, p.excess - (one + a + b) * k - a * Ly - b * Lx));
            f.heavy.push_back(sample(lead_x, r * ((one + b - a) * k - a * (Lx + Ly)) - p.excess));
            f.light.push_back(sample(lead_y, r * ((one + a - b) * k - b * (Lx + Ly)) - p.excess));
        } else {
            const R la = y > R(0) ? math::log1p(one / a) : y, lb = x == y ? la : math::log1p(one / b);
            f.B.push_back({R(2) - math::log(P * (one + a) * (one + b)) - a * la - b * lb, lead, 0});
            f.heavy.push_back({r * ((one + b) * lb - a * la), lead_x, 0});
            f.light.push_back({r * ((one + a) * la - b * lb), lead_y, 0});
        }
    }
    return f;
}

/// The integral over ln P of f g [P/(P + w)]^power, less the product of the leads times P/(1 + P).
template <class R>
Number<R> Dotted<R>::integral(const Samples& f, const Samples& g, R w, int power) {
    ++integrals_;
    R sum = 0;
    double size = 0;
    for (std::size_t i = 0; const Point& p : points_) {
        const R inverse = R(1) / (p.x + w), line = p.x * inverse, leads = f[i].lead * g[i].lead * p.share;
        const R product = p.is_far ? f[i].rest * g[i].value + f[i].lead * g[i].rest : f[i].value * g[i].value;
        const R first = product * (power == 2 ? line * line : line);
        const R second = p.is_far ? leads * (power == 2 ? line - w * (R(1) + line) : R(1) - w) * inverse : -leads;
        sum += p.weight * (first + second);
        size += magnitude(p.weight) * (magnitude(first) + magnitude(second));
        ++i;
    }
    return {sum, squared(error_ * size)};
}

template class Dotted<long double>;
template class Dotted<Wide>;
template class Dotted<Extended>;

}  // namespace matchrun::vacuum
