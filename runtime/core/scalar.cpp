#include "core/scalar.hpp"

#include "core/scalar_series.hpp"
#include "core/wide_arithmetic.hpp"

namespace matchrun {

using wide_arithmetic::add;
using wide_arithmetic::multiply;

namespace {

// The correction terms of an infinite result are NaN; the leading parts alone then give the right answer.
Wide or_leading(Wide result, Wide::Part leading) { return std::isnan(result.high()) ? Wide(leading, 0) : result; }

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
    return by_series::log(x);
}

Wide log1p(Wide x) noexcept { return by_series::log1p(x); }

Wide atan2(Wide y, Wide x) noexcept {
    if (!isfinite(x) || !isfinite(y)) return {std::atan2(y.high(), x.high()), 0};
    return by_series::atan2(y, x);
}

}  // namespace math
}  // namespace matchrun
