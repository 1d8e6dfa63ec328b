#include "integrals/massive_sunrise.hpp"

#include "integrals/bubble.hpp"

namespace matchrun::integrals {
namespace {

constexpr double swallow_ratio = 0.02;  // of a pole to the next one
constexpr int max_passes = 80;

template <class T>
using Four = std::array<Term<T>, 4>;

template <class T, class From>
Four<T> converted(const std::array<From, 4>& a) {
    return {Term<T>(a[0]), Term<T>(a[1]), Term<T>(a[2]), Term<T>(a[3])};
}

// For each pole, the sum over the lines 1 to 3 of y, with the signs of that pole.
template <class Number>
std::array<Number, 4> signed_sums(const std::array<Number, 4>& y) {
    const Number plus = y[1] + y[2], minus = y[1] - y[2];
    return {plus + y[3], minus + y[3], plus - y[3], minus - y[3]};
}

// The transpose: for each line, the sum over the poles. Nothing goes to S.
template <class Number>
std::array<Number, 4> spread(const std::array<Number, 4>& w) {
    const Number first = w[0] + w[1], second = w[2] + w[3];
    return {Number{}, first + second, (w[0] - w[1]) + (w[2] - w[3]), first - second};
}

template <class T, class R>
void store(const Four<T>& y, int n, std::array<Series<R>, 4>& unknowns) {
    for (int i = 0; i < 4; ++i) unknowns[i].template row<T>(0)[n] = y[i];
}

}  // namespace

template <class R>
template <class T>
struct MassiveSunrise<R>::Constants {
    std::array<Factor<T>, 3> mass;
    std::array<Factor<T>, 4> mu;
    Four<T> offset, source;

    explicit Constants(const MassiveSunrise& sunrise) {
        for (int i = 0; i < 3; ++i) mass[i] = Factor<T>(sunrise.mass_[i]);
        for (int k = 0; k < 4; ++k) {
            mu[k] = Factor<T>(sunrise.mu_[k]);
            offset[k] = Term<T>::real(sunrise.offset_[k]);
            source[k] = Term<T>::real(sunrise.source_[k]);
        }
    }

