// Patterns as the Wolfram Language matches them. Where the outcome would depend on the order in which it sorts a sum
// or a product, the match is refused.
#pragma once
#include <functional>
#include <map>
#include <set>
#include <span>

#include "published/arithmetic.hpp"

namespace mrgen::published {

using Bindings = std::map<std::string, Term>;

/// All throw Refusal.
class Patterns {
public:
    /// Whether a condition evaluates to True.
    using Test = std::function<bool(const Term&)>;

    Patterns(Budget& budget, Test test) : budget_(budget), test_(std::move(test)) {}

    /// With `rest`, a sum or product may match some of the subject's operands; it receives the others.
    std::optional<Bindings> match(const Term& pattern, const Term& subject, std::vector<Term>* rest = nullptr);

    /// Local names within `body` are renamed, so that they capture nothing.
    Term substitute(const Term& body, const Bindings& bindings);

    /// A symbol that no file can spell.
    Term fresh_symbol(const Term& like);

private:
    using Next = std::function<bool(const Bindings&)>;
    using Terms = std::span<const Term>;
    struct Choice;

    bool one(const Term& pattern, const Term& subject, const Bindings& bound, const Next& next,
             std::vector<Term>* rest = nullptr);
    bool call(const Term& pattern, const Term& subject, const Bindings& bound, const Next& next);
    bool in_order(Terms patterns, Terms subjects, const Bindings& bound, const Next& next);
    bool in_any_order(const Term& pattern, const Term& subject, const Bindings& bound, const Next& next,
                      std::vector<Term>* rest);
    void choose(Terms patterns, const Choice& so_far, std::vector<Choice>& found);
    Term with_fresh_locals(const Term& scope);

    Budget& budget_;
    Test test_;
    int fresh_symbols_ = 0;
};

/// The x of each x_.
std::set<std::string> pattern_names(const Term& pattern);

/// The names in the first argument of Module, Block, With or Function.
std::vector<Term> local_symbols(const Term& scope);

/// Whether `general` plainly matches all that `special` does.
bool is_special_case(const Term& special, const Term& general);

}  // namespace mrgen::published
