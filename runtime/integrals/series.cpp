#include "integrals/series.hpp"

#include <stdexcept>

namespace matchrun::integrals {
namespace {

constexpr int max_operands = 6;

template <class T>
struct Operand {
    Factor<T> factor;
    const Term<T>* row;
};

template <int Count, class T>
void combine(Run<T> run, const Operand<T>* operands, Term<T>* __restrict out) {
    for (int k = run.begin; k < run.end; ++k) {
        Term<T> sum = operands[0].factor * operands[0].row[k];
        for (int i = 1; i < Count; ++i) sum += operands[i].factor * operands[i].row[k];
        out[k] = sum;
    }
}

// A number of operands that the compiler knows keeps them in registers.
template <int Most, class T>
void combine(Run<T> run, int count, const Operand<T>* operands, Term<T>* out) {
    if constexpr (Most == 0) {
        for (int k = run.begin; k < run.end; ++k) out[k] = {};
    } else if (count == Most) {
        combine<Most>(run, operands, out);
    } else {
        combine<Most - 1>(run, count, operands, out);
    }
}

// The terms k to k + Count - 1 of a product. Several at once share their loads, and hide each other's latency.
template <int Count, class T>
void convolve(const Term<T>* left, const Term<T>* right, int k, Term<T>* out) {
    std::array<Term<T>, Count> sums;
    for (int i = 0; i < Count; ++i) {
        sums[i] = out[k + i];
        for (int j = k + i; j > k; --j) sums[i] += left[j] * right[k + i - j];
    }
    for (int j = k; j >= 0; --j) {
        for (int i = 0; i < Count; ++i) sums[i] += left[j] * right[k + i - j];
    }
    for (int i = 0; i < Count; ++i) out[k + i] = sums[i];
}

}  // namespace

template <class R>
Disc<R>::Disc()
    : heads_(new Term<Fine>[std::size_t{max_rows} * max_terms]),
      tails_(new Term<Coarse>[std::size_t{max_rows} * max_terms]) {}

template <class R>
void Disc<R>::overflow() {
    throw std::logic_error("too many series on one disc");
}

template <class R>
void Disc<R>::move_to(const Leg<R>& leg) {
    leg_ = leg;
    centre_ = leg.centre.anchor + leg.centre.offset;
    s_ = Term<Fine>(centre_);
    h_ = Term<Fine>(leg.h);
    over_h_ = inverse(h_);
    step_norm_ = rough_norm(h_);
    reach_ = rough_norm(s_) + step_norm_;
    leaves_at_one_ = leg.exit == Complex<R>(1);
    homogeneous_.clear();
    rows_in_use_ = 0;
}

template <class R>
double Disc<R>::norm_of_values(const Series<R>& a) {
    double sum = 0;
    for (int l = 0; l < a.rows; ++l) {
        sum += rough_norm(a.template row<Fine>(l)[0]) + rough_norm(a.template row<Fine>(l)[1]);
    }
    return sum;
}

template <class R>
Series<R> Disc<R>::sum(std::initializer_list<Multiple<R>> multiples) {
    std::array<const Series<R>*, max_operands> operands;
    std::array<Factor<Fine>, max_operands> factors;
    int rows = 1, count = 0;
    double variance = 0;
    for (const auto& [factor, series] : multiples) {
        const Factor<Fine> fine(factor.value);
        const double size = std::abs(fine.lanes.rough()[0]);
        variance += squared(std::max(size, factor.error)) * series.variance;
        if (size == 0) continue;
        rows = std::max(rows, series.rows);
        factors.at(count) = fine;
        operands[count++] = &series;
    }
    Series<R> y = allocate(rows, variance);
    for (int l = 0; l < rows; ++l) {
        std::array<Operand<Fine>, max_operands> heads;
        std::array<Operand<Coarse>, max_operands> tails;
        int present = 0;
        for (int i = 0; i < count; ++i) {
            if (l >= operands[i]->rows) continue;
            heads[present] = {factors[i], operands[i]->template row<Fine>(l)};
            tails[present++] = {Factor<Coarse>(Coarse{factors[i].lanes.rough()}), operands[i]->template row<Coarse>(l)};
        }
        combine<max_operands>(Run<Fine>{0, y.precise_terms}, present, heads.data(), y.template row<Fine>(l));
        combine<max_operands>(Run<Coarse>{y.precise_terms, y.terms}, present, tails.data(), y.template row<Coarse>(l));
    }
    return y;
}

template <class R>
Series<R> Disc<R>::sum(std::initializer_list<Multiple<R>> multiples, const Polynomial<R>& polynomial) {
    Series<R> y = sum(multiples);
    const auto& [constant, linear, quadratic] = polynomial;
    const double of_linear = linear.variance(), of_quadratic = quadratic.variance();
    y.variance += constant.variance() + reach_ * (of_linear + reach_ * of_quadratic);
    y.head[0] += Term<Fine>::real(constant.value);
    if (of_linear != 0) {
        const Factor<Fine> factor(linear.value);
        y.head[0] += factor * s_;
        y.head[1] += factor * h_;
    }
    if (of_quadratic != 0) {
        const Factor<Fine> factor(quadratic.value);
        const Term<Fine> slope = factor * h_;
        y.head[0] += factor * s_ * s_;
        y.head[1] += slope * (s_ + s_);
        y.head[2] += slope * h_;
    }
    return y;
}

template <class R>
Series<R> Disc<R>::plus_s_times(const Series<R>& a, const Series<R>& b, const R& origin) {
    const Term<Fine> distance = origin == R(0) ? s_ : Term<Fine>(leg_.centre - Point<R>{origin});
    Series<R> y = allocate(std::max(a.rows, b.rows), a.variance + (rough_norm(distance) + step_norm_) * b.variance);
    for (int l = 0; l < y.rows; ++l) {
        ascend([&]<class T>(Run<T> run) {
            Term<T>* __restrict out = y.template row<T>(l);
            const Term<T>*added = a.template row<T>(l), *in = b.template row<T>(l);
            if (l >= b.rows) {
                std::copy(added + run.begin, added + run.end, out + run.begin);
                return;
            }
            const Term<T> constant(distance), slope(h_);
            const bool adds = l < a.rows;
            Term<T> before = b.before(run, l);
            for (int k = run.begin; k < run.end; ++k) {
                const Term<T> term = constant * in[k] + slope * before;
                before = in[k];
                out[k] = adds ? added[k] + term : term;
            }
        });
    }
    return y;
}

template <class R>
Series<R> Disc<R>::product(const Series<R>& a, const Series<R>& b) {
    Series<R> y = allocate(a.rows + b.rows - 1, a.variance * norm_of_values(b) + b.variance * norm_of_values(a));
    // The small terms need all their factors in double, for which the start of the tail has room.
    for (const Series<R>* factor : {&a, &b}) {
        for (int l = 0; l < factor->rows; ++l) {
            for (int k = 0; k < leg_.precise_terms; ++k) {
                factor->template row<Coarse>(l)[k] = Term<Coarse>(factor->template row<Fine>(l)[k]);
            }
        }
    }
    for (int l = 0; l < y.rows; ++l) {
        ascend([&]<class T>(Run<T> run) {
            constexpr int block = std::is_same_v<T, Coarse> ? 4 : 1;
            Term<T>* out = y.template row<T>(l);
            std::fill(out + run.begin, out + run.end, Term<T>{});
            for (int i = std::max(0, l - b.rows + 1); i <= std::min(l, a.rows - 1); ++i) {
                const Term<T>*left = a.template row<T>(i), *right = b.template row<T>(l - i);
                int k = run.begin;
                for (; (run.end - k) % block != 0; ++k) convolve<1>(left, right, k, out);
                for (; k < run.end; k += block) convolve<block>(left, right, k, out);
            }
        });
    }
    return y;
}

// How near the path comes to a root at this distance from the centre, as far as the series resolve it.
template <class R>
double Disc<R>::norm_of_distance(const Term<Fine>& distance) const {
    const Term<Coarse> start(distance), h(h_);
    const double behind = rough_norm(leg_.shape == Shape::Span ? start - h : start);
    return std::max(std::min({rough_norm(start), rough_norm(start + h), behind}), step_norm_ / 4);
}

template <class R>
Series<R> Disc<R>::divide(const Series<R>& a, const Point<R>& root) {
    const Term<Fine> distance(leg_.centre - root);
    if (rough_norm(distance) <= rim * rim * step_norm_) return deflate(a, root);
    Series<R> y = allocate(a.rows, a.variance / norm_of_distance(distance));
    const Term<Fine> scale = inverse(distance), growth = -h_ * scale;
    for (int l = 0; l < y.rows; ++l) {
        ascend([&]<class T>(Run<T> run) {
            const Term<T> f(scale), g(growth), *in = a.template row<T>(l);
            Term<T> term = y.before(run, l), *out = y.template row<T>(l);
            int k = run.begin;
            if constexpr (std::is_same_v<T, Coarse>) {  // two terms for each wait
                for (const Term<T> g2 = g * g; k + 1 < run.end; k += 2) {
                    const Term<T> first = f * in[k];
                    out[k] = first + g * term;
                    out[k + 1] = term = (f * in[k + 1] + g * first) + g2 * term;
                }
            }
            for (; k < run.end; ++k) out[k] = term = f * in[k] + g * term;
        });
    }
    return y;
}

// From the top down, which is stable. The remainder should be rounding; it is dropped, and counts as error.
template <class R>
Series<R> Disc<R>::deflate(const Series<R>& a, const Point<R>& root) {
    const Term<Fine> distance(leg_.centre - root), growth = -distance * over_h_;
    const bool shift_only = rough_norm(distance) == 0;
    Series<R> y = allocate(a.rows, a.variance);
    for (int l = 0; l < y.rows; ++l) {
        descend([&]<class T>(Run<T> run) {
            const Term<T> f(over_h_), g(growth), *in = a.template row<T>(l);
            Term<T> above = a.template at<T>(l, run.end), term = y.template at<T>(l, run.end);
            Term<T>* out = y.template row<T>(l);
            for (int k = run.end - 1; k >= run.begin; --k) {
                out[k] = term = shift_only ? f * above : f * above + g * term;
                above = in[k];
            }
        });
        const Term<Fine> remainder = a.at(l, 0) - distance * y.at(l, 0);
        y.variance = std::max(y.variance, rough_norm(remainder) / squared(leg_.tolerance));
    }
    y.variance /= shift_only ? step_norm_ : norm_of_distance(distance);
    return y;
}

template <class R>
Series<R> Disc<R>::derivative(const Series<R>& a) {
    Series<R> y = allocate(a.rows, a.variance / step_norm_);
    for (int l = 0; l < y.rows; ++l) {
        ascend([&]<class T>(Run<T> run) {
            const Term<T> scale(over_h_);
            for (int k = run.begin; k < run.end; ++k) {
                y.template row<T>(l)[k] = scale * (Factor<T>(k + 1) * a.template at<T>(l, k + 1) +
                                                   Factor<T>(l + 1) * a.template at<T>(l + 1, k + 1));
            }
        });
    }
    return y;
}

template <class R>
Series<R> Disc<R>::integrate(const Series<R>& g, Estimate<R>& state) {
    Series<R> y = allocate(g.rows, state.variance + (leg_.shape == Shape::Span ? 2 : 1) * step_norm_ * g.variance);
    for (int l = y.rows - 1; l >= 0; --l) {
        y.template row<Fine>(l)[0] = {};
        ascend([&]<class T>(Run<T> run) {
            const Factor<T>*reciprocal = reciprocals<T>(), power(l + 1);
            const Term<T> h(h_), *in = g.template row<T>(l), *upper = y.template row<T>(l + 1);
            const bool coupled = l + 1 < y.rows;
            const int begin = std::max(run.begin, 1);
            Term<T> before = g.template at<T>(l, begin - 1), *out = y.template row<T>(l);
            for (int k = begin; k < run.end; ++k) {
                out[k] = reciprocal[k] * (coupled ? h * before - power * upper[k] : h * before);
                before = in[k];
            }
        });
    }
    const Term<Fine> given(state.value);
    y.head[0] = leg_.enters_at_one() ? given - total(y) : given;
    state = read(y);
    return y;
}

template <class R>
Series<R> Disc<R>::integrate_over_centre(const Series<R>& g, Estimate<R>& state) {
    Series<R> y = allocate(g.rows + 1, state.variance + g.variance);
    for (int l = g.rows; l >= 0; --l) {
        y.template row<Fine>(l)[0] = l == 0 ? Term<Fine>{} : reciprocals<Fine>()[l] * g.at(l - 1, 0);
        ascend([&]<class T>(Run<T> run) {
            for (int k = std::max(run.begin, 1); k < run.end; ++k) {
                const Term<T> upper = Factor<T>(l + 1) * y.template at<T>(l + 1, k);
                y.template row<T>(l)[k] = reciprocals<T>()[k] * (g.template at<T>(l, k) - upper);
            }
        });
    }
    y.head[0] = Term<Fine>(state.value) - total(y);
    state = read(y);
    return y;
}

template <class R>
auto Disc<R>::total(const Series<R>& a, bool alternating) const -> Term<Fine> {
    Term<Coarse> small_even{}, small_odd{};
    int k = a.terms - 1;
    if (k % 2 == 0 && k >= a.precise_terms) small_even = a.tail[k--];
    for (; k > a.precise_terms; k -= 2) {
        small_odd += a.tail[k];
        small_even += a.tail[k - 1];
    }
    if (k == a.precise_terms) small_odd += a.tail[k];
    Term<Fine> sum(alternating ? small_even - small_odd : small_even + small_odd);
    for (k = a.precise_terms - 1; k >= 0; --k) sum += alternating && k % 2 == 1 ? -a.head[k] : a.head[k];
    return sum;
}

template <class R>
Estimate<R> Disc<R>::read(const Series<R>& a) const {
    const double truncation = rough_norm(a.template at<Coarse>(0, a.terms - 1)) / squared(leg_.tolerance);
    const double variance = a.variance + truncation;
    const bool span = leg_.shape == Shape::Span;
    if (leaves_at_one_ || span) return {total(a, span).template as<R>(), variance};
    const Complex<R> t = leg_.exit;
    if (t == Complex<R>(0)) return {a.head[0].template as<R>(), variance};
    Complex<R> logarithm(0), sum(0);
    if (a.rows > 1) {
        // Both h and h t lie in the upper half plane, or on one ray if the disc is the first.
        const R angle = (t * leg_.h).re < R(0) ? math::pi<R>() : R(0);
        logarithm = {math::log(abs(t)), angle - math::atan2(math::abs(leg_.h.im), leg_.h.re)};
    }
    const Term<Fine> place(t);
    for (int l = a.rows - 1; l >= 0; --l) {
        Term<Fine> factor{};
        for (int k = a.terms - 1; k >= 0; --k) factor = place * factor + a.at(l, k);
        sum = sum * logarithm + factor.template as<R>();
    }
    return {sum, variance * std::pow(1 + rough_norm(logarithm) / 4, a.rows - 1)};
}

template <class R>
Estimate<R> Disc<R>::read_over_s(const Series<R>& a) {
    const Complex<R> s = centre_ + leg_.h * leg_.exit;
    if (leg_.shape == Shape::First && !leaves_at_one_) return read(deflate(a, {R(0)}));
    const Estimate<R> product = read(a);
    return {product.value / s, product.variance / rough_norm(s)};
}

template class Disc<long double>;
template class Disc<Wide>;
template class Disc<Extended>;

}  // namespace matchrun::integrals
