// Lists, associations and their parts.
#include <algorithm>

#include "published/wolfram_evaluator.hpp"

namespace mrgen::published::wolfram {
namespace {

using Result = std::optional<Term>;
using Terms = std::vector<Term>;

bool is_list(const Term& term) { return term.is_call("List"); }
bool is_orderless(const Term& term) { return term.is_call("Plus") || term.is_call("Times") || term.is_call(unordered); }

/// The arguments, in any order.
const Terms& operands(const Term& term) {
    if (term.is_call("Association")) throw Refusal(term.where(), "take the Values of this association first");
    if (!is_list(term) && !term.is_call(unordered)) of_known_shape(term);
    return term.arguments();
}

const Terms& elements(const Term& term) {
    if (is_orderless(term)) {
        throw Refusal(term.where(),
                      "the order in which the language keeps the terms of " + shown(term) + " is not known");
    }
    const bool has_sides = term.is_call("Rule") || term.is_call("RuleDelayed") || term.is_call("Equal");
    return has_sides ? term.arguments() : operands(term);
}

/// The positions of first ;; last ;; step.
Terms positions_of(const Term& span, const Term& list) {
    const bool to_end = span.arguments().size() < 2 || span[1].is_symbol("All");
    const int step = span.arguments().size() > 2 ? span[2].small_integer().value_or(0) : 1;
    if (step < 1 || span.arguments().empty()) throw Refusal(span.where(), "this span is not read");
    Terms positions;
    const std::size_t end = to_end ? list.arguments().size() : position_in(list, span[1]) + 1;
    for (std::size_t i = position_in(list, span[0]); i < end; i += step) {
        positions.push_back(Term::number(cln::cl_I(i + 1), span.where()));
    }
    return positions;
}

Term part_of(Evaluator& evaluator, const Term& term, std::span<const Term> indices) {
    if (indices.empty()) return term;
    const Budget::Level level(evaluator.budget, term.where());
    const Term& index = indices[0];
    const auto inner = [&](const Term& element) { return part_of(evaluator, element, indices.subspan(1)); };
    if (term.is_call("Association")) {
        if (index.is_number()) return inner(term[position_in(term, index)][1]);
        if (index.is_call("Key", 1)) return inner(look_up(term, index[0]));
        if (index.kind() == Term::Kind::String) return inner(look_up(term, index));
    }
    if (!term.is_call()) throw Refusal(index.where(), "a part is taken of " + shown(term) + ", which has none");
    const Terms& all = elements(term);
    if (!index.is_symbol("All") && !index.is_call("Span") && !is_list(index))
        return inner(all[position_in(term, index)]);
    Terms chosen;
    if (index.is_symbol("All")) {
        std::ranges::transform(all, std::back_inserter(chosen), inner);
    } else {
        for (const Term& each : is_list(index) ? index.arguments() : positions_of(index, term)) {
            chosen.push_back(inner(all[position_in(term, each)]));
        }
    }
    return term.with(std::move(chosen));
}

Result part(Evaluator& evaluator, const Term& call) {
    return evaluator.evaluate(part_of(evaluator, call[0], std::span(call.arguments()).subspan(1)));
}

template <int Index>
Result end_of(Evaluator& evaluator, const Term& call) {
    return part(evaluator, call.with({call[0], Term::number(Index, call.where())}));
}

/// Take, Drop, Rest and Most.
Result slice(Evaluator& /*evaluator*/, const Term& call) {
    const Terms& all = call[0].arguments();
    const std::optional<int> count =
        call.arguments().size() == 2 ? call[1].small_integer() : (call.is_call("Rest") ? 1 : -1);
    if (!is_list(call[0]) || !count || std::abs(*count) > std::ssize(all)) return {};
    const auto cut = *count >= 0 ? all.begin() + *count : all.end() + *count;
    return call[0].with((*count >= 0) == call.is_call("Take") ? Terms(all.begin(), cut) : Terms(cut, all.end()));
}

Result list(Evaluator& /*evaluator*/, const Term& call) {
    Terms kept = call.arguments();
    return std::erase_if(kept, [](const Term& element) { return element.is_symbol("Nothing"); }) > 0 ? call.with(kept)
                                                                                                     : call;
}

Result join(Evaluator& evaluator, const Term& call) {
    Terms lists = call.arguments();
    if (!call.is_call("Join")) lists[1] = Term::call("List", {call[1]}, call.where());
    if (call.is_call("Prepend")) std::swap(lists[0], lists[1]);
    if (!std::ranges::all_of(lists, is_list)) return {};
    Terms all;
    for (const Term& each : lists) all.insert(all.end(), each.arguments().begin(), each.arguments().end());
    return evaluator.evaluate(lists[0].with(std::move(all)));
}

void flatten_into(Terms& flat, const Term& list, int levels) {
    for (const Term& element : list.arguments()) {
        if (element.is_opaque() && !element.is_call(rearranged)) of_known_shape(element);
        is_list(element) && levels > 0 ? flatten_into(flat, element, levels - 1) : flat.push_back(element);
    }
}

Result flatten(Evaluator& evaluator, const Term& call) {
    const std::optional<int> levels = call.arguments().size() == 2 ? call[1].small_integer() : INT32_MAX;
    if (!is_list(call[0]) || !levels) return {};
    Terms flat;
    flatten_into(flat, call[0], *levels);
    return evaluator.evaluate(call[0].with(std::move(flat)));
}

Result range(Evaluator& evaluator, const Term& call) {
    const Terms& bounds = call.arguments();
    if (!std::ranges::all_of(bounds, &Term::is_number)) return {};
    const Term one = Term::number(1, call.where());
    const Term& first = bounds.size() > 1 ? bounds[0] : one;
    const Term& step = bounds.size() > 2 ? bounds[2] : one;
    if (cln::zerop(step.value())) return {};
    Terms values;
    const cln::cl_I last = cln::floor1((bounds[bounds.size() > 1 ? 1 : 0].value() - first.value()) / step.value());
    for (int i = 0; i <= last; ++i) {
        values.push_back(evaluator.arithmetic.plus(
            {first, evaluator.arithmetic.times({Term::number(i, call.where()), step}, call.where())}, call.where()));
    }
    return Term::call("List", std::move(values), call.where());
}

Result length(Evaluator& /*evaluator*/, const Term& call) {
    const Terms& all = call[0].is_call("Association") ? call[0].arguments() : operands(call[0]);
    return Term::number(cln::cl_I(all.size()), call.where());
}

Term applied(Evaluator& evaluator, const Term& head, const Term& subject) {
    if (!subject.is_call()) return subject;
    if (head.is_symbol("Plus") || head.is_symbol("Times")) return evaluator.call(head, operands(subject));
    if (head.is_symbol("List") && is_orderless(subject))
        return evaluator.call(Term::symbol(unordered, head.where()), operands(subject));
    return evaluator.call(head, elements(subject));
}

Result apply(Evaluator& evaluator, const Term& call) { return applied(evaluator, call[0], call[1]); }

/// Map and MapApply.
Result map(Evaluator& evaluator, const Term& call) {
    if (!call[1].is_call()) return call[1];
    Terms results;
    for (const Term& element : evaluator.effects(call[0]).any() ? elements(call[1]) : operands(call[1])) {
        results.push_back(call.is_call("Map") ? evaluator.call(call[0], {element})
                                              : applied(evaluator, call[0], element));
    }
    return evaluator.evaluate(call[1].with(std::move(results)));
}

Result select(Evaluator& evaluator, const Term& call) {
    if (!call[0].is_call()) return {};
    Terms kept;
    for (const Term& element : evaluator.effects(call[1]).any() ? elements(call[0]) : operands(call[0])) {
        if (evaluator.holds(Term::call(call[1], {element}, call.where()))) kept.push_back(element);
    }
    return evaluator.evaluate(call[0].with(std::move(kept)));
}

Result total(Evaluator& evaluator, const Term& call) {
    if (!is_list(call[0]) && !call[0].is_call(unordered)) return {};
    return applied(evaluator, Term::symbol("Plus", call.where()), call[0]);
}

/// Thread, and Transpose, which threads a list of lists.
Result thread(Evaluator& evaluator, const Term& call) {
    const Terms& arguments = elements(call[0]);
    const auto first = std::ranges::find_if(arguments, is_list);
    if (first == arguments.end() ||
        (call.is_call("Transpose") && !(is_list(call[0]) && std::ranges::all_of(arguments, is_list)))) {
        return call.is_call("Transpose") && !is_list(call[0]) ? call : Result();
    }
    Terms results;
    for (std::size_t i = 0; i < first->arguments().size(); ++i) {
        Terms row;
        for (const Term& argument : arguments) {
            if (is_list(argument) && argument.arguments().size() != first->arguments().size()) return {};
            row.push_back(is_list(argument) ? argument[i] : of_known_shape(argument));
        }
        results.push_back(evaluator.evaluate(call[0].with(std::move(row))));
    }
    return first->with(std::move(results));
}

Result product_of_lists(Evaluator& evaluator, const Term& left, const Term& right) {
    if (left.arguments().empty()) return {};
    Terms terms;
    for (std::size_t i = 0; i < left.arguments().size(); ++i) {
        if (is_list(left[i]) != is_list(left[0])) return {};
        if (!is_list(left[i]) && left.arguments().size() != right.arguments().size()) return {};
        terms.push_back(is_list(left[i]) ? Term::call("Dot", {left[i], right}, left.where())
                                         : Term::call("Times", {left[i], right[i]}, left.where()));
    }
    return evaluator.evaluate(Term::call(is_list(left[0]) ? "List" : "Plus", std::move(terms), left.where()));
}

/// A product of matrices that are only named stays as it is.
Result dot(Evaluator& evaluator, const Term& call) {
    Terms factors;
    for (const Term& argument : call.arguments()) {
        for (const Term& factor : argument.operands_of("Dot")) {
            if (factors.empty() || !is_list(factors.back()) || !is_list(factor)) {
                factors.push_back(factor);
                continue;
            }
            const Result product = product_of_lists(evaluator, factors.back(), factor);
            if (!product) return {};
            factors.back() = *product;
        }
    }
    return factors.size() == 1 ? factors[0] : call.with(std::move(factors));
}

Result association(Evaluator& /*evaluator*/, const Term& call) {
    Terms given;
    flatten_into(given, call, 1);
    Terms entries;
    std::map<Term, std::size_t> positions;
    for (const Term& entry : given) {
        if (!entry.is_call("Rule", 2)) return {};
        const auto [known, fresh] = positions.emplace(of_known_shape(entry[0]), entries.size());
        fresh ? entries.push_back(entry) : void(entries[known->second] = entry);
    }
    return call.with(std::move(entries));
}

/// Keys and Values.
Result sides(Evaluator& /*evaluator*/, const Term& call) {
    if (!is_list(call[0]) && !call[0].is_call("Association")) return {};
    Terms all;
    for (const Term& entry : call[0].arguments()) {
        if (!entry.is_call("Rule", 2)) return {};
        all.push_back(entry[call.is_call("Keys") ? 0 : 1]);
    }
    return Term::call("List", std::move(all), call.where());
}

}  // namespace

std::size_t position_in(const Term& list, const Term& index) {
    const int given = index.small_integer().value_or(0);
    const int count = static_cast<int>(list.arguments().size());
    if (given == 0 || std::abs(given) > count) {
        throw Refusal(index.where(), "there is no part " + shown(of_known_shape(index)) + " among the " +
                                         std::to_string(count) + " of " + shown(list));
    }
    return given > 0 ? given - 1 : count + given;
}

Term look_up(const Term& association, const Term& key) {
    for (const Term& entry : association.arguments()) {
        if (entry[0] == key) return entry[1];
    }
    throw Refusal(key.where(), "the association has no key " + shown(key));
}

Builtins list_builtins() {
    const auto opaque = [](Evaluator&, const Term& call) -> Result {
        return Term::call(call.head(), call.arguments(), call.where(), true);
    };
    const auto reverse = [](Evaluator& evaluator, const Term& call) -> Result {
        const Terms& all = elements(call[0]);
        return call[0].is_call() ? evaluator.evaluate(call[0].with({all.rbegin(), all.rend()})) : Result();
    };
    return {{"List", {list, 0, many}},
            {unordered, {opaque, 0, many}},
            {"Sequence", {unchanged, 0, many}},
            {"Span", {unchanged, 2, 3}},
            {"Key", {unchanged, 1, 1}},
            {"Part", {part, 1, many}},
            {"First", {end_of<1>, 1, 1}},
            {"Last", {end_of<-1>, 1, 1}},
            {"Take", {slice, 2, 2}},
            {"Drop", {slice, 2, 2}},
            {"Rest", {slice, 1, 1}},
            {"Most", {slice, 1, 1}},
            {"Reverse", {reverse, 1, 1}},
            {"Join", {join, 1, many}},
            {"Append", {join, 2, 2}},
            {"Prepend", {join, 2, 2}},
            {"Flatten", {flatten, 1, 2}},
            {"Range", {range, 1, 3}},
            {"Length", {length, 1, 1}},
            {"Apply", {apply, 2, 2}},
            {"Map", {map, 2, 2}},
            {"MapApply", {map, 2, 2}},
            {"Select", {select, 2, 2}},
            {"Total", {total, 1, 1}},
            {"Thread", {thread, 1, 1}},
            {"Transpose", {thread, 1, 1}},
            {"Dot", {dot, 1, many}},
            {"Association", {association, 0, many}},
            {"Keys", {sides, 1, 1}},
            {"Values", {sides, 1, 1}}};
}

}  // namespace mrgen::published::wolfram
