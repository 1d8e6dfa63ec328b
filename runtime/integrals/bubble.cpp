#include "integrals/bubble.hpp"

namespace matchrun::integrals {

template <class R>
Bubble<R>::Bubble(const Line<R>& light_line, const Line<R>& heavy_line, R s)
    : light(light_line), heavy(heavy_line), low(heavy.x), high(heavy.x) {
    if (light.massless()) return;
    high = light == heavy ? R(4) * heavy.x : light.x + heavy.x + R(2) * light.mass * heavy.mass;
    low = (heavy.x - light.x) * (heavy.x - light.x) / high;
    if (light != heavy) high = snapped(high, s, heavy.mass);
}

template <class R>
void Bubble<R>::solve(Disc<R>& disc, const Series<R>& g, CutFunction<R>& function) const {
    function.times_s = light.massless() ? disc.solve(high, disc.divide(g, {high}), function.state)
                                        : disc.solve(low, high, g, function.state);
}

template <class R>
Series<R> Bubble<R>::over_kallen(Disc<R>& disc, const Series<R>& a) const {
    return disc.divide(disc.divide(a, {low}), {high});
}

// (1)
template <class R>
void Bubble<R>::advance(Disc<R>& disc) {
    if (starts_on(disc)) own_.state = logarithmic_start<R>(disc, {2, -1});
    if (light.massless()) {
        sB = disc.solve(high, disc.sum({}, {heavy.A, -1}), own_.state);
    } else {
        const Tracked<R> x = light.x, y = heavy.x;
        const Series<R> g = disc.sum({}, {(x - y) * (heavy.A - light.A), light.A + heavy.A + x + y, -1});
        sB = disc.solve(low, high, g, own_.state);
    }
    B = disc.divide(sB, {R(0)});
}

// (2)
template <class R>
void Bubble<R>::advance_beps(Disc<R>& disc, CutFunction<R>& beps) const {
    using N = Tracked<R>;
    if (starts_on(disc)) {
        beps.state = logarithmic_start<R>(disc, {4 - N::rounded(math::zeta2<R>()) * 0.5, -2, 0.5});
    }
    const N gap = N(light.x) - heavy.x, a = light.Aeps() - light.A, b = heavy.Aeps() - heavy.A;
    const Series<R> constant = disc.sum({{gap * gap, B}}, {gap * (b - a), a + b});
    solve(disc, disc.plus_s_times(constant, disc.sum({{-1, sB}})), beps);
}

// The derivative of (1) by y.
template <class R>
void Bubble<R>::advance_slope(Disc<R>& disc, const Line<R>& y, CutFunction<R>& slope) const {
    const Line<R>& x = y == heavy ? light : heavy;
    const Tracked<R> gap = Tracked<R>(y.x) - x.x;
    const Series<R> constant = disc.sum({{1, sB}}, {y.A - x.A + gap * y.L, -y.L - 1});
    const Series<R> rate = disc.derivative(sB);
    solve(disc, disc.plus_s_times(disc.sum({{1, constant}, {2 * gap, rate}}), disc.sum({{-2, rate}})), slope);
}

template class Bubble<long double>;
template class Bubble<Wide>;
template class Bubble<Extended>;

}  // namespace matchrun::integrals
