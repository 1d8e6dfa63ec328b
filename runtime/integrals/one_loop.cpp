#include "integrals/one_loop.hpp"

#include <algorithm>
#include <utility>

namespace matchrun::integrals {

using math::Complex;

// With y the larger mass, the Feynman denominator is y (1 - a1 t)(1 - a2 t), and each factor gives
// -Int ln(1 - a t) dt = 1 + (1 - a) ln(1 - a) / a.
template <class R>
Complex<R> bubble(R x, R y, R s, R Q2) {
    if (x > y) std::swap(x, y);
    if (y == R(0)) return {R(2) - math::log(math::abs(s) / Q2), s > R(0) ? math::pi<R>() : R(0)};
    using Fine = Wider<R>;
    const Fine excess = Fine(s) - x - y;
    const R discriminant = static_cast<R>(excess * excess - 4 * Fine(x) * y) / (y * y);
    const R sum = static_cast<R>(Fine(y) - x + s) / y;
    const R root = math::sqrt(math::abs(discriminant));
    if (discriminant < R(0)) {
        const Complex<R> a(sum / R(2), root / R(2));
        const Complex<R> rest(static_cast<R>(-excess) / y / R(2), -a.im);
        const Complex<R> l = norm(a) < R(0.1) ? math::log1p(-a) : math::log(rest);
        return R(2) + R(2) * (rest * l / a).re - math::log(y / Q2);
    }
    const auto factor = [](R a, R rest) {
        if (a == R(0)) return R(0);
        if (rest == R(0)) return R(1);
        return R(1) + rest / a * (math::abs(a) < R(0.25) ? math::log1p(-a) : math::log(math::abs(rest)));
    };
    const R large = (sum < R(0) ? sum - root : sum + root) / R(2);
    const R small = large == R(0) ? R(0) : s / y / large;
    // The product of the two rests is x/y, which gives the smaller without cancellation.
    std::array<R, 2> rests{R(1) - large, R(1) - small};
    const int nearer = math::abs(rests[0]) < math::abs(rests[1]) ? 0 : 1;
    if (math::abs(rests[nearer]) < R(0.25) && math::abs(rests[1 - nearer]) > R(0.25))
        rests[nearer] = x / y / rests[1 - nearer];
    const bool above = excess > 0;
    return {factor(large, rests[0]) + factor(small, rests[1]) - math::log(y / Q2),
            above ? math::pi<R>() * root * y / s : R(0)};
}

template <class R>
std::optional<Value<R>> quick_one_loop(Kind kind, R x, R y, R s, R Q2) {
    constexpr R epsilon = math::epsilon<R>();
    if (kind == Kind::A && x > 0) {
        const R l = std::log(x / Q2);
        return Value<R>{x * (l - 1), 0, 2 * epsilon * x * (1 + std::abs(l))};
    }
    if (kind != Kind::B || !(s > 0)) return std::nullopt;
    const R unit = std::max({x, y, s}), excess = s - x - y;
    const bool is_near = !(std::abs(excess * excess - 4 * x * y) > unit * unit / 16);
    // The formulas divide by a small s, which magnifies the error.
    if ((is_near || 64 * s < std::min(x, y)) && std::is_same_v<R, double>) return std::nullopt;
    const auto [re, im] = bubble(x, y, s, Q2);
    const R logarithm = R(0.7) * (1 + std::abs(std::ilogb(static_cast<double>((x + y > 0 ? std::max(x, y) : s) / Q2))));
    return Value<R>{re, im, 2 * epsilon * ((is_near ? 8 : 4) + std::abs(re) + std::abs(im) + logarithm)};
}

template std::optional<Value<double>> quick_one_loop(Kind, double, double, double, double);
template std::optional<Value<Real>> quick_one_loop(Kind, Real, Real, Real, Real);
template Complex<long double> bubble(long double, long double, long double, long double);
template Complex<Wide> bubble(Wide, Wide, Wide, Wide);
template Complex<Extended> bubble(Extended, Extended, Extended, Extended);

}  // namespace matchrun::integrals
