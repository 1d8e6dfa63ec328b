// Reads an expression as authors publish it. docs/auditing.md says what is understood.
#pragma once
#include <utility>

#include "parse/expression.hpp"
#include "published/statements.hpp"

namespace mrgen {

struct Selection {
    std::string expression = {};  ///< in the file's syntax and names; by default %, the file's one result
    std::string map = {};         ///< "old=new,...", from the file's names to ours
    int part = 0;                 ///< of each list, from 1
};

/// The file's definitions and the map are put in. Beside our functions, the tree may hold Re.
/// @throws SourceError
Expression read_published(std::string_view text, const std::string& path, Syntax syntax,
                          const Selection& selection = {});

/// Reads "x = 1/3, w = 80.4^2". A decimal is exact. @throws SourceError
std::vector<std::pair<std::string, Expression>> read_assignments(const std::string& text, const Location& where);

}  // namespace mrgen
