#include "syntax/expression.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

namespace matchrun::syntax {
namespace {

using Type = Expression::Type;

constexpr int max_nesting = 100;
constexpr int max_exponent = 100;

struct Signature {
    std::string_view name;
    Type type;
    std::size_t arguments;
    bool momentum = false;
    bool is_reserved = true;  ///< or else a variable may have its name
};

constexpr std::array<Signature, 21> signatures{{
    {"log", Type::Function, 1},
    {"sqrt", Type::Function, 1},
    {"Li2", Type::Function, 1},
    {"zeta", Type::Function, 1},
    {"Li", Type::Function, 2},
    {"A", Type::Integral, 1},
    {"Aeps", Type::Integral, 1},
    {"I", Type::Integral, 3},
    {"B", Type::Integral, 2, true},
    {"Beps", Type::Integral, 2, true},
    {"S", Type::Integral, 3, true},
    {"T", Type::Integral, 3, true},
    {"Tbar", Type::Integral, 3, true},
    {"U", Type::Integral, 4, true},
    {"V", Type::Integral, 4, true},
    {"M", Type::Integral, 5, true},
    {"E", Type::Integral, 4, false, false},
    {"F", Type::Integral, 4, false, false},
    {"Fbar", Type::Integral, 4, false, false},
    {"G", Type::Integral, 5, false, false},
    {"H", Type::Integral, 6, false, false},
}};

/// Only relations have these, so a formula may use their names for variables.
constexpr std::array<Signature, 3> relation_signatures{
    {{"exp", Type::Function, 1}, {"pow", Type::Function, 2}, {"hypot", Type::Function, 2}}};

const Signature* find_signature(const std::string& name) {
    const auto* found = std::ranges::find(signatures, name, &Signature::name);
    return found == signatures.end() ? nullptr : found;
}

Expression wrap(Type type, Expression operand, int exponent = 0) {
    Expression result{.type = type, .where = operand.where, .exponent = exponent};
    result.operands.push_back(std::move(operand));
    return result;
}

Expression unless_single(Expression list) {
    return list.operands.size() == 1 ? std::move(list.operands[0]) : std::move(list);
}

class Parser {
public:
    Parser(TokenStream& tokens, const std::vector<std::string>& variables, Language language)
        : tokens_(tokens), variables_(variables), language_(language) {}

    Expression sum() {
        if (++depth_ > max_nesting) fail(fmt::format("brackets are nested over {} deep", max_nesting));
        Expression result{Type::Sum, tokens_.peek().where};
        do {
            const bool negative = tokens_.at("-");
            if (at_sign()) after_operator("x - (-y)");
            result.operands.push_back(negative ? wrap(Type::Negation, product()) : product());
        } while (at_sign());
        --depth_;
        return unless_single(std::move(result));
    }

private:
    [[noreturn]] void fail(const std::string& message) const { throw SourceError(tokens_.peek().where, message); }
    [[nodiscard]] bool at_sign() const { return tokens_.at("+") || tokens_.at("-"); }

    void after_operator(std::string_view remedy) {
        const std::string& symbol = tokens_.next().text;
        if (at_sign()) fail(fmt::format("sign directly after '{}'; write {}", symbol, remedy));
    }

    Expression product() {
        Expression result{Type::Product, tokens_.peek().where};
        result.operands.push_back(power());
        while (tokens_.at("*") || tokens_.at("/")) {
            const bool divides = tokens_.at("/");
            after_operator(divides ? "x/(-y)" : "x*(-y)");
            if (!divides && tokens_.at("*")) fail("a power is written x^2, not x**2");
            result.operands.push_back(divides ? wrap(Type::Power, power(), -1) : power());
        }
        return unless_single(std::move(result));
    }

    Expression power() {
        Expression base = atom();
        if (!tokens_.at("^")) return base;
        after_operator("x^(-2)");
        const bool bracket = tokens_.accept("(");
        const int sign = bracket && tokens_.accept("-") ? -1 : 1;
        const int exponent = sign * tokens_.expect_integer("an integer exponent", max_exponent);
        if (bracket && tokens_.at("/")) fail("an exponent is an integer; write a root as sqrt(x)");
        if (bracket) tokens_.expect(")");
        if (tokens_.at("^")) fail("chained powers are ambiguous; write (x^2)^3");
        return wrap(Type::Power, std::move(base), exponent);
    }

    Expression atom() {
        if (tokens_.accept("(")) {
            Expression inner = sum();
            tokens_.expect(")");
            return inner;
        }
        if (tokens_.peek().type == Token::Type::Integer) {
            const Token& number = tokens_.next();
            return {Type::Integer, number.where, number.text};
        }
        if (tokens_.peek().type == Token::Type::Decimal) {
            const Token& number = tokens_.next();
            return {Type::Decimal, number.where, number.text};
        }
        const Token& name = tokens_.expect(Token::Type::Name, "a number, a name or '('");
        if (name.text == "Pi" && !tokens_.at("[")) return {Type::Pi, name.where};
        if (language_ == Language::Model) return in_model(name);
        if (tokens_.at("[")) return reference(name);
        if (name.text == "D") return derivative(name);
        const Signature* signature = find_signature(name.text);
        if (signature != nullptr && (signature->is_reserved || tokens_.at("("))) return call(name, *signature);
        const auto* further = std::ranges::find(relation_signatures, name.text, &Signature::name);
        if (language_ == Language::Relation && further != relation_signatures.end()) return call(name, *further);
        if (tokens_.at("(") && !declared(name.text)) {
            throw SourceError(name.where, fmt::format("unknown function '{}'", name.text));
        }
        return variable(name);
    }

