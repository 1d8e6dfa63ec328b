// Every part of a formula that is not a rational operation is a GiNaC symbol, named after what it stands for.
// Substitution and differentiation reach through these symbols.
#pragma once
#include <ginac/ginac.h>

#include <map>
#include <set>
#include <string>
#include <variant>
#include <vector>

#include "algebra/effort.hpp"

namespace mrgen {

using Substitution = std::map<std::string, GiNaC::ex>;

struct Variable {};

struct Constant {
    GiNaC::numeric value;
};

struct FunctionCall {
    std::string name;  ///< log, sqrt or Li2
    GiNaC::ex argument;
};

struct IntegralCall {
    std::string name;
    std::vector<GiNaC::ex> masses;  ///< each a variable or 0
    GiNaC::ex s;                    ///< likewise; 0 for a vacuum integral
};

/// A substitution, or the derivative with respect to a variable.
using Operation = std::variant<Substitution, std::string>;

/// Another formula, after some operations.
struct Reference {
    std::string label;
    bool default_only;                ///< a variant's reference to the formula that it replaces
    std::set<std::string> variables;  ///< that are left after the operations
    std::vector<Operation> operations = {};
    bool is_complex = false;  ///< or else it stands for the real part
};

using Meaning = std::variant<Variable, Constant, FunctionCall, IntegralCall, Reference>;

/// The operations throw std::domain_error where the result does not exist or cannot be expressed.
class SymbolTable {
public:
    GiNaC::ex variable(const std::string& name);
    GiNaC::ex pi();
    GiNaC::ex function(const std::string& name, const std::vector<GiNaC::ex>& arguments);
    GiNaC::ex integral(IntegralCall call);
    GiNaC::ex reference(const Reference& reference);

    GiNaC::ex substitute(const GiNaC::ex& expression, const Substitution& substitution);
    GiNaC::ex differentiate(const GiNaC::ex& expression, const std::string& name);

    [[nodiscard]] const Meaning& meaning(const std::string& name) const { return entries_.at(name).meaning; }

    /// Of the formula at hand.
    Effort effort;

private:
    struct Entry {
        GiNaC::symbol symbol;
        Meaning meaning;
    };

    std::string text_of(const GiNaC::ex& expression);
    std::string text_of(const std::vector<GiNaC::ex>& expressions);
    std::string text_of(const Reference& reference);
    void charge(const GiNaC::ex& expression);
    GiNaC::ex intern(const std::string& name, Meaning meaning);
    GiNaC::ex constant(const std::string& name, const GiNaC::ex& exact);
    void collect_variables(const GiNaC::ex& expression, std::set<std::string>& names) const;
    GiNaC::ex substitute_symbol(const std::string& name, const Substitution& substitution);
    GiNaC::ex differentiate_symbol(const std::string& name, const std::string& with_respect_to);

    std::map<std::string, Entry> entries_;
};

/// The names of the symbols in an expression.
std::set<std::string> symbols_in(const GiNaC::ex& expression);

}  // namespace mrgen
