// What the .theory files declare. The format is described in docs/theories.md.
#pragma once
#include <optional>

#include "parse/folders.hpp"

namespace mrgen::theory {

struct Quantity {
    Location where;
    std::string name;
    std::string unit = {};
    std::string meaning = {};
    std::string latex = {};
    std::string domain = "Any";
    std::vector<std::string> spellings = {};
    std::vector<std::string> slha = {};
    std::vector<std::string> smdr = {};
};

struct Parameter : Quantity {
    std::string kind = {};  ///< as runtime/core/declarations.hpp spells it
    std::string variable = {};
    std::string equation = {};
    bool optional = false;
    std::vector<std::string> driven_by = {};
    std::optional<Expression> fallback = {};
    std::string method = {};
    std::string matrix_equation = {};

    [[nodiscard]] bool is_coupling() const { return !variable.empty() && kind != "Fixed"; }
};

struct Input : Quantity {
    std::string form_of = {};
    std::string scheme = {};
    bool breit_wigner = false;
    std::string typical = "0";
    std::vector<std::string> likely_names = {};
    std::string needs = "Nothing";  ///< as runtime/core/declarations.hpp spells it
};

struct Derived : Quantity {
    Expression value = {};
    std::string form_of = {};
    std::string group = {};
};

/// Numbers are kept as the decimals that the file has.
struct Constant {
    std::string name;
    std::string value;
};

struct Series {
    Location where;
    std::string name;
    std::string momentum;
    std::string imaginary = {};
    Order further = {};
};

struct Assignment {
    std::string name;
    Expression value;
    bool positive;
};

struct Relation {
    std::string name;
    std::vector<std::string> takes = {};
    std::vector<Assignment> assignments = {};
};

struct Measured {
    std::string input;
    std::string value;
    std::string error = "0";
    std::string lender = {};  ///< the preset that it is taken from, if that is another
};

struct Preset {
    std::string name;
    std::string source;
    std::vector<Measured> values = {};
    std::vector<Measured> widths = {};
    std::vector<Measured> other_forms = {};
};

struct Theory {
    std::string name;
    std::string generations = {};
    std::string fastest = {};
    bool has_fixed_points = false;
    std::vector<std::string> matrices = {};
    std::vector<Parameter> parameters = {};
    std::vector<Input> inputs = {};
    std::vector<Derived> derived = {};
    std::vector<Constant> constants = {};
    std::vector<Series> series = {};
    std::vector<Relation> relations = {};
    std::vector<Preset> presets = {};
};

/// Files that name the same theory add to it, in their order. @throws SourceError
std::vector<Theory> read_theories(const std::vector<SourceFile>& files);

}  // namespace mrgen::theory
