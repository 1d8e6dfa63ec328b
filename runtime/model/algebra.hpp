// Multiplies expressions out, within limits that keep any file quick to read. All here throws SourceError.
#pragma once
#include <set>

#include "model/formula.hpp"
#include "model/polynomial.hpp"
#include "syntax/expression.hpp"

namespace matchrun::model {

using syntax::Location, syntax::SourceError;

inline constexpr std::size_t most_terms = 20'000;

/// A function, or the inverse of a sum, becomes a variable of its own, such as "log#0": an atom.
class Algebra {
public:
    /// The limit on the work grows with the size of the text.
    explicit Algebra(std::size_t bytes = 0) : steps_left_(200'000 + bytes / 2) {}

    std::map<std::string, Polynomial> definitions;

    /// Of a text such as "1.5e-3".
    static Rational number(const std::string& text, const Location& where);
    Polynomial expand(const syntax::Expression& expression);
    void add(Polynomial& sum, const Polynomial& more, const Location& where);
    Polynomial product(const Polynomial& left, const Polynomial& right, const Location& where);
    Polynomial power(const Polynomial& base, int exponent, const Location& where);

    static bool is_atom(const std::string& name) { return name.find('#') != std::string::npos; }
    /// Of a variable: itself, or those of the atom.
    [[nodiscard]] std::set<std::string> variables_in(const std::string& name) const;
    [[nodiscard]] std::set<std::string> variables_in(const Polynomial& polynomial) const;
    /// The sheet gains the variables and atoms that it lacks.
    [[nodiscard]] Formula compiled(const Polynomial& polynomial, Sheet& sheet) const;

private:
    struct Atom {
        std::string function;
        Polynomial argument;
        std::set<std::string> variables;
    };

    Polynomial call(const std::string& function, const Polynomial& argument, const Location& where);
    void spend(std::size_t steps, const Location& where);

    std::map<std::string, Atom> atoms_;
    std::size_t steps_left_;
};

}  // namespace matchrun::model
