// The coefficients of a kernel as straight-line arithmetic: Horner form, with each subexpression computed once.
#pragma once
#include <array>
#include <compare>
#include <string>
#include <vector>

#include "algebra/graph.hpp"

namespace mrgen {

struct Instruction {
    enum class Op { Variable, Constant, Add, Subtract, Multiply, Negate, Invert };
    Op op;
    int left = -1;  ///< an earlier instruction; for a variable or constant, its index
    int right = -1;

    auto operator<=>(const Instruction&) const = default;
    [[nodiscard]] bool is_leaf() const { return op == Op::Variable || op == Op::Constant; }
};

/// Three doubles whose sum is the constant to 47 digits.
using SplitConstant = std::array<double, 3>;

/// A denominator that is a sum, and so can vanish.
struct Divisor {
    int closeness;  ///< the instruction that gives its ratio to the sum of its terms' sizes
    std::vector<int> terms;
};

struct Program {
    std::vector<std::string> variables;
    std::vector<SplitConstant> constants;
    std::vector<Instruction> instructions;
    std::vector<int> outputs;  ///< one instruction for each term
    std::vector<Divisor> divisors;

    [[nodiscard]] int operations() const;
};

/// @throws std::range_error if a constant is too large or small for a double
Program compile(const std::vector<Term>& terms, const std::map<std::string, GiNaC::numeric>& constants);

/// Whether a node's default variant, and all that it reads, is a rational function without requirements.
bool is_rational(const Graph& graph, const std::string& node);

/// One program for the values of such nodes, which so share their subexpressions.
Program compile_fused(const Graph& graph, const std::vector<std::string>& nodes);

}  // namespace mrgen
