// rge.m: the Standard Model's beta functions in the Wolfram Language, under the names that mr gives them.
#pragma once
#include <optional>
#include <string>

#include "algebra/graph.hpp"

namespace mrgen {

/// Nothing, if the graph lacks one of the functions. @throws std::domain_error  one is not a polynomial
std::optional<std::string> rge_source(const Graph& graph);

}  // namespace mrgen
