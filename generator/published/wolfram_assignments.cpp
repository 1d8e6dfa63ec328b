// =, :=, +=, x[[1]] = ..., Clear and the like.
#include <algorithm>

#include "published/wolfram_evaluator.hpp"

namespace mrgen::published::wolfram {
namespace {

using Result = std::optional<Term>;

Definitions& changeable(Evaluator& evaluator, const Term& symbol) {
    if (!symbol.is_symbol()) throw Refusal(symbol.where(), "nothing can be assigned to " + shown(symbol));
    const std::string& name = symbol.text();
    Definitions& known = evaluator.definitions(name);
    if (known.is_protected ||
        (!known.is_local && (is_builtin(name) || is_constant(name) || name == "C" || name == "O"))) {
        throw Refusal(symbol.where(),
                      name + " is protected, so the language would not assign it; say what it is with --map");
    }
    return known;
}

const Term& without_conditions(const Term& left) {
    return left.is_call("Condition", 2) || left.is_call("HoldPattern", 1) ? without_conditions(left[0]) : left;
}

/// The head and the arguments are evaluated, but no definition is applied to the whole.
Term evaluated_left_side(Evaluator& evaluator, const Term& left) {
    if (left.is_call("HoldPattern", 1)) return left[0];
    if (left.is_call("Condition", 2)) return left.with({evaluated_left_side(evaluator, left[0]), left[1]});
    if (!left.is_call()) throw Refusal(left.where(), "nothing can be assigned to " + shown(left) + " in this way");
    const Term head = left.head();
    const auto found = evaluator.symbols().find(head.text());
    const bool is_plain = head.is_symbol() && (found == evaluator.symbols().end() || !found->second.value);
    std::vector<Term> arguments;
    for (const Term& argument : left.arguments()) {
        for (const Term& part : evaluator.evaluate(argument).operands_of("Sequence"))
            arguments.push_back(of_known_shape(part));
    }
    return Term::call(is_plain ? head : evaluator.evaluate(head), std::move(arguments), left.where());
}

/// f[x_] and f[y_] are the same left side.
Term with_numbered_patterns(const Term& left) {
    std::map<std::string, int> numbers;
    std::ignore = left.find([&](const Term& part) {
        if (part.is_call("Pattern", 2)) numbers.emplace(part[0].text(), numbers.size());
        return false;
    });
    const std::function<Term(const Term&)> rename = [&](const Term& part) {
        if (!part.is_symbol() || !numbers.contains(part.text())) return part.map(rename);
        return Term::symbol(" " + std::to_string(numbers.at(part.text())), part.where());
    };
    return rename(left);
}

void define(Evaluator& evaluator, const Term& left, const Result& right) {
    const Term ready = evaluated_left_side(evaluator, left);
    Definitions& known = changeable(evaluator, without_conditions(ready).root());
    if (!ready.has_pattern()) {
        known.literal.erase(ready);
        if (right) known.literal.emplace(ready, *right);
        return;
    }
    const Term numbered = with_numbered_patterns(ready);
    evaluator.budget.spend(known.patterns.size() * ready.size(), left.where());
    const auto same = std::ranges::find_if(known.patterns, [&](const Rule& rule) {
        return rule.left.size() == ready.size() && with_numbered_patterns(rule.left) == numbered;
    });
    if (same == known.patterns.end()) {
        if (right) known.patterns.push_back({ready, *right});
    } else if (right) {
        *same = {ready, *right};
    } else {
        known.patterns.erase(same);
    }
}

Term with_part(const Term& list, std::span<const Term> indices, const Term& value) {
    if (indices.empty()) return value;
    if (!list.is_call("List"))
        throw Refusal(indices[0].where(), "a part is assigned in " + shown(list) + ", which is no list");
    std::vector<Term> elements = list.arguments();
    Term& element = elements[position_in(list, indices[0])];
    element = with_part(element, indices.subspan(1), value);
    return list.with(std::move(elements));
}

/// The stored list is changed as it is, without evaluating it again.
void assign_part(Evaluator& evaluator, const Term& left, const Term& value) {
    std::vector<Term> indices;
    Term whole = left;
    for (; whole.is_call("Part") && !whole.arguments().empty(); whole = Term(whole[0])) {
        indices.insert(indices.begin(), whole.arguments().begin() + 1, whole.arguments().end());
    }
    for (Term& index : indices) index = evaluator.evaluate(index);
    Definitions& known = changeable(evaluator, whole);
    if (!known.value) throw Refusal(left.where(), "a part of " + shown(whole) + " is assigned, but it has no value");
    evaluator.budget.spend(known.value->arguments().size(), left.where());
    known.value = with_part(known.value->checked(), indices, value);
}

Result set(Evaluator& evaluator, const Term& call) {
    if (is_cosmetic(call[0]) && !evaluator.effects(call[1]).any()) return null(call.where());
    Term value = evaluator.evaluate(call[1]);
    assign(evaluator, call[0], value);
    return value;
}

Result set_delayed(Evaluator& evaluator, const Term& call) {
    const bool is_scope = call[1].is_call("Module", 2) || call[1].is_call("Block", 2) || call[1].is_call("With", 2);
    if (is_scope && call[1][1].is_call("Condition")) return {};
    const auto [left, right] = with_condition_on_left(call[0], call[1]);
    assign(evaluator, left, right);
    return null(call.where());
}

/// x += y, and its kin.
Term update(Evaluator& evaluator, const Term& target, const char* operation, const Term& operand) {
    const Term old = evaluator.evaluate(target);
    if (old == target && !(target.is_symbol() && evaluator.is_mapped(target))) {
        throw Refusal(target.where(), shown(target) + " is changed before it has a value");
    }
    if (evaluator.effects(Term::call("List", target.arguments(), target.where())).any()) {
        throw Refusal(target.where(), "the indices of this target change something themselves");
    }
    Term value = evaluator.evaluate(Term::call(operation, {old, operand}, target.where()));
    assign(evaluator, target, value);
    return value;
}

Term constant(int value, const Term& near) { return Term::number(value, near.where()); }

template <int Step, bool ReturnsOld>
Result step(Evaluator& evaluator, const Term& call) {
    const Term old = evaluator.evaluate(call[0]);
    const Term value = update(evaluator, call[0], "Plus", constant(Step, call));
    return ReturnsOld ? old : value;
}

Result unset(Evaluator& evaluator, const Term& call) {
    if (call[0].is_call()) {
        define(evaluator, call[0], {});
    } else {
        changeable(evaluator, call[0]).value.reset();
    }
    return null(call.where());
}

/// Symbols, their names, or "Global`*".
std::vector<Term> named_symbols(Evaluator& evaluator, const std::vector<Term>& arguments) {
    std::vector<Term> symbols;
    for (const Term& argument : arguments) {
        const std::string& text = argument.text();
        const bool is_string = argument.kind() == Term::Kind::String;
        if (is_string && text == "Global`*") {
            evaluator.budget.spend(evaluator.symbols().size(), argument.where());
            for (const auto& [name, known] : evaluator.symbols()) {
                if (name.find('`') != std::string::npos || is_system_name(name) || known.is_protected) continue;
                symbols.push_back(Term::symbol(name, argument.where()));
            }
        } else if (argument.is_symbol()) {
            symbols.push_back(argument);
        } else if (is_string && !text.empty() && text.find_first_of("*@\\") == std::string::npos) {
            symbols.push_back(evaluator.contexts.resolve(Term::symbol(text, argument.where())));
        } else {
            throw Refusal(argument.where(), "which symbols " + shown(argument) + " stands for is not read");
        }
    }
    return symbols;
}

Result clear(Evaluator& evaluator, const Term& call) {
    for (const Term& symbol : named_symbols(evaluator, call.arguments())) {
        Definitions& known = changeable(evaluator, symbol);
        // Clear leaves the attributes, which a statement that was not run could have set.
        const bool stays_in_doubt = call.is_call("Clear") && known.value && known.value->kind() == Term::Kind::Refused;
        known = {.value = stays_in_doubt ? known.value : Result(),

                 .is_local = known.is_local};
    }
    return null(call.where());
}

Result protect(Evaluator& evaluator, const Term& call) {
    for (const Term& symbol : named_symbols(evaluator, call.arguments())) {
        if (!is_system_name(symbol.text())) evaluator.definitions(symbol.text()).is_protected = call.is_call("Protect");
    }
    return null(call.where());
}

Result set_attributes(Evaluator& evaluator, const Term& call) {
    for (const Term& attribute : call[1].operands_of("List")) {
        if (attribute.is_symbol("ReadProtected")) continue;
        if (!attribute.is_symbol("Protected")) return {};
        protect(evaluator, Term::call("Protect", call[0].operands_of("List"), call.where()));
    }
    return null(call.where());
}

}  // namespace

Rule with_condition_on_left(const Term& left, const Term& right) {
    if (!right.is_call("Condition", 2)) return {left, right};
    return with_condition_on_left(Term::call("Condition", {left, right[1]}, left.where()), right[0]);
}

void assign(Evaluator& evaluator, const Term& left, const Term& value) {
    if (is_cosmetic(left)) return;
    if (is_indirect(left) || left.is_opaque()) {
        throw Refusal(left.where(), "an assignment to " + shown(left) + " is not run");
    }
    if (left.is_call("Part")) return assign_part(evaluator, left, value);
    if (!left.is_call()) {
        Definitions& known = changeable(evaluator, left);
        known.value = value;
        known.not_run.clear();
    } else if (!left.is_call("List")) {
        define(evaluator, left, value);
    } else if (value.is_call("List", left.arguments().size())) {
        for (std::size_t i = 0; i < left.arguments().size(); ++i) assign(evaluator, left[i], value[i]);
    } else {
        throw Refusal(left.where(), "the two sides are not lists of one length");
    }
}

Builtins assignment_builtins() {
    constexpr auto code = Builtin::Takes::Code;
    const auto add = [](Evaluator& e, const Term& call) -> Result { return update(e, call[0], "Plus", call[1]); };
    const auto multiply = [](Evaluator& e, const Term& call) -> Result { return update(e, call[0], "Times", call[1]); };
    const auto subtract = [](Evaluator& e, const Term& call) -> Result {
        return update(e, call[0], "Plus", Term::call("Times", {constant(-1, call), call[1]}, call[1].where()));
    };
    const auto divide = [](Evaluator& e, const Term& call) -> Result {
        return update(e, call[0], "Times", Term::call("Power", {call[1], constant(-1, call)}, call[1].where()));
    };
    const auto append = [](Evaluator& e, const Term& call) -> Result { return update(e, call[0], "Append", call[1]); };
    const auto prepend = [](Evaluator& e, const Term& call) -> Result {
        return update(e, call[0], "Prepend", call[1]);
    };
    return {{"Set", {set, 2, 2, code}},
            {"SetDelayed", {set_delayed, 2, 2, code}},
            {"AddTo", {add, 2, 2, code}},
            {"SubtractFrom", {subtract, 2, 2, code}},
            {"TimesBy", {multiply, 2, 2, code}},
            {"DivideBy", {divide, 2, 2, code}},
            {"AppendTo", {append, 2, 2, code}},
            {"PrependTo", {prepend, 2, 2, code}},
            {"Increment", {step<1, true>, 1, 1, code}},
            {"Decrement", {step<-1, true>, 1, 1, code}},
            {"PreIncrement", {step<1, false>, 1, 1, code}},
            {"PreDecrement", {step<-1, false>, 1, 1, code}},
            {"Unset", {unset, 1, 1, code}},
            {"Clear", {clear, 0, many, code}},
            {"ClearAll", {clear, 0, many, code}},
            {"Remove", {clear, 0, many, code}},
            {"Protect", {protect, 0, many, code}},
            {"Unprotect", {protect, 0, many, code}},
            {"SetAttributes", {set_attributes, 2, 2, code}}};
}

}  // namespace mrgen::published::wolfram
