// Reduces sums of three-loop vacuum integrals to masters, modulo primes. derive/three_loops/reduction.py talks to it.
//
// It reads a count, and so many terms: the number of a sum, an integral, a numerator and a denominator, and the powers
// of ep, x and 1/(x - 1). An integral is six pairs of a mass and an index.
// It writes a count, and so many lines: the number of a sum, and a master that it contains.
// Then, for each line "prime ep x" that it reads, it writes a line with the coefficients of those masters.
#include <iostream>

#include "elimination.hpp"

namespace reducer {
namespace {

using Powers = std::array<int, 3>;

Number monomial(Tape& tape, const Powers& powers) {
    const std::array bases{Tape::ep, Tape::x, tape.inverse(tape.linear({-1, 0, 1}))};
    Number value = tape.one;
    for (std::size_t i = 0; i < bases.size(); ++i) {
        const Number base = powers[i] < 0 ? tape.inverse(bases[i]) : bases[i];
        for (int n = 0; n < std::abs(powers[i]); ++n) value = tape.multiply_add(value, base);
    }
    return value;
}

std::map<int, Row> read_sums(std::istream& in, Tape& tape, Elimination& elimination) {
    std::map<int, Row> sums;
    std::map<std::pair<Powers, std::int64_t>, Number> fractions;
    std::size_t count = 0;
    for (in >> count; in && count > 0; --count) {
        int sum = 0;
        Integral integral;
        std::int64_t numerator = 0, denominator = 0;
        Powers powers{};
        in >> sum;
        for (int line = 0; line < line_count; ++line) in >> integral.mass[line] >> integral.index[line];
        if (!(in >> numerator >> denominator >> powers[0] >> powers[1] >> powers[2])) break;
        const std::optional<int> number = elimination.number_of(integral);
        if (!number) continue;
        const auto [fraction, is_new] = fractions.try_emplace({powers, denominator});
        if (is_new) {
            const Number reciprocal = tape.inverse(tape.constant(denominator));
            fraction->second = tape.multiply_add(monomial(tape, powers), reciprocal);
        }
        sums[sum].emplace_back(*number, tape.multiply_add(tape.constant(numerator), fraction->second));
    }
    if (!in) throw std::runtime_error("a term is incomplete, or has a number of over 63 bits");
    return sums;
}

/// Returns the nodes of the coefficients.
std::vector<Node> reduce_and_name_masters(Tape& tape) {
    Elimination elimination(tape);
    std::map<int, Row> sums = read_sums(std::cin, tape, elimination);
    std::set<int> targets;
    for (auto& [sum, row] : sums) {
        row = elimination.substituted(row);
        for (const auto& term : row) targets.insert(term.first);
    }
    elimination.reduce(targets);

    std::vector<Node> outputs;
    std::string names;
    for (const auto& [sum, row] : sums) {
        for (const auto& [number, coefficient] : elimination.substituted(row)) {
            const Integral master = elimination.integral(number);
            outputs.push_back(coefficient.node);
            names += std::to_string(sum);
            for (int line = 0; line < line_count; ++line)
                names += " " + std::to_string(master.mass[line]) + " " + std::to_string(master.index[line]);
            names += "\n";
        }
    }
    std::cout << outputs.size() << "\n" << names << std::flush;
    return outputs;
}

}  // namespace
}  // namespace reducer

int main() {
    try {
        std::ios::sync_with_stdio(false);
        reducer::Tape tape;
        std::vector<reducer::Node> outputs = reducer::reduce_and_name_masters(tape);
        tape.prune(outputs);
        for (reducer::Residue prime = 0, ep = 0, x = 0; std::cin >> prime >> ep >> x;) {
            const std::vector<reducer::Residue> values = tape.replay(prime, ep, x);
            for (const reducer::Node node : outputs) std::cout << values[node] << ' ';
            std::cout << '\n' << std::flush;
        }
        return 0;
    } catch (const std::exception& error) {
        std::cerr << "reducer: " << error.what() << "\n";
        return 1;
    }
}
