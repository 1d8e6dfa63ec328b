// A formula with its references and derivatives written out, and collected by terms.
#pragma once
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "algebra/library.hpp"

namespace mrgen::convert {

struct Degree {
    int total;
    std::set<std::string> couplings;
};

struct Query {
    const Library& library;
    std::string label;
    std::set<std::string> variants = {};
    /// Values to put in for variables.
    std::vector<std::pair<std::string, Expression>> at = {};
    /// Takes the coefficient of these variables to these powers.
    std::map<std::string, int> powers = {};
    /// Takes the terms of this degree.
    std::optional<Degree> degree = {};
};

/// @throws SourceError  the generator would refuse the formula
void check(const Query& query);

/// The formula's value is the real part of the result. A factor that must be real first is wrapped in Re.
/// @throws SourceError
Expression expanded(const Query& query);

struct Difference {
    Expression term;
    Expression ours;
    Expression theirs;
    Expression excess;       ///< theirs - ours
    double relative_excess;  ///< to the larger of the two; infinite unless both are numbers
};

struct Comparison {
    int terms;
    std::vector<Difference> differences;
};

/// Exact. Integrals are independent but for their symmetries. @throws SourceError
Comparison compare(const Query& ours, const Query& theirs);

/// Calls `visit` on each node of the tree.
template <class Visit>
void walk(const Expression& expression, const Visit& visit) {
    visit(expression);
    for (const Expression& operand : expression.operands) walk(operand, visit);
}

/// Those that it names, and Q2 if it has an integral.
std::set<std::string> variables_in(const Expression& expression);

}  // namespace mrgen::convert
