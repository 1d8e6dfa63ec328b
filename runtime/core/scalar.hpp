// The scalar types of the library, and the elementary functions that generic code calls on them.
#pragma once
#include <cmath>
#include <limits>
#include <type_traits>

namespace matchrun {

/// A number held as the unevaluated sum of two doubles: 31 digits, with the exponent range of a double.
/// The arithmetic is out of line, which keeps long generated formulas quick to compile.
class Wide {
public:
    /// Where two doubles cannot hold a long double (aarch64), the parts are long doubles.
    using Part = std::conditional_t<(std::numeric_limits<long double>::digits > 64), long double, double>;

    Wide() = default;
    constexpr Wide(int x) : high_(x), low_(0) {}
    constexpr Wide(double x) : high_(x), low_(0) {}
    constexpr Wide(long double x)
        : high_(static_cast<Part>(x)), low_(is_finite(high_) ? static_cast<Part>(x - high_) : 0) {}
    /// `low` must be at most half a unit in the last place of `high`.
    constexpr Wide(Part high, Part low) : high_(high), low_(low) {}

    constexpr explicit operator long double() const { return static_cast<long double>(high_) + low_; }
    constexpr explicit operator double() const { return static_cast<double>(high_); }
    [[nodiscard]] constexpr Part high() const { return high_; }
    [[nodiscard]] constexpr Part low() const { return low_; }

    friend Wide operator+(Wide a, Wide b) noexcept;
    friend Wide operator-(Wide a, Wide b) noexcept;
    friend Wide operator*(Wide a, Wide b) noexcept;
    friend Wide operator/(Wide a, Wide b) noexcept;
    constexpr Wide operator-() const { return {-high_, -low_}; }
    Wide& operator+=(Wide b) { return *this = *this + b; }
    Wide& operator-=(Wide b) { return *this = *this - b; }
    Wide& operator*=(Wide b) { return *this = *this * b; }
    Wide& operator/=(Wide b) { return *this = *this / b; }

    friend constexpr bool operator==(Wide a, Wide b) { return a.high_ == b.high_ && a.low_ == b.low_; }
    friend constexpr bool operator<(Wide a, Wide b) {
        return a.high_ < b.high_ || (a.high_ == b.high_ && a.low_ < b.low_);
    }
    friend constexpr bool operator>(Wide a, Wide b) { return b < a; }
    friend constexpr bool operator<=(Wide a, Wide b) { return a < b || a == b; }
    friend constexpr bool operator>=(Wide a, Wide b) { return b <= a; }

private:
    static constexpr bool is_finite(Part x) {
        return x >= std::numeric_limits<Part>::lowest() && x <= std::numeric_limits<Part>::max();
    }

    Part high_;
    Part low_;
};

namespace math {

using std::abs;
using std::atan2;
using std::exp;
using std::isfinite;
using std::ldexp;
using std::log;
using std::log1p;
using std::sqrt;

constexpr Wide abs(Wide x) { return x.high() < 0 ? -x : x; }
inline bool isfinite(Wide x) { return std::isfinite(x.high()) && std::isfinite(x.low()); }
inline Wide ldexp(Wide x, int n) { return {std::ldexp(x.high(), n), std::ldexp(x.low(), n)}; }
Wide sqrt(Wide x) noexcept;
Wide exp(Wide x) noexcept;
Wide log(Wide x) noexcept;
Wide log1p(Wide x) noexcept;
Wide atan2(Wide y, Wide x) noexcept;

/// A bound on the relative error of one arithmetic operation.
template <class T>
constexpr T epsilon() {
    if constexpr (std::is_same_v<T, Wide>) {
        return std::is_same_v<Wide::Part, double> ? 0x1p-104 : 0x1p-128;
    } else {
        return std::numeric_limits<T>::epsilon();
    }
}

/// A constant given as three doubles of falling size.
template <class T>
constexpr T constant(double first, double second, double third) {
    if constexpr (std::is_same_v<T, Wide>) {
        return {first + Wide::Part(second), second - (first + Wide::Part(second) - first) + third};
    } else {
        return T(first) + (T(second) + T(third));
    }
}

template <class T>
constexpr T pi() {
    return constant<T>(0x1.921fb54442d18p+1, 0x1.1a62633145c07p-53, -0x1.f1976b7ed8fbcp-109);
}

template <class T>
constexpr T zeta2() {
    return constant<T>(0x1.a51a6625307d3p+0, 0x1.1873d8912200cp-55, -0x1.4c68528ddc956p-109);
}

template <class T>
constexpr T zeta3() {
    return constant<T>(0x1.33ba004f00621p+0, 0x1.c1b8b8ae2cf35p-55, -0x1.f01c9cfe9049dp-109);
}

template <class T>
constexpr T ln2() {
    return constant<T>(0x1.62e42fefa39efp-1, 0x1.abc9e3b39803fp-56, 0x1.7b57a079a1934p-111);
}

template <class T>
constexpr T infinity() {
    return T(std::numeric_limits<double>::infinity());
}

}  // namespace math
}  // namespace matchrun
