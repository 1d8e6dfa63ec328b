#include "convert/expander.hpp"

#include <algorithm>

#include "convert/tree_builder.hpp"
#include "vacuum/names.hpp"

namespace mrgen::convert {
namespace {

using GiNaC::ex;
using GiNaC::numeric;
using Type = Expression::Type;

constexpr const char* query_name = "mrgen.query";

std::string call_text(const std::string& name, const std::vector<std::string>& arguments, const std::string& s = "") {
    std::string text = name + "(";
    for (const std::string& argument : arguments) text += argument + ",";
    text.pop_back();
    return text + (s.empty() ? "" : ";" + s) + ")";
}

/// The graph of a formula that asks the query, and of all that it needs.
Graph graph_of(const Query& query) {
    std::vector<Formula> needed;
    std::set<std::string> seen;
    for (std::vector pending{query.label}; !pending.empty();) {
        const std::string label = pending.back();
        pending.pop_back();
        if (!seen.insert(label).second) continue;
        for (const auto& [variant, definition] : query.library.formulas().at(label)) {
            needed.push_back(definition.formula);
            needed.back().requirements.clear();
            walk(definition.formula.value, [&](const Expression& part) {
                if (part.type == Type::Reference) pending.push_back(formula_label(part.text, part.order));
            });
        }
    }
    const Formula& asked = needed.front();
    std::set<std::string> variables = query.library.variables(query.label);
    Formula question{.where = asked.where, .name = query_name, .order = {1}};
    question.value = {.type = Type::Reference, .where = asked.where, .text = asked.name, .order = asked.order};
    for (const auto& [name, value] : query.at) {
        if (!query.library.variables(query.label).contains(name)) continue;
        question.value.replaced.push_back(name);
        question.value.operands.push_back(value);
        variables.merge(variables_in(value));
    }
    question.variables.assign(variables.begin(), variables.end());
    needed.push_back(question);
    return build_graph(Library({{0, "query.formula", needed}}));
}

/// The first in the alphabet of the orders of the masses that give the same integral (hep-ph/0307101).
std::vector<std::string> least_order(const std::string& name, std::vector<std::string> m) {
    if (const auto kind = matchrun::vacuum::kind_named(name)) return matchrun::vacuum::least_order(*kind, m);
    if (name == "M") {
        using Masses = std::vector<std::string>;
        return std::min({m, Masses{m[1], m[0], m[3], m[2], m[4]}, Masses{m[2], m[3], m[0], m[1], m[4]},
                         Masses{m[3], m[2], m[1], m[0], m[4]}});
    }
    const int fixed = name == "T" || name == "Tbar" ? 1 : (name == "U" || name == "V" ? 2 : 0);
    std::sort(m.begin() + fixed, m.end());
    return m;
}

Monomial prime_factors(const numeric& fraction) {
    Monomial factors;
    for (const int sign : {1, -1}) {
        numeric n = sign > 0 ? fraction.numer() : fraction.denom();
        for (int p = 2; p < 10'000 && n > 1; ++p) {
            for (; irem(n, p).is_zero(); n = iquo(n, p)) factors[std::to_string(p)] += sign;
        }
        if (n > 1) factors[text_of(n)] += sign;
    }
    return factors;
}

}  // namespace

void check(const Query& query) { graph_of(query); }

ex Expander::expand(const Query& query) {
    graph_ = graph_of(query);
    variants_ = query.variants;
    values_.clear();
    const ex value = coefficient(node(formula_label(query_name, {1})), query.powers);
    return query.degree ? of_degree(value, *query.degree) : value;
}

ex Expander::without_logarithms_of_masses(const ex& value) {
    GiNaC::exmap replacements;
    for (const auto& [name, tadpole] : std::map(symbols_)) {
        if (!name.starts_with("A(")) continue;
        const std::string mass = name.substr(2, name.size() - 3);
        replacements[symbol(call_text("log", {mass}))] = tadpole / symbol(mass) + 1 + symbol("log(Q2)");
    }
    return value.subs(replacements, GiNaC::subs_options::no_pattern);
}

ex Expander::from_form(const CanonicalForm& form) {
    return from_form(form, [&](const std::string& name, int power) { return pow(symbol(name), power); });
}

ex Expander::approximately(const ex& value) const {
    GiNaC::exmap numbers;
    for (const auto& [name, number] : constants_) numbers[symbols_.at(name)] = number;
    return value.subs(numbers, GiNaC::subs_options::no_pattern).evalf();
}

ex Expander::from_form(const CanonicalForm& form, const Factor& factor) {
    const auto from_polynomial = [&](const Polynomial& polynomial) -> ex {
        GiNaC::exvector terms;
        for (const auto& [monomial, number] : polynomial) {
            GiNaC::exvector factors{number};
            for (const auto& [name, power] : monomial) factors.push_back(factor(name, power));
            terms.emplace_back(GiNaC::mul(factors));
        }
        return GiNaC::add(terms);
    };
    GiNaC::exvector fractions;
    for (const auto& [below, above] : form) {
        fractions.push_back(from_polynomial(above));
        for (const auto& [polynomial, power] : below) fractions.back() /= pow(from_polynomial(polynomial), power);
    }
    return GiNaC::add(fractions);
}

ex Expander::coefficient(const ex& value, const std::map<std::string, int>& powers) {
    ex reduced = from_form(canonical_form(value), [&](const std::string& name, int power) {
        if (!radicands_.contains(name)) return ex(pow(symbol(name), power));
        const int odd = std::abs(power % 2);
        return pow(radicands_.at(name), (power - odd) / 2) * pow(symbol(name), odd);
    });
    if (powers.empty()) return reduced;
    CanonicalForm kept;
    for (const auto& [below, above] : canonical_form(reduced)) {
        for (const auto& [name, power] : powers) {
            for (const auto& factor : below) {
                if (!from_form({{{}, factor.first}}).has(symbol(name))) continue;
                throw std::invalid_argument(
                    "the expression is no polynomial in the variable whose coefficient is wanted");
            }
        }
        for (const auto& term : above) {
            Monomial rest = term.first;
            const auto matches = [&](const auto& wanted) {
                const auto found = rest.extract(wanted.first);
                return (found ? found.mapped() : 0) == wanted.second;
            };
            if (std::ranges::all_of(powers, matches)) kept[below].emplace(rest, term.second);
        }
    }
    return from_form(kept);
}

ex Expander::of_degree(const ex& value, const Degree& degree) {
    const auto check_free = [&](const std::string& name) {
        for (const std::string& variable : variables_in(parsed(name))) {
            if (!degree.couplings.contains(variable)) continue;
            throw std::invalid_argument("--degree needs a polynomial in the couplings, but " + variable +
                                        " stands in a denominator, a root or a function");
        }
    };
    CanonicalForm kept;
    std::set<std::string> others;
    for (const auto& [below, above] : canonical_form(value)) {
        for (const auto& factor : below) check_free(to_text({{{}, factor.first}}));
        for (const auto& term : above) {
            int total = 0;
            for (const auto& [name, power] : term.first) {
                if (degree.couplings.contains(name)) {
                    total += power;
                } else if (others.insert(name).second) {
                    check_free(name);
                }
            }
            if (total == degree.total) kept[below].insert(term);
        }
    }
    return from_form(kept);
}

ex Expander::constant(const std::string& name, const ex& value) {
    constants_.emplace(name, value.evalf());
    return symbol(name);
}

ex Expander::leaf(const std::string& name) {
    if (!graph_.constants.contains(name)) return symbol(name);
    const auto [known, fresh] = values_.try_emplace(name);
    if (!fresh) return known->second;
    const std::string function_name = name.substr(0, name.find('('));
    if (function_name == "Pi" || function_name == "Li")
        return known->second = constant(name, graph_.constants.at(name));
    const numeric x(name.substr(function_name.size() + 1, name.size() - function_name.size() - 2).c_str());
    if (function_name != "zeta") return known->second = function(function_name, x);
    if (x.is_odd()) return known->second = constant(name, graph_.constants.at(name));
    return known->second = ex(GiNaC::zeta(ex(x))).subs(GiNaC::Pi == constant("Pi", GiNaC::Pi));
}

ex Expander::function(const std::string& name, const ex& argument) {
    const CanonicalForm form = canonical_form(argument);
    const bool is_single = form.size() == 1 && form.begin()->first.empty() && form.begin()->second.size() == 1;
    if (name == "Li2" || !is_single) return plain_function(name, to_text(form), argument);
    const auto& [monomial, number] = *form.begin()->second.begin();
    if (!number.is_positive() || (!splits_ && !monomial.empty())) return plain_function(name, to_text(form), argument);
    ex result = name == "log" ? 0 : 1;
    for (const auto& [factor, power] : monomial* prime_factors(number)) {
        const bool is_number = factor[0] <= '9';
        const ex part = name == "log" && radicands_.contains(factor)
                            ? function(name, radicands_.at(factor)) / 2
                            : plain_function(name, factor, is_number ? ex(numeric(factor.c_str())) : symbol(factor));
        result = name == "log" ? result + power * part : result * pow(part, power);
    }
    return result;
}

ex Expander::plain_function(const std::string& name, const std::string& text, const ex& argument) {
    const std::string call = call_text(name, {text});
    if (name == "sqrt") radicands_.emplace(call, argument);
    if (!GiNaC::is_a<numeric>(argument) || name == "Li2") return symbol(call);
    return constant(call, name == "log" ? ex(GiNaC::log(argument)) : GiNaC::sqrt(argument));
}

ex Expander::node(const std::string& name) {
    if (const auto known = values_.find(name); known != values_.end()) return known->second;
    const Node& content = graph_.nodes.at(name);
    if (const auto* call = std::get_if<FunctionNode>(&content)) {
        return values_[name] = function(call->name, coefficient(node(call->argument), {}));
    }
    GiNaC::exvector terms;
    for (const Term& term : kernel(name).terms) {
        for (const auto& [integrals, factor] : complex_parts(term)) {
            // The real part of a product of complex integrals is one symbol.
            terms.push_back(integrals.empty() ? factor
                                              : factor * symbol(call_text("Re", {to_text({{{}, {{integrals, 1}}}})})));
        }
    }
    return values_[name] = GiNaC::add(terms);
}

const KernelNode& Expander::kernel(const std::string& name) const {
    const auto* choice = std::get_if<ChoiceNode>(&graph_.nodes.at(name));
    if (choice == nullptr) return std::get<KernelNode>(graph_.nodes.at(name));
    const auto chosen =
        std::ranges::find_if(*choice, [&](const auto& entry) { return variants_.contains(entry.first); });
    return kernel((chosen == choice->end() ? choice->begin() : chosen)->second);
}

Expander::Parts Expander::complex_parts(const std::string& input) {
    if (const auto* integral = std::get_if<IntegralNode>(&graph_.nodes.at(input))) {
        const std::vector<std::string> masses = least_order(integral->name, integral->masses);
        if (!takes_momentum(integral->name)) return {{{}, symbol(call_text(integral->name, masses))}};
        return {{{{call_text(integral->name, masses, integral->s), 1}}, 1}};
    }
    const auto* call = std::get_if<FunctionNode>(&graph_.nodes.at(input));
    if (call == nullptr || call->name != "complex") return {{{}, node(input)}};
    Parts all;
    for (const Term& term : kernel(call->argument).terms)
        std::ranges::copy(complex_parts(term), std::back_inserter(all));
    return all;
}

Expander::Parts Expander::complex_parts(const Term& term) {
    Parts product{{{}, from_form({{term.denominator, term.numerator}}, [&](const std::string& name, int power) {
                       return pow(leaf(name), power);
                   })}};
    for (const auto& [name, power] : term.inputs) {
        const Parts factor = complex_parts(name);
        for (int n = 0; n < power; ++n) {
            std::map<Monomial, GiNaC::exvector> sums;
            for (const auto& [left, x] : product) {
                for (const auto& [right, y] : factor) sums[left * right].push_back(x * y);
            }
            product.clear();
            for (const auto& [integrals, sum] : sums) product.emplace_back(integrals, GiNaC::add(sum));
        }
    }
    return product;
}

}  // namespace mrgen::convert
