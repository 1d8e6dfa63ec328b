// The last resort of the integrals, for the points at which even Wide keeps too few digits.
#pragma once
#include <compare>
#include <cstdint>

#include "core/scalar.hpp"

namespace matchrun {

/// A floating-point number with 192 bits, 56 digits of which are sound. It has no NaN.
/// The general types of Boost.Multiprecision take several times as long, to run and to compile.
class Extended {
public:
    Extended() = default;
    Extended(int x) noexcept : Extended(static_cast<double>(x)) {}
    Extended(double x) noexcept;
    Extended(long double x) noexcept : Extended(Wide(x)) {}
    Extended(Wide x) noexcept;

    explicit operator double() const noexcept;
    explicit operator Wide() const noexcept;
    explicit operator long double() const noexcept { return static_cast<long double>(Wide(*this)); }

    friend Extended operator+(const Extended& a, const Extended& b) noexcept;
    friend Extended operator-(const Extended& a, const Extended& b) noexcept { return a + -b; }
    friend Extended operator*(const Extended& a, const Extended& b) noexcept;
    friend Extended operator/(const Extended& a, const Extended& b) noexcept;
    Extended operator-() const { return {high_, low_, exponent_, -sign_}; }
    Extended& operator+=(const Extended& b) { return *this = *this + b; }
    Extended& operator-=(const Extended& b) { return *this = *this - b; }
    Extended& operator*=(const Extended& b) { return *this = *this * b; }
    Extended& operator/=(const Extended& b) { return *this = *this / b; }

    friend bool operator==(const Extended&, const Extended&) = default;
    friend std::strong_ordering operator<=>(const Extended& a, const Extended& b) { return (a - b).sign_ <=> 0; }

    [[nodiscard]] Extended times_power_of_two(int n) const {
        return {high_, low_, sign_ == 0 ? 0 : exponent_ + n, sign_};
    }

private:
    using Bits = __uint128_t;

    Extended(Bits high, std::uint64_t low, int exponent, int sign)
        : high_(high), low_(low), exponent_(exponent), sign_(sign) {}

    // The value is sign 2^exponent times a binary fraction whose first bit is set. All of a zero is 0.
    Bits high_;
    std::uint64_t low_;
    int exponent_;
    int sign_;
};

/// The next wider type, if there is one.
template <class T>
using Wider = std::conditional_t<std::is_floating_point_v<T>, Wide, Extended>;

namespace math {

inline Extended abs(const Extended& x) { return x < 0 ? -x : x; }
inline bool isfinite(const Extended& x) { return std::isfinite(static_cast<double>(x)); }
inline Extended ldexp(const Extended& x, int n) { return x.times_power_of_two(n); }
Extended sqrt(const Extended& x) noexcept;
Extended exp(const Extended& x) noexcept;
Extended log(const Extended& x) noexcept;
Extended log1p(const Extended& x) noexcept;
Extended atan2(const Extended& y, const Extended& x) noexcept;

template <>
inline Extended epsilon<Extended>() {
    return 0x1p-187;
}

template <>
Extended pi<Extended>();
template <>
Extended ln2<Extended>();
template <>
Extended zeta2<Extended>();
template <>
Extended zeta3<Extended>();

}  // namespace math
}  // namespace matchrun
