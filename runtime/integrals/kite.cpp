#include "integrals/kite.hpp"

namespace matchrun::integrals {
namespace {

// The denominator Delta of (8). Its roots at thresholds must be found exactly, and those near one with
// a small relative error of their distance, so it is expanded about each threshold in turn.
template <class T>
class Denominator {
public:
    using Exact = Tracked<T>;

    explicit Denominator(const std::array<T, 5>& masses) : masses_(masses) {
        const Exact x = masses[0], y = masses[1], z = masses[2], u = masses[3], v = masses[4];
        a_ = v;
        b_ = cleaned(v * (v - x - y - z - u) + (x - y) * (z - u));
        // u x - y z, in the form that cancels least.
        const Exact cross = std::min({u * x - y * z, u * (x - y) + y * (u - z), u * (x - z) + z * (u - y)},
                                     [](const Exact& p, const Exact& q) { return p.error < q.error; });
        c_ = cleaned(cross * ((u - z) + (x - y)) + v * (x - z) * (y - u));
    }

    [[nodiscard]] Exact leading() const { return a_.value != 0 ? a_ : b_.value != 0 ? b_ : c_; }

    /// The distances of the roots from the anchor, in rising order.
    [[nodiscard]] std::vector<Complex<T>> roots(T anchor) const {
        const T a = a_.value, b = cleaned(b_ + 2 * a_ * anchor).value, c = value_at(anchor);
        if (a == 0) return b == 0 ? std::vector<Complex<T>>{} : std::vector<Complex<T>>{-c / b};
        const T discriminant = b * b - 4 * a * c, root = math::sqrt(math::abs(discriminant));
        if (discriminant < 0) return {{-b / (2 * a), -root / (2 * a)}, {-b / (2 * a), root / (2 * a)}};
        const T q = (b < 0 ? root - b : -root - b) * 0.5, large = q / a, small = q == 0 ? q : c / q;
        return {std::min(small, large), std::max(small, large)};
    }

private:
    static Exact cleaned(const Exact& x) {
        return magnitude(x.value) <= 2 * magnitude(math::epsilon<T>()) * x.error ? Exact() : x;
    }

    [[nodiscard]] T value_at(T s) const {
        // On the threshold of a cut with a massless line, Delta is a square.
        for (int i = 0; i < 4; ++i) {
            const T gap = masses_[4] - masses_[i ^ 1];
            if (masses_[i] == 0 && masses_[i ^ 2] == s) return s * gap * gap;
        }
        return cleaned(c_ + (b_ + a_ * s) * s).value;
    }

