// Pairs of real numbers that are worked on together, in four precisions. The pairs of doubles fill the vector
// registers that every 64-bit processor has, so all processors give the same bits. Needs -ffp-contract=off.
#pragma once
#include <bit>
#include <cstdint>

#include "core/scalar_extended.hpp"

namespace matchrun::integrals::lanes {

using Doubles = double __attribute__((vector_size(16)));
using Words = std::uint64_t __attribute__((vector_size(16)));

/// The two lanes of the result are the lanes First and Second of a.
template <int First, int Second>
Doubles picked(Doubles a) {
    return Doubles{a[First], a[Second]};
}

inline Doubles first_negated(Doubles a) {
    return std::bit_cast<Doubles>(std::bit_cast<Words>(a) ^ Words{1ULL << 63, 0});
}

/// 53 bits.
struct Coarse {
    Doubles value;

    template <class R>
    static Coarse of(const R& a, const R& b) {
        return {Doubles{static_cast<double>(a), static_cast<double>(b)}};
    }
    template <class R>
    [[nodiscard]] R lane(int i) const {
        return value[i];
    }
    [[nodiscard]] Doubles rough() const { return value; }
    template <int First, int Second>
    [[nodiscard]] Coarse pick() const {
        return {picked<First, Second>(value)};
    }
    [[nodiscard]] Coarse negate_first() const { return {first_negated(value)}; }
    [[nodiscard]] Coarse reciprocal() const { return {1 / value}; }

    Coarse operator-() const { return {-value}; }
    friend Coarse operator+(Coarse a, Coarse b) { return {a.value + b.value}; }
    friend Coarse operator-(Coarse a, Coarse b) { return {a.value - b.value}; }
    friend Coarse operator*(Coarse a, Coarse b) { return {a.value * b.value}; }
};

/// Sums of two doubles. With `Full` they hold a Wide. Without, only the product of the leading 26 bits is
/// exact and nothing is normalised: 77 bits, at a fraction of the cost of x87 loads and stores.
template <bool Full>
struct Compensated {
    Doubles high, low;

    template <class R>
    static Compensated of(const R& a, const R& b) {
        const Doubles first{static_cast<double>(a), static_cast<double>(b)};
        if constexpr (std::is_same_v<R, Wide>) {
            return {first, Doubles{static_cast<double>(a.low()), static_cast<double>(b.low())}};
        } else if constexpr (std::is_same_v<R, long double>) {
            return {first, Doubles{static_cast<double>(a - first[0]), static_cast<double>(b - first[1])}};
        } else {
            return {first, Doubles{}};
        }
    }
    template <class R>
    [[nodiscard]] R lane(int i) const {
        return R(high[i]) + R(low[i]);
    }
    [[nodiscard]] Doubles rough() const { return high + low; }
    template <int First, int Second>
    [[nodiscard]] Compensated pick() const {
        return {picked<First, Second>(high), picked<First, Second>(low)};
    }
    [[nodiscard]] Compensated negate_first() const { return {first_negated(high), first_negated(low)}; }
    [[nodiscard]] Compensated reciprocal() const {
        const Compensated guess{1 / rough(), Doubles{}};
        return joined(guess.high, guess.high * (of(1, 1) - *this * guess).rough());
    }

    Compensated operator-() const { return {-high, -low}; }

    // Knuth's error-free sum.
    friend Compensated operator+(Compensated a, Compensated b) {
        const Doubles sum = a.high + b.high, share = sum - a.high;
        return joined(sum, ((a.high - (sum - share)) + (b.high - share)) + (a.low + b.low));
    }
    friend Compensated operator-(Compensated a, Compensated b) {
        const Doubles sum = a.high - b.high, share = a.high - sum;
        return joined(sum, ((a.high - (sum + share)) + (share - b.high)) + (a.low - b.low));
    }

    // Dekker's product. More of the work falls on a, which should be the one that a loop keeps fixed.
    friend Compensated operator*(Compensated a, Compensated b) {
        const Doubles a1 = leading_bits(a.high), b1 = leading_bits(b.high);
        const Doubles a2 = a.high - a1, b2 = b.high - b1;
        if constexpr (Full) {
            const Doubles product = a.high * b.high;
            const Doubles error = ((a1 * b1 - product) + a1 * b2 + a2 * b1) + a2 * b2;
            return {product, error + (a.high * b.low + a.low * b.high)};
        } else {
            return {a1 * b1, a.rough() * (b2 + b.low) + (a2 + a.low) * b1};
        }
    }

private:
    static Doubles leading_bits(Doubles a) {
        constexpr std::uint64_t half = Full ? 1ULL << 26 : 0, mask = ~0ULL << 27;
        return std::bit_cast<Doubles>((std::bit_cast<Words>(a) + half) & mask);
    }

    static Compensated joined(Doubles large, Doubles small) {
        if constexpr (!Full) return {large, small};
        const Doubles sum = large + small;
        return {sum, small - (sum - large)};
    }
};

/// Any other type, one lane after the other.
template <class T>
struct Serial {
    T first, second;

    template <class R>
    static Serial of(const R& a, const R& b) {
        return {T(a), T(b)};
    }
    template <class R>
    [[nodiscard]] R lane(int i) const {
        return static_cast<R>(i == 0 ? first : second);
    }
    [[nodiscard]] Doubles rough() const { return Coarse::of(first, second).value; }
    template <int First, int Second>
    [[nodiscard]] Serial pick() const {
        return {lane<T>(First), lane<T>(Second)};
    }
    [[nodiscard]] Serial negate_first() const { return {-first, second}; }
    [[nodiscard]] Serial reciprocal() const {
        const T inverse = T(1) / first;
        return {inverse, first == second ? inverse : T(1) / second};
    }

    Serial operator-() const { return {-first, -second}; }
    friend Serial operator+(const Serial& a, const Serial& b) { return {a.first + b.first, a.second + b.second}; }
    friend Serial operator-(const Serial& a, const Serial& b) { return {a.first - b.first, a.second - b.second}; }
    friend Serial operator*(const Serial& a, const Serial& b) { return {a.first * b.first, a.second * b.second}; }
};

/// The cheapest lanes that hold all the digits of R.
template <class R>
using For = std::conditional_t<std::is_same_v<R, Extended>, Serial<R>, Compensated<std::is_same_v<R, Wide>>>;

}  // namespace matchrun::integrals::lanes
