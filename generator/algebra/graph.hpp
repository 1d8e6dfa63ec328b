// The formulas as a graph of things to compute: kernels, and the integrals and functions that they read.
#pragma once
#include <map>
#include <string>
#include <variant>
#include <vector>

#include "algebra/canonical.hpp"
#include "algebra/library.hpp"

namespace mrgen {

/// A kernel's value is the real part of the sum of its terms.
struct Term {
    Monomial inputs;  ///< names of other nodes, with positive powers
    Polynomial numerator;
    Denominator denominator;
};

struct Condition {
    std::string subject;  ///< a node
    std::vector<int> allowed;
    std::string text;
};

struct KernelNode {
    std::string unit;
    std::vector<Term> terms;
    std::vector<Condition> conditions = {};
    bool is_complex = false;  ///< whether its imaginary part is a result too
};

struct FunctionNode {
    std::string name;      ///< log, sqrt or Li2; or complex, for a kernel with its imaginary part
    std::string argument;  ///< a node
};

struct IntegralNode {
    std::string name;
    std::vector<std::string> masses;  ///< variables, or "0"
    std::string s;
};

/// A formula with variants, chosen when the library runs: the node for each, the default first.
using ChoiceNode = std::map<std::string, std::string>;

using Node = std::variant<KernelNode, FunctionNode, IntegralNode, ChoiceNode>;

struct Graph {
    /// By name. A formula's own kernel has the name Formula::label(), with "@" added to a default that has variants.
    std::map<std::string, Node> nodes;
    /// The values of Pi, zeta(3) and the like, which stand in the polynomials beside the variables.
    std::map<std::string, GiNaC::numeric> constants;
};

/// The generated file for the arguments of functions and the subjects of conditions.
inline constexpr const char* arguments_unit = "kernels/arguments";

/// @throws SourceError
Graph build_graph(const Library& library);

}  // namespace mrgen
