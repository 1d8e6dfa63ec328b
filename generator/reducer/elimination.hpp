// Laporta's algorithm (hep-ph/0102033): integration by parts, solved for the hardest integral of each identity.
#pragma once
#include <optional>
#include <set>
#include <unordered_map>

#include "integral.hpp"
#include "tape.hpp"

namespace reducer {

/// A sum of integrals, by their numbers.
using Row = std::vector<std::pair<int, Number>>;

class Elimination {
public:
    explicit Elimination(Tape& tape) : tape_(tape) {}

    /// Equal integrals have the same number. One that vanishes has none.
    std::optional<int> number_of(const Integral& integral);
    [[nodiscard]] Integral integral(int number) const { return Integral::from_key(unknowns_[number].key); }

    /// Adds identities until the masters of these integrals have no numerator, and one dot at most.
    /// @throws std::runtime_error  no identity is left to add
    void reduce(const std::set<int>& targets);

    /// With each integral once, and none that is solved.
    Row substituted(const Row& row);

private:
    struct Unknown {
        Key key;
        std::optional<Row> solution = {};
    };
    /// The most dots and the highest rank among the seeds of a sector.
    struct Reach {
        int dots = 1, rank = 1;
    };

    void cover(const Integral& target);
    void collect_seeds(Integral seed, int line, Reach left, std::set<Key>& seeds) const;
    Row identity(const Integral& seed, int i, int j);
    void solve(const Row& equation);

    Tape& tape_;
    Symmetries symmetries_;
    std::vector<Unknown> unknowns_;
    std::unordered_map<Key, std::optional<int>> numbers_;
    std::map<Key, Reach> sectors_;
    std::vector<Number> sums_;  ///< by number; all zero between the calls of substituted()
};

}  // namespace reducer
