#include "published/patterns.hpp"

#include <algorithm>

namespace mrgen::published {
namespace {

const Term& unnamed(const Term& pattern) { return pattern.is_call("Pattern", 2) ? pattern[1] : pattern; }
bool is_any(const Term& pattern) { return unnamed(pattern).is_call("Blank", 0); }
bool is_optional_any(const Term& pattern) { return pattern.is_call("Optional", 1) && is_any(pattern[0]); }
bool is_tested(const Term& pattern) { return pattern.is_call("Condition", 2) || pattern.is_call("PatternTest", 2); }

bool has_type(const Term& blank, const Term& subject) {
    return blank.arguments().empty() || subject.head() == blank[0];
}

/// Gives the pattern's name, if it has one, this value.
bool with_name(const Term& pattern, const Term& value, Bindings bound,
               const std::function<bool(const Bindings&)>& next) {
    if (pattern.is_call("Pattern", 2) && bound.emplace(pattern[0].text(), value).first->second != value) return false;
    return next(bound);
}

void collect_names(const Term& pattern, std::multiset<std::string>& names) {
    if (!pattern.has_pattern()) return;
    if (pattern.is_call("Pattern", 2)) names.insert(pattern[0].text());
    collect_names(pattern.head(), names);
    for (const Term& argument : pattern.arguments()) collect_names(argument, names);
}

bool is_covered(const Term& special, const Term& general) {
    if (is_tested(special) && !is_tested(general)) return is_covered(special[0], general);
    const Term& a = unnamed(special);
    const Term& b = unnamed(general);
    if (a == b) return true;
    if (b.is_call("Blank")) {
        if (a.is_call("Blank")) return b.arguments().empty();
        return (!a.has_pattern() || a.is_call("List")) && has_type(b, a);
    }
    if (!a.is_call() || !b.is_call() || is_tested(b) || !is_covered(a.head(), b.head())) return false;
    return std::ranges::equal(a.arguments(), b.arguments(), is_covered);
}

[[noreturn]] void refuse_as_ambiguous(const Term& pattern, const Term& subject) {
    throw Refusal(pattern.where(), "this pattern could match " + shown(subject) + " in several ways");
}

}  // namespace

/// Some operands of a sum or product, matched; and the others.
struct Patterns::Choice {
    Bindings bound;
    std::vector<Term> left;
};

std::optional<Bindings> Patterns::match(const Term& pattern, const Term& subject, std::vector<Term>* rest) {
    std::optional<Bindings> result;
    const auto keep = [&](const Bindings& bound) {
        result = bound;
        return true;
    };
    one(pattern, subject, {}, keep, rest);
    return result;
}

bool Patterns::one(const Term& pattern, const Term& subject, const Bindings& bound, const Next& next,
                   std::vector<Term>* rest) {
    const Budget::Level level(budget_, pattern.where());
    const bool is_orderless = pattern.is_call("Plus") || pattern.is_call("Times");
    if (is_orderless && (pattern.has_pattern() || rest != nullptr))
        return in_any_order(pattern, subject, bound, next, rest);
    if (!pattern.has_pattern()) return pattern == subject && next(bound);
    if (pattern.is_call("Blank")) return has_type(pattern, subject) && next(bound);
    if (pattern.is_call("HoldPattern", 1)) return one(pattern[0], subject, bound, next, rest);
    if (pattern.is_call("Pattern", 2)) {
        return one(pattern[1], subject, bound,
                   [&](const Bindings& inner) { return with_name(pattern, subject, inner, next); });
    }
    if (is_tested(pattern)) {
        const auto tested = [&](const Bindings& inner) {
            const bool is_condition = pattern.is_call("Condition");
            return test_(is_condition ? substitute(pattern[1], inner)
                                      : Term::call(pattern[1], {subject}, pattern.where())) &&
                   next(inner);
        };
        return one(pattern[0], subject, bound, tested, pattern.is_call("Condition") ? rest : nullptr);
    }
    if (pattern.is_call("Alternatives")) {
        return std::ranges::any_of(pattern.arguments(),
                                   [&](const Term& each) { return one(each, subject, bound, next, rest); });
    }
    if (pattern.head().is_symbol() && pattern.with({}).has_pattern()) {
        throw Refusal(pattern.where(), "a pattern with " + pattern.text() + " in this place is not read");
    }
    return call(pattern, subject, bound, next);
}

bool Patterns::call(const Term& pattern, const Term& subject, const Bindings& bound, const Next& next) {
    if (pattern.is_call("Power", 2) && is_optional_any(pattern[1])) {
        const auto as_power = [&](const Term& base, const Term& exponent) {
            return one(pattern[0], base, bound,
                       [&](const Bindings& inner) { return with_name(pattern[1][0], exponent, inner, next); });
        };
        return (subject.is_call("Power", 2) && as_power(subject[0], subject[1])) ||
               as_power(subject, Term::number(1, subject.where()));
    }
    return subject.is_call() && one(pattern.head(), subject.head(), bound, [&](const Bindings& inner) {
               return in_order(pattern.arguments(), subject.arguments(), inner, [&](const Bindings& all) {
                   if (!next(all)) return false;
                   if (subject.is_call("Plus") || subject.is_call("Times")) refuse_as_ambiguous(pattern, subject);
                   return true;
               });
           });
}

bool Patterns::in_order(Terms patterns, Terms subjects, const Bindings& bound, const Next& next) {
    if (patterns.empty()) return subjects.empty() && next(bound);
    const Term& first = patterns[0];
    const auto after = [&](std::size_t taken) -> Next {
        return [=, this, &next](const Bindings& inner) {
            return in_order(patterns.subspan(1), subjects.subspan(taken), inner, next);
        };
    };
    const Budget::Level level(budget_, first.where());
    if (first.is_call("Optional", 2)) {
        return (!subjects.empty() && one(first[0], subjects[0], bound, after(1))) ||
               with_name(first[0], first[1], bound, after(0));
    }
    const Term& blank = unnamed(first);
    if (!blank.is_call("BlankSequence") && !blank.is_call("BlankNullSequence")) {
        const bool is_plain = !is_tested(first) && !first.is_call("Optional") && !first.is_call("OptionsPattern") &&
                              !blank.is_call("RepeatedNull");
        if (subjects.empty() && !is_plain && !(is_tested(first) && unnamed(first[0]).is_call("Blank"))) {
            throw Refusal(first.where(), "a pattern with " + blank.text() + " in this place is not read");
        }
        return !subjects.empty() && one(first, subjects[0], bound, after(1));
    }
    for (std::size_t taken = blank.is_call("BlankSequence") ? 1 : 0; taken <= subjects.size(); ++taken) {
        if (taken > 0 && !has_type(blank, subjects[taken - 1])) break;
        budget_.spend(taken, first.where());
        const Term sequence = Term::call("Sequence", {subjects.begin(), subjects.begin() + taken}, first.where());
        if (with_name(first, sequence, bound, after(taken))) return true;
    }
    return false;
}

/// Stops at the second way to give each pattern an operand of its own.
void Patterns::choose(Terms patterns, const Choice& so_far, std::vector<Choice>& found) {
    if (patterns.empty()) return found.push_back(so_far);
    for (std::size_t i = 0; i < so_far.left.size() && found.size() < 2; ++i) {
        one(patterns[0], so_far.left[i], so_far.bound, [&](const Bindings& bound) {
            budget_.spend(so_far.left.size(), patterns[0].where());
            Choice further{bound, so_far.left};
            further.left.erase(further.left.begin() + static_cast<std::ptrdiff_t>(i));
            choose(patterns.subspan(1), further, found);
            return true;
        });
    }
}

bool Patterns::in_any_order(const Term& pattern, const Term& subject, const Bindings& bound, const Next& next,
                            std::vector<Term>* rest) {
    const std::vector<Term> operands = subject.operands_of(pattern.text());
    std::vector<Term> singles;
    std::vector<Term> takers;  // of all the operands that are left
    for (const Term& part : pattern.arguments())
        (is_any(part) || is_optional_any(part) ? takers : singles).push_back(part);
    if (operands.size() + std::ranges::count_if(takers, is_optional_any) < pattern.arguments().size()) return false;
    const auto could_take_several = [](const Term& part) {
        return is_tested(part) && is_any(part[0]) && !part[1].is_symbol("NumberQ") && !part[1].is_symbol("IntegerQ");
    };
    if (operands.size() > pattern.arguments().size() && std::ranges::any_of(singles, could_take_several)) {
        refuse_as_ambiguous(pattern, subject);
    }
    std::vector<Choice> found;
    choose(singles, {bound, operands}, found);
    if (found.empty()) return false;
    if (found.size() > 1 || takers.size() > 1) refuse_as_ambiguous(pattern, subject);
    const auto& [inner, left] = found[0];
    if (takers.empty()) {
        if ((!left.empty() && rest == nullptr) || !next(inner)) return false;
        if (rest != nullptr) *rest = left;
        return true;
    }
    const Term taken = Arithmetic(budget_).combine(pattern.with(left));
    if (with_name(is_any(takers[0]) ? takers[0] : takers[0][0], taken, inner, next)) return true;
    if (rest != nullptr && left.size() > 1) refuse_as_ambiguous(pattern, subject);
    return false;
}

Term Patterns::fresh_symbol(const Term& like) {
    return Term::symbol(like.text().substr(0, like.text().find(' ')) + " " + std::to_string(++fresh_symbols_),
                        like.where());
}

Term Patterns::with_fresh_locals(const Term& scope) {
    const bool declares = scope.is_call("Module", 2) || scope.is_call("With", 2) || scope.is_call("Function", 2);
    const bool binds = scope.is_call("Rule", 2) || scope.is_call("RuleDelayed", 2) || scope.is_call("Set", 2) ||
                       scope.is_call("SetDelayed", 2);
    Bindings fresh;
    if (declares) {
        for (const Term& local : local_symbols(scope)) fresh.emplace(local.text(), fresh_symbol(local));
    } else if (binds) {
        for (const std::string& name : pattern_names(scope[0])) {
            fresh.emplace(name, fresh_symbol(Term::symbol(name, scope.where())));
        }
    }
    if (fresh.empty()) return scope;
    budget_.spend(scope.size(), scope.where());
    const std::function<Term(const Term&)> rename = [&](const Term& part) {
        return part.is_symbol() && fresh.contains(part.text()) ? fresh.at(part.text()) : part.map(rename);
    };
    if (!declares || !scope[0].is_call("List")) return scope.with({rename(scope[0]), rename(scope[1])});
    // In {x = x + 1}, the second x is the outer one.
    const Term locals = scope[0].map([&](const Term& local) {
        return local.is_call("Set", 2) ? local.with({rename(local[0]), local[1]}) : rename(local);
    });
    return scope.with({locals, rename(scope[1])});
}

Term Patterns::substitute(const Term& body, const Bindings& bindings) {
    budget_.spend(1, body.where());
    if (body.is_symbol() && bindings.contains(body.text())) return bindings.at(body.text());
    if (!body.is_call() || bindings.empty()) return body;
    return with_fresh_locals(body).map([&](const Term& part) { return substitute(part, bindings); });
}

std::set<std::string> pattern_names(const Term& pattern) {
    std::multiset<std::string> names;
    collect_names(pattern, names);
    return {names.begin(), names.end()};
}

std::vector<Term> local_symbols(const Term& scope) {
    std::vector<Term> symbols;
    for (const Term& local : scope[0].operands_of("List")) {
        const Term& name = local.is_call("Set", 2) ? local[0] : local;
        if (name.is_symbol()) symbols.push_back(name);
    }
    return symbols;
}

bool is_special_case(const Term& special, const Term& general) {
    std::multiset<std::string> names;
    collect_names(general, names);
    return names.size() == pattern_names(general).size() && is_covered(special, general);
}

}  // namespace mrgen::published
