// The scalar type for formulas that cancel more digits than long double has.
#pragma once
#include <iosfwd>
#include <limits>
#include <type_traits>

namespace matchrun {

/// A number held as the unevaluated sum of two doubles: 31 digits, with the exponent range of a double.
/// The arithmetic is out of line, which keeps long generated formulas quick to compile.
class Wide {
public:
    using Part = double;

    Wide() = default;
    constexpr Wide(int x) : high_(x), low_(0) {}
    constexpr Wide(double x) : high_(x), low_(0) {}
    constexpr Wide(long double x)
        : high_(static_cast<Part>(x)), low_(is_finite(high_) ? static_cast<Part>(x - high_) : 0) {}
    /// `low` must be at most half a unit in the last place of `high`.
    constexpr Wide(Part high, Part low) : high_(high), low_(low) {}

    /// A decimal number such as "80.385" or "1e-3", to all digits. A literal 80.385L has only 19.
    /// @throws InvalidInput  the text is anything else, or out of range
    [[nodiscard]] static Wide parse(const char* text);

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
    friend constexpr bool operator!=(Wide a, Wide b) { return !(a == b); }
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

/// In scientific notation, with as many significant digits as the stream's precision, up to 33.
std::ostream& operator<<(std::ostream& out, Wide x);

namespace math {

constexpr Wide abs(Wide x) { return x.high() < 0 ? -x : x; }
Wide sqrt(Wide x) noexcept;
Wide exp(Wide x) noexcept;
Wide log(Wide x) noexcept;
Wide log1p(Wide x) noexcept;
Wide atan2(Wide y, Wide x) noexcept;

}  // namespace math
}  // namespace matchrun
