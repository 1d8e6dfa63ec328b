// Comparisons, logic and predicates.
#include <cln/real.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "published/wolfram_evaluator.hpp"

namespace mrgen::published::wolfram {
namespace {

using Result = std::optional<Term>;

struct Estimate {
    double value;
    double size;  ///< of the terms that may have cancelled in it
};

double zeta(int n) {
    constexpr int last = 100;
    double sum = std::pow(last, 1 - n) / (n - 1) - std::pow(last, -n) / 2 + n * std::pow(last, -n - 1) / 12;
    for (int k = last; k > 0; --k) sum += std::pow(k, -n);
    return sum;
}

/// Of a constant. Only a sum may be near zero, so that `size` bounds the rounding error.
std::optional<Estimate> estimate(const Term& term) {
    const auto exactly = [](double value) { return std::optional<Estimate>({value, std::abs(value)}); };
    if (term.is_number()) {
        const auto bits =
            cln::integer_length(cln::numerator(term.value())) + cln::integer_length(cln::denominator(term.value()));
        return bits < 1000 ? exactly(cln::double_approx(term.value())) : std::nullopt;
    }
    if (term.is_symbol("Pi")) return exactly(std::numbers::pi);
    if (term.is_call("Zeta", 1) && term[0].small_integer() > 1) return exactly(zeta(*term[0].small_integer()));
    std::vector<Estimate> parts;
    for (const Term& argument : term.arguments()) {
        const std::optional<Estimate> part = estimate(argument);
        if (!part) return {};
        parts.push_back(*part);
    }
    if (term.is_call("Plus") || term.is_call("Times")) {
        Estimate total = term.is_call("Plus") ? Estimate{0, 0} : Estimate{1, 1};
        for (const auto& [value, size] : parts) {
            total = term.is_call("Plus") ? Estimate{total.value + value, total.size + size}
                                         : Estimate{total.value * value, total.size * size};
        }
        return total;
    }
    if (std::ranges::any_of(parts, [](const Estimate& part) { return std::abs(part.value) < part.size / 10; }))
        return {};
    if (term.is_call("Power", 2)) return exactly(std::pow(parts[0].value, parts[1].value));
    if (!term.is_call("Log", 1)) return {};
    return {{std::log(parts[0].value), 1 + std::abs(std::log(parts[0].value))}};
}

bool has_variable(const Term& term) {
    return term.find([](const Term& part) { return part.is_symbol() && !is_system_name(part.text()); }).has_value();
}

bool is_truth(const Term& term) { return term.is_symbol("True") || term.is_symbol("False"); }

Result compare(Evaluator& evaluator, const Term& call) {
    const std::string& name = call.text();
    const auto answer = [&](int sign) {
        const bool is_strict = sign < 0 ? name.starts_with("Less") : name.starts_with("Greater");
        return truth(sign == 0 ? name.ends_with("Equal") : is_strict || name == "Unequal", call.where());
    };
    const bool is_equation = name == "Equal" || name == "Unequal";
    const Term& a = call[0];
    const Term& b = call[1];
    evaluator.budget.spend(call.size(), call.where());
    if (is_equation && a == b) return answer(0);
    const bool are_strings = a.kind() == Term::Kind::String && b.kind() == Term::Kind::String;
    if (is_equation && (are_strings || (is_truth(a) && is_truth(b)))) return answer(1);
    if (a.is_number() && b.is_number()) return answer(cln::compare(a.value(), b.value()));
    if (a.is_call("List") || b.is_call("List") || a == b) return {};
    if (has_variable(call)) return call;
    const std::optional<Estimate> x = estimate(a);
    const std::optional<Estimate> y = estimate(b);
    if (!x || !y || !(std::abs(x->value - y->value) > 1e-6 * (x->size + y->size))) return {};
    return answer(x->value < y->value ? -1 : 1);
}

/// And and Or stop at the first operand that settles them.
Result connect(Evaluator& evaluator, const Term& call) {
    const bool settles = call.is_call("Or");
    std::vector<Term> open;
    for (const Term& operand : call.arguments()) {
        Term value = evaluator.evaluate(operand);
        if (value == truth(settles, call.where())) return value;
        if (!is_truth(of_known_shape(value))) open.push_back(value);
    }
    if (open.empty()) return truth(!settles, call.where());
    return open.size() == 1 ? open[0] : call.with(std::move(open));
}

Result negate(Evaluator& /*evaluator*/, const Term& call) {
    return is_truth(call[0]) ? truth(call[0].is_symbol("False"), call.where()) : call;
}

Result same(Evaluator& /*evaluator*/, const Term& call) {
    if (call[0] != call[1]) of_known_shape(call);
    return truth((call[0] == call[1]) == call.is_call("SameQ"), call.where());
}

Result predicate(Evaluator& /*evaluator*/, const Term& call) {
    const Term x = of_known_shape(call[0]);
    const std::string& name = call.text();
    if (name == "TrueQ") return truth(x.is_symbol("True"), call.where());
    if (name == "ListQ") return truth(x.is_call("List"), call.where());
    if (!x.is_number() && x.find([](const Term& part) { return part.is_symbol("I"); })) return {};
    if (name == "NumberQ") return truth(x.is_number(), call.where());
    if (name == "NumericQ")
        return x.is_number() || estimate(x) ? truth(true, call.where())
                                            : (has_variable(x) ? truth(false, call.where()) : Result());
    const bool is_even = x.is_integer() && cln::evenp(cln::numerator(x.value()));
    return truth(x.is_integer() && (name == "IntegerQ" || is_even == (name == "EvenQ")), call.where());
}

Result search(Evaluator& evaluator, const Term& call) {
    of_known_shape(call);
    const bool is_free = call.is_call("FreeQ");
    const auto matches = [&](const Term& part) {
        std::vector<Term> rest;
        return evaluator.patterns.match(call[1], part, is_free ? &rest : nullptr).has_value();
    };
    if (is_free) return truth(!call[0].find(matches), call.where());
    return truth(call.is_call("MatchQ") ? matches(call[0]) : std::ranges::any_of(call[0].arguments(), matches),
                 call.where());
}

/// The versions of the language disagree on a call of a function that has other definitions.
Result has_value(Evaluator& evaluator, const Term& call) {
    if (evaluator.effects(call[0]).any()) return {};
    const Term root = call[0].root();
    const Term value = evaluator.evaluate(call[0]);
    if (evaluator.is_mapped(root) || !root.is_symbol() || is_system_name(root.text())) return {};
    if (value != call[0]) return value.root() == root ? Result() : truth(true, call.where());
    const auto found = evaluator.symbols().find(root.text());
    return found != evaluator.symbols().end() && found->second.has_rules() ? Result() : truth(false, call.where());
}

Result indicator(Evaluator& evaluator, const Term& call) {
    const Term test =
        call.is_call("Boole") ? call[0] : evaluator.evaluate(Term::call("Equal", call.arguments(), call.where()));
    return is_truth(test) ? Term::number(test.is_symbol("True") ? 1 : 0, call.where())
                          : Term::call(call.head(), call.arguments(), call.where(), true);
}

}  // namespace

Builtins test_builtins() {
    Builtins all{{"And", {connect, 0, many, Builtin::Takes::Code}},
                 {"Or", {connect, 0, many, Builtin::Takes::Code}},
                 {"Not", {negate, 1, 1}},
                 {"SameQ", {same, 2, 2}},
                 {"UnsameQ", {same, 2, 2}},
                 {"ValueQ", {has_value, 1, 1, Builtin::Takes::Code}},
                 {"Boole", {indicator, 1, 1}},
                 {"KroneckerDelta", {indicator, 2, 2}}};
    for (const char* name : {"Equal", "Unequal", "Less", "LessEqual", "Greater", "GreaterEqual"})
        all[name] = {compare, 2, 2};
    for (const char* name : {"TrueQ", "ListQ", "NumberQ", "NumericQ", "IntegerQ", "EvenQ", "OddQ"})
        all[name] = {predicate, 1, 1};
    for (const char* name : {"FreeQ", "MatchQ", "MemberQ"}) all[name] = {search, 2, 2};
    return all;
}

}  // namespace mrgen::published::wolfram
