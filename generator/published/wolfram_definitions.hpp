// What a Wolfram file has defined so far.
#pragma once
#include <map>

#include "published/term.hpp"

namespace mrgen::published::wolfram {

struct Rule {
    Term left;
    Term right;
};

struct Definitions {
    /// A Refused value hides the others too, since the head of a call is evaluated first.
    std::optional<Term> value = {};
    std::map<Term, Term> literal = {};  ///< f[1] = ...
    std::vector<Rule> patterns = {};    ///< f[x_] := ..., in the order of the file
    std::vector<Term> not_run = {};     ///< code that could have defined it, so that its effects could be the symbol's
    bool is_protected = false;
    bool is_local = false;  ///< of a Block or a loop

    [[nodiscard]] bool has_rules() const { return !literal.empty() || !patterns.empty(); }
};

using SymbolTable = std::map<std::string, Definitions>;

}  // namespace mrgen::published::wolfram