    /// X = 2 S + sum x T, which all four W share.
    [[nodiscard]] Term<T> common(const Four<T>& y) const {
        return (y[0] + y[0] + mass[0] * y[1]) + (mass[1] * y[2] + mass[2] * y[3]);
    }
};

template <class R>
MassiveSunrise<R>::MassiveSunrise(const std::array<const Line<R>*, 3>& lines, const Tracked<R>& vacuum, R s)
    : vacuum_(vacuum), state_{} {
    using N = Tracked<R>;
    const Line<R>&x = *lines[0], &y = *lines[1], &z = *lines[2];
    mass_ = {x.mass, y.mass, z.mass};
    // Differences of masses are taken from their squares, which are exact.
    const R upper_gap = (z.x - y.x) / (z.mass + y.mass), lower_gap = (y.x - x.x) / (y.mass + x.mass);
    mu_ = {x.mass + y.mass + z.mass, x.mass + upper_gap, x.mass - upper_gap, -lower_gap - z.mass};
    for (int k = 0; k < 4; ++k) pole_[k] = snapped(mu_[k] * mu_[k], s, R(2) * z.mass);
    if (y == z) pole_[1] = pole_[2] = x.x;
    if (x == y) pole_[1] = pole_[3] = z.x;
    if (y == z && pole_[1] < R(swallow_ratio) * pole_[3]) swallowed_ = 2;
    if (pole_[2] < R(swallow_ratio) * pole_[1]) swallowed_ = 1;

    const N total = N(x.x) + y.x + z.x, tadpoles = x.A + y.A + z.A;
    source_[0] = (total - tadpoles).value;
    for (int i = 0; i < 3; ++i) source_[i + 1] = mass_[i] * (lines[i]->L.value - R(2.25));
    for (int k = 0; k < 4; ++k) {
        const N mu = mu_[k], a = x.mass * (x.L - 1), b = (k & 1 ? -y.mass : y.mass) * (y.L - 1);
        const N c = (k & 2 ? -z.mass : z.mass) * (z.L - 1);
        const N offset = mu * (a + b + c) - a * b - a * c - b * c + 2 * (total - tadpoles) - 1.25 * mu * mu;
        offset_[k] = offset.value;
        rounding_ = std::max(rounding_, offset.variance());
    }
}

template <class R>
void MassiveSunrise<R>::add_singularities(Singularities<R>& singularities) const {
    singularities.apparent.push_back(R(0));
    singularities.massive.push_back(pole_[0]);
    singularities.stepped.push_back(pole_[0]);
    for (int k = 1; k < 4; ++k) {
        (is_swallowed(k) ? singularities.swallowed : singularities.apparent).push_back(pole_[k]);
    }
}

// Recurrence (R2) of README.md, in whose notation `common` is X and `swallowed_sum` is q. Swallowed poles
// would make it unstable, and enter through `swallowed_term` = mu W / (4 (s - mu^2)) instead.
template <class R>
void MassiveSunrise<R>::expand_about_zero(const Disc<R>& disc, const Series<R>& swallowed_term,
                                          Unknowns& unknowns) const {
    Four<Fine> carried{};
    disc.ascend([&]<class T>(Run<T> run) {
        using F = Factor<T>;
        const Constants<T> c(*this);
        const F* reciprocal = reciprocals<T>();
        const Term<T> h(disc.leg().h);
        std::array<F, 4> residue{}, is_apart{};
        Four<T> growth{}, w = converted<T>(carried);
        for (int k = 0; k < 4; ++k) {
            is_apart[k] = F(is_swallowed(k) ? 1 : 0);
            if (is_swallowed(k)) continue;
            residue[k] = F(-0.25) * c.mu[k].reciprocal();
            growth[k] = F(pole_[k]).reciprocal() * h;
        }
        const std::array<F, 4> response_to_common = spread(residue), response_to_swallowed = spread(is_apart);
        for (int n = run.begin; n < run.end; ++n) {
            for (int k = 0; k < 4; ++k) {
                w[k] = n == 0 ? residue[k] * c.offset[k] : growth[k] * w[k];
                if (is_swallowed(k)) w[k] = swallowed_term.template at<T>(0, n);
            }
            Four<T> force = spread(w), y;
            if (n == 1) force[0] = F(-0.5) * h;
            for (int i = 0; n == 0 && i < 4; ++i) force[i] += c.source[i];
            Term<T> common = c.common(force), swallowed_sum{};
            if (swallowed_ == 0) {
                common = n == 0 ? Term<T>::real(vacuum_.value) - force[0] : reciprocal[n] * common;
            } else {
                // The two equations (R3), by Cramer's rule; x_by_q weighs q in the equation for X.
                const F x_by_x(n - 0.25 * swallowed_), x_by_q = F(swallowed_) * c.mu[2];
                const F q_by_x = signed_sums(response_to_common)[2], q_by_q(4 * n + swallowed_);
                const F scale = (x_by_x * q_by_q - x_by_q * q_by_x).reciprocal();
                const Term<T> force_on_q = signed_sums(force)[2];
                swallowed_sum = scale * (q_by_x * common + x_by_x * force_on_q);
                common = scale * (q_by_q * common + x_by_q * force_on_q);
            }
            y[0] = reciprocal[n + 1] * (force[0] + common);
            for (int i = 1; i < 4; ++i) {
                y[i] = force[i] + response_to_common[i] * common;
                y[i] = reciprocal[n + 1] * (swallowed_ == 0 ? y[i] : y[i] + response_to_swallowed[i] * swallowed_sum);
            }
            const Four<T> sums = signed_sums(y);
            for (int k = 0; k < 4; ++k) w[k] += residue[k] * (common + c.mu[k] * sums[k]);
            store(y, n, unknowns);
        }
        carried = converted<Fine>(w);
    });
}

// Each pass gains a factor of about mu over the largest mass.
template <class R>
void MassiveSunrise<R>::iterate_about_zero(Disc<R>& disc, Unknowns& unknowns) const {
    const R mu = mu_[2], quarter = mu / R(4);
    const Factor<Fine> weight(R(1) / mass_[2]);
    const R partner = swallowed_ == 2 ? R(0) : mu;
    expand_about_zero(disc, {}, unknowns);
    for (int pass = 0; pass < max_passes && mu != R(0); ++pass) {
        const Term<Fine> before = unknowns[1].head[0] + weight * unknowns[0].head[0];
        const int mark = disc.mark();
        const Series<R> numerator = disc.sum({{R(2) * quarter, unknowns[0]},
                                              {quarter * (mass_[0] + mu), unknowns[1]},
                                              {quarter * (mass_[1] + partner), unknowns[2]},
                                              {quarter * (mass_[2] - partner), unknowns[3]}});
        expand_about_zero(disc, disc.deflate(numerator, {pole_[2]}), unknowns);
        disc.release(mark);
        const Term<Fine> after = unknowns[1].head[0] + weight * unknowns[0].head[0];
        const double change = rough_norm(after - before) / squared(disc.leg().tolerance);
        if (change <= 64 * (rough_norm(after) + magnitude(pole_[0]))) break;
    }
}

// Recurrence (R1), about any other point. If that is a pole, `slope` must give the terms in t.
template <class R>
void MassiveSunrise<R>::expand(const Disc<R>& disc, const Point<R>& centre, Term<Fine> h, const Vector* slope,
                               Unknowns& unknowns) const {
    const Term<Fine> s(centre - Point<R>{R(0)}), h_over_s = h * inverse(s);
    Four<Fine> residues{}, growths{}, carried_y = state_, carried_w{};
    std::array<R, 4> projectors{};
    for (int k = 0; k < 4; ++k) {
        const Term<Fine> distance(centre - Point<R>{pole_[k]});
        if (rough_norm(distance) == 0) {
            projectors[k] = R(0.25) / mu_[k];
        } else {
            const Term<Fine> scale = inverse(distance);
            residues[k] = Factor<Fine>(mu_[k] * R(0.25)) * scale;
            growths[k] = -h * scale;
        }
    }
    disc.ascend([&]<class T>(Run<T> run) {
        using F = Factor<T>;
        const Constants<T> c(*this);
        const F* reciprocal = reciprocals<T>();
        const Term<T> step(h_over_s);
        const Four<T> residue = converted<T>(residues), growth = converted<T>(growths);
        Four<T> y = converted<T>(carried_y), w = converted<T>(carried_w);
        for (int n = run.begin; n < run.end; ++n) {
            store(y, n, unknowns);
            const Term<T> common = c.common(y);
            Four<T> sums = signed_sums(y);
            for (int k = 0; k < 4; ++k) {
                Term<T> numerator = common + c.mu[k] * sums[k];
                if (n == 0) numerator += c.offset[k];
                w[k] = residue[k] * numerator + growth[k] * w[k];
            }
            Four<T> force = spread(w);
            force[0] = common - y[0];
            if (n < 2) force[0] -= F(0.5) * Term<T>(n == 0 ? s : h);
            for (int i = 0; n == 0 && i < 4; ++i) force[i] += c.source[i];
            const Term<T> factor = reciprocal[n + 1] * step;
            for (int i = 0; i < 4; ++i) y[i] = factor * (force[i] - F(n) * y[i]);
            if (slope == nullptr) continue;
            // The residues of poles at the centre are orthogonal projectors.
            sums = signed_sums(y);
            for (int k = 0; k < 4; ++k) {
                sums[k] = F(projectors[k]) * reciprocal[n] * (c.common(y) + c.mu[k] * sums[k]);
            }
            force = spread(sums);
            for (int i = 0; i < 4; ++i) y[i] = n == 0 ? Term<T>((*slope)[i]) : y[i] + force[i];
        }
        carried_y = converted<Fine>(y);
        carried_w = converted<Fine>(w);
    });
}

// The sunrise is analytic at the centre of a disc that is entered at its rim: step on to it, then expand.
template <class R>
void MassiveSunrise<R>::step_and_expand(const Disc<R>& disc, Unknowns& unknowns) {
    const Leg<R>& leg = disc.leg();
    const Term<Fine> h(leg.h);
    expand(disc, {leg.centre.anchor, leg.centre.offset + leg.h}, -h, nullptr, unknowns);
    const bool last = leg.shape == Shape::Last;  // only then can the centre be a pole
    Vector slope{};
    for (int i = 0; i < 4; ++i) {
        state_[i] = disc.total(unknowns[i]);
        for (int k = leg.terms - 1; last && k > 0; --k) slope[i] -= Factor<Fine>(k) * unknowns[i].at(0, k);
    }
    expand(disc, leg.centre, h, last ? &slope : nullptr, unknowns);
}

// Beyond the lowest pole, a homogeneous solution makes an error of W grow like s.
template <class R>
void MassiveSunrise<R>::propagate_errors(const Disc<R>& disc, Unknowns& unknowns) {
    const bool first = disc.leg().shape == Shape::First;
    const bool span = disc.leg().shape == Shape::Span;
    const Complex<double> centre(disc.centre()), h(disc.leg().h);
    const double from = norm(span ? centre + h : centre), to = norm(span ? centre - h : centre + h);
    if (!first && to > squared(magnitude(pole_[2]))) variance_of_w_ *= std::max(to / from, 1.0);
    variance_of_w_ += rounding_ + 4 * rough_norm(unknowns[0].head[0]) + (first ? vacuum_.variance() : 0);
    for (int k = 0; k < 4; ++k) {
        const double pole = magnitude(pole_[k]);
        variance_of_t_ += variance_of_w_ * pole / std::max(to, pole * pole) / 16;
    }
    // Two distinct poles near s = 0 have large residues that nearly cancel.
    const double crowding = swallowed_ == 2 ? 1 : std::max(1.0, 0.2 / magnitude(pole_[1]));
    unknowns[0].variance = crowding * variance_of_w_ / 4;
    for (int i = 1; i < 4; ++i) {
        unknowns[i].variance = crowding * variance_of_t_ + rough_norm(unknowns[i].head[0]);
    }
}

template <class R>
auto MassiveSunrise<R>::advance(Disc<R>& disc) -> Unknowns {
    Unknowns unknowns;
    for (Series<R>& unknown : unknowns) unknown = disc.allocate(1, 0);
    const Leg<R>& leg = disc.leg();
    if (leg.shape == Shape::Step) {
        expand(disc, leg.centre, Term<Fine>(leg.h), nullptr, unknowns);
    } else if (leg.enters_at_one()) {
        step_and_expand(disc, unknowns);
    } else if (swallowed_ > 0) {
        iterate_about_zero(disc, unknowns);
    } else {
        expand_about_zero(disc, {}, unknowns);
    }
    for (int i = 0; i < 4; ++i) state_[i] = disc.total(unknowns[i], leg.shape == Shape::Span);
    propagate_errors(disc, unknowns);
    return unknowns;
}

template class MassiveSunrise<long double>;
template class MassiveSunrise<Wide>;
template class MassiveSunrise<Extended>;

}  // namespace matchrun::integrals
