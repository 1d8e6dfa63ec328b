#include "algebra/symbols.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "algebra/canonical.hpp"
#include "algebra/integral_rules.hpp"
#include "parse/syntax.hpp"

namespace mrgen {
namespace {

using GiNaC::ex;
using GiNaC::ex_to;
using GiNaC::is_a;
using GiNaC::numeric;

constexpr long constant_digits = 80;
constexpr std::size_t characters_per_step = 8;

bool is_integer_in(const ex& value, int low, int high) {
    return is_a<numeric>(value) && ex_to<numeric>(value).is_integer() && ex_to<numeric>(value) >= low &&
           ex_to<numeric>(value) <= high;
}

}  // namespace

std::set<std::string> symbols_in(const ex& expression) {
    std::set<std::string> names;
    for (auto part = expression.preorder_begin(); part != expression.preorder_end(); ++part) {
        if (is_a<GiNaC::symbol>(*part)) names.insert(ex_to<GiNaC::symbol>(*part).get_name());
    }
    return names;
}

std::string SymbolTable::text_of(const ex& expression) { return to_text(canonical_form(expression, effort)); }

std::string SymbolTable::text_of(const std::vector<ex>& expressions) {
    std::vector<std::string> parts;
    parts.reserve(expressions.size());
    for (const ex& expression : expressions) parts.push_back(text_of(expression));
    return fmt::format("{}", fmt::join(parts, ","));
}

std::string SymbolTable::text_of(const Reference& reference) {
    std::string text = reference.label + (reference.default_only ? "@" : "");
    for (const Operation& operation : reference.operations) {
        if (const auto* name = std::get_if<std::string>(&operation)) {
            text = fmt::format("D({},{})", text, *name);
            continue;
        }
        std::vector<std::string> parts;
        for (const auto& [name, value] : std::get<Substitution>(operation)) {
            parts.push_back(fmt::format("{}={}", name, text_of(value)));
        }
        text += fmt::format("({})", fmt::join(parts, ","));
    }
    return reference.is_complex ? "complex(" + text + ")" : text;
}

/// For one pass over the expression. GiNaC shares equal parts, so it can be far longer than the memory that it takes.
void SymbolTable::charge(const ex& expression) {
    effort.spend(1);
    for (const ex& part : expression) charge(part);
}

ex SymbolTable::intern(const std::string& name, Meaning meaning) {
    effort.spend(1 + name.size() / characters_per_step);
    const auto known = entries_.find(name);
    if (known != entries_.end()) return known->second.symbol;
    return entries_.emplace(name, Entry{GiNaC::symbol(name), std::move(meaning)}).first->second.symbol;
}

ex SymbolTable::constant(const std::string& name, const ex& exact) {
    if (entries_.contains(name)) return entries_.at(name).symbol;
    GiNaC::Digits = constant_digits;
    return intern(name, Constant{ex_to<numeric>(exact.evalf())});
}

ex SymbolTable::variable(const std::string& name) { return intern(name, Variable{}); }

ex SymbolTable::pi() { return constant("Pi", GiNaC::Pi); }

ex SymbolTable::function(const std::string& name, const std::vector<ex>& arguments) {
    const std::string text = fmt::format("{}({})", name, text_of(arguments));
    const ex& x = arguments.back();
    if (name == "zeta") {
        if (!is_integer_in(x, 2, 100)) throw std::domain_error(text + ": zeta takes an integer from 2 to 100");
        return constant(text, GiNaC::zeta(x));
    }
    if (name == "Li") {
        if (!is_integer_in(arguments[0], 1, 20) || !is_a<numeric>(x) || abs(ex_to<numeric>(x)) > numeric(1, 2)) {
            throw std::domain_error(text + ": Li(n, x) is a constant, with n from 1 to 20 and |x| <= 1/2");
        }
        return constant(text, GiNaC::Li(arguments[0], x));
    }
    if (name == "Li2" || !is_a<numeric>(x)) return intern(text, FunctionCall{name, x});
    if (name == "sqrt" && x.is_zero()) return 0;
    if (!ex_to<numeric>(x).is_positive()) throw std::domain_error(text + " is not a real number");
    return constant(text, name == "log" ? ex(GiNaC::log(x)) : GiNaC::sqrt(x));
}

ex SymbolTable::integral(IntegralCall call) {
    const auto text = [&] {
        return fmt::format("{}({}{})", call.name, text_of(call.masses),
                           takes_momentum(call.name) ? ";" + text_of(call.s) : "");
    };
    const auto is_plain = [&](const ex& argument) {
        return argument.is_zero() ||
               (is_a<GiNaC::symbol>(argument) && std::holds_alternative<Variable>(meaning(text_of(argument))));
    };
    if (!std::ranges::all_of(call.masses, is_plain) || !is_plain(call.s)) {
        throw std::domain_error(text() + ": each argument of an integral is a variable or 0");
    }
    if (call.name == "B" && text_of(call.masses[1]) < text_of(call.masses[0])) {
        std::swap(call.masses[0], call.masses[1]);
    }
    if (const std::optional<ex> simpler = reduce_integral(*this, call)) return *simpler;
    return intern(text(), call);
}

ex SymbolTable::reference(const Reference& reference) { return intern(text_of(reference), reference); }

void SymbolTable::collect_variables(const ex& expression, std::set<std::string>& names) const {
    for (const std::string& name : symbols_in(expression)) {
        const Meaning& symbol = meaning(name);
        if (std::holds_alternative<Variable>(symbol)) {
            names.insert(name);
        } else if (const auto* call = std::get_if<FunctionCall>(&symbol)) {
            collect_variables(call->argument, names);
        } else if (const auto* other = std::get_if<Reference>(&symbol)) {
            names.insert(other->variables.begin(), other->variables.end());
        } else if (std::holds_alternative<IntegralCall>(symbol)) {
            throw std::domain_error(name + " is complex, and cannot replace a variable");
        }
    }
}

ex SymbolTable::substitute(const ex& expression, const Substitution& substitution) {
    charge(expression);
    GiNaC::exmap replacements;
    for (const std::string& name : symbols_in(expression)) {
        replacements[entries_.at(name).symbol] = substitute_symbol(name, substitution);
    }
    try {
        const ex result = expression.subs(replacements, GiNaC::subs_options::no_pattern);
        charge(result);
        return result;
    } catch (const GiNaC::pole_error&) {
        throw std::domain_error("division by zero");
    }
}

ex SymbolTable::substitute_symbol(const std::string& name, const Substitution& substitution) {
    const Entry& entry = entries_.at(name);
    if (const auto* call = std::get_if<FunctionCall>(&entry.meaning)) {
        return function(call->name, {substitute(call->argument, substitution)});
    }
    if (const auto* call = std::get_if<IntegralCall>(&entry.meaning)) {
        if (substitution.contains("Q2")) throw std::domain_error("the scale Q2 of " + name + " cannot be replaced");
        IntegralCall moved{call->name, {}, substitute(call->s, substitution)};
        for (const ex& mass : call->masses) moved.masses.push_back(substitute(mass, substitution));
        return integral(moved);
    }
    if (const auto* other = std::get_if<Reference>(&entry.meaning)) {
        Reference moved = *other;
        Substitution relevant;
        for (const auto& [replaced, value] : substitution) {
            if (!value.is_equal(variable(replaced)) && moved.variables.erase(replaced) > 0) {
                relevant.emplace(replaced, value);
            }
        }
        for (const auto& replacement : relevant) collect_variables(replacement.second, moved.variables);
        if (!relevant.empty()) moved.operations.emplace_back(relevant);
        return reference(moved);
    }
    return substitution.contains(name) ? substitution.at(name) : entry.symbol;
}

ex SymbolTable::differentiate(const ex& expression, const std::string& name) {
    charge(expression);
    GiNaC::exvector terms;
    for (const std::string& symbol : symbols_in(expression)) {
        const ex inner = differentiate_symbol(symbol, name);
        if (!inner.is_zero()) terms.push_back(expression.diff(entries_.at(symbol).symbol) * inner);
    }
    const ex derivative = GiNaC::add(terms);
    charge(derivative);
    return derivative;
}

ex SymbolTable::differentiate_symbol(const std::string& name, const std::string& with_respect_to) {
    const Entry& entry = entries_.at(name);
    if (const auto* call = std::get_if<FunctionCall>(&entry.meaning)) {
        const ex& x = call->argument;
        const ex inner = differentiate(x, with_respect_to);
        if (inner.is_zero()) return 0;
        if (call->name == "log") return inner / x;
        if (call->name == "sqrt") return inner * entry.symbol / (2 * x);
        return -inner * function("log", {GiNaC::pow(1 - x, 2)}) / (2 * x);  // the real part of Li2
    }
    if (const auto* call = std::get_if<IntegralCall>(&entry.meaning)) {
        return differentiate_integral(*this, *call, with_respect_to);
    }
    if (const auto* other = std::get_if<Reference>(&entry.meaning)) {
        if (!other->variables.contains(with_respect_to)) return 0;
        Reference derived = *other;
        derived.operations.emplace_back(with_respect_to);
        return reference(derived);
    }
    return name == with_respect_to ? 1 : 0;
}

}  // namespace mrgen
