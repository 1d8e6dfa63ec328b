#include "model/algebra.hpp"

#include <fmt/format.h>

namespace matchrun::model {
namespace {

constexpr int most_digits = 200, highest_power = 100;
constexpr std::size_t most_atoms = 200, most_factors = 20;

void check_term(const Monomial& monomial, const Rational& coefficient, const Location& where) {
    constexpr unsigned most_bits = most_digits * 10 / 3;
    if (msb(abs(numerator(coefficient))) > most_bits || msb(denominator(coefficient)) > most_bits)
        throw SourceError(where, fmt::format("a number has at most {} digits", most_digits));
    if (monomial.size() > most_factors)
        throw SourceError(where, fmt::format("a term has at most {} different factors", most_factors));
    for (const auto& [name, power] : monomial) {
        if (std::abs(power) > highest_power)
            throw SourceError(where, fmt::format("the power of {} is at most {}", name, highest_power));
    }
}

Polynomial checked(Polynomial polynomial, const Location& where) {
    for (const auto& [monomial, coefficient] : polynomial.terms) check_term(monomial, coefficient, where);
    return polynomial;
}

void check_size(const Polynomial& polynomial, const Location& where) {
    if (polynomial.terms.size() > most_terms)
        throw SourceError(where,
                          fmt::format("an expression has at most {} terms once it is multiplied out", most_terms));
}

}  // namespace

Rational Algebra::number(const std::string& text, const Location& where) {
    const std::size_t mark = std::min(text.find_first_of("eE("), text.size());
    const std::string exponent = mark < text.size() && text[mark] != '(' ? text.substr(mark + 1) : "0";
    if (exponent.size() > 4 || std::abs(std::stoi(exponent)) > most_digits)
        throw SourceError(where, fmt::format("a number has at most {} digits", most_digits));
    boost::multiprecision::cpp_int digits = 0;
    for (const char c : text.substr(0, mark)) {
        if (c != '.') digits = 10 * digits + (c - '0');
    }
    const int places = static_cast<int>(mark - std::min(text.find('.'), mark - 1) - 1);
    return *checked(Polynomial(10).power(std::stoi(exponent) - places) * Rational(digits), where).number();
}

void Algebra::spend(std::size_t steps, const Location& where) {
    if (steps > steps_left_)
        throw SourceError(where, "this takes too many steps to multiply out; it has too many terms");
    steps_left_ -= steps;
}

void Algebra::add(Polynomial& sum, const Polynomial& more, const Location& where) {
    spend(more.terms.size(), where);
    check_size(sum += more, where);
    for (const auto& term : more.terms) {
        if (const auto found = sum.terms.find(term.first); found != sum.terms.end())
            check_term(found->first, found->second, where);
    }
}

Polynomial Algebra::product(const Polynomial& left, const Polynomial& right, const Location& where) {
    spend(left.terms.size() * right.terms.size(), where);
    Polynomial result;
    for (const auto& term : left.terms) {
        Polynomial factor;
        factor.terms.insert(term);
        Polynomial part = checked(factor * right, where);
        steps_left_ += part.terms.size();  // these are paid for
        add(result, part, where);
    }
    return result;
}

Polynomial Algebra::power(const Polynomial& base, int exponent, const Location& where) {
    if (base.is_zero() && exponent < 0) throw SourceError(where, "division by zero");
    if (base.terms.size() <= 1 && std::abs(exponent) <= 8) return checked(base.power(exponent), where);
    Polynomial factor = base, result = 1;
    if (exponent < 0) factor = base.terms.size() == 1 ? base.power(-1) : call("inverse", base, where);
    for (int i = 0; i < std::abs(exponent); ++i) result = product(result, factor, where);
    return result;
}

Polynomial Algebra::call(const std::string& function, const Polynomial& argument, const Location& where) {
    const std::optional<Rational> number = argument.number();
    spend(100, where);
    if (const auto root = function == "sqrt" && number ? Polynomial::root(*number) : std::nullopt) return *root;
    if (function == "zeta" && number != 2 && number != 3)
        throw SourceError(where, "a model has zeta(2) and zeta(3) only");
    for (const auto& [name, atom] : atoms_) {
        if (atom.function == function && atom.argument == argument) return Polynomial::variable(name);
    }
    if (atoms_.size() == most_atoms)
        throw SourceError(where, fmt::format("there are at most {} different functions and denominators", most_atoms));
    const std::string name = fmt::format("{}#{}", function, atoms_.size());
    atoms_.emplace(name, Atom{function, argument, variables_in(argument)});
    return Polynomial::variable(name);
}

Polynomial Algebra::expand(const syntax::Expression& expression) {
    using Type = syntax::Expression::Type;
    const Location& where = expression.where;
    const std::string& text = expression.text;
    Polynomial result = expression.type == Type::Product ? 1 : 0;
    switch (expression.type) {
        case Type::Integer:
        case Type::Decimal:
            return number(text, where);
        case Type::Pi:
            return Polynomial::variable("Pi");
        case Type::Variable:
            add(result, definitions.contains(text) ? definitions.at(text) : Polynomial::variable(text), where);
            return result;
        case Type::Sum:
            for (const syntax::Expression& operand : expression.operands) add(result, expand(operand), where);
            return result;
        case Type::Product:
            for (const syntax::Expression& operand : expression.operands)
                result = product(result, expand(operand), where);
            return result;
        case Type::Negation:
            return product(-1, expand(expression.operands[0]), where);
        case Type::Power:
            return power(expand(expression.operands[0]), expression.exponent, where);
        default:
            break;
    }
    if (text != "beta") return call(text, expand(expression.operands[0]), where);
    const std::string name = "beta(" + expression.operands[0].text + ")";
    if (expression.operands[0].type == Type::Variable && definitions.contains(name)) return definitions.at(name);
    throw SourceError(where,
                      "beta(x) takes the name of a running parameter, and stands in the conditions of solve only");
}

std::set<std::string> Algebra::variables_in(const std::string& name) const {
    if (constant_named(name)) return {};
    return is_atom(name) ? atoms_.at(name).variables : std::set{name};
}

std::set<std::string> Algebra::variables_in(const Polynomial& polynomial) const {
    std::set<std::string> names, variables;
    for (const auto& term : polynomial.terms) {
        for (const auto& factor : term.first) names.insert(factor.first);
    }
    for (const std::string& name : names) variables.merge(variables_in(name));
    return variables;
}

Formula Algebra::compiled(const Polynomial& polynomial, Sheet& sheet) const {
    Formula formula;
    for (const auto& [monomial, coefficient] : polynomial.terms) {
        Formula::Term term{real_of(coefficient)};
        for (const auto& [name, power] : monomial) {
            if (const std::optional<Real> constant = constant_named(name)) {
                term.coefficient *= std::pow(*constant, power);
                continue;
            }
            if (is_atom(name) && std::ranges::count(sheet.names, name) == 0) {
                Formula argument = compiled(atoms_.at(name).argument, sheet);
                sheet.steps.push_back({sheet.slot_of(name), atoms_.at(name).function, std::move(argument)});
            }
            term.factors.emplace_back(sheet.slot_of(name), power);
        }
        formula.terms.push_back(std::move(term));
    }
    return formula;
}

}  // namespace matchrun::model