    Expression in_model(const Token& name) {
        constexpr std::array<std::string_view, 6> functions{"sqrt", "log", "exp", "Li2", "zeta", "beta"};
        if (!tokens_.at("(")) return variable(name);
        if (std::ranges::count(functions, name.text) > 0) return call(name, {name.text, Type::Function, 1});
        throw SourceError(
            name.where, declared(name.text) ? "a product needs '*'" : fmt::format("unknown function '{}'", name.text));
    }

    [[nodiscard]] bool declared(const std::string& name) const {
        return std::ranges::find(variables_, name) != variables_.end();
    }

    [[nodiscard]] Expression variable(const Token& name) const {
        if (!declared(name.text)) {
            throw SourceError(name.where, fmt::format("undeclared name '{}'; the variables are: {}", name.text,
                                                      fmt::join(variables_, ", ")));
        }
        return {Type::Variable, name.where, name.text};
    }

    Expression call(const Token& name, const Signature& signature) {
        Expression result{signature.type, name.where, name.text};
        tokens_.expect("(");
        do {
            result.operands.push_back(sum());
        } while (tokens_.accept(","));
        if (result.operands.size() != signature.arguments || tokens_.at(";") != signature.momentum) {
            throw SourceError(name.where, fmt::format("{} takes {} argument(s){}", name.text, signature.arguments,
                                                      signature.momentum ? ", then ';' and s" : ""));
        }
        if (tokens_.accept(";")) result.operands.push_back(sum());
        tokens_.expect(")");
        if (signature.type == Type::Integral && !declared("Q2")) {
            throw SourceError(name.where, "an integral is taken at the squared scale Q2; declare Q2");
        }
        return result;
    }

    Expression derivative(const Token& name) {
        Expression result{Type::Derivative, name.where};
        tokens_.expect("(");
        result.operands.push_back(sum());
        tokens_.expect(",");
        result.text = variable(tokens_.expect(Token::Type::Name, "a variable")).text;
        tokens_.expect(")");
        return result;
    }

    Expression reference(const Token& name) {
        Expression result{Type::Reference, name.where, name.text};
        result.is_complex = language_ == Language::ComplexFormula;
        tokens_.expect("[");
        result.order = parse_order(tokens_);
        tokens_.expect("]");
        if (!tokens_.accept("(")) return result;
        do {
            const Token& replaced = tokens_.expect(Token::Type::Name, "a variable of " + name.text);
            if (std::ranges::count(result.replaced, replaced.text) > 0) {
                throw SourceError(replaced.where, fmt::format("'{}' is replaced twice", replaced.text));
            }
            result.replaced.push_back(replaced.text);
            tokens_.expect("=");
            result.operands.push_back(sum());
        } while (tokens_.accept(","));
        tokens_.expect(")");
        return result;
    }

    TokenStream& tokens_;
    const std::vector<std::string>& variables_;
    Language language_;
    int depth_ = 0;
};

}  // namespace

Decimal::Decimal(const std::string& text) {
    const std::size_t point = text.find('.'), bracket = text.find('(');
    places = static_cast<int>(bracket - point - 1);
    digits = text.substr(0, point) + text.substr(point + 1, places);
    error = text.substr(bracket + 1, text.size() - bracket - 2);
}

std::string formula_label(const std::string& name, const Order& order) {
    std::vector<std::string> indices;
    for (const int index : order) indices.push_back(index == any_order ? "n" : std::to_string(index));
    return fmt::format("{}[{}]", name, fmt::join(indices, ","));
}

bool takes_momentum(const std::string& integral) { return find_signature(integral)->momentum; }

bool is_integral(const std::string& name) {
    const Signature* signature = find_signature(name);
    return signature != nullptr && signature->type == Type::Integral;
}

std::size_t argument_count(const std::string& name) {
    const Signature* signature = find_signature(name);
    return signature == nullptr ? 0 : signature->arguments + (signature->momentum ? 1 : 0);
}

bool is_reserved(const std::string& name) {
    const Signature* signature = find_signature(name);
    return name == "Pi" || name == "D" || (signature != nullptr && signature->is_reserved);
}

Order parse_order(TokenStream& tokens) {
    Order order;
    do {
        order.push_back(tokens.accept("n") ? any_order : tokens.expect_integer("an order", max_order));
    } while (order.size() < 2 && tokens.accept(","));
    return order;
}

Expression parse_expression(TokenStream& tokens, const std::vector<std::string>& variables, Language language) {
    return Parser(tokens, variables, language).sum();
}

}  // namespace matchrun::syntax
