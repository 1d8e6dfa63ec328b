#include "integrals/one_loop.hpp"

#include <utility>

namespace matchrun::integrals {

using math::Complex;

// With y the larger mass, the Feynman denominator is y (1 - a1 t)(1 - a2 t), and each factor gives
// -Int ln(1 - a t) dt = 1 + (1 - a) ln(1 - a) / a.
template <class R>
Complex<R> bubble(R x, R y, R s) {
    if (x > y) std::swap(x, y);
    if (y == R(0)) return {R(2) - math::log(math::abs(s)), s > R(0) ? math::pi<R>() : R(0)};
    using Fine = Wider<R>;
    const Fine excess = Fine(s) - x - y;
    const R discriminant = static_cast<R>(excess * excess - 4 * Fine(x) * y) / (y * y);
    const R sum = static_cast<R>(Fine(y) - x + s) / y;
    const R root = math::sqrt(math::abs(discriminant));
    if (discriminant < R(0)) {
        const Complex<R> a(sum / R(2), root / R(2));
        const Complex<R> rest(static_cast<R>(-excess) / y / R(2), -a.im);
        const Complex<R> l = norm(a) < R(0.1) ? math::log1p(-a) : math::log(rest);
        return R(2) + R(2) * (rest * l / a).re - math::log(y);
    }
    const auto factor = [](R a) {
        const R rest = R(1) - a;
        if (a == R(0)) return R(0);
        if (rest == R(0)) return R(1);
        return R(1) + rest / a * (math::abs(a) < R(0.25) ? math::log1p(-a) : math::log(math::abs(rest)));
    };
    const R large = (sum < R(0) ? sum - root : sum + root) / R(2);
    const R small = large == R(0) ? R(0) : s / y / large;
    const bool above = excess > 0;
    return {factor(large) + factor(small) - math::log(y), above ? math::pi<R>() * root * y / s : R(0)};
}

template Complex<long double> bubble(long double, long double, long double);
template Complex<Wide> bubble(Wide, Wide, Wide);
template Complex<Extended> bubble(Extended, Extended, Extended);

}  // namespace matchrun::integrals
