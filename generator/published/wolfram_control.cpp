// Branches, loops, local variables, pure functions and packages.
#include <algorithm>
#include <list>

#include "published/wolfram_evaluator.hpp"

namespace mrgen::published::wolfram {
namespace {

using Result = std::optional<Term>;

bool decide(Evaluator& evaluator, const Term& test) {
    const Term value = evaluator.evaluate(test);
    if (value.is_symbol("True") || value.is_symbol("False")) return value.is_symbol("True");
    throw Refusal(test.where(), "this test is neither True nor False, but " + shown(of_known_shape(value)));
}

Result in_turn(Evaluator& evaluator, const Term& call) {
    Term last = null(call.where());
    for (const Term& step : call.arguments()) last = evaluator.evaluate(step);
    return last;
}

Result branch(Evaluator& evaluator, const Term& call) {
    const std::size_t chosen = decide(evaluator, call[0]) ? 1 : 2;
    return chosen < call.arguments().size() ? evaluator.evaluate(call[chosen]) : null(call.where());
}

Result which(Evaluator& evaluator, const Term& call) {
    if (call.arguments().size() % 2 != 0) return {};
    for (std::size_t i = 0; i < call.arguments().size(); i += 2) {
        if (decide(evaluator, call[i])) return evaluator.evaluate(call[i + 1]);
    }
    return null(call.where());
}

Result by_form(Evaluator& evaluator, const Term& call) {
    const Term subject = of_known_shape(evaluator.evaluate(call[0]));
    for (std::size_t i = 1; i + 1 < call.arguments().size(); i += 2) {
        const Term form = of_known_shape(evaluator.evaluate(call[i]));
        if (evaluator.patterns.match(form, subject)) return evaluator.evaluate(call[i + 1]);
    }
    return {};
}

/// Module, Block and With.
Result scope(Evaluator& evaluator, const Term& call) {
    const std::vector<Term> symbols = local_symbols(call);
    if (!call[0].is_call("List", symbols.size())) return {};
    std::vector<Result> values;
    for (const Term& local : call[0].arguments())
        values.push_back(local.is_symbol() ? Result() : evaluator.evaluate(local[1]));
    if (call.is_call("Block")) {
        std::list<LocalValue> locals;
        for (std::size_t i = 0; i < symbols.size(); ++i) locals.emplace_back(evaluator, symbols[i], values[i]);
        const Term result = evaluator.evaluate(call[1]);
        locals.clear();
        return evaluator.evaluate(result);
    }
    Bindings bindings;
    for (std::size_t i = 0; i < symbols.size(); ++i) {
        if (call.is_call("With") && !values[i]) return {};
        const Term value = call.is_call("With") ? *values[i] : evaluator.patterns.fresh_symbol(symbols[i]);
        if (call.is_call("Module")) evaluator.definitions(value.text()).value = values[i];
        if (!bindings.emplace(symbols[i].text(), value).second) return {};
    }
    return evaluator.evaluate(evaluator.patterns.substitute(call[1], bindings));
}

/// The values of {n}, {i, n}, {i, first, last, step} or {i, list}.
std::vector<Term> values_of(Evaluator& evaluator, const Term& iterator) {
    const std::vector<Term> parts = iterator.operands_of("List");
    if (parts.empty()) throw Refusal(iterator.where(), "this iterator is empty");
    const Term bounds = evaluator.evaluate(
        Term::call("List", {parts.begin() + (parts.size() > 1 ? 1 : 0), parts.end()}, iterator.where()));
    if (parts.size() == 2 && bounds.arguments().size() == 1 && bounds[0].is_call("List")) return bounds[0].arguments();
    if (!std::ranges::all_of(bounds.arguments(), &Term::is_number)) {
        throw Refusal(iterator.where(),
                      "the bounds of this iterator are no numbers, but " + shown(of_known_shape(bounds)));
    }
    return evaluator.evaluate(Term::call("Range", bounds.arguments(), iterator.where())).arguments();
}

/// Table, Sum, Product and Do, from the iterator at `index` inwards.
Term iterate(Evaluator& evaluator, const Term& call, std::size_t index) {
    if (index == call.arguments().size()) return evaluator.evaluate(call[0]);
    const Budget::Level level(evaluator.budget, call.where());
    const Term& iterator = call[index];
    std::vector<Term> results;
    for (const Term& value : values_of(evaluator, iterator)) {
        std::optional<LocalValue> variable;
        if (iterator.is_call("List") && iterator.arguments().size() > 1)
            variable.emplace(evaluator, iterator[0], value);
        const Term result = iterate(evaluator, call, index + 1);
        if (!call.is_call("Do")) results.push_back(result);
    }
    if (call.is_call("Do")) return null(call.where());
    const char* head = call.is_call("Table") ? "List" : (call.is_call("Sum") ? "Plus" : "Times");
    return evaluator.evaluate(Term::call(head, std::move(results), call.where()));
}

Result iteration(Evaluator& evaluator, const Term& call) {
    const auto is_list = [](const Term& iterator) {
        return iterator.is_call("List") && iterator.arguments().size() > 1;
    };
    const bool needs_variables = call.is_call("Sum") || call.is_call("Product");
    if (needs_variables && !std::all_of(call.arguments().begin() + 1, call.arguments().end(), is_list)) return {};
    try {
        return iterate(evaluator, call, 1);
    } catch (const Returned& returned) {
        return call.is_call("Do") ? Result(returned.value) : Result();
    }
}

/// While[test, body] and For[start, test, step, body].
Result loop(Evaluator& evaluator, const Term& call) {
    const std::size_t test = call.is_call("For") ? 1 : 0;
    if (test == 1) evaluator.evaluate(call[0]);
    while (decide(evaluator, call[test])) {
        for (std::size_t i = call.arguments().size() - 1; i > test; --i) evaluator.evaluate(call[i]);
    }
    return null(call.where());
}

Result only_for_effects(Evaluator& evaluator, const Term& call) {
    if (evaluator.effects(call).any()) in_turn(evaluator, call);
    return null(call.where());
}

Result begin(Evaluator& evaluator, const Term& call) {
    if (call.arguments().size() > 1 && !call[1].is_call("List", 0)) {
        throw Refusal(call[1].where(), "the packages " + shown(call[1]) + " are not loaded");
    }
    if (call[0].kind() != Term::Kind::String || !call[0].text().ends_with('`')) return {};
    evaluator.contexts.begin(call[0].text(), call.is_call("BeginPackage"));
    return null(call.where());
}

Result end(Evaluator& evaluator, const Term& call) {
    evaluator.contexts.end();
    return null(call.where());
}

Result first_argument(Evaluator& evaluator, const Term& call) { return evaluator.evaluate(call[0]); }

Term with_slots(const Term& body, const Term& function, const std::vector<Term>& arguments) {
    if (body.is_call("Function", 1)) return body;
    if (body.is_call("SlotSequence")) return Term::call("Sequence", arguments, body.where());
    if (!body.is_call("Slot", 1))
        return body.map([&](const Term& part) { return with_slots(part, function, arguments); });
    const int index = body[0].small_integer().value_or(-1);
    if (index < 0 || index > std::ssize(arguments)) throw Refusal(body.where(), "no argument fills this slot");
    return index == 0 ? function : arguments[index - 1];
}

}  // namespace

Term apply_function(Evaluator& evaluator, const Term& function, const std::vector<Term>& arguments) {
    evaluator.budget.spend(function.size(), function.where());
    const auto run = [&](const Term& body) {
        try {
            return evaluator.evaluate(body);
        } catch (const Returned&) {
            throw Refusal(function.where(), "Return within a pure function is not run");
        }
    };
    if (function.arguments().size() == 1) return run(with_slots(function[0], function, arguments));
    const std::vector<Term> parameters = function[0].operands_of("List");
    if (parameters.size() > arguments.size() ||
        !std::ranges::all_of(parameters, [](auto& x) { return x.is_symbol(); })) {
        throw Refusal(function.where(), "the arguments do not fit this function");
    }
    Bindings bindings;
    for (std::size_t i = 0; i < parameters.size(); ++i) bindings.emplace(parameters[i].text(), arguments[i]);
    return run(evaluator.patterns.substitute(function[1], bindings));
}

Builtins control_builtins() {
    constexpr auto code = Builtin::Takes::Code;
    const auto leave = [](Evaluator&, const Term& call) -> Result {
        throw Returned{call.arguments().empty() ? null(call.where()) : call[0]};
    };
    const auto stop = [](Evaluator&, const Term& call) -> Result { throw Stopped{call.where()}; };
    const auto get = [](Evaluator& evaluator, const Term& call) -> Result { return evaluator.load(call[0]); };
    return {{"CompoundExpression", {in_turn, 0, many, code}},
            {"If", {branch, 2, 3, code}},
            {"Which", {which, 2, many, code}},
            {"Switch", {by_form, 3, many, code}},
            {"Module", {scope, 2, 2, code}},
            {"Block", {scope, 2, 2, code}},
            {"With", {scope, 2, 2, code}},
            {"Table", {iteration, 2, many, code}},
            {"Sum", {iteration, 2, many, code}},
            {"Product", {iteration, 2, many, code}},
            {"Do", {iteration, 2, many, code}},
            {"While", {loop, 1, 2, code}},
            {"For", {loop, 3, 4, code}},
            {"Function", {unchanged, 1, 2, code}},
            {"Slot", {unchanged, 1, 1, code}},
            {"SlotSequence", {unchanged, 1, 1, code}},
            {"Return", {leave, 0, 1}},
            {"Abort", {stop, 0, 0}},
            {"Quit", {stop, 0, 1}},
            {"Exit", {stop, 0, 1}},
            {"Evaluate", {first_argument, 1, 1}},
            {"Identity", {first_argument, 1, 1}},
            {"Quiet", {first_argument, 1, 2, code}},
            {"Print", {only_for_effects, 0, many, code}},
            {"Message", {only_for_effects, 0, many, code}},
            {"On", {only_for_effects, 0, many, code}},
            {"Off", {only_for_effects, 0, many, code}},
            {"Begin", {begin, 1, 1}},
            {"BeginPackage", {begin, 1, 2}},
            {"End", {end, 0, 0}},
            {"EndPackage", {end, 0, 0}},
            {"Get", {get, 1, 1}}};
}

}  // namespace mrgen::published::wolfram
