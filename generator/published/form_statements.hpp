// The statements with which a module of FORM changes each term: id, also, multiply, if, discard and repeat.
#pragma once
#include <functional>

#include "published/parser.hpp"
#include "published/patterns.hpp"

namespace mrgen::published::form {

/// What the declarations say.
struct Declarations {
    std::map<std::string, std::pair<int, int>> power_ranges;  ///< Symbol x(:3)
    std::set<std::string> not_scalars;                        ///< functions, vectors and indices
    /// Those in a denominator that is a sum or a function. FORM keeps such a one as it is, where it may have been
    /// cancelled here.
    std::set<std::string> in_denominators;
    std::vector<std::string> not_scalar_starts;  ///< of the names that AutoDeclare makes functions, vectors or indices
    bool has_symmetries = false;

    [[nodiscard]] bool is_scalar(const std::string& name) const;
};

/// All throw Refusal.
class Statements {
public:
    /// Parses a right side, and puts in the expressions that it names.
    using Reader = std::function<Term(Tokens)>;

    Statements(Budget& budget, const Declarations& declarations, Reader reader);

    /// Whether `keyword`, in lower case, starts such a statement. If so, it is added.
    bool add(const std::string& keyword, Tokens rest, const Location& where);
    [[nodiscard]] bool empty() const { return open_.size() == 1 && open_[0].body.empty(); }
    void clear();

    Term run(const Term& expression);

    /// Multiplied out at every level, as FORM holds it, and without the terms beyond a declared range of powers.
    Term normal_form(const Term& term);

private:
    struct Identity {
        Term left;
        Term right;
    };

    struct Statement {
        enum class Kind : std::uint8_t { Identify, Multiply, Replace, Discard, If, Repeat };
        Kind kind;
        Location where;
        std::vector<Identity> identities = {};  ///< an id with its alsos, or the pairs of replace_
        std::optional<Term> operand = {};       ///< a factor, or a condition
        std::vector<Statement> body = {};
        std::vector<Statement> otherwise = {};
        bool has_else = false;
    };

    using Kind = Statement::Kind;

    std::vector<Statement>& current();
    void add_identity(Tokens rest, bool is_also, const Location& where);
    void add_multiply(Tokens rest, const Location& where);
    void open(Kind kind, Tokens rest, const Location& where);
    void close(Kind kind, const Location& where);

    void run(const std::vector<Statement>& statements, std::vector<Term>& terms, bool& has_changed);
    Term run(const Statement& statement, const Term& term, bool& has_changed);
    std::optional<Term> take_out(const Identity& identity, Term& rest);
    std::optional<Term> take_out_symbols(const Identity& identity, Term& rest);
    Term with_expanded_arguments(const Term& term);
    [[nodiscard]] bool is_in_range(const Term& term) const;

    Budget& budget_;
    Arithmetic arithmetic_;
    Patterns patterns_;
    const Declarations& declarations_;
    Reader reader_;
    std::vector<Statement> open_;  ///< the module, and the blocks that are not yet closed
};

}  // namespace mrgen::published::form
