// --map: the names of a published file in ours.
#pragma once
#include <map>
#include <set>

#include "published/arithmetic.hpp"
#include "published/parser.hpp"

namespace mrgen::published {

/// The two sides of each entry of "a=1,f(x)=x^2". @throws SourceError
std::vector<std::pair<Term, Term>> parse_entries(const std::string& text, const Location& start);

class NameMap {
public:
    /// @throws SourceError
    NameMap(const std::string& text, Budget& budget);

    /// Whether it says what this symbol or call is. The file's own definition is then not used.
    [[nodiscard]] bool covers(const Term& term) const;
    /// Whether the name is called anywhere on a left side.
    [[nodiscard]] bool has_function(const std::string& name) const { return heads_.contains(plain_name(name)); }

    /// Puts in all entries at once, and takes element `part` of each list. @throws Refusal
    [[nodiscard]] Term apply(const Term& term, int part) const;

private:
    struct Function {
        std::vector<Term> parameters;
        Term value;
    };

    void add(const Term& left, const Term& right);
    [[nodiscard]] Term put_in(const Term& term, int part) const;
    [[nodiscard]] Term ours(const Term& term, const std::map<Term, Term>& arguments, int part) const;

    Budget& budget_;
    std::map<Term, Term> values_;
    std::map<std::pair<std::string, std::size_t>, Function> functions_;
    std::set<std::string> heads_;
};

}  // namespace mrgen::published
