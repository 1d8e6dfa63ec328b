// The members of Disc that solve the equation of a two-particle cut.
#include <matchrun/real.hpp>

#include "integrals/series.hpp"

namespace matchrun::integrals {

// In t^k, the equations of `solve` read
//   d2 (k - 2) y[k-1] + d1 (k - exponent) y[k] + d0 (k + 1) y[k+1] = scale g[k],
// with d/d(ln t) added to each bracket. The exponent is 1 if d2 vanishes, and otherwise 1/2.
template <class R>
struct Disc<R>::Equation {
    Term<Fine> d0, d1, d2, scale;
    bool has_d2;
};

// The right side for row l, given the rows of y above it.
template <class R>
Series<R> Disc<R>::source(const Equation& equation, const Series<R>& g, const Series<R>& y, int l) {
    Series<R> right = allocate(1, 0);
    ascend([&]<class T>(Run<T> run) {
        const Term<T> scale(equation.scale), *in = g.template row<T>(l);
        Term<T>* __restrict out = right.template row<T>(0);
        for (int k = run.begin; k < run.end; ++k) out[k] = scale * in[k];
        if (l + 1 == y.rows) return;
        const Term<T> d0(equation.d0), d1(equation.d1), d2(equation.d2);
        Term<T> before = y.before(run, l + 1), now = y.template at<T>(l + 1, run.begin);
        for (int k = run.begin; k < run.end; ++k) {
            const Term<T> next = y.template at<T>(l + 1, k + 1);
            out[k] -= Factor<T>(l + 1) * (d2 * before + d1 * now + d0 * next);
            before = now;
            now = next;
        }
    });
    return right;
}

// Fills row l of y from its first term. d0 must be 1.
template <class R>
void Disc<R>::recur(const Equation& equation, const Series<R>& right, Term<Fine> start, Series<R>& y, int l) const {
    y.template row<Fine>(l)[0] = start;
    const bool has_d2 = equation.has_d2;
    ascend([&]<class T>(Run<T> run) {
        const Factor<T>* reciprocal = reciprocals<T>();
        const Term<T> d1(equation.d1), d2(equation.d2), *in = right.template row<T>(0);
        const int begin = std::max(run.begin, 1);
        Term<T> before = y.template at<T>(l, begin - 2), now = y.template at<T>(l, begin - 1);
        Term<T> given = right.template at<T>(0, begin - 1), *out = y.template row<T>(l);
        const double shift = has_d2 ? 1.5 : 2;
        for (int k = begin; k < run.end; ++k) {
            if (has_d2) given -= d2 * (Factor<T>(k - 3) * before);
            before = now;
            if constexpr (std::is_same_v<T, Coarse>) {  // here the wait for `now` sets the pace
                now = reciprocal[k] * given - (Factor<T>(k - shift) * reciprocal[k] * d1) * now;
            } else {
                now = reciprocal[k] * (given - d1 * (Factor<T>(k - shift) * now));
            }
            given = in[k];
            out[k] = now;
        }
    });
}

// If the disc is not entered at its centre, the result has yet to be matched to the state.
template <class R>
Series<R> Disc<R>::solve_forwards(const Equation& equation, const Series<R>& g, const Estimate<R>& state) {
    Series<R> y = allocate(g.rows, 0);
    for (int l = y.rows - 1; l >= 0; --l) {
        const Term<Fine> start = l > 0 || leg_.enters_at_one() ? Term<Fine>{} : Term<Fine>(state.value);
        recur(equation, source(equation, g, y, l), start, y, l);
    }
    return y;
}

template <class R>
auto Disc<R>::homogeneous(const Equation& equation, R low, R high) -> const Homogeneous& {
    for (const Homogeneous& known : homogeneous_) {
        if (known.low == low && known.high == high) return known;
    }
    Series<R> series = allocate(1, 0);
    recur(equation, sum({}), Term<Fine>::real(1), series, 0);
    return homogeneous_.emplace_back(Homogeneous{low, high, series, inverse(total(series))});
}

// Adds the multiple of the free solution that gives y the value of the state at t = 1.
template <class R>
void Disc<R>::match(const Equation& equation, const Homogeneous& free, const Series<R>& g, const Estimate<R>& state,
                    Series<R>& y) {
    // Near a pseudo-threshold the free solution converges slowly, and its terms in double are not small.
    // A large multiple of it then only gives a better start.
    const double roughness =
        rough_norm(free.series.at(0, leg_.precise_terms)) * squared(math::epsilon<double>() / leg_.tolerance);
    const Term<Fine> given(state.value);
    Term<Fine> missing = free.weight * (given - total(y));
    for (int pass = 0; pass < 4 && roughness * rough_norm(missing) > state.variance + g.variance; ++pass) {
        recur(equation, source(equation, g, y, 0), y.head[0] + missing, y, 0);
        missing = free.weight * (given - total(y));
    }
    ascend([&]<class T>(Run<T> run) {
        const Term<T> factor(missing), *in = free.series.template row<T>(0);
        Term<T>* __restrict out = y.template row<T>(0);
        for (int k = run.begin; k < run.end; ++k) out[k] += factor * in[k];
    });
}

// Regularity at a root inside the disc takes the place of the initial value: a tridiagonal system.
template <class R>
Series<R> Disc<R>::solve_regular(const Equation& equation, const Series<R>& g) {
    Series<R> y = allocate(g.rows, 0), coupling = allocate(1, 0);
    for (int l = y.rows - 1; l >= 0; --l) {
        const Series<R> right = source(equation, g, y, l);
        ascend([&]<class T>(Run<T> run) {
            const Term<T> d0(equation.d0), d1(equation.d1), d2(equation.d2), *in = right.template row<T>(0);
            Term<T> ratio = coupling.before(run, 0), *ratios = coupling.template row<T>(0);
            Term<T> term = y.before(run, l), *out = y.template row<T>(l);
            for (int k = run.begin; k < run.end; ++k) {
                const Term<T> below = Factor<T>(k - 2) * d2;
                const Term<T> pivot = inverse(Factor<T>(k - 0.5) * d1 - below * ratio);
                ratios[k] = ratio = Factor<T>(k + 1) * d0 * pivot;
                out[k] = term = pivot * (in[k] - below * term);
            }
        });
        descend([&]<class T>(Run<T> run) {
            const Term<T>* ratios = coupling.template row<T>(0);
            Term<T> term = y.template at<T>(l, run.end), *out = y.template row<T>(l);
            for (int k = run.end - 1; k >= run.begin; --k) out[k] = term = out[k] - ratios[k] * term;
        });
    }
    return y;
}

// t y' - y = g. The homogeneous solution is t, so the term in t of g brings a new power of ln t.
template <class R>
Series<R> Disc<R>::solve_at_root(const Series<R>& g, const Estimate<R>& state) {
    const bool resonant = rough_norm(g.at(g.rows - 1, 1)) != 0;
    Series<R> y = allocate(g.rows + (resonant ? 1 : 0), g.variance);
    for (int l = y.rows - 1; l >= 0; --l) {
        ascend([&]<class T>(Run<T> run) {
            const Factor<T>*reciprocal = reciprocals<T>(), power(l + 1);
            const Term<T>*in = g.template row<T>(l), *upper = y.template row<T>(l + 1);
            Term<T>* out = y.template row<T>(l);
            const bool given = l < g.rows, coupled = l + 1 < y.rows;
            for (int k = run.begin; k < run.end; ++k) {
                Term<T> right = given ? in[k] : Term<T>{};
                if (coupled) right -= power * upper[k];
                out[k] = k == 0 ? -right : reciprocal[k - 1] * right;
            }
        });
        if (l > 0) y.template row<Fine>(l)[1] = reciprocals<Fine>()[l] * g.at(l - 1, 1);
    }
    const bool last = leg_.shape == Shape::Last;
    const Term<Fine> given(state.value);
    y.head[1] = last ? given - total(y) : h_ * given;
    y.variance += last ? state.variance : state.variance * step_norm_;
    return y;
}

// The factor by which |s - root|^2 grows across the disc, given the distance of the centre from the root.
template <class R>
double Disc<R>::growth(const Term<Fine>& distance) const {
    if (leg_.shape == Shape::Last) return 1;
    const Term<Coarse> centre(distance), h(h_);
    if (leg_.shape == Shape::Span) return rough_norm(centre - h) / rough_norm(centre + h);
    return rough_norm(centre + h) / rough_norm(centre);
}

template <class R>
Series<R> Disc<R>::solve(R low, R high, const Series<R>& g, Estimate<R>& state) {
    const Term<Fine> a(leg_.centre - Point<R>{low}), b(leg_.centre - Point<R>{high});
    const double added = g.variance * step_norm_ / std::max(rough_norm(a), step_norm_) / rough_norm(b);
    Series<R> y;
    if (rough_norm(a) <= rim * rim * step_norm_) {
        y = solve_regular({a * b, (a + b) * h_, h_ * h_, h_, true}, g);
        y.variance = 4 * added;
    } else {
        const Term<Fine> scale = h_ * inverse(a * b);
        const Equation equation{Term<Fine>::real(1), (a + b) * scale, h_ * scale, scale, true};
        y = solve_forwards(equation, g, state);
        if (leg_.enters_at_one()) match(equation, homogeneous(equation, low, high), g, state, y);
        const double inherited = state.variance + (leg_.shape == Shape::Span ? added : 0);
        y.variance = inherited * std::max(std::sqrt(growth(a) * growth(b)), 0.5) + added;
    }
    y.variance += norm_of_values(y);
    state = read(y);
    return y;
}

template <class R>
Series<R> Disc<R>::solve(R root, const Series<R>& g, Estimate<R>& state) {
    const Term<Fine> a(leg_.centre - Point<R>{root}), one = Term<Fine>::real(1);
    Series<R> y;
    if (rough_norm(a) == 0) {
        y = solve_at_root(g, state);
    } else {
        const Term<Fine> scale = h_ * inverse(a);
        y = solve_forwards({one, scale, {}, scale, false}, g, state);
        if (leg_.enters_at_one()) {  // the free solution is s - root
            const Term<Fine> missing = (Term<Fine>(state.value) - total(y)) * inverse(one + scale);
            y.head[0] += missing;
            y.head[1] += scale * missing;
        }
        const double added = g.variance * rough_norm(scale);
        y.variance = (state.variance + (leg_.shape == Shape::Span ? added : 0)) * growth(a) + added;
    }
    y.variance += norm_of_values(y);
    state = read(y);
    return y;
}

template Series<Real> Disc<Real>::solve(Real, Real, const Series<Real>&, Estimate<Real>&);
template Series<Wide> Disc<Wide>::solve(Wide, Wide, const Series<Wide>&, Estimate<Wide>&);
template Series<Extended> Disc<Extended>::solve(Extended, Extended, const Series<Extended>&, Estimate<Extended>&);
template Series<Real> Disc<Real>::solve(Real, const Series<Real>&, Estimate<Real>&);
template Series<Wide> Disc<Wide>::solve(Wide, const Series<Wide>&, Estimate<Wide>&);
template Series<Extended> Disc<Extended>::solve(Extended, const Series<Extended>&, Estimate<Extended>&);

}  // namespace matchrun::integrals
