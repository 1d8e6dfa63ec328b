#include "integrals/vacuum.hpp"

#include "core/polylog.hpp"

namespace matchrun::integrals {
namespace {

// ln(y/x) / (y - x) for 0 < x <= y, without cancellation.
template <class R>
Tracked<R> log_slope(R x, R y) {
    return Tracked<R>::rounded(x == y ? R(1) / x : math::log1p((y - x) / x) / (y - x));
}

// The two parts of I, for masses in rising order.
template <class R>
Tracked<R> logarithms(const Line<R>& a, const Line<R>& b, const Line<R>& c) {
    const Tracked<R> x = a.x, y = b.x, z = c.x;
    return ((x - z - y) * b.L * c.L + (y - z - x) * a.L * c.L + (z - y - x) * a.L * b.L) * 0.5 +
           2 * (x * a.L + y * b.L + z * c.L) - 2.5 * (x + y + z);
}

template <class R>
Tracked<R> dilogarithms(const Line<R>& a, const Line<R>& b, const Line<R>& c) {
    using N = Tracked<R>;
    const R x = a.x, y = b.x, z = c.x;
    const R kallen = (z - y - x) * (z - y - x) - R(4) * x * y, root = math::sqrt(math::abs(kallen));
    const N zeta2 = N::rounded(math::zeta2<R>());
    if (kallen == R(0)) return 0;
    if (kallen < R(0)) {
        N sum;
        for (const R side : {z - x + y, z - y + x, y - z + x}) {
            const R angle = R(2) * math::atan2(side < R(0) ? -root : root, math::abs(side));
            sum = sum + N::rounded(math::clausen(angle), 1);
        }
        return N(root) * sum;
    }
    if (b.massless()) return -N(z) * (c.L * c.L * 0.5 + zeta2);
    if (a.massless()) {
        const N logarithm = N::rounded(math::log(root / z), 1);
        return N(root) * (N::rounded(math::real_li2(y / z)) + (b.L - c.L) * (logarithm + c.L * 0.5) - zeta2);
    }
    const R p = R(2) * x / (z - y + x + root), q = R(2) * y / (z - x + y + root);
    const N product = N::rounded(math::log(p), 1) * N::rounded(math::log(q), 1);
    return N(root) *
           (N::rounded(math::real_li2(p) + math::real_li2(q)) - product + (a.L - c.L) * (b.L - c.L) * 0.5 - zeta2);
}

}  // namespace

template <class R>
Line<R>::Line(R squared_mass) : x(squared_mass) {
    if (massless()) return;
    mass = math::sqrt(x);
    L = Tracked<R>::rounded(math::log(x));
    A = Tracked<R>(x) * (L - 1);
}

template <class R>
Tracked<R> Line<R>::Aeps() const {
    return Tracked<R>(-x) * (Tracked<R>::rounded(math::zeta2<R>()) * 0.5 + 1 - L + L * L * 0.5);
}

template <class R>
Tracked<R> vacuum_bubble(const Line<R>& light, const Line<R>& heavy) {
    return light.massless() ? 1 - heavy.L : 1 - heavy.L - light.x * log_slope(light.x, heavy.x);
}

template <class R>
Tracked<R> vacuum_splitting(const Line<R>& light, const Line<R>& heavy) {
    using N = Tracked<R>;
    if (light.massless()) return N::rounded(math::zeta2<R>()) + (heavy.L - 1) * (heavy.L - 1) * 0.5;
    const R y = light.x, z = heavy.x, gap = z - y;
    const N dilogarithm = N::rounded(gap > R(0) ? math::real_li2(gap / z) / gap : R(1) / z);
    return (N(y) + z) * (dilogarithm + heavy.L * log_slope(y, z) * 0.5) + (light.L * heavy.L - 1) * 0.5 +
           vacuum_bubble(light, heavy);
}

template <class R>
Tracked<R> Vacuum<R>::sunrise(R x, R y, R z) {
    order(x, y, z);
    const std::array<R, 3> masses{x, y, z};
    const auto [known, is_new] = sunrises_.try_emplace(masses);
    if (is_new) {
        const Line<R>&a = line(masses[0]), &b = line(masses[1]), &c = line(masses[2]);
        known->second = logarithms(a, b, c) + dilogarithms(a, b, c);
    }
    return known->second;
}

template class Vacuum<long double>;
template class Vacuum<Wide>;
template class Vacuum<Extended>;
template struct Line<long double>;
template struct Line<Wide>;
template struct Line<Extended>;
template Tracked<long double> vacuum_bubble(const Line<long double>&, const Line<long double>&);
template Tracked<Wide> vacuum_bubble(const Line<Wide>&, const Line<Wide>&);
template Tracked<Extended> vacuum_bubble(const Line<Extended>&, const Line<Extended>&);
template Tracked<long double> vacuum_splitting(const Line<long double>&, const Line<long double>&);
template Tracked<Wide> vacuum_splitting(const Line<Wide>&, const Line<Wide>&);
template Tracked<Extended> vacuum_splitting(const Line<Extended>&, const Line<Extended>&);

}  // namespace matchrun::integrals
