// The arithmetic of Wide, inline, for the few loops in which a call per operation costs too much.
// These are the error-free transformations of Knuth and Dekker. They need -ffp-contract=off.
#pragma once
#include "core/scalar.hpp"

namespace matchrun::wide_arithmetic {

using Part = Wide::Part;

/// a + b exactly, if |a| >= |b|.
inline Wide ordered_sum(Part a, Part b) {
    const Part sum = a + b;
    return {sum, b - (sum - a)};
}

inline Wide exact_sum(Part a, Part b) {
    const Part sum = a + b;
    const Part share = sum - a;
    return {sum, (a - (sum - share)) + (b - share)};
}

/// The leading half of the digits of a.
inline Part upper_half(Part a) {
    constexpr Part splitter = Part(1ULL << ((std::numeric_limits<Part>::digits + 1) / 2)) + 1;
    const Part scaled = splitter * a;
    return scaled - (scaled - a);
}

inline Wide exact_product(Part a, Part b) {
    const Part product = a * b;
    const Part a1 = upper_half(a), a2 = a - a1;
    const Part b1 = upper_half(b), b2 = b - b1;
    return {product, ((a1 * b1 - product) + a1 * b2 + a2 * b1) + a2 * b2};
}

inline Wide add(Wide a, Wide b) {
    const Wide high = exact_sum(a.high(), b.high());
    const Wide low = exact_sum(a.low(), b.low());
    const Wide partial = ordered_sum(high.high(), high.low() + low.high());
    return ordered_sum(partial.high(), partial.low() + low.low());
}

inline Wide multiply(Wide a, Wide b) {
    const Wide product = exact_product(a.high(), b.high());
    return ordered_sum(product.high(), product.low() + (a.high() * b.low() + a.low() * b.high()));
}

}  // namespace matchrun::wide_arithmetic
