#include "convert/expansion.hpp"

#include <algorithm>
#include <limits>

#include "convert/expander.hpp"
#include "convert/tree_builder.hpp"

namespace mrgen::convert {
namespace {

using GiNaC::ex;
using GiNaC::numeric;
using Type = Expression::Type;

/// A term is a product of functions, tags and couplings. Constants and masses belong to its coefficient.
std::map<Monomial, CanonicalForm> by_term(const CanonicalForm& form, const Expander& expander,
                                          const std::set<std::string>& masses) {
    std::map<Monomial, CanonicalForm> terms;
    for (const auto& [below, above] : form) {
        for (const auto& [monomial, number] : above) {
            Monomial outer;
            Monomial inner;
            for (const auto& factor : monomial) {
                (masses.contains(factor.first) || expander.is_constant(factor.first) ? inner : outer).insert(factor);
            }
            terms[outer][below].emplace(inner, number);
        }
    }
    return terms;
}

/// The squared masses of a threshold correction, and any other variable that stands in a denominator's sum.
void add_masses(const Query& query, const CanonicalForm& form, std::set<std::string>& masses) {
    if (query.library.variables(query.label).contains("Q2"))
        masses.insert({"w", "z", "h", "t", "b", "tau", "m2", "Q2"});
    for (const auto& fraction : form) {
        for (const auto& factor : fraction.first) {
            for (const auto& term : factor.first) {
                for (const auto& symbol : term.first) masses.insert(symbol.first);
            }
        }
    }
}

/// One fraction, or none for zero. Dividing by the known factors is far quicker than GiNaC's normal().
CanonicalForm combined(const CanonicalForm& form, Expander& expander) {
    if (form.empty() || (form.size() == 1 && form.begin()->first.empty())) return form;
    const auto as_ex = [&](const Polynomial& polynomial) { return expander.from_form({{{}, polynomial}}); };
    Denominator common;
    for (const auto& fraction : form) {
        for (const auto& [factor, power] : fraction.first) common[factor] = std::max(common[factor], power);
    }
    GiNaC::exvector terms;
    for (const auto& [below, above] : form) {
        terms.push_back(as_ex(above));
        for (const auto& [factor, power] : common) {
            terms.back() *= pow(as_ex(factor), power - (below.contains(factor) ? below.at(factor) : 0));
        }
    }
    const CanonicalForm sum = canonical_form(ex(GiNaC::add(terms)).expand());
    if (sum.empty()) return {};
    const Monomial monomial = common_monomial(sum.begin()->second);
    ex numerator = as_ex(scaled(sum.begin()->second, 1, inverse(monomial)));
    for (auto& [factor, power] : common) {
        for (ex quotient; power > 0 && divide(numerator, as_ex(factor), quotient); --power)
            numerator = quotient.expand();
    }
    std::erase_if(common, [](const auto& factor) { return factor.second == 0; });
    return {{common, scaled(canonical_form(numerator).begin()->second, 1, monomial)}};
}

double relative_distance(const ex& a, const ex& b) {
    if (!GiNaC::is_a<numeric>(a) || !GiNaC::is_a<numeric>(b)) return std::numeric_limits<double>::infinity();
    const numeric& x = GiNaC::ex_to<numeric>(a);
    const numeric& y = GiNaC::ex_to<numeric>(b);
    return x == y ? 0 : (abs(x - y) / std::max(abs(x), abs(y))).to_double();
}

}  // namespace

std::set<std::string> variables_in(const Expression& expression) {
    std::set<std::string> names;
    walk(expression, [&](const Expression& part) {
        if (part.type == Type::Variable) names.insert(part.text);
        if (part.type == Type::Integral) names.insert("Q2");
    });
    return names;
}

Expression expanded(const Query& query) {
    Expander expander(false);
    const CanonicalForm form = canonical_form(expander.expand(query));
    std::set<std::string> masses;
    add_masses(query, form, masses);
    std::map<Monomial, CanonicalForm> terms = by_term(form, expander, masses);
    for (auto& term : terms) term.second = combined(term.second, expander);
    return TreeBuilder().sum(terms);
}

Comparison compare(const Query& ours, const Query& theirs) {
    Expander expander(true);
    const ex first = expander.expand(ours);
    const ex second = expander.expand(theirs);
    const CanonicalForm our_form = canonical_form(expander.without_logarithms_of_masses(first));
    const CanonicalForm their_form = canonical_form(expander.without_logarithms_of_masses(second));
    std::set<std::string> masses;
    add_masses(ours, our_form, masses);
    add_masses(theirs, their_form, masses);
    auto our_terms = by_term(our_form, expander, masses);
    auto their_terms = by_term(their_form, expander, masses);
    for (const auto& term : their_terms) our_terms.try_emplace(term.first);

    Comparison comparison{static_cast<int>(our_terms.size()), {}};
    TreeBuilder tree;
    for (const auto& [term, form] : our_terms) {
        if (form == their_terms[term]) continue;
        const ex a = expander.from_form(form);
        const ex b = expander.from_form(their_terms[term]);
        const CanonicalForm excess = combined(canonical_form(b - a), expander);
        if (excess.empty()) continue;
        comparison.differences.push_back({tree.product(term), tree.sum(combined(form, expander)),
                                          tree.sum(combined(their_terms[term], expander)), tree.sum(excess),
                                          relative_distance(expander.approximately(a), expander.approximately(b))});
    }
    return comparison;
}

}  // namespace mrgen::convert
