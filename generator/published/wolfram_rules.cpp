// /. and //.
#include <algorithm>

#include "published/wolfram_evaluator.hpp"

namespace mrgen::published::wolfram {
namespace {

using Result = std::optional<Term>;

bool is_rule(const Term& term) { return term.is_call("Rule", 2) || term.is_call("RuleDelayed", 2); }

/// Whether it finds the same things however a sum or product is arranged.
bool ignores_arrangement(const Term& left) { return left.root().is_symbol() && !is_system_name(left.root().text()); }

class Replacement {
public:
    Replacement(Evaluator& evaluator, const Term& rules) : evaluator_(evaluator) {
        for (const Term& rule : rules.operands_of(rules.is_call("Association") ? "Association" : "List")) {
            if (!is_rule(rule)) throw Refusal(rule.where(), "expected a rule, found " + shown(of_known_shape(rule)));
            if (rule[0].is_symbol("Plus") || rule[0].is_symbol("Times")) {
                throw Refusal(rule.where(), "this rule depends on the order in which the language sorts terms");
            }
            if (const auto part = rule[0].find([](const Term& each) { return each.is_call(rearranged); }))
                of_known_shape(*part);
            rules_.push_back(with_condition_on_left(rule[0], rule[1]));
        }
    }

    Term apply(const Term& subject) {
        evaluator_.budget.spend(1 + rules_.size() / 16, subject.where());
        for (const auto& [left, right] : rules_) {
            if (subject.is_call(rearranged) && !ignores_arrangement(left)) of_known_shape(subject);
            if (left == subject && !left.has_pattern()) return right;
            if (!left.has_pattern() && !(subject.is_call() && left.is_call(subject.text()))) continue;
            std::vector<Term> rest;
            const std::optional<Bindings> bindings = evaluator_.patterns.match(left, subject, &rest);
            if (!bindings) continue;
            rest.push_back(evaluator_.patterns.substitute(right, *bindings));
            return rest.size() == 1 ? rest[0] : subject.with(std::move(rest));
        }
        if (!subject.is_call("Association")) return subject.map([&](const Term& part) { return apply(part); });
        return subject.map([&](const Term& entry) {
            return is_rule(entry) ? entry.with({entry[0], apply(entry[1])}) : entry;
        });
    }

private:
    Evaluator& evaluator_;
    std::vector<Rule> rules_;
};

Result replace(Evaluator& evaluator, const Term& call) {
    const Term& rules = call[1];
    const auto is_list = [](const Term& element) { return element.is_call("List"); };
    if (is_list(rules) && !rules.arguments().empty() && std::ranges::all_of(rules.arguments(), is_list)) {
        std::vector<Term> results;
        for (const Term& each : rules.arguments()) results.push_back(evaluator.evaluate(call.with({call[0], each})));
        return rules.with(std::move(results));
    }
    Replacement replacement(evaluator, rules);
    for (Term subject = call[0];;) {
        Term result = evaluator.evaluate(replacement.apply(subject));
        if (result == subject || call.is_call("ReplaceAll")) return result;
        subject = result;
    }
}

Result with_first_evaluated(Evaluator& evaluator, const Term& call) {
    return call.with({evaluator.evaluate(call[0]), call[1]});
}

}  // namespace

Builtins rule_builtins() {
    constexpr auto code = Builtin::Takes::Code;
    const auto rules = [](Evaluator&, const Term& call) -> Result { return call[0]; };
    const auto named = [](Evaluator& evaluator, const Term& call) -> Result {
        return call[0].is_symbol() ? call.with({call[0], evaluator.evaluate(call[1])}) : Result();
    };
    return {{"ReplaceAll", {replace, 2, 2}},
            {"ReplaceRepeated", {replace, 2, 2}},
            {"Dispatch", {rules, 1, 1}},
            {"Rule", {unchanged, 2, 2}},
            {"RuleDelayed", {with_first_evaluated, 2, 2, code}},
            {"PatternTest", {with_first_evaluated, 2, 2, code}},
            {"Pattern", {named, 2, 2, code}},
            {"Condition", {unchanged, 2, 2, code}},
            {"HoldPattern", {unchanged, 1, 1, code}},
            {"Blank", {unchanged, 0, 1}},
            {"BlankSequence", {unchanged, 0, 1}},
            {"BlankNullSequence", {unchanged, 0, 1}},
            {"Optional", {unchanged, 1, 2}},
            {"Alternatives", {unchanged, 0, many}}};
}

}  // namespace mrgen::published::wolfram
