#include "vacuum/cubic.hpp"

namespace matchrun::vacuum {

template <class R>
Cubic<R> Cubic<R>::plus(const Cubic& other, int sign) const {
    Cubic sum;
    for (int i = 0; i < 4; ++i)
        sum.c[i] = c[i] + Number<R>{sign > 0 ? other.c[i].value : -other.c[i].value, other.c[i].variance};
    return sum;
}

template <class R>
Cubic<R> Cubic<R>::times(const Cubic& other) const {
    Cubic product;
    for (int i = 0; i < 4; ++i) {
        for (int j = 0; i + j < 4; ++j) product.c[i + j] = product.c[i + j] + c[i] * other.c[j];
    }
    return product;
}

template <class R>
Cubic<R> Cubic<R>::operator/(int n) const {
    Cubic quotient;
    for (int i = 0; i < 4; ++i) quotient.c[i] = Number<R>::rounded(c[i].value / R(n), c[i].variance / (n * n));
    return quotient;
}

template <class R>
Cubic<R> Cubic<R>::with_slope(const Cubic& slope) const {
    Cubic result(c[0]);
    for (int i = 1; i < 4; ++i) result.c[i] = (slope / i).c[i - 1];
    return result;
}

template <class R>
Number<R> Cubic<R>::at(R l) const {
    const auto logarithm = Number<R>::rounded(l, squared(epsilon<R>() / 4));
    return c[0] + logarithm * (c[1] + logarithm * (c[2] + logarithm * c[3]));
}

template struct Cubic<long double>;
template struct Cubic<Wide>;
template struct Cubic<Extended>;

}  // namespace matchrun::vacuum
