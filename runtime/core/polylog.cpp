// Inversion and reflection bring the argument to where a series in a logarithm converges fast.
#include "core/polylog.hpp"

#include <array>

namespace matchrun::math {
namespace {

constexpr int max_terms = 96;

// The coefficients of the series, made once from the Bernoulli numbers.
template <class T>
struct Coefficients {
    using Table = std::array<T, max_terms>;
    Table li2{};       // Li2 = u - u^2/4 + u^3 sum li2[k] u^(2k),  u = -ln(1 - z)
    Table li3{};       // Li3 = u sum li3[k] u^k
    Table li3_near{};  // Li3 = zeta3 + zeta2 w + (3/2 - ln(-w)) w^2/2 - w^3/12 + w^4 sum li3_near[k] w^(2k)
    Table clausen{};   // Cl2 = a (1 - ln|a| + a^2 sum clausen[k] a^(2k))

    Coefficients() {
        // even[k] = B(2k)/(2k)!, by a recurrence whose terms all have one sign.
        using Work = std::conditional_t<std::is_same_v<T, Extended>, Extended, Wide>;
        std::array<Work, max_terms + 1> even{1, Work(1) / 12};
        for (int k = 2; k <= max_terms; ++k) {
            for (int j = 1; j < k; ++j) even[k] -= even[j] * even[k - j];
            even[k] /= 2 * k + 1;
        }
        const auto bernoulli = [&](int n) { return n == 1 ? Work(-0.5) : n % 2 ? Work(0) : even[n / 2]; };
        for (int k = 0; k < max_terms; ++k) {
            const int n = 2 * k + 2;
            li2[k] = static_cast<T>(even[k + 1] / (n + 1));
            li3_near[k] = static_cast<T>(-even[k + 1] / (n * (n + 1) * (n + 2)));
            clausen[k] = static_cast<T>(abs(even[k + 1]) / (n * (n + 1)));
            Work sum = 0;  // from dLi3/du = Li2 / (exp(u) - 1)
            for (int j = 0; j <= k; ++j) sum += bernoulli(j) / (j + 1) * bernoulli(k - j);
            li3[k] = static_cast<T>(sum / (k + 1));
        }
    }
};

template <class T>
const Coefficients<T>& coefficients() {
    static const Coefficients<T> tables;
    return tables;
}

// The sum of table[k] x^k, whose terms fall like `ratio` to the power k.
template <class T, class Number>
Number power_series(const std::array<T, max_terms>& table, Number x, double ratio) {
    int terms = 1;
    const auto tolerance = static_cast<double>(epsilon<T>());
    for (double term = ratio; term > tolerance && terms < max_terms; term *= ratio) ++terms;
    Number sum = table[terms - 1];
    for (int k = terms - 2; k >= 0; --k) sum = sum * x + table[k];
    return sum;
}

// All four series have the radius of convergence 2 pi.
template <class Number>
double over_radius(Number x) {
    return static_cast<double>(abs(x)) / (2 * pi<double>());
}

template <class T, class Number>
Number li2_series(Number u) {
    const double ratio = over_radius(u);
    const Number square = u * u;
    return u + square * (u * power_series(coefficients<T>().li2, square, ratio * ratio) - T(0.25));
}

template <class T, class Number>
Number li3_series(Number u) {
    return u * power_series(coefficients<T>().li3, u, over_radius(u));
}

// Li3(exp(w)), given ln(-w).
template <class T, class Number>
Number li3_near_one(Number w, Number log_of_minus_w) {
    const double ratio = over_radius(w);
    const Number tail = w * power_series(coefficients<T>().li3_near, w * w, ratio * ratio) - T(1) / T(12);
    return zeta3<T>() + w * (zeta2<T>() + w * ((T(1.5) - log_of_minus_w) * T(0.5) + w * tail));
}

template <class T>
Complex<T> reciprocal(Complex<T> z) {
    const T size = abs(z);
    return conj(z) / size / size;
}

// The imaginary part of ln(-z) for z on the cut, negated.
template <class T>
T side_of_cut(T zero) {
    return std::signbit(static_cast<double>(zero)) ? -pi<T>() : pi<T>();
}

}  // namespace

template <class T>
T real_li2(T x) {
    if (x < T(-1)) return -li2_series<T>(-log1p(T(-1) / x)) - zeta2<T>() - log(-x) * log(-x) / T(2);
    if (x <= T(0.5)) return li2_series<T>(-log1p(-x));
    if (x == T(1)) return zeta2<T>();
    const T l = log(x);
    if (x <= T(2)) return zeta2<T>() - l * log(abs(T(1) - x)) - li2_series<T>(-l);
    return T(2) * zeta2<T>() - l * l / T(2) - li2_series<T>(-log1p(T(-1) / x));
}

template <class T>
T real_li3(T x) {
    if (x == T(1)) return zeta3<T>();
    if (x >= T(-1) && x <= T(0.5)) return li3_series<T>(-log1p(-x));
    const T l = log(abs(x));
    if (x > T(0) && x <= T(2)) return li3_near_one<T>(l, log(abs(l)));
    const T linear = x < T(0) ? -zeta2<T>() : T(2) * zeta2<T>();
    return li3_series<T>(-log1p(T(-1) / x)) + l * (linear - l * l / T(6));
}

template <class T>
Complex<T> li2(Complex<T> z) {
    if (z.im == T(0)) return {real_li2(z.re), z.re > T(1) ? side_of_cut(z.im) * log(z.re) : z.im};
    if (z.re > T(0.5) && abs(T(1) - z) <= T(1)) {
        const Complex<T> l = log1p(z - T(1));
        return zeta2<T>() - l * log(T(1) - z) - li2_series<T>(-l);
    }
    if (abs(z) <= T(1)) return li2_series<T>(-log1p(-z));
    const Complex<T> l = log(-z);
    return -li2_series<T>(-log1p(-reciprocal(z))) - zeta2<T>() - l * l * T(0.5);
}

template <class T>
Complex<T> li3(Complex<T> z) {
    if (z.im == T(0)) {
        return {real_li3(z.re), z.re > T(1) ? side_of_cut(z.im) * log(z.re) * log(z.re) / T(2) : z.im};
    }
    if (z.re > T(0.5) && abs(T(1) - z) <= T(1)) {
        const Complex<T> w = log1p(z - T(1));
        return li3_near_one<T>(w, log(-w));
    }
    if (abs(z) <= T(1)) return li3_series<T>(-log1p(-z));
    const Complex<T> l = log(-z);
    return li3_series<T>(-log1p(-reciprocal(z))) - l * (zeta2<T>() + l * l / T(6));
}

template <class T>
T clausen(T angle) {
    if (angle == T(0)) return angle;
    const double ratio = over_radius(angle);
    const T square = angle * angle;
    const T tail = square * power_series(coefficients<T>().clausen, square, ratio * ratio);
    return angle * (T(1) - log(abs(angle)) + tail);
}

template long double real_li2(long double);
template long double real_li3(long double);
template long double clausen(long double);
template Complex<long double> li2(Complex<long double>);
template Complex<long double> li3(Complex<long double>);
template Extended real_li2(Extended);
template Extended clausen(Extended);
template Wide real_li2(Wide);
template Wide real_li3(Wide);
template Wide clausen(Wide);
template Complex<Wide> li2(Complex<Wide>);
template Complex<Wide> li3(Complex<Wide>);

}  // namespace matchrun::math