    std::array<T, 5> masses_;
    Exact a_, b_, c_;
};

// Each root, measured from the anchor nearest to it.
template <class R>
std::vector<Point<R>> anchored_roots(const Denominator<Wider<R>>& denominator, const std::vector<R>& anchors) {
    std::vector<Point<R>> roots;
    for (const Complex<Wider<R>>& root : denominator.roots(0)) roots.push_back({R(0), Complex<R>(root)});
    for (const R& anchor : anchors) {
        const auto is_near = [&](const Point<R>& root) {
            return rough_norm(root - Point<R>{anchor}) < 0.01 * squared(magnitude(anchor));
        };
        if (std::ranges::none_of(roots, is_near)) continue;
        const std::vector<Complex<Wider<R>>> offsets = denominator.roots(anchor);
        for (std::size_t i = 0; i < std::min(roots.size(), offsets.size()); ++i) {
            if (rough_norm(offsets[i]) < rough_norm(roots[i].offset)) roots[i] = {anchor, Complex<R>(offsets[i])};
        }
    }
    return roots;
}

}  // namespace

template <class R>
Kite<R>::Kite(System<R>& system, std::array<R, 5> masses) : system_(system), v_(system.vacuum.line(masses[4])) {
    const auto [x, y, z, u, v] = masses;
    sides_ = {make_side(x, y, z, u), make_side(y, x, u, z)};
    vacuum_ = system.vacuum.sunrise(x, y, v) + system.vacuum.sunrise(z, u, v);
    if (v_.massless() && (x + y == R(0) || z + u == R(0))) {
        if (*sides_[0].z < *sides_[1].z) std::swap(sides_[0], sides_[1]);
        form_ = sides_[0].z->massless() ? Form::Massless : Form::ThreeZeros;
        const R heavy = sides_[0].z->x, light = sides_[1].z->x;
        sides_[0].on_z = &system.insertion(0, heavy, light, 0);
        sides_[0].on_x = &system.insertion(heavy, 0, 0, 0);
        sides_[1].on_x = &system.insertion(light, 0, 0, 0);
    } else if (v_.massless() && x == y && z == u) {
        form_ = Form::EqualCuts;
    } else {
        for (Side& side : sides_) add_insertions(side);
        const Denominator<Wider<R>> denominator({x, y, z, u, v});
        std::vector<R> anchors = system.singularities.massless;
        anchors.push_back(system.s);
        roots_ = anchored_roots(denominator, anchors);
        system.singularities.removable = roots_;
        // If a root can be brought to a threshold without making a mass vanish, it is regular in each
        // factor of a logarithm too, because those factors are analytic in the masses.
        if (std::ranges::count(masses, R(0)) > 1) {
            std::ranges::copy(roots_, std::back_inserter(system.singularities.logarithmic));
        }
        const auto leading = denominator.leading();
        const double gain = magnitude(math::epsilon<Wider<R>>()) / magnitude(math::epsilon<R>());
        over_leading_ = 1 / Tracked<R>::rounded(static_cast<R>(leading.value), gain * leading.error);
    }
}

template <class R>
auto Kite<R>::make_side(R x, R y, R z, R u) -> Side {
    if (z < x) return make_side(z, u, x, y);
    Vacuum<R>& vacuum = system_.vacuum;
    return {&vacuum.line(x),
            &vacuum.line(y),
            &vacuum.line(z),
            &vacuum.line(u),
            &system_.bubble(x, z),
            &system_.bubble(y, u),
            &system_.sunrise(x, u, v_.x),
            &system_.sunrise(z, y, v_.x)};
}

template <class R>
void Kite<R>::add_insertions(Side& side) {
    const R x = side.x->x, z = side.z->x;
    if (x == R(0) && (z == R(0) || *side.y == v_)) return;  // the term of this cut vanishes
    side.on_z = &system_.insertion(x, z, side.u->x, v_.x);
    if (x != R(0)) side.on_x = &system_.insertion(z, x, side.y->x, v_.x);
}

template <class R>
bool Kite<R>::diverges() const {
    const bool first = sides_[0].cut->high == system_.s, second = sides_[1].cut->high == system_.s;
    if (system_.s == R(0)) return first || second;
    return first && second && form_ != Form::Generic;
}

// C of (8).
template <class R>
Series<R> Kite<R>::cut_term(Disc<R>& disc, const Side& side, const Series<R>& H) const {
    using N = Tracked<R>;
    if (side.on_z == nullptr) return {};
    const N x = side.x->x, y = side.y->x, z = side.z->x, u = side.u->x, v = v_.x;
    const N &Ax = side.x->A, &Az = side.z->A;
    const Series<R>&sB = side.other->sB, &Uz = side.on_z->U.times_s, &tz = side.with_z->t(*side.z);
    if (side.on_x == nullptr) {  // x = 0, and one factor of D cancels
        const N gap = y - v;
        const Series<R> constant = disc.sum({{gap * z, H}, {gap * (z - Az), sB}, {gap * z, Uz}});
        return disc.divide(disc.plus_s_times(constant, disc.sum({{-gap, tz}})), {side.cut->high});
    }
    const Series<R>&Ux = side.on_x->U.times_s, &tx = side.with_x->t(*side.x);
    const N p0 = (z - x) * (x * (u - v) - z * (y - v)), p1 = x * (u - v) + z * (y - v) - 2 * x * z;
    const N a0 = (x - z) * (v - x - y) + 2 * x * (y - u), a1 = v - y + x;
    const N b0 = (z - x) * (v - z - u) + 2 * z * (u - y), b1 = v - u + z;
    const Series<R> constant = disc.sum({{p0, H}, {p0 + a0 * Az + b0 * Ax, sB}, {-z * a0, Uz}, {-x * b0, Ux}});
    const Series<R> linear =
        disc.sum({{p1, H}, {p1 + a1 * Az + b1 * Ax, sB}, {-z * a1, Uz}, {-x * b1, Ux}, {a0, tz}, {b0, tx}});
    const Series<R> quadratic = disc.sum({{a1, tz}, {b1, tx}});
    return side.cut->over_kallen(disc, disc.plus_s_times(constant, disc.plus_s_times(linear, quadratic)));
}

// d(s M)/ds by equation (8) of README.md, which holds unless Delta vanishes identically.
template <class R>
Series<R> Kite<R>::generic_slope(Disc<R>& disc) const {
    const Side& side = sides_[0];
    const Series<R> bubbles = disc.product(side.cut->sB, side.other->B);
    const Series<R> H = disc.sum({{-1, side.with_x->G}, {-1, side.with_z->G}, {-1, bubbles}}, {vacuum_});
    const Series<R> first = cut_term(disc, side, H);
    const Series<R> second = side.cut == side.other ? first : cut_term(disc, sides_[1], H);
    const Tracked<R> r = over_leading_, rv = r * v_.x, tadpole = r * (v_.A - v_.x);
    Series<R> slope =
        disc.sum({{r, first}, {r, second}, {-rv, H}, {tadpole, side.cut->sB}, {tadpole, side.other->sB}}, {0, -rv});
    if (!v_.massless()) {
        slope = disc.plus_s_times(slope, disc.sum({{r, side.with_x->t(v_)}, {r, side.with_z->t(v_)}}));
    }
    for (const Point<R>& root : roots_) slope = disc.divide(slope, root);
    return slope;
}

// (9): M(x,x,z,z,0), for which Delta vanishes.
template <class R>
Series<R> Kite<R>::equal_cuts_slope(Disc<R>& disc) {
    using N = Tracked<R>;
    const Bubble<R>& cut = *sides_[0].cut;
    const Sunrise<R>& sunrise = *sides_[0].with_x;
    sunrise.advance_tbar(disc, tbar_);
    const N x = cut.light.x, z = cut.heavy.x, Ax = cut.light.A, Az = cut.heavy.A;
    const N p = x + z, q = (x - z) * (x - z), r = x * x + z * z;
    const N squares = Ax * (cut.light.L - 1) + Az * (cut.heavy.L - 1);
    const Series<R> bubbles = disc.product(cut.sB, cut.B);
    const Series<R> constant =
        disc.sum({{-r, bubbles}, {2 * (x - z) * (x * Az - z * Ax) + p * q, cut.B}},
                 {2 * p * (Ax * Az - q) - r * squares + (x - z) * (Ax * (3 * x - z) + Az * (x - 3 * z))});
    const Series<R> linear =
        disc.sum({{2 * Ax * (z - 2 * x) + 2 * Az * (x - 2 * z) + r - 6 * x * z, cut.B}},
                 {6 * Ax * Az - 2 * Ax * (x + 4 * z) - 2 * Az * (z + 4 * x) + 4.25 * r + 5.5 * x * z});
    const Series<R> quadratic =
        disc.sum({{1, bubbles}, {4 * (Ax + Az) - p, cut.B}, {-1, cut.sB}}, {squares - Ax - Az - 4.5 * p, 2.25});
    const Series<R> inner = cut.over_kallen(disc, disc.plus_s_times(constant, disc.plus_s_times(linear, quadratic)));
    return cut.over_kallen(disc, disc.sum({{1, inner}, {2, tbar_.times_s}, {-2, sunrise.S}}));
}

// (10): M(0,0,z,u,0), for which Delta vanishes too. The result is still to be divided by s - u.
template <class R>
Series<R> Kite<R>::three_zeros_slope(Disc<R>& disc) const {
    const Side& side = sides_[0];
    const Bubble<R>&heavy = *side.cut, &light = *side.other;
    const Tracked<R> z = side.z->x, u = side.u->x, Az = side.z->A;
    const Series<R> even =
        disc.sum({{1, side.with_x->S}, {1, disc.product(heavy.sB, light.B)}}, {-0.5 * side.u->A - vacuum_});
    const Series<R> odd = disc.sum({{1, side.with_z->S},
                                    {1, side.on_x->U.times_s},
                                    {1, sides_[1].on_x->U.times_s},
                                    {-0.5 * z, heavy.B},
                                    {-1.5, heavy.sB}},
                                   {-0.5 * Az});
    const Series<R> constant = disc.sum({{z, even}, {-0.5 * u * z, light.B}, {-2 * z, side.on_z->U.times_s}});
    const Series<R> linear =
        disc.sum({{1, even}, {2 * Az - 0.5 * (u + 3 * z), light.B}, {0.5, light.sB}}, {-2.25 * z, 3});
    // The errors of `odd` grow towards s = z, so its factor is kept whole.
    const Series<R> rest = disc.plus_s_times(constant, linear);
    return heavy.over_kallen(disc, disc.plus_s_times(rest, disc.sum({{-1, odd}}), heavy.high));
}

template <class R>
void Kite<R>::advance(Disc<R>& disc) {
    if (form_ == Form::Massless || settled_) return;
    const Estimate<R> before = M_.state;
    if (form_ != Form::ThreeZeros) {
        const Series<R> slope = form_ == Form::Generic ? generic_slope(disc) : equal_cuts_slope(disc);
        M_.times_s = disc.integrate(slope, M_.state);
    } else if (const R u = sides_[1].cut->high; disc.leg().shape == Shape::Last && u == sides_[0].cut->high) {
        M_.times_s = disc.integrate_over_centre(three_zeros_slope(disc), M_.state);  // M diverges there
    } else {
        M_.times_s = disc.integrate(disc.divide(three_zeros_slope(disc), {u}), M_.state);
    }
    const double change = rough_norm(M_.state.value - before.value) / squared(disc.leg().tolerance);
    const bool close = rough_norm(disc.leg().centre - Point<R>{system_.s}) < 1e-8 * squared(magnitude(system_.s));
    if (close && disc.leg().is_regular() && 16 * change < M_.state.variance - before.variance) {
        settled_ = true;
    }
}

template <class R>
Estimate<R> Kite<R>::read(Disc<R>& disc) const {
    if (form_ == Form::Massless) return Tracked<R>(R(-6) * math::zeta3<R>()) / system_.s;
    return settled_ ? Tracked<R>(R(1) / system_.s) * M_.state : disc.read_over_s(M_.times_s);
}

template class Kite<long double>;
template class Kite<Wide>;
template class Kite<Extended>;

}  // namespace matchrun::integrals
