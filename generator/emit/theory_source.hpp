// Prints the tables of runtime/core/declarations.hpp.
#pragma once
#include "algebra/library.hpp"

namespace mrgen {

/// A relation is printed as it is written: it is short, and has roots and sums of series where a kernel cannot.
/// @throws SourceError  a theory names a formula that the library lacks
std::string theory_source(const Library& library);

}  // namespace mrgen
