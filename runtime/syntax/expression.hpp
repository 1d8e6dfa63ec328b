// The syntax tree of a formula. GiNaC's own parser misreads x^-2+y and reports no positions.
#pragma once
#include <cstdint>
#include <string>
#include <vector>

#include "syntax/tokens.hpp"

namespace matchrun::syntax {

/// One or two indices, such as {3} for three loops or {1, 1} for alpha*alpha_s.
using Order = std::vector<int>;
inline constexpr int max_order = 20;
/// The index `n`, which stands for every order at which a formula's references exist.
inline constexpr int any_order = -1;

/// "rg.as[4]"
std::string formula_label(const std::string& name, const Order& order);

struct Expression {
    enum class Type : std::uint8_t {
        Integer,   ///< digits in `text`
        Decimal,   ///< "93.1501(1)" in `text`
        Variable,  ///< name in `text`
        Pi,
        Sum,
        Product,
        Negation,
        Power,       ///< of the operand, to `exponent`
        Function,    ///< log, sqrt, Li2, zeta or Li
        Integral,    ///< the operands are the masses, then s if there is one
        Reference,   ///< to the formula `text` at `order`; the operands replace `replaced`
        Derivative,  ///< of the operand, with respect to the variable `text`
    };
    Type type;
    Location where;
    std::string text = {};
    std::vector<Expression> operands = {};
    int exponent = 0;
    Order order = {};
    std::vector<std::string> replaced = {};
    bool is_complex = false;  ///< of a reference: it keeps its imaginary part
};

/// A published figure: `digits` +- `error`, over 10^places.
struct Decimal {
    explicit Decimal(const std::string& text);

    std::string digits, error;
    int places;
};

/// Whether an integral of this name depends on s.
bool takes_momentum(const std::string& integral);

bool is_integral(const std::string& name);

/// Of a function or integral, with s; 0 for any other name.
std::size_t argument_count(const std::string& name);

/// Whether no variable may have the name.
bool is_reserved(const std::string& name);

Order parse_order(TokenStream& tokens);

/// A relation of a theory also has the functions exp, pow and hypot. A model has no integrals, references or
/// derivatives, and its conditions have beta(x).
enum class Language : std::uint8_t { Formula, ComplexFormula, Relation, Model };

/// Reads one expression, and stops at the first token that cannot continue it.
Expression parse_expression(TokenStream& tokens, const std::vector<std::string>& variables,
                            Language language = Language::Formula);

}  // namespace matchrun::syntax
