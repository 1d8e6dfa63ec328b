#include "integrals/series.hpp"

#include <stdexcept>

namespace matchrun::integrals {
namespace {

constexpr int max_rows = 512;  // on one disc, of all series together

template <class R>
double norm_of_values(const Series<R>& a) {
    double sum = 0;
    for (int l = 0; l < a.rows; ++l) {
        sum += norm(a.template at<double>(l, 0)) + norm(a.template at<double>(l, 1));
    }
    return sum;
}

template <class R>
using Row = const Complex<R>*;

// out = sum of factors[i] rows[i]. In double, one pass for each row suits the vector units.
void combine(Run<double> run, int count, const double* factors, const Row<double>* rows,
             Complex<double>* __restrict out) {
    for (int k = run.begin; k < run.end; ++k) out[k] = factors[0] * rows[0][k];
    for (int i = 1; i < count; ++i) {
        for (int k = run.begin; k < run.end; ++k) out[k] += factors[i] * rows[i][k];
    }
}

// In the precise types, it is cheaper to keep the sum in registers.
template <class T>
void combine(Run<T> run, int count, const T* factors, const Row<T>* rows, Complex<T>* out) {
    for (int k = run.begin; k < run.end; ++k) {
        Complex<T> sum = factors[0] * rows[0][k];
        for (int i = 1; i < count; ++i) sum += factors[i] * rows[i][k];
        out[k] = sum;
    }
}

}  // namespace

template <class R>
Disc<R>::Disc()
    : heads_(new Complex<R>[std::size_t{max_rows} * max_terms]),
      tails_(new Complex<double>[std::size_t{max_rows} * max_terms]) {}

template <class R>
void Disc<R>::move_to(const Leg<R>& leg) {
    leg_ = leg;
    centre_ = leg.centre.anchor + leg.centre.offset;
    step_norm_ = rough_norm(leg.h);
    rows_in_use_ = 0;
}

template <class R>
Series<R> Disc<R>::allocate(int rows, double variance) {
    const std::ptrdiff_t first = rows_in_use_;
    rows_in_use_ += rows;
    if (rows_in_use_ > max_rows) throw std::logic_error("too many series on one disc");
    return {&heads_[first * leg_.precise_terms],
            &tails_[first * leg_.terms],
            leg_.precise_terms,
            leg_.terms,
            rows,
            variance};
}

template <class R>
Series<R> Disc<R>::sum(std::initializer_list<Multiple<R>> multiples, const Polynomial<R>& polynomial) {
    int rows = 1;
    double variance = 0;
    for (const auto& [factor, series] : multiples) {
        if (factor.value != R(0)) rows = std::max(rows, series.rows);
        variance += factor.variance() * series.variance;
    }
    Series<R> y = allocate(rows, variance);
    for (int l = 0; l < rows; ++l) {
        ascend([&]<class T>(Run<T> run) {
            std::array<T, 8> factors;
            std::array<Row<T>, 8> operands;
            int count = 0;
            for (const auto& [factor, series] : multiples) {
                if (l >= series.rows || factor.value == R(0)) continue;
                factors.at(count) = static_cast<T>(factor.value);
                operands[count++] = series.template row<T>(l);
            }
            Complex<T>* out = y.template row<T>(l);
            if (count == 0) {
                std::fill(out + run.begin, out + run.end, Complex<T>(0));
            } else {
                combine(run, count, factors.data(), operands.data(), out);
            }
        });
    }
    add_polynomial(y, polynomial);
    return y;
}

template <class R>
void Disc<R>::add_polynomial(Series<R>& y, const Polynomial<R>& polynomial) const {
    const auto& [constant, linear, quadratic] = polynomial;
    const double reach = rough_norm(centre_) + step_norm_;
    y.variance += constant.variance() + reach * (linear.variance() + reach * quadratic.variance());
    y.head[0].re += constant.value;
    if (linear.value != R(0)) {
        y.head[0] += linear.value * centre_;
        y.head[1] += linear.value * leg_.h;
    }
    if (quadratic.value != R(0)) {
        y.head[0] += quadratic.value * centre_ * centre_;
        y.head[1] += R(2) * quadratic.value * centre_ * leg_.h;
        y.head[2] += quadratic.value * leg_.h * leg_.h;
    }
}

template <class R>
Series<R> Disc<R>::plus_s_times(const Series<R>& a, const Series<R>& b, R origin) {
    const Complex<R> distance = leg_.centre - Point<R>{origin};
    Series<R> y =
        allocate(std::max(a.rows, b.rows), a.variance + (rough_norm(distance) + step_norm_) * b.variance);
    for (int l = 0; l < y.rows; ++l) {
        ascend([&]<class T>(Run<T> run) {
            Complex<T>* __restrict out = y.template row<T>(l);
            const Complex<T>*added = a.template row<T>(l < a.rows ? l : 0), *in = b.template row<T>(l);
            if (l >= b.rows) {
                std::copy(added + run.begin, added + run.end, out + run.begin);
                return;
            }
            const Complex<T> constant(distance), slope(leg_.h);
            Complex<T> before = b.template at<T>(l, run.begin - 1);
            for (int k = run.begin; k < run.end; ++k) {
                const Complex<T> term = constant * in[k] + slope * before;
                out[k] = l < a.rows ? added[k] + term : term;
                before = in[k];
            }
        });
    }
    return y;
}

template <class R>
Series<R> Disc<R>::product(const Series<R>& a, const Series<R>& b) {
    Series<R> y =
        allocate(a.rows + b.rows - 1, a.variance * norm_of_values(b) + b.variance * norm_of_values(a));
    // The small terms need all their factors in double, for which the start of the tail has room.
    for (const Series<R>* factor : {&a, &b}) {
        for (int l = 0; l < factor->rows; ++l) {
            for (int k = 0; k < leg_.precise_terms; ++k) {
                factor->template row<double>(l)[k] = factor->template at<double>(l, k);
            }
        }
    }
    for (int l = 0; l < y.rows; ++l) {
        ascend([&]<class T>(Run<T> run) {
            Complex<T>* __restrict out = y.template row<T>(l);
            std::fill(out + run.begin, out + run.end, Complex<T>(0));
            for (int i = std::max(0, l - b.rows + 1); i <= std::min(l, a.rows - 1); ++i) {
                const Complex<T>*left = a.template row<T>(i), *right = b.template row<T>(l - i);
                for (int j = run.end - 1; j >= 0; --j) {
                    const Complex<T> factor = left[j];
                    for (int k = std::max(j, run.begin); k < run.end; ++k) out[k] += factor * right[k - j];
                }
            }
        });
    }
    return y;
}

// How near the path comes to a root, as far as the series resolve it.
template <class R>
double Disc<R>::norm_of_distance(const Point<R>& root) const {
    const Complex<double> start(leg_.centre - root), h(leg_.h);
    return std::max(std::min(norm(start), norm(start + h)), step_norm_ / 4);
}

template <class R>
Series<R> Disc<R>::divide(const Series<R>& a, const Point<R>& root) {
    const Complex<R> distance = leg_.centre - root;
    if (rough_norm(distance) <= rim * rim * step_norm_) return deflate(a, root);
    Series<R> y = allocate(a.rows, a.variance / norm_of_distance(root));
    const Complex<R> scale = inverse(distance), growth = -leg_.h * scale;
    for (int l = 0; l < y.rows; ++l) {
        ascend([&]<class T>(Run<T> run) {
            const Complex<T> f(scale), g(growth), *in = a.template row<T>(l);
            Complex<T> term = y.template at<T>(l, run.begin - 1), *out = y.template row<T>(l);
            for (int k = run.begin; k < run.end; ++k) out[k] = term = f * in[k] + g * term;
        });
    }
    return y;
}

// From the top down, which is stable. The remainder should be rounding; it is dropped, and counts as error.
template <class R>
Series<R> Disc<R>::deflate(const Series<R>& a, const Point<R>& root) {
    const Complex<R> scale = inverse(leg_.h), growth = (root - leg_.centre) * scale;
    const bool shift_only = growth == Complex<R>(0);
    Series<R> y = allocate(a.rows, a.variance);
    for (int l = 0; l < y.rows; ++l) {
        descend([&]<class T>(Run<T> run) {
            const Complex<T> f(scale), g(growth), *in = a.template row<T>(l);
            Complex<T> above = a.template at<T>(l, run.end), term = y.template at<T>(l, run.end);
            Complex<T>* out = y.template row<T>(l);
            for (int k = run.end - 1; k >= run.begin; --k) {
                out[k] = term = shift_only ? f * above : f * above + g * term;
                above = in[k];
            }
        });
        const Complex<R> remainder = a.template at<R>(l, 0) + growth * leg_.h * y.template at<R>(l, 0);
        y.variance = std::max(y.variance, rough_norm(remainder) / squared(leg_.tolerance));
    }
    y.variance /= shift_only ? step_norm_ : norm_of_distance(root);
    return y;
}

template <class R>
Series<R> Disc<R>::derivative(const Series<R>& a) {
    Series<R> y = allocate(a.rows, a.variance / step_norm_);
    for (int l = 0; l < y.rows; ++l) {
        ascend([&]<class T>(Run<T> run) {
            const Complex<T> scale(inverse(leg_.h));
            for (int k = run.begin; k < run.end; ++k) {
                y.template row<T>(l)[k] = scale * (T(k + 1) * a.template at<T>(l, k + 1) +
                                                   T(l + 1) * a.template at<T>(l + 1, k + 1));
            }
        });
    }
    return y;
}

template <class R>
Series<R> Disc<R>::integrate(const Series<R>& g, Estimate<R>& state) {
    Series<R> y = allocate(g.rows, state.variance + step_norm_ * g.variance);
    for (int l = y.rows - 1; l >= 0; --l) {
        y.template row<R>(l)[0] = R(0);
        ascend([&]<class T>(Run<T> run) {
            const T* reciprocal = reciprocals<T>();
            const Complex<T> h(leg_.h), *in = g.template row<T>(l), *upper = y.template row<T>(l + 1);
            const int begin = std::max(run.begin, 1);
            Complex<T> before = g.template at<T>(l, begin - 1), *out = y.template row<T>(l);
            for (int k = begin; k < run.end; ++k) {
                out[k] = (l + 1 < y.rows ? h * before - T(l + 1) * upper[k] : h * before) * reciprocal[k];
                before = in[k];
            }
        });
    }
    y.head[0] = leg_.shape == Shape::Last ? state.value - total(y) : state.value;
    state = read(y);
    return y;
}

template <class R>
Complex<R> Disc<R>::total(const Series<R>& a) const {
    Complex<R> sum(0);
    descend([&]<class T>(Run<T> run) {
        Complex<T> part(sum);
        for (int k = run.end - 1; k >= run.begin; --k) part += a.template row<T>(0)[k];
        sum = Complex<R>(part);
    });
    return sum;
}

template <class R>
Estimate<R> Disc<R>::read(const Series<R>& a) const {
    const Complex<R> t = leg_.exit;
    const double truncation = norm(a.template at<double>(0, a.terms - 1) / leg_.tolerance);
    const double variance = a.variance + truncation;
    if (t == Complex<R>(1)) return {total(a), variance};
    if (t == Complex<R>(0)) return {a.head[0], variance};
    Complex<R> logarithm(0), sum(0);
    if (a.rows > 1) {
        // Both h and h t lie in the upper half plane, or on one ray if the disc is the first.
        const R angle = (t * leg_.h).re < R(0) ? math::pi<R>() : R(0);
        logarithm = {math::log(abs(t)), angle - math::atan2(math::abs(leg_.h.im), leg_.h.re)};
    }
    for (int l = a.rows - 1; l >= 0; --l) {
        Complex<R> factor(0);
        for (int k = a.terms - 1; k >= 0; --k) factor = factor * t + a.template at<R>(l, k);
        sum = sum * logarithm + factor;
    }
    return {sum, variance * std::pow(1 + rough_norm(logarithm) / 4, a.rows - 1)};
}

template <class R>
Estimate<R> Disc<R>::read_over_s(const Series<R>& a) {
    if (leg_.shape == Shape::First) return read(deflate(a, {R(0)}));
    const Complex<R> s = centre_ + leg_.h * leg_.exit;
    const Estimate<R> product = read(a);
    return {product.value / s, product.variance / rough_norm(s)};
}

// In t^k, the equations of `solve` read
//   d2 (k - 2) y[k-1] + d1 (k - exponent) y[k] + d0 (k + 1) y[k+1] = scale g[k],
// with d/d(ln t) added to each bracket.
template <class R>
struct Disc<R>::Equation {
    Complex<R> d0, d1, d2, scale;
    double exponent;
};

// The right side for row l, given the rows of y above it.
template <class R>
Series<R> Disc<R>::source(const Equation& equation, const Series<R>& g, const Series<R>& y, int l) {
    Series<R> right = allocate(1, 0);
    ascend([&]<class T>(Run<T> run) {
        const Complex<T> scale(equation.scale), *in = g.template row<T>(l);
        Complex<T>* __restrict out = right.template row<T>(0);
        for (int k = run.begin; k < run.end; ++k) out[k] = scale * in[k];
        if (l + 1 == y.rows) return;
        const Complex<T> d0(equation.d0), d1(equation.d1), d2(equation.d2);
        Complex<T> before = y.template at<T>(l + 1, run.begin - 1), now = y.template at<T>(l + 1, run.begin);
        for (int k = run.begin; k < run.end; ++k) {
            const Complex<T> next = y.template at<T>(l + 1, k + 1);
            out[k] -= T(l + 1) * (d2 * before + d1 * now + d0 * next);
            before = now;
            now = next;
        }
    });
    return right;
}

// Fills row l of y from its first term. d0 must be 1.
template <class R>
void Disc<R>::recur(const Equation& equation, const Series<R>& right, Complex<R> start, Series<R>& y,
                    int l) const {
    y.template row<R>(l)[0] = start;
    ascend([&]<class T>(Run<T> run) {
        const T* reciprocal = reciprocals<T>();
        const Complex<T> d1(equation.d1), d2(equation.d2), *in = right.template row<T>(0);
        const bool two_terms = equation.d2 == Complex<R>(0);
        const int begin = std::max(run.begin, 1);
        Complex<T> before = y.template at<T>(l, begin - 2), now = y.template at<T>(l, begin - 1);
        Complex<T> given = right.template at<T>(0, begin - 1), *out = y.template row<T>(l);
        for (int k = begin; k < run.end; ++k) {
            if (!two_terms) given -= d2 * T(k - 3) * before;
            before = now;
            out[k] = now = (given - d1 * T(k - 1 - equation.exponent) * now) * reciprocal[k];
            given = in[k];
        }
    });
}

template <class R>
Series<R> Disc<R>::solve_forwards(const Equation& equation, const Series<R>& g, const Estimate<R>& state) {
    const bool last = leg_.shape == Shape::Last;
    Series<R> y = allocate(g.rows, 0);
    for (int l = y.rows - 1; l >= 0; --l) {
        recur(equation, source(equation, g, y, l), l > 0 || last ? R(0) : state.value, y, l);
    }
    if (!last) return y;
    Series<R> homogeneous = allocate(1, 0);
    recur(equation, sum({}), R(1), homogeneous, 0);
    // Near a pseudo-threshold the homogeneous solution converges slowly, and its terms in double are not
    // small. A large multiple of it then only gives a better start.
    const double roughness = norm(homogeneous.template at<double>(0, leg_.precise_terms) *
                                  (math::epsilon<double>() / leg_.tolerance));
    const Complex<R> weight = inverse(total(homogeneous));
    Complex<R> missing = (state.value - total(y)) * weight;
    for (int pass = 0; pass < 4 && roughness * rough_norm(missing) > state.variance + g.variance; ++pass) {
        recur(equation, source(equation, g, y, 0), y.head[0] + missing, y, 0);
        missing = (state.value - total(y)) * weight;
    }
    ascend([&]<class T>(Run<T> run) {
        const Complex<T> factor(missing), *in = homogeneous.template row<T>(0);
        for (int k = run.begin; k < run.end; ++k) y.template row<T>(0)[k] += factor * in[k];
    });
    return y;
}

// Regularity at a root inside the disc takes the place of the initial value: a tridiagonal system.
template <class R>
Series<R> Disc<R>::solve_regular(const Equation& equation, const Series<R>& g) {
    Series<R> y = allocate(g.rows, 0), coupling = allocate(1, 0);
    for (int l = y.rows - 1; l >= 0; --l) {
        const Series<R> right = source(equation, g, y, l);
        ascend([&]<class T>(Run<T> run) {
            const Complex<T> d0(equation.d0), d1(equation.d1), d2(equation.d2);
            Complex<T> ratio = coupling.template at<T>(0, run.begin - 1);
            Complex<T> term = y.template at<T>(l, run.begin - 1);
            for (int k = run.begin; k < run.end; ++k) {
                const Complex<T> below = T(k - 2) * d2, pivot = inverse(T(k - 0.5) * d1 - below * ratio);
                coupling.template row<T>(0)[k] = ratio = T(k + 1) * d0 * pivot;
                y.template row<T>(l)[k] = term = (right.template row<T>(0)[k] - below * term) * pivot;
            }
        });
        descend([&]<class T>(Run<T> run) {
            Complex<T> term = y.template at<T>(l, run.end), *out = y.template row<T>(l);
            for (int k = run.end - 1; k >= run.begin; --k) {
                out[k] = term = out[k] - coupling.template row<T>(0)[k] * term;
            }
        });
    }
    return y;
}

// t y' - y = g. The homogeneous solution is t, so the term in t of g brings a new power of ln t.
template <class R>
Series<R> Disc<R>::solve_at_root(const Series<R>& g, const Estimate<R>& state) {
    const bool resonant = g.template at<R>(g.rows - 1, 1) != Complex<R>(0);
    Series<R> y = allocate(g.rows + (resonant ? 1 : 0), g.variance);
    for (int l = y.rows - 1; l >= 0; --l) {
        ascend([&]<class T>(Run<T> run) {
            const T* reciprocal = reciprocals<T>();
            for (int k = run.begin; k < run.end; ++k) {
                const Complex<T> right = g.template at<T>(l, k) - T(l + 1) * y.template at<T>(l + 1, k);
                y.template row<T>(l)[k] = k == 0 ? -right : right * reciprocal[k - 1];
            }
        });
        if (l > 0) y.template row<R>(l)[1] = g.template at<R>(l - 1, 1) * reciprocals<R>()[l];
    }
    const bool last = leg_.shape == Shape::Last;
    y.head[1] = last ? state.value - total(y) : state.value * leg_.h;
    y.variance += last ? state.variance : state.variance * step_norm_;
    return y;
}

template <class R>
Series<R> Disc<R>::solve(R low, R high, const Series<R>& g, Estimate<R>& state) {
    const Complex<R> a = leg_.centre - Point<R>{low}, b = leg_.centre - Point<R>{high}, h = leg_.h;
    const double added = g.variance * step_norm_ / std::max(rough_norm(a), step_norm_) / rough_norm(b);
    Series<R> y;
    if (rough_norm(a) <= rim * rim * step_norm_) {
        y = solve_regular({a * b, (a + b) * h, h * h, h, 0.5}, g);
        y.variance = 4 * added;
    } else {
        const Complex<R> scale = h / (a * b);
        y = solve_forwards({R(1), (a + b) * scale, h * scale, scale, 0.5}, g, state);
        const double growth =
            std::sqrt(rough_norm(a + h) / rough_norm(a) * rough_norm(b + h) / rough_norm(b));
        y.variance = state.variance * (leg_.shape == Shape::Last ? 1 : std::max(growth, 0.5)) + added;
    }
    y.variance += norm_of_values(y);
    state = read(y);
    return y;
}

template <class R>
Series<R> Disc<R>::solve(R root, const Series<R>& g, Estimate<R>& state) {
    const Complex<R> a = leg_.centre - Point<R>{root};
    Series<R> y;
    if (a == Complex<R>(0)) {
        y = solve_at_root(g, state);
    } else {
        const Complex<R> scale = leg_.h / a;
        y = solve_forwards({R(1), scale, R(0), scale, 1}, g, state);
        const double growth = leg_.shape == Shape::Last ? 1 : rough_norm(R(1) + scale);
        y.variance = state.variance * growth + g.variance * rough_norm(scale);
    }
    y.variance += norm_of_values(y);
    state = read(y);
    return y;
}

template class Disc<long double>;
template class Disc<Wide>;
template class Disc<Extended>;

}  // namespace matchrun::integrals
