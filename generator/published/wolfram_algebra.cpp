// Arithmetic, Expand and its kin, coefficients and derivatives.
#include <algorithm>

#include "published/lowering.hpp"
#include "published/wolfram_evaluator.hpp"

namespace mrgen::published::wolfram {
namespace {

using Result = std::optional<Term>;
using Terms = std::vector<Term>;

Term fraction(int above, int below, const Term& near) { return Term::number(cln::cl_RA(above) / below, near.where()); }

Result combine(Evaluator& evaluator, const Term& call) {
    const auto is_infinite = [](const Term& x) {
        return x.is_symbol("Infinity") || x.is_symbol("ComplexInfinity") || x.is_symbol("Indeterminate");
    };
    return std::ranges::any_of(call.arguments(), is_infinite) ? Result() : evaluator.arithmetic.combine(call);
}

/// Sqrt, Minus, Subtract, Divide and Rational.
Result spelt_out(Evaluator& evaluator, const Term& call) {
    Arithmetic& arithmetic = evaluator.arithmetic;
    if (call.is_call("Sqrt")) return arithmetic.power(call[0], fraction(1, 2, call));
    if (call.is_call("Divide") || call.is_call("Rational")) {
        return arithmetic.times({call[0], arithmetic.power(call[1], -1)}, call.where());
    }
    const Term negated = arithmetic.times({fraction(-1, 1, call), call.arguments().back()}, call.where());
    return call.is_call("Minus") ? negated : arithmetic.plus({call[0], negated}, call.where());
}

/// The values at which the language changes the shape by itself, where a rule could tell.
Result special_value(Evaluator& evaluator, const Term& call) {
    const Term& x = call.arguments().back();
    const Location& where = call.where();
    const auto logarithm = [&](const Term& argument) { return Term::call("Log", {argument}, where); };
    if (call.is_call("Log", 2))
        return evaluator.evaluate(Term::call("Divide", {logarithm(x), logarithm(call[0])}, where));
    if (call.is_call("Log") && x.is_symbol("E")) return fraction(1, 1, call);
    if (!x.is_number()) return call;
    if (call.is_call("Log") && cln::numerator(x.value()) == 1) {
        if (x.value() == 1) return fraction(0, 1, call);
        return evaluator.evaluate(Term::call("Minus", {logarithm(evaluator.arithmetic.power(x, -1))}, where));
    }
    if (call.is_call("PolyLog") && cln::zerop(x.value())) return x;
    if (call.is_call("PolyLog") && x.value() == 1) return evaluator.evaluate(Term::call("Zeta", {call[0]}, where));
    static const std::map<int, int> even_zeta_denominators{{2, 6}, {4, 90}, {6, 945}, {8, 9450}, {10, 93555}};
    const auto even = even_zeta_denominators.find(x.small_integer().value_or(0));
    if (!call.is_call("Zeta") || even == even_zeta_denominators.end()) return call;
    return evaluator.arithmetic.times(
        {fraction(1, even->second, call), evaluator.arithmetic.power(Term::symbol("Pi", where), x)}, where);
}

Result of_numbers(Evaluator& /*evaluator*/, const Term& call) {
    const Terms& x = call.arguments();
    if (!std::ranges::all_of(x, &Term::is_number)) return Term::call(call.head(), x, call.where(), true);
    if (call.is_call("Abs")) return Term::number(cln::abs(x[0].value()), call.where(), x[0].is_decimal());
    if (call.is_call("Max")) return std::ranges::max(x, {}, &Term::value);
    if (call.is_call("Min")) return std::ranges::min(x, {}, &Term::value);
    const int n = x[0].small_integer().value_or(-1);
    const int k = x.back().small_integer().value_or(-1);
    if (n < 0 || k < 0 || n > 1000) return {};
    return Term::number(call.is_call("Factorial") ? cln::factorial(n) : cln::binomial(n, k), call.where());
}

bool has_sides(const Term& term) {
    return term.is_call("List") || term.is_call("Rule") || term.is_call("Equal") || term.is_call("Association");
}

template <class Change>
Term on_each_side(const Term& term, const Change& change) {
    if (!has_sides(term)) return change(term);
    Terms sides;
    for (const Term& side : term.arguments()) sides.push_back(on_each_side(side, change));
    return term.with(std::move(sides));
}

Term as_rearranged(const Term& term) {
    if (!term.is_call() || term.is_call(rearranged)) return term;
    return Term::call(Term::symbol(rearranged, term.where()), {term}, term.where(), true);
}

bool is_rearrangement(const Term& function) {
    static const std::set<std::string> names{"Simplify", "FullSimplify", "Factor",      "Together",       "Cancel",
                                             "Apart",    "ExpandAll",    "FactorTerms", "FunctionExpand", "N",
                                             "Expand",   "Identity"};
    return function.is_symbol() && names.contains(function.text());
}

/// Simplify, Collect, N and the like keep the value.
Result rearrange(Evaluator& /*evaluator*/, const Term& call) {
    if (call.is_call("Collect", 3) && !is_rearrangement(call[2])) return {};
    return on_each_side(call[0], as_rearranged);
}

/// Only a polynomial has one expanded form, whatever its shape was.
bool is_polynomial(const Term& term) {
    if (term.is_call("Power", 2)) return term[0].is_symbol() && is_polynomial(term[0]) && term[1].is_integer();
    if (term.is_call("Plus") || term.is_call("Times")) return std::ranges::all_of(term.arguments(), is_polynomial);
    return term.is_number() || (term.is_symbol() && !is_constant(term.text()));
}

Result expand(Evaluator& evaluator, const Term& call) {
    return evaluator.evaluate(on_each_side(call[0], [&](const Term& side) {
        const Term plain = unwrapped(evaluator, side);
        const Term expanded = evaluator.arithmetic.expand(plain);
        return plain == side || is_polynomial(expanded) ? expanded : as_rearranged(expanded);
    }));
}

Result distribute(Evaluator& /*evaluator*/, const Term& call) {
    const auto is_sum = [](const Term& part) { return part.is_call("Plus"); };
    return std::ranges::any_of(of_known_shape(call[0]).arguments(), is_sum) ? Result() : call[0];
}

bool contains(const Term& term, const Term& part) {
    return term.find([&](const Term& each) { return each == part; }).has_value();
}

/// By the power of `variable`.
std::map<int, Terms> coefficients(Evaluator& evaluator, const Term& expression, const Term& variable) {
    const Term plain = of_known_shape(evaluator.evaluate(unwrapped(evaluator, expression)));
    if (variable.is_number() ||
        (of_known_shape(variable).is_call() && is_builtin(variable.text()) && !is_our_function(variable.text()))) {
        throw Refusal(variable.where(), shown(variable) + " is no variable");
    }
    std::map<int, Terms> result;
    for (const Term& term : evaluator.arithmetic.expand(plain).operands_of("Plus")) {
        evaluator.budget.spend(term.size(), term.where());
        int power = 0;
        Terms others;
        for (const Term& factor : term.operands_of("Times")) {
            const auto [base, exponent] = base_and_exponent(factor);
            if (base == variable && exponent.small_integer()) {
                power = *exponent.small_integer();
            } else if (contains(factor, variable)) {
                throw Refusal(factor.where(), "this is no polynomial in " + shown(variable));
            } else {
                others.push_back(factor);
            }
        }
        result[power].push_back(evaluator.arithmetic.times(others, term.where()));
    }
    return result;
}

Result coefficient(Evaluator& evaluator, const Term& call) {
    const auto [variable, exponent] = base_and_exponent(call[1]);
    const bool has_power = call.arguments().size() == 3;
    const std::optional<int> power = (has_power ? call[2] : exponent).small_integer();
    if (!power || (has_power && variable != call[1])) return {};
    return as_rearranged(evaluator.arithmetic.plus(coefficients(evaluator, call[0], variable)[*power], call.where()));
}

/// Normal[Series[polynomial, {x, 0, n}]], SeriesCoefficient, and Normal of an association.
Result truncate(Evaluator& evaluator, const Term& call) {
    if (call.is_call("Normal") && call[0].is_call("Association"))
        return Term::call("List", call[0].arguments(), call.where());
    if (call.is_call("Normal") && !call[0].is_call("Series", 2)) return of_known_shape(call[0]);
    const Term& series = call.is_call("Normal") ? call[0] : call;
    const Term& point = series[1];
    if (!point.is_call("List", 3) || point[1].small_integer() != 0 || !point[2].small_integer()) return {};
    const int order = *point[2].small_integer();
    Arithmetic& arithmetic = evaluator.arithmetic;
    bool is_below_leading_order = false;
    const Term result = on_each_side(series[0], [&](const Term& side) {
        std::map<int, Terms> all = coefficients(evaluator, side, point[0]);
        if (!call.is_call("Normal")) return as_rearranged(arithmetic.plus(all[order], call.where()));
        is_below_leading_order = is_below_leading_order || all.begin()->first > order;
        Terms kept;
        for (const auto& [power, terms] : all) {
            if (power > order) break;
            kept.push_back(arithmetic.times({arithmetic.plus(terms, call.where()), arithmetic.power(point[0], power)},
                                            call.where()));
        }
        return as_rearranged(arithmetic.plus(kept, call.where()));
    });
    // There, some versions of the language give the leading term, and others 0.
    return is_below_leading_order ? Result() : result;
}

Term derivative(Evaluator& evaluator, const Term& term, const Term& variable) {
    const Location& where = term.where();
    Arithmetic& arithmetic = evaluator.arithmetic;
    evaluator.budget.spend(term.size(), where);
    if (term == variable || !contains(term, variable)) return Term::number(term == variable ? 1 : 0, where);
    if (term.is_call("Plus") || term.is_call("Times")) {
        Terms terms;
        for (std::size_t i = 0; i < term.arguments().size(); ++i) {
            Terms factors = term.is_call("Times") ? term.arguments() : Terms{term[i]};
            factors[term.is_call("Times") ? i : 0] = derivative(evaluator, term[i], variable);
            terms.push_back(arithmetic.times(factors, where));
        }
        return arithmetic.plus(terms, where);
    }
    const bool is_power = term.is_call("Power", 2) && term[1].is_number();
    if (!is_power && !term.is_call("Log", 1))
        throw Refusal(where, "the derivative of " + shown(term) + " is not taken");
    const Term outer = is_power ? arithmetic.times({term[1], term}, where) : Term::number(1, where);
    return arithmetic.times({outer, arithmetic.power(term[0], -1), derivative(evaluator, term[0], variable)}, where);
}

Result differentiate(Evaluator& evaluator, const Term& call) {
    const bool is_repeated = call[1].is_call("List", 2);
    const Term& variable = is_repeated ? call[1][0] : call[1];
    const int count = is_repeated ? call[1][1].small_integer().value_or(-1) : 1;
    if (!variable.is_symbol() || count < 0) return {};
    return on_each_side(call[0], [&](const Term& side) {
        Term result = of_known_shape(evaluator.evaluate(unwrapped(evaluator, side)));
        for (int i = 0; i < count; ++i) result = derivative(evaluator, result, variable);
        return as_rearranged(result);
    });
}

}  // namespace

Builtins algebra_builtins() {
    constexpr auto each = Builtin::Takes::EachElement;
    Builtins all{{"Plus", {combine, 0, many, each}},
                 {"Times", {combine, 0, many, each}},
                 {"Power", {combine, 2, 2, each}},
                 {"Sqrt", {spelt_out, 1, 1, each}},
                 {"Minus", {spelt_out, 1, 1, each}},
                 {"Subtract", {spelt_out, 2, 2, each}},
                 {"Divide", {spelt_out, 2, 2, each}},
                 {"Rational", {spelt_out, 2, 2}},
                 {"Log", {special_value, 1, 2, each}},
                 {"Zeta", {special_value, 1, 1, each}},
                 {"PolyLog", {special_value, 2, 2, each}},
                 {"Abs", {of_numbers, 1, 1, each}},
                 {"Factorial", {of_numbers, 1, 1, each}},
                 {"Binomial", {of_numbers, 2, 2, each}},
                 {"Min", {of_numbers, 1, many}},
                 {"Max", {of_numbers, 1, many}},
                 {"Expand", {expand, 1, 1}},
                 {"Distribute", {distribute, 1, 1}},
                 {"Collect", {rearrange, 2, 3}},
                 {"N", {rearrange, 1, 2}},
                 {"Coefficient", {coefficient, 2, 3, each}},
                 {"Normal", {truncate, 1, 1}},
                 {"SeriesCoefficient", {truncate, 2, 2}},
                 {"D", {differentiate, 2, 2}}};
    for (const char* name : {"Simplify", "FullSimplify", "Factor", "Together", "Cancel", "Apart", "ExpandAll",
                             "FactorTerms", "FunctionExpand", rearranged}) {
        all[name] = {rearrange, 1, 1};
    }
    const auto real_part = [](Evaluator&, const Term& call) -> Result { return call[0].is_number() ? call[0] : call; };
    all["Re"] = {real_part, 1, 1, each};
    return all;
}

Term unwrapped(Evaluator& evaluator, const Term& term) {
    evaluator.budget.spend(1, term.where());
    if (term.is_call(rearranged, 1)) return unwrapped(evaluator, term[0]);
    if (!term.has_opaque()) return term;
    return evaluator.arithmetic.combine(term.map([&](const Term& part) { return unwrapped(evaluator, part); }));
}

}  // namespace mrgen::published::wolfram
