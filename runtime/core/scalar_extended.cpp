#include "core/scalar_extended.hpp"

#include <bit>

#include "core/scalar_series.hpp"

namespace matchrun {
namespace {

using Bits = __uint128_t;
using Word = std::uint64_t;

constexpr int infinite_exponent = 1 << 20;
constexpr int double_bias = 1022;  // for a fraction in [1/2, 1)

Word upper(Bits x) { return static_cast<Word>(x >> 64); }
Word lower(Bits x) { return static_cast<Word>(x); }

// A fraction with 64 guard bits.
struct Fraction {
    Bits high, low;

    [[nodiscard]] Fraction shifted_down(int n) const {
        if (n >= 128) return {0, high >> (n - 128)};
        return {high >> n, (low >> n) | ((high << 1) << (127 - n))};
    }

    [[nodiscard]] Fraction shifted_up(int n) const {
        if (n >= 128) return {low << (n - 128), 0};
        return {(high << n) | ((low >> 1) >> (127 - n)), low << n};
    }

    [[nodiscard]] int leading_zeros() const {
        const auto count = [](Bits x) {
            return upper(x) != 0 ? std::countl_zero(upper(x)) : 64 + std::countl_zero(lower(x));
        };
        return high != 0 ? count(high) : 128 + count(low);
    }
};

bool is_half(__uint128_t high, std::uint64_t low) { return high == __uint128_t{1} << 127 && low == 0; }

}  // namespace

Extended::Extended(double x) noexcept : Extended(0, 0, 0, 0) {
    if (x == 0) return;
    sign_ = x < 0 ? -1 : 1;
    const bool subnormal = std::abs(x) < std::numeric_limits<double>::min();
    const auto bits = std::bit_cast<Word>(std::abs(subnormal ? x * 0x1p64 : x));
    high_ = Bits{(bits << 11) | (Word{1} << 63)} << 64;
    exponent_ = static_cast<int>(bits >> 52) - double_bias - (subnormal ? 64 : 0);
    if (!std::isfinite(x)) exponent_ = infinite_exponent;
}

Extended::Extended(Wide x) noexcept : Extended(0, 0, 0, 0) {
    // Two doubles at a time, or more where the parts are long doubles.
    for (Wide::Part rest : {x.high(), x.low()}) {
        for (auto piece = static_cast<double>(rest); piece != 0; piece = static_cast<double>(rest)) {
            *this += piece;
            if (!std::isfinite(piece)) return;
            rest -= piece;
        }
    }
}

Extended::operator double() const noexcept {
    return sign_ * std::ldexp(static_cast<double>(upper(high_)), exponent_ - 64);
}

Extended::operator Wide() const noexcept {
    const auto first = static_cast<double>(*this);
    if (!std::isfinite(first)) return first;
    const Extended rest = *this - first;
    const auto second = static_cast<double>(rest);
    return Wide(first) + second + static_cast<double>(rest - second);
}

Extended operator+(const Extended& a, const Extended& b) noexcept {
    if (a.sign_ == 0) return b;
    if (b.sign_ == 0) return a;
    const bool in_order = a.exponent_ != b.exponent_ ? a.exponent_ > b.exponent_
                          : a.high_ != b.high_       ? a.high_ > b.high_
                                                     : a.low_ > b.low_;
    const Extended &large = in_order ? a : b, &small = in_order ? b : a;
    const int gap = large.exponent_ - small.exponent_;
    if (gap > 200) return large;
    // One spare bit takes the carry.
    const Fraction x = Fraction{large.high_, Bits{large.low_} << 64}.shifted_down(1);
    const Fraction y = Fraction{small.high_, Bits{small.low_} << 64}.shifted_down(gap + 1);
    const Fraction sum = a.sign_ == b.sign_ ? Fraction{x.high + y.high + (x.low + y.low < x.low), x.low + y.low}
                                            : Fraction{x.high - y.high - (x.low < y.low), x.low - y.low};
    const int zeros = sum.leading_zeros();
    if (zeros == 256) return {0, 0, 0, 0};
    const Fraction result = sum.shifted_up(zeros);
    return {result.high, upper(result.low), large.exponent_ + 1 - zeros, large.sign_};
}

Extended operator*(const Extended& a, const Extended& b) noexcept {
    if (a.sign_ == 0 || b.sign_ == 0) return {0, 0, 0, 0};
    // The product below drops a last bit, but the integrals rely on exact scaling.
    if (is_half(a.high_, a.low_) || is_half(b.high_, b.low_)) {
        return {a.high_ | b.high_, a.low_ | b.low_, a.exponent_ + b.exponent_ - 1, a.sign_ * b.sign_};
    }
    const Bits a2 = upper(a.high_), a1 = lower(a.high_), b2 = upper(b.high_), b1 = lower(b.high_);
    const Bits left = a2 * b1, right = a1 * b2;
    const Bits low = Bits{lower(left)} + lower(right) + upper(a2 * b.low_) + upper(a1 * b1) + upper(b2 * a.low_);
    const Bits high = a2 * b2 + upper(left) + upper(right) + upper(low);
    const int zeros = 1 - static_cast<int>(high >> 127);
    return {(high << zeros) | ((lower(low) >> 63) & zeros), lower(low) << zeros, a.exponent_ + b.exponent_ - zeros,
            a.sign_ * b.sign_};
}

// Newton's method. Each step doubles the 53 bits of the first guess.
Extended operator/(const Extended& a, const Extended& b) noexcept {
    const auto fraction = static_cast<double>(b.times_power_of_two(-b.exponent_));
    Extended reciprocal = Extended(1 / fraction).times_power_of_two(-b.exponent_);
    reciprocal += reciprocal * (1 - b * reciprocal);
    const Extended quotient = a * reciprocal;
    return quotient + reciprocal * (a - b * quotient);
}

namespace math {

Extended sqrt(const Extended& x) noexcept {
    if (x == 0) return x;
    const Extended root = sqrt(static_cast<Wide>(x));
    return root + (x - root * root) / (root + root);
}

Extended exp(const Extended& x) noexcept {
    const Extended leading = exp(static_cast<Wide>(x));
    return leading + leading * (x - log(leading));
}

Extended log(const Extended& x) noexcept { return by_series::log(x); }
Extended log1p(const Extended& x) noexcept { return by_series::log1p(x); }
Extended atan2(const Extended& y, const Extended& x) noexcept { return by_series::atan2(y, x); }

template <>
Extended pi<Extended>() {
    static const Extended value = 4 * by_series::atan(Extended(1));
    return value;
}

template <>
Extended ln2<Extended>() {
    static const Extended value = by_series::log_near_one(Extended(1));
    return value;
}

template <>
Extended zeta2<Extended>() {
    return pi<Extended>() * pi<Extended>() / 6;
}

// Markov's series, 5/2 times the sum of (-1)^(k-1) / (k^3 binomial(2k, k)).
template <>
Extended zeta3<Extended>() {
    Extended sum = 0, term = -2.5;
    for (int k = 1; k < 96; ++k) {
        term = term * -k / (4 * k - 2);
        sum += term / (k * k * k);
    }
    return sum;
}

}  // namespace math
}  // namespace matchrun
