// What the readers of the languages share.
#pragma once
#include "published/lowering.hpp"
#include "published/name_map.hpp"
#include "published/published.hpp"

namespace mrgen::published {

struct Request {
    std::string text;  ///< cleaned
    Location start;
    Syntax syntax;
    Term expression;
    const std::vector<int>& skipped;
    const Surroundings& surroundings;
    const NameMap& map;
    Budget& budget;

    [[nodiscard]] bool skips(const Location& statement) const;

    /// The cause, and how to go on, for a statement that was not run and that could have changed `what`.
    [[nodiscard]] Refusal doubt(const Refusal& cause, const Location& statement, const std::string& what) const;

    /// The cleaned text of a file beside the one that loads it, and its start.
    [[nodiscard]] std::optional<std::pair<std::string, Location>> load(const std::string& name,
                                                                       const Location& from) const;
};

/// The selected expression, still in the file's names.
struct Reading {
    Term value;
    Objections to_symbols = {};
    Objections to_calls = {};
};

/// What a file defines, to find its result: the one definition that no other uses.
class Candidates {
public:
    void add(const Term& target, const Term& value);
    /// Marks its names as used, but for `own`.
    void use(const Term& code, const std::string& own = {});
    /// @throws SourceError  there is none, or there are several
    [[nodiscard]] Term only(const Location& start) const;

private:
    std::vector<Term> targets_;
    std::set<Term> known_;
    std::set<std::string> used_;
};

Reading read_wolfram(const Request& request);
/// Also GiNaC's syntax, which is a small part of FORM's.
Reading read_form(const Request& request);

}  // namespace mrgen::published
