// A term as the syntax tree of a formula. Whatever has no place in a formula is refused here.
#pragma once
#include <map>

#include "parse/syntax.hpp"
#include "published/term.hpp"

namespace mrgen::published {

/// "log" for Log, ln and ln_, and so on. Any other name stays.
std::string our_name(const std::string& name);

/// Whether a formula can call it.
bool is_our_function(const std::string& name);

/// What the file's language says of some names, for the case that one is left in the result.
using Objections = std::map<std::string, std::string>;

/// @throws Refusal
Expression lowered(const Term& term, const Objections& to_symbols = {}, const Objections& to_calls = {});

}  // namespace mrgen::published
