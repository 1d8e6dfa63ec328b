// What code could do that is not run. It errs on the side of too much.
#pragma once
#include <set>

#include "published/budget.hpp"
#include "published/parser.hpp"
#include "published/wolfram_definitions.hpp"

namespace mrgen::published::wolfram {

struct Effects {
    std::set<std::string> changed;
    bool changes_anything = false;  ///< as Get does
    bool leaves = false;            ///< as Return does

    [[nodiscard]] bool any() const { return changes_anything || leaves || !changed.empty(); }
};

/// With those of all the definitions that the code could call.
Effects effects_of(const Term& code, const SymbolTable& symbols, Budget& budget);

/// Code with at least the effects of a statement that could not be parsed.
Term stand_in_for(Tokens statement);

/// Whether a call of this function of the language has an effect by itself.
bool has_own_effect(const std::string& name);

/// Whether an assignment to this left side changes no value, as that of f::usage or Format[x].
bool is_cosmetic(const Term& target);

/// Whether an assignment to this left side changes how other code is evaluated, as that of Attributes[f] or $Pre.
bool is_indirect(const Term& target);

}  // namespace mrgen::published::wolfram
