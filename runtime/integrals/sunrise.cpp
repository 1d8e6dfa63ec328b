#include "integrals/sunrise.hpp"

namespace matchrun::integrals {

template <class R>
Sunrise<R>::Sunrise(const std::array<const Line<R>*, 3>& sorted_lines, const Bubble<R>* heavy_pair,
                    const Tracked<R>& vacuum, R s)
    : lines(sorted_lines), bubble(heavy_pair), g_state_(vacuum) {
    const Line<R>&y = *lines[1], &z = *lines[2];
    if (bubble == nullptr) {
        massive.emplace(lines, vacuum, s);
    } else if (!y.massless() && y != z) {
        bubble_at_zero_ = vacuum_bubble(y, z);
        slope_state_ = vacuum_splitting(y, z) - bubble_at_zero_;
    }
}

template <class R>
void Sunrise<R>::advance(Disc<R>& disc) {
    if (massive) {
        advance_massive(disc);
    } else {
        advance_massless(disc);
    }
}

template <class R>
void Sunrise<R>::advance_massive(Disc<R>& disc) {
    const auto unknowns = massive->advance(disc);
    Tracked<R> constant;
    for (int i = 0; i < 3; ++i) {
        t_[i] = i > 0 && lines[i] == lines[i - 1] ? t_[i - 1] : disc.sum({{lines[i]->mass, unknowns[i + 1]}});
        constant = constant + lines[i]->x - lines[i]->A;
    }
    S = unknowns[0];
    G = disc.sum({{2, S}, {1, t_[0]}, {1, t_[1]}, {1, t_[2]}}, {constant, -0.25});
}

// (6). The definition of G gives the sum of the two t, and the second equation their difference.
template <class R>
void Sunrise<R>::advance_massless(Disc<R>& disc) {
    const Line<R>&y = *lines[1], &z = *lines[2];
    const Point<R> origin{R(0)};
    G = disc.integrate(bubble->B, g_state_);
    S = disc.divide(disc.integrate(disc.sum({{1, G}}, {0, -0.25}), s_state_), origin);
    t_ = {};
    if (z.massless()) return;
    const Tracked<R> share = y.massless() ? 1 : 0.5;
    t_[2] = disc.sum({{share, G}, {-2 * share, S}}, {share * (y.A + z.A - y.x - z.x), share * 0.25});
    if (y == z) t_[1] = t_[2];
    if (y.massless() || y == z) return;
    const Series<R> rise = disc.divide(disc.sum({{1, bubble->B}}, {-bubble_at_zero_}), origin);
    const Series<R> rate = disc.sum({{1, bubble->B}, {1, disc.integrate(rise, slope_state_)}});
    const Series<R> split = disc.divide(disc.integrate(rate, split_state_), origin);
    const Tracked<R> half_gap = (Tracked<R>(y.x) - z.x) * 0.5;
    t_[1] = disc.sum({{1, t_[2]}, {half_gap, split}});
    t_[2] = disc.sum({{1, t_[2]}, {-half_gap, split}});
}

// (5)
template <class R>
void Sunrise<R>::advance_tbar(Disc<R>& disc, CutFunction<R>& tbar) const {
    const Line<R>&y = *lines[1], &z = *lines[2];
    if (bubble->starts_on(disc)) tbar.state = logarithmic_start<R>(disc, {-0.5, 1, -0.5});
    const Tracked<R> sum = Tracked<R>(y.x) + z.x, gap = Tracked<R>(y.x) - z.x;
    const Series<R> constant =
        disc.sum({{-gap * gap, bubble->B}, {-gap, t_[1]}, {gap, t_[2]}}, {2 * gap * (z.A - y.A)});
    const Series<R> linear = disc.sum({{3, bubble->sB}, {-2 * sum, bubble->B}, {-4, S}, {-3, t_[1]}, {-3, t_[2]}},
                                      {4 * (y.A + z.A) - 3 * sum, 1.5});
    bubble->solve(disc, disc.plus_s_times(constant, linear), tbar);
}

// (3)
template <class R>
void Insertion<R>::advance(Disc<R>& disc) {
    if (cut.starts_on(disc) && u.massless()) {
        U.state = logarithmic_start<R>(disc, {5.5, -3, 0.5});
    } else if (cut.starts_on(disc)) {
        const Tracked<R> inner = vacuum_bubble(z, u);
        U.state = logarithmic_start<R>(disc, {3 * inner - vacuum_splitting(z, u), -inner});
    }
    if (x.massless()) {
        U.times_s = disc.solve(cut.high, disc.sum({{-1, sunrise.G}}, {vacuum}), U.state);
        return;
    }
    const Tracked<R> gap = Tracked<R>(y.x) - x.x;
    const Series<R> constant = disc.sum({{gap, sunrise.G}}, {-gap * vacuum, vacuum});
    cut.solve(disc, disc.plus_s_times(constant, disc.sum({{-1, sunrise.G}, {-2, sunrise.t(x)}})), U);
}

// (4)
template <class R>
void Insertion<R>::advance_slope(Disc<R>& disc, const Tracked<R>& vacuum_slope, CutFunction<R>& V) const {
    const Tracked<R> gap = Tracked<R>(y.x) - x.x;
    const Series<R> rate = disc.sum({{2, disc.derivative(U.times_s)}}, {-vacuum_slope});
    const Series<R> constant = disc.sum({{gap, rate}, {1, U.times_s}, {-1, sunrise.G}}, {vacuum});
    cut.solve(disc, disc.plus_s_times(constant, disc.sum({{-1, rate}})), V);
}

template class Sunrise<long double>;
template class Sunrise<Wide>;
template class Sunrise<Extended>;
template struct Insertion<long double>;
template struct Insertion<Wide>;
template struct Insertion<Extended>;

}  // namespace matchrun::integrals
