// Syntax trees as text.
#pragma once
#include <string>
#include <vector>

#include "parse/syntax.hpp"

namespace mrgen::convert {

/// On one line. Syntax::Ginac is the syntax of formula files.
/// @throws std::invalid_argument  the syntax has no way to write a name
std::string print(const Expression& expression, Syntax syntax);

/// Indented, with a line for each term and long terms wrapped.
std::string print_lines(const Expression& expression, Syntax syntax);

/// Each term of a sum with its sign, for math mode. TeX can break a long one at its inner signs.
std::vector<std::string> latex_terms(const Expression& expression);

/// For text mode.
std::string latex_escaped(const std::string& text);

}  // namespace mrgen::convert
