// Prints the tables of runtime/core/catalogue.hpp, from which the runtime learns what exists.
#pragma once
#include <map>
#include <string>

#include "emit/systems.hpp"

namespace mrgen {

/// `programs` holds one for each kernel node.
std::string catalogue_source(const Library& library, const Graph& graph, const std::map<std::string, Program>& programs,
                             const std::vector<System>& systems);

/// A line for each integral, in the order of the catalogue: its name, its masses and s.
std::string integral_list(const Graph& graph);

/// A line for each formula: its file, hash, operation count and source.
std::string manifest(const Library& library, const std::map<std::string, Program>& programs);

}  // namespace mrgen
