#include "core/scalar.hpp"

#include <array>

#include "core/wide_arithmetic.hpp"

namespace matchrun {

using wide_arithmetic::add;
using wide_arithmetic::multiply;

namespace {

// The correction terms of an infinite result are NaN; the leading parts alone then give the right answer.
Wide or_leading(Wide result, Wide::Part leading) {
    return std::isnan(result.high()) ? Wide(leading, 0) : result;
}

}  // namespace

Wide operator+(Wide a, Wide b) noexcept { return or_leading(add(a, b), a.high_ + b.high_); }
Wide operator-(Wide a, Wide b) noexcept { return or_leading(add(a, -b), a.high_ - b.high_); }
Wide operator*(Wide a, Wide b) noexcept { return or_leading(multiply(a, b), a.high_ * b.high_); }

Wide operator/(Wide a, Wide b) noexcept {
    const Wide::Part first = a.high_ / b.high_;
    const Wide rest = add(a, -multiply(b, Wide(first, 0)));
    return or_leading(wide_arithmetic::ordered_sum(first, rest.high_ / b.high_), first);
}

namespace math {
namespace {

// The sum over k of q^k / (2k + 1), for |q| < 0.04: atanh(z)/z at q = z^2, and atan(z)/z at q = -z^2.
Wide odd_series(Wide q) {
    static const auto inverses = [] {
        std::array<Wide, 32> table{};
        for (int k = 0; k < 32; ++k) table[k] = Wide(1) / (2 * k + 1);
        return table;
    }();
    int terms = 1;
    const double size = std::abs(static_cast<double>(q));
    for (double term = size; term > static_cast<double>(epsilon<Wide>()); term *= size) ++terms;
    Wide sum = 0;
    while (terms-- > 0) sum = add(multiply(sum, q), inverses[terms]);
    return sum;
}

// ln(1 + x) for 0.7 < 1 + x < 1.42.
Wide log_near_one(Wide x) {
    const Wide z = x / (x + 2);
    return 2 * z * odd_series(z * z);
}

}  // namespace

Wide sqrt(Wide x) noexcept {
    const Wide::Part root = std::sqrt(x.high());
    if (root == 0 || !std::isfinite(root)) return {root, 0};
    const Wide rest = x - wide_arithmetic::exact_product(root, root);
    return wide_arithmetic::ordered_sum(root, rest.high() / (2 * root));
}

Wide exp(Wide x) noexcept {
    const Wide::Part leading = std::exp(x.high());
    if (leading == 0 || !std::isfinite(leading)) return {leading, 0};
    // One step of Newton's method, to second order.
    const Wide step = x - log(Wide(leading, 0));
    return Wide(leading, 0) * (1 + step + step * step / 2);
}

Wide log(Wide x) noexcept {
    if (!(x.high() > 0) || !isfinite(x)) return {std::log(x.high()), 0};
    int exponent = 0;
    if (std::frexp(x.high(), &exponent) < 0.7071) --exponent;
    return exponent * ln2<Wide>() + log_near_one(ldexp(x, -exponent) - 1);
}

Wide log1p(Wide x) noexcept { return x > -0.29 && x < 0.41 ? log_near_one(x) : log(1 + x); }

Wide atan2(Wide y, Wide x) noexcept {
    if (!isfinite(x) || !isfinite(y)) return {std::atan2(y.high(), x.high()), 0};
    if (std::signbit(y.high())) return -atan2(-y, x);
    if (std::signbit(x.high())) return pi<Wide>() - atan2(y, -x);
    if (y == 0) return 0;
    if (y > x) return pi<Wide>() / 2 - atan2(x, y);
    Wide tangent = y / x;
    int factor = 1;
    for (; tangent > 0.1995; factor *= 2) tangent /= 1 + sqrt(1 + tangent * tangent);
    return factor * tangent * odd_series(-tangent * tangent);
}

}  // namespace math
}  // namespace matchrun
