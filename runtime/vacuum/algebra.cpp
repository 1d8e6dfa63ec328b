#include "vacuum/algebra.hpp"

namespace matchrun::vacuum {

template <class R>
Cubic<R> Algebra<R>::ln(R x) {
    return {Number<R>::rounded(two_loops_.line(x).L.value, squared(epsilon<R>() / 4)), {R(-1)}};
}

template <class R>
Cubic<R> Algebra<R>::I(R x, R y, R z) {
    const auto [value, error] = two_loops_.sunrise(x, y, z);
    return C({value, squared(epsilon<R>() * error)}).with_slope(A(x) + A(y) + A(z) - x - y - z);
}

template <class R>
Cubic<R> Algebra<R>::G(R w, R u, R z, R v, R y) {
    C slope = I(w, u, z) + I(w, v, y) + w;
    for (const R& x : {u, z, v, y}) slope = slope + A(x) - R(2) * x;
    C dots = uK(w, u, z, v, y) + uK(w, z, u, v, y) + uK(w, v, y, u, z) + uK(w, y, v, u, z);
    if (w > R(0)) dots = dots + w * C(dotted_.J(w, u, z, v, y));
    return (slope - dots).with_slope(slope);
}

template <class R>
Cubic<R> Algebra<R>::F(R u, R v, R y, R z) {
    const R w = u + v;
    const C value = (2 - ln(u)) * I(w, y, z) - G(w, u, v, y, z) - 2 * uK(w, v, u, y, z) + A(u) / 4 + A(y) + A(z) -
                    (C(w) + R(2) * y + R(2) * z) * 2 / 3;
    return value.with_slope((C(v) + y + z - u - A(v) - A(y) - A(z)) * (ln(u) - 1) + C(u) * 1.75);
}

template <class R>
Cubic<R> Algebra<R>::E(std::array<R, 4> masses) {
    C slope, dots;
    for (int turn = 0; turn < 4; ++turn) {
        const auto [u, v, y, z] = masses;
        const C others = C(v) + y + z;
        slope = slope + A(u) * (A(v) + A(y) + A(z) + u - 2 * others) / 2 + u * (others / 2 - C(u) * 1.125);
        if (u > R(0)) dots = dots + u * F(u, v, y, z);
        masses = {v, y, z, u};
    }
    return ((slope - dots) / 2).with_slope(slope);
}

template class Algebra<long double>;
template class Algebra<Wide>;
template class Algebra<Extended>;

}  // namespace matchrun::vacuum
