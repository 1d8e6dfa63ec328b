// Reads the text of a .formula file. The format is described in docs/formulas.md.
#pragma once
#include <string>
#include <string_view>
#include <vector>

#include "parse/syntax.hpp"

namespace mrgen {

/// A formula holds only where `subject` is one of `allowed`, or, if that is empty, positive.
struct Requirement {
    Expression subject;
    std::vector<int> allowed;
    std::string text;
};

struct Formula {
    Location where;
    std::string name = {};
    Order order = {};
    std::string variant = {};  ///< empty for the default
    std::vector<std::string> variables = {};
    std::vector<Requirement> requirements = {};
    std::string origin = {};
    std::string source = {};
    std::vector<Citation> citations = {};
    Expression value = {};
    std::string hash = {};  ///< of the value and the requirements; layout and comments do not enter
    bool is_complex = false;

    /// "rg.as[4]", or "rg.as[4]@zoller" for a variant.
    [[nodiscard]] std::string label() const {
        return formula_label(name, order) + (variant.empty() ? "" : "@" + variant);
    }
};

/// `path` is for messages only. @throws SourceError
std::vector<Formula> parse_formula_file(std::string_view text, const std::string& path);

}  // namespace mrgen
