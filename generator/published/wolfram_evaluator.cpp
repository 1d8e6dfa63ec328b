#include "published/wolfram_evaluator.hpp"

#include <algorithm>
#include <utility>

#include "published/lowering.hpp"

namespace mrgen::published::wolfram {
namespace {

const Builtins& builtins() {
    static const Builtins all = [] {
        Builtins table;
        for (const auto part :
             {algebra_builtins, assignment_builtins, control_builtins, list_builtins, rule_builtins, test_builtins}) {
            table.merge(part());
        }
        return table;
    }();
    return all;
}

bool is_upper(char c) { return c >= 'A' && c <= 'Z'; }

std::vector<Term> spliced(const std::vector<Term>& arguments) {
    std::vector<Term> result;
    for (const Term& argument : arguments) {
        for (const Term& part : argument.operands_of("Sequence")) result.push_back(part);
    }
    return result;
}

}  // namespace

bool is_builtin(const std::string& name) { return builtins().contains(name); }

bool is_constant(const std::string& name) {
    static const std::set<std::string> names{
        "Pi",       "E",      "I",        "EulerGamma", "Catalan",       "GoldenRatio",
        "Glaisher", "Degree", "Infinity", "True",       "False",         "Null",
        "All",      "None",   "Nothing",  "$Failed",    "Indeterminate", "ComplexInfinity"};
    return names.contains(name);
}

bool is_system_name(const std::string& name) {
    static const std::set<std::string> others{"Symbol", "Integer",   "Rational",      "Real",
                                              "String", "Protected", "ReadProtected", "%"};
    const Term symbol = Term::symbol(name, {});
    const Term call = Term::call(name, {symbol}, {});
    return is_builtin(name) || is_constant(name) || has_own_effect(name) || others.contains(name) ||
           call.has_pattern() || is_cosmetic(call) || is_indirect(call) || is_indirect(symbol);
}

Term of_known_shape(const Term& term) {
    if (!term.has_opaque()) return term;
    const Term part = *term.find([](const Term& each) { return each.is_opaque(); });
    if (part.is_call(rearranged) || part.is_call(unordered)) {
        throw Refusal(part.where(), "what follows depends on the shape that the language gives " + part.text() +
                                        ", which is not known");
    }
    throw Refusal(part.where(),
                  "unknown function '" + plain_name(part.text()) + "'; what follows depends on its result");
}

Evaluator::Evaluator(Budget& steps, const NameMap& map, Loader loader)
    : budget(steps),
      arithmetic(steps),
      patterns(steps, [this](const Term& test) { return holds(test); }),
      load(std::move(loader)),
      map_(map) {}

Definitions& Evaluator::definitions(const std::string& name) {
    ++state_;
    return symbols_[name];
}

bool Evaluator::is_mapped(const Term& symbol) const {
    const auto found = symbols_.find(symbol.text());
    return (found == symbols_.end() || !found->second.is_local) && map_.covers(symbol);
}

bool Evaluator::holds(const Term& test) { return of_known_shape(evaluate(test)).is_symbol("True"); }

Term Evaluator::value_of(const Term& symbol) {
    const std::string& name = symbol.text();
    const auto found = symbols_.find(name);
    if (found == symbols_.end()) {
        const bool is_setting = name.size() > 1 && name[0] == '$' && is_upper(name[1]);
        if (!is_setting || is_system_name(name) || is_mapped(symbol)) return symbol;
        throw Refusal(symbol.where(), "the value of " + name + " is not known");
    }
    const std::optional<Term> value = found->second.value;
    return !value || *value == symbol || is_mapped(symbol) ? symbol : run_body(*value);
}

Term Evaluator::evaluate(const Term& term) {
    const Budget::Level level(budget, term.where());
    if (term.is_symbol()) return value_of(term);
    if (!term.checked().is_call() || term.settled_in() == state_) return term;
    const std::uint64_t state = state_;
    Term result = evaluate_call(term);
    // Keeping the term itself keeps its equal parts shared, so that each is evaluated once.
    if (result == term && term.settled_in() != 0 && result.has_opaque() == term.has_opaque()) result = term;
    if (state == state_) result.settled_in() = state;
    return result;
}

std::vector<Term> Evaluator::evaluate_arguments(const Term& term) {
    std::vector<Term> arguments;
    arguments.reserve(term.arguments().size());
    for (const Term& argument : term.arguments()) arguments.push_back(evaluate(argument));
    const bool has_sequence = std::ranges::any_of(arguments, [](const Term& part) { return part.is_call("Sequence"); });
    return has_sequence && !term.is_call("Rule") ? spliced(arguments) : arguments;
}

/// The language has thousands of functions. All have a capital, and few are as short as a physicist's.
bool Evaluator::could_be_builtin(const Term& head) const {
    if (!head.is_symbol()) return false;
    const std::string name = head.text().substr(head.text().rfind('`') + 1);
    const auto found = symbols_.find(head.text());
    if ((found != symbols_.end() && found->second.has_rules()) || map_.has_function(name) || is_our_function(name))
        return false;
    if (name.size() < 3) return name == "Im" || name == "Tr" || name == "O" || name == "In";
    return is_upper(name[0]) && name != "Subscript" && name.find(' ') == std::string::npos;
}

Term Evaluator::evaluate_call(const Term& term) {
    const bool is_mapped_call = !term.text().empty() && !is_builtin(term.text()) && map_.covers(term);
    const Term head = is_mapped_call ? term.head() : evaluate(term.head());
    if (head.is_symbol()) {
        const auto builtin = builtins().find(head.text());
        if (builtin != builtins().end())
            return run_builtin(builtin->second, Term::call(head, term.arguments(), term.where()));
        if (has_own_effect(head.text())) throw Refusal(term.where(), head.text() + " is not run");
    }
    // Such a function may evaluate its arguments twice or never, and may call them.
    const bool is_unknown = could_be_builtin(head) || head.is_opaque();
    if (is_unknown && effects(Term::call(head, term.arguments(), term.where())).any()) {
        throw Refusal(term.where(), plain_name(head.root().text()) + " is not run");
    }
    const std::vector<Term> arguments = evaluate_arguments(term);
    if (head.is_call("Function")) return apply_function(*this, head, arguments);
    if (head.is_call("Association") && arguments.size() == 1) return look_up(head, arguments[0]);
    const Term inert = Term::call(head, arguments, term.where(), is_unknown && head.is_symbol());
    return map_.covers(inert) ? inert : apply_definitions(inert).value_or(inert);
}

Term Evaluator::run_builtin(const Builtin& builtin, const Term& term) {
    std::vector<Term> arguments = builtin.takes == Builtin::Takes::Code ? term.arguments() : evaluate_arguments(term);
    if (builtin.takes == Builtin::Takes::Code) {
        for (Term& argument : arguments) argument = argument.is_call("Evaluate", 1) ? evaluate(argument) : argument;
    }
    Term ready = term.with(std::move(arguments));
    const bool is_structure = ready.is_call("Dot") || ready.is_call("Association") || ready.is_call("List");
    if (builtin.takes != Builtin::Takes::Code && !is_structure && map_.covers(ready)) return ready;
    if (const auto result = builtin.takes == Builtin::Takes::EachElement ? each_element(ready) : std::nullopt)
        return *result;
    const std::size_t count = ready.arguments().size();
    const bool fits = count >= builtin.fewest_arguments && count <= builtin.most_arguments;
    if (const std::optional<Term> result = fits ? builtin.run(*this, ready) : std::nullopt) return *result;
    of_known_shape(ready);
    throw Refusal(term.where(), "this use of " + term.text() + " is not read: " + shown(ready));
}

std::optional<Term> Evaluator::each_element(const Term& term) {
    const auto is_list = [](const Term& argument) { return argument.is_call("List"); };
    const auto first = std::ranges::find_if(term.arguments(), is_list);
    if (first == term.arguments().end()) return {};
    std::vector<Term> results;
    for (const Term& argument : term.arguments()) {
        if (is_list(argument) && argument.arguments().size() != first->arguments().size()) {
            throw Refusal(term.where(), "lists of unequal length are combined here");
        }
    }
    for (std::size_t i = 0; i < first->arguments().size(); ++i) {
        std::vector<Term> arguments;
        for (const Term& argument : term.arguments()) arguments.push_back(is_list(argument) ? argument[i] : argument);
        results.push_back(evaluate(term.with(std::move(arguments))));
    }
    return first->with(std::move(results));
}

Term Evaluator::run_body(const Term& body) {
    try {
        return evaluate(body);
    } catch (const Returned& returned) {
        return returned.value;
    }
}

/// The language tries the more special of two patterns first. Only the plain cases of that order are followed.
std::optional<Term> Evaluator::apply_definitions(const Term& term) {
    const auto found = symbols_.find(term.root().text());
    if (found == symbols_.end()) return {};
    const Definitions& known = found->second;
    if (const auto literal = known.literal.find(term); literal != known.literal.end())
        return run_body(Term(literal->second));
    const std::vector<Rule> rules = known.patterns;
    const bool has_choice = rules.size() + known.literal.size() > 1;
    std::optional<std::pair<Rule, Bindings>> best;
    for (const Rule& rule : rules) {
        if (best && is_special_case(best->first.left, rule.left)) continue;
        const std::optional<Bindings> bindings = patterns.match(rule.left, term);
        if (!bindings) continue;
        if (best && (rule.left.is_call("Condition") || !is_special_case(rule.left, best->first.left))) {
            throw Refusal(rule.left.where(), shown(term) + " fits both this definition and that on line " +
                                                 std::to_string(best->first.left.where().line));
        }
        best = {rule, *bindings};
    }
    if (!best) return {};
    if (has_choice) of_known_shape(term);
    return run_body(patterns.substitute(best->first.right, best->second));
}

LocalValue::LocalValue(Evaluator& evaluator, const Term& symbol, const std::optional<Term>& value)
    : evaluator_(evaluator), name_(symbol.text()) {
    if (!symbol.is_symbol() || (is_system_name(name_) && name_.size() > 1)) {
        throw Refusal(symbol.where(), shown(symbol) + " cannot be a local variable");
    }
    outer_ = std::exchange(evaluator.definitions(name_), {.value = value, .is_local = true});
}

LocalValue::~LocalValue() { evaluator_.definitions(name_) = std::move(outer_); }

}  // namespace mrgen::published::wolfram
