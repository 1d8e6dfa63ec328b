// What the generator knows about the one-loop integrals A and B (hep-ph/0307101).
#pragma once
#include <optional>

#include "algebra/symbols.hpp"

namespace mrgen {

/// The integral in terms of simpler ones, in the cases where its general derivative would be 0/0.
std::optional<GiNaC::ex> reduce_integral(SymbolTable& symbols, const IntegralCall& call);

/// The total derivative: the variable may stand in several masses and in s, or be the scale Q2.
/// @throws std::domain_error for any integral but A and B that depends on the variable
GiNaC::ex differentiate_integral(SymbolTable& symbols, const IntegralCall& call, const std::string& name);

}  // namespace mrgen
