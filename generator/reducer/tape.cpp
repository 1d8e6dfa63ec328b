#include "tape.hpp"

#include <stdexcept>
#include <utility>

namespace reducer {
namespace {

constexpr Residue recording_prime = (Residue{1} << 61) - 1;

Residue residue_of(std::int64_t n, Residue prime) {
    const std::int64_t rest = n % static_cast<std::int64_t>(prime);
    return rest < 0 ? rest + prime : rest;
}

Residue multiply_add_modulo(Residue a, Residue b, Residue c, Residue prime) {
    return (static_cast<__uint128_t>(a) * b + c) % prime;
}

/// By Euclid's algorithm.
Residue inverse_modulo(Residue a, Residue prime) {
    if (a == 0) throw std::domain_error("a denominator vanishes at this point");
    std::int64_t remainder = prime, next_remainder = a, factor = 0, next_factor = 1;
    while (next_remainder != 0) {
        const std::int64_t quotient = remainder / next_remainder;
        remainder = std::exchange(next_remainder, remainder - quotient * next_remainder);
        factor = std::exchange(next_factor, factor - quotient * next_factor);
    }
    return residue_of(factor, prime);
}

}  // namespace

Number Tape::record(Residue value, Operation operation) {
    if (size() == is_inverse) throw std::length_error("the reduction needs too many operations");
    operations_.push_back(operation);
    return {value, static_cast<Node>(size() - 1)};
}

Number Tape::constant(std::int64_t n) {
    const auto [known, is_new] = known_constants_.try_emplace(n);
    if (is_new) {
        known->second = record(residue_of(n, recording_prime), {static_cast<Node>(constants_.size()), is_constant, 0});
        constants_.push_back(n);
    }
    return known->second;
}

Number Tape::linear(const Linear& c) {
    const auto [known, is_new] = known_linear_.try_emplace(c);
    if (is_new) {
        const Number offset = constant(c[0]), of_ep = constant(c[1]), of_x = constant(c[2]);
        known->second = multiply_add(of_x, x, multiply_add(of_ep, ep, offset));
    }
    return known->second;
}

Number Tape::multiply_add(Number a, Number b, Number c) {
    return record(multiply_add_modulo(a.value, b.value, c.value, recording_prime), {a.node, b.node, c.node});
}

Number Tape::inverse(Number a) { return record(inverse_modulo(a.value, recording_prime), {a.node, is_inverse, 0}); }

void Tape::prune(std::vector<Node>& outputs) {
    std::vector<bool> is_needed(size());
    for (const Node node : outputs) is_needed[node] = true;
    for (std::size_t n = size() - 1; n >= first_operation; --n) {
        const auto [a, b, c] = operations_[n];
        if (!is_needed[n] || b == is_constant) continue;
        is_needed[a] = is_needed[c] = is_needed[b == is_inverse ? a : b] = true;
    }
    std::vector<Node> place{0, ep.node, x.node};
    place.resize(size());
    Node kept = first_operation;
    for (std::size_t n = first_operation; n < size(); ++n) {
        if (!is_needed[n]) continue;
        const auto [a, b, c] = operations_[n];
        operations_[kept] =
            b == is_constant ? operations_[n] : Operation{place[a], b == is_inverse ? b : place[b], place[c]};
        place[n] = kept++;
    }
    operations_.resize(kept);
    for (Node& node : outputs) node = place[node];
}

std::vector<Residue> Tape::replay(Residue prime, Residue at_ep, Residue at_x) const {
    std::vector<Residue> values{0, at_ep, at_x};
    values.resize(size());
    for (std::size_t n = first_operation; n < size(); ++n) {
        const auto [a, b, c] = operations_[n];
        if (b == is_constant) {
            values[n] = residue_of(constants_[a], prime);
        } else {
            values[n] = b == is_inverse ? inverse_modulo(values[a], prime)
                                        : multiply_add_modulo(values[a], values[b], values[c], prime);
        }
    }
    return values;
}

}  // namespace reducer
