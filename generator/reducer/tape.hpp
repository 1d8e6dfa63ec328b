// Arithmetic modulo a prime that is recorded once, and can then be replayed at other points and with other primes.
#pragma once
#include <array>
#include <cstdint>
#include <map>
#include <vector>

namespace reducer {

using Residue = std::uint64_t;
using Node = std::uint32_t;

/// A rational function of ep and x: its value at the point of the recording, and the operation that gave it.
struct Number {
    Residue value = 0;
    Node node = 0;

    [[nodiscard]] bool is_zero() const { return value == 0; }
};

/// c[0] + c[1] ep + c[2] x
using Linear = std::array<int, 3>;

class Tape {
public:
    /// Arbitrary, so that nothing vanishes by chance.
    static constexpr Number ep{0x123456789abcdef, 1}, x{0xfedcba987654321, 2};

    Number constant(std::int64_t n);
    Number linear(const Linear& c);
    Number multiply_add(Number a, Number b, Number c = {});
    Number add(Number a, Number b) { return multiply_add(a, one, b); }
    Number inverse(Number a);

    [[nodiscard]] std::size_t size() const { return operations_.size(); }
    /// Forgets the operations after the first `size`, none of which may be a constant or linear.
    void rewind(std::size_t size) { operations_.resize(size); }

    /// Keeps only what the outputs need, and gives them their new places. Nothing can be recorded afterwards.
    void prune(std::vector<Node>& outputs);
    /// The value of every node. The prime must be below 2^63.
    [[nodiscard]] std::vector<Residue> replay(Residue prime, Residue at_ep, Residue at_x) const;

private:
    /// a b + c, unless b is one of the next two.
    struct Operation {
        Node a, b, c;
    };
    static constexpr Node is_constant = -1, is_inverse = -2;
    static constexpr Node first_operation = 3;

    Number record(Residue value, Operation operation);

    std::vector<Operation> operations_ = std::vector<Operation>(first_operation);
    std::vector<std::int64_t> constants_;
    std::map<std::int64_t, Number> known_constants_;
    std::map<Linear, Number> known_linear_;

public:
    const Number one = constant(1);
};

}  // namespace reducer
