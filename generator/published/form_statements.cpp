#include "published/form_statements.hpp"

#include <algorithm>

#include "published/form_preprocessor.hpp"

namespace mrgen::published::form {
namespace {

bool is_function(const Term& term) {
    return term.is_call() && !term.is_call("Times") && !term.is_call("Plus") && !term.is_call("Power") &&
           !term.is_call("Dot") && !term.is_call("Pattern");
}

int power_in(const Term& term, const Term& symbol) {
    for (const Term& factor : term.operands_of("Times")) {
        const auto [base, exponent] = base_and_exponent(factor);
        if (base != symbol) continue;
        if (!exponent.small_integer())
            throw Refusal(exponent.where(), "a power of " + shown(symbol) + " is no whole number");
        return *exponent.small_integer();
    }
    return 0;
}

bool is_power_of_symbol(const Term& factor) {
    const auto [base, exponent] = base_and_exponent(factor);
    return base.is_symbol() && exponent.small_integer();
}

/// A product of powers of symbols, x^n?, or one function whose wildcards are whole arguments.
bool is_readable_pattern(const Term& left) {
    if (left.is_call("Power", 2) && left[0].is_symbol() && left[1].is_call("Pattern", 2)) return true;
    if (!is_function(left)) return std::ranges::all_of(left.operands_of("Times"), is_power_of_symbol);
    return std::ranges::all_of(left.arguments(),
                               [](const Term& x) { return x.is_call("Pattern", 2) || !x.has_pattern(); });
}

/// count(x, 1, y, 2) > 3 as the call ">"[count[x, 1, y, 2], 3].
Term condition_of(Tokens tokens, const Location& where) {
    for (const char* symbol : {"==", "!=", "<=", ">=", "<", ">", "="}) {
        const std::vector<Tokens> sides = split_at(tokens, symbol);
        if (sides.size() != 2 || sides[0].empty() || sides[1].empty()) continue;
        const Term count = parse(sides[0], Grammar::Algebraic);
        const Term bound = parse(sides[1], Grammar::Algebraic);
        bool is_read = count.is_call() && lower_case(count.text()) == "count" && count.arguments().size() % 2 == 0;
        for (std::size_t i = 0; is_read && i < count.arguments().size(); i += 2) {
            is_read = count[i].is_symbol() && count[i + 1].small_integer();
        }
        if (is_read && bound.small_integer()) return Term::call(symbol, {count, bound}, where);
    }
    throw Refusal(where, "only a condition such as (count(x, 1) > 2) is read");
}

bool holds(const Term& condition, const Term& term) {
    cln::cl_RA count = 0;
    for (std::size_t i = 0; i < condition[0].arguments().size(); i += 2) {
        count = count + power_in(term, condition[0][i]) * condition[0][i + 1].value();
    }
    const int sign = cln::compare(count, condition[1].value());
    const std::string& symbol = condition.text();
    if (symbol == "!=") return sign != 0;
    return sign == 0 ? symbol.ends_with('=') : symbol[0] == (sign < 0 ? '<' : '>');
}

}  // namespace

bool Declarations::is_scalar(const std::string& name) const {
    const auto starts_name = [&](const std::string& start) { return name.starts_with(start); };
    return !not_scalars.contains(name) && std::ranges::none_of(not_scalar_starts, starts_name);
}

Statements::Statements(Budget& budget, const Declarations& declarations, Reader reader)
    : budget_(budget),
      arithmetic_(budget),
      patterns_(budget, [](const Term&) { return false; }),
      declarations_(declarations),
      reader_(std::move(reader)) {
    clear();
}

void Statements::clear() { open_ = {{Kind::Repeat, {}}}; }

std::vector<Statements::Statement>& Statements::current() {
    return open_.back().has_else ? open_.back().otherwise : open_.back().body;
}

bool Statements::add(const std::string& keyword, Tokens rest, const Location& where) {
    const Budget::Level level(budget_, where);
    if (!rest.empty() && rest[0].text == ",") rest = rest.subspan(1);
    if (keyword == "id" || keyword == "identify" || keyword == "al" || keyword == "also") {
        add_identity(rest, keyword[0] == 'a', where);
    } else if (keyword == "multiply" || keyword == "mu") {
        add_multiply(rest, where);
    } else if (keyword == "if" || keyword == "repeat") {
        open(keyword == "if" ? Kind::If : Kind::Repeat, rest, where);
    } else if (rest.empty() && (keyword == "endif" || keyword == "endrepeat")) {
        close(keyword == "endif" ? Kind::If : Kind::Repeat, where);
    } else if (rest.empty() && keyword == "else" && open_.back().kind == Kind::If && !open_.back().has_else) {
        open_.back().has_else = true;
    } else if (rest.empty() && keyword == "discard") {
        current().push_back({Kind::Discard, where});
    } else {
        return false;
    }
    return true;
}

void Statements::add_identity(Tokens rest, bool is_also, const Location& where) {
    const std::vector<Tokens> sides = split_at(rest, "=");
    if (sides.size() != 2 || sides[0].empty() || sides[1].empty())
        throw Refusal(where, "expected 'id pattern = value'");
    const Term left = with_expanded_arguments(parse(sides[0], Grammar::Algebraic));
    if (!is_readable_pattern(left)) {
        throw Refusal(where, "only powers of symbols, or one function, are read as the pattern of id");
    }
    const auto is_unsafe = [&](const Term& part) {
        if (!part.is_symbol()) return false;
        const bool is_below = declarations_.in_denominators.contains(part.text());
        if (!is_function(left)) return is_below || !declarations_.is_scalar(part.text());
        return part == left.head() ? is_below || declarations_.has_symmetries : !declarations_.is_scalar(part.text());
    };

    if (const std::optional<Term> part = left.find(is_unsafe)) {
        throw Refusal(
            where, part->text() + " is no plain symbol or function, or stands in a denominator, so this id is not run");
    }
    if (!is_also) current().push_back({Kind::Identify, where});
    if (current().empty() || current().back().kind != Kind::Identify) throw Refusal(where, "'also' follows no id");
    current().back().identities.push_back({left, reader_(sides[1])});
}

void Statements::add_multiply(Tokens rest, const Location& where) {
    if (rest.empty()) throw Refusal(where, "expected a factor");
    const Term factor = parse(rest, Grammar::Algebraic);
    if (!factor.is_call("replace_")) return current().push_back({Kind::Multiply, where, {}, reader_(rest)});
    Statement statement{Kind::Replace, where};
    const std::vector<Tokens> parts = split_at(rest.subspan(2, rest.size() - 3), ",");
    for (std::size_t i = 0; i < factor.arguments().size(); i += 2) {
        if (parts.size() != factor.arguments().size() || parts.size() % 2 != 0 || !factor[i].is_symbol()) {
            throw Refusal(where, "replace_ takes pairs of a name and a value");
        }
        statement.identities.push_back({factor[i], reader_(parts[i + 1])});
    }
    current().push_back(std::move(statement));
}

void Statements::open(Kind kind, Tokens rest, const Location& where) {
    constexpr std::size_t max_nesting = 100;
    if (open_.size() > max_nesting) throw Refusal(where, "blocks are nested over 100 deep");
    open_.push_back({kind, where});
    if (kind == Kind::If) {
        int depth = 0;
        const auto end =
            std::ranges::find_if(rest, [&](const Token& token) { return (depth += bracket_step(token)) <= 0; });
        if (end == rest.end() || end == rest.begin()) throw Refusal(where, "expected a condition in brackets");
        open_.back().operand = condition_of({rest.begin() + 1, end}, where);
        for (const Term& counted : (*open_.back().operand)[0].arguments()) {
            if (!declarations_.is_scalar(counted.text()) || declarations_.in_denominators.contains(counted.text())) {
                throw Refusal(where,
                              counted.text() + " is no plain symbol, or stands in a denominator, so it is not counted");
            }
        }
        rest = {end + 1, rest.end()};
    }
    if (rest.empty()) return;
    if (!add(lower_case(rest[0].text), rest.subspan(1), where)) throw Refusal(where, "this statement is not run");
    close(kind, where);
}

void Statements::close(Kind kind, const Location& where) {
    if (open_.size() == 1 || open_.back().kind != kind) throw Refusal(where, "this ends no block");
    const auto is_identity = [](const Statement& statement) { return statement.kind == Kind::Identify; };
    if (kind == Kind::Repeat && !std::ranges::all_of(open_.back().body, is_identity)) {
        throw Refusal(open_.back().where, "only id and also are read within repeat");
    }
    Statement block = std::move(open_.back());
    open_.pop_back();
    current().push_back(std::move(block));
}

Term Statements::with_expanded_arguments(const Term& term) {
    budget_.spend(1, term.where());
    const bool is_call_of_function = is_function(term);
    return arithmetic_.combine(term.map([&](const Term& part) {
        return is_call_of_function && !part.has_pattern() ? normal_form(part) : with_expanded_arguments(part);
    }));
}

bool Statements::is_in_range(const Term& term) const {
    return std::ranges::all_of(declarations_.power_ranges, [&](const auto& entry) {
        const int power = power_in(term, Term::symbol(entry.first, term.where()));
        return power >= entry.second.first && power <= entry.second.second;
    });
}

Term Statements::normal_form(const Term& term) {
    if (!term.is_call() && declarations_.power_ranges.empty()) return term;
    std::vector<Term> terms = arithmetic_.expand(with_expanded_arguments(term)).operands_of("Plus");
    budget_.spend(terms.size() * declarations_.power_ranges.size(), term.where());
    std::erase_if(terms, [&](const Term& each) { return !is_in_range(each); });
    return arithmetic_.plus(terms, term.where());
}

std::optional<Term> Statements::take_out_symbols(const Identity& identity, Term& rest) {
    const auto& [left, right] = identity;
    if (left.has_pattern()) {  // x^n? matches x^0 too
        const int power = power_in(rest, left[0]);
        rest = arithmetic_.times({rest, arithmetic_.power(left[0], -power)}, rest.where());
        return patterns_.substitute(right, {{left[1][0].text(), Term::number(power, rest.where())}});
    }
    int count = INT32_MAX;
    for (const Term& factor : left.operands_of("Times")) {
        const auto [symbol, exponent] = base_and_exponent(factor);
        count = std::min(count, power_in(rest, symbol) / *exponent.small_integer());
    }
    if (count <= 0) return {};
    rest = arithmetic_.times({rest, arithmetic_.power(left, -count)}, rest.where());
    return arithmetic_.power(right, count);
}

/// Removes from `rest` all that the left side matches, and returns what stands for it.
std::optional<Term> Statements::take_out(const Identity& identity, Term& rest) {
    if (!is_function(identity.left)) return take_out_symbols(identity, rest);
    std::vector<Term> kept;
    std::vector<Term> values;
    for (const Term& factor : rest.operands_of("Times")) {
        const auto [base, exponent] = base_and_exponent(factor);
        const std::optional<Bindings> bindings = patterns_.match(identity.left, base);
        if (bindings) {
            for (const auto& [name, value] : *bindings) {
                if (!value.is_symbol() || declarations_.is_scalar(value.text())) continue;
                throw Refusal(value.where(), "a wildcard would take " + value.text() + ", which is no plain symbol");
            }
        }
        if (bindings && exponent.small_integer() > 0) {
            values.push_back(
                Term::call("Power", {patterns_.substitute(identity.right, *bindings), exponent}, factor.where()));
        } else {
            kept.push_back(factor);
        }
    }
    if (values.empty()) return {};
    rest = arithmetic_.times(kept, rest.where());
    return Term::call("Times", std::move(values), rest.where());
}

Term Statements::run(const Statement& statement, const Term& term, bool& has_changed) {
    const Budget::Level level(budget_, statement.where);
    if (statement.kind == Kind::Discard) return Term::number(0, term.where());
    if (statement.kind == Kind::Multiply)
        return normal_form(Term::call("Times", {term, *statement.operand}, term.where()));
    if (statement.kind == Kind::Replace) {
        Bindings values;
        for (const auto& [name, value] : statement.identities) values.emplace(name.text(), value);
        return normal_form(patterns_.substitute(term, values));
    }
    if (statement.kind == Kind::Identify) {
        Term rest = term;
        std::vector<Term> factors;
        for (const Identity& identity : statement.identities) {
            if (const std::optional<Term> value = take_out(identity, rest)) factors.push_back(*value);
        }
        if (factors.empty()) return term;
        has_changed = true;
        factors.insert(factors.begin(), rest);
        return normal_form(Term::call("Times", std::move(factors), term.where()));
    }
    std::vector<Term> pending{term};
    if (statement.kind == Kind::If) {
        run(holds(*statement.operand, term) ? statement.body : statement.otherwise, pending, has_changed);
        return arithmetic_.plus(pending, term.where());
    }
    std::vector<Term> done;
    while (!pending.empty()) {
        std::vector<Term> terms{pending.back()};
        pending.pop_back();
        bool goes_again = false;
        run(statement.body, terms, goes_again);
        has_changed = has_changed || goes_again;
        std::ranges::copy(terms, std::back_inserter(goes_again ? pending : done));
    }
    return arithmetic_.plus(done, term.where());
}

void Statements::run(const std::vector<Statement>& statements, std::vector<Term>& terms, bool& has_changed) {
    for (const Statement& statement : statements) {
        std::vector<Term> results;
        results.reserve(terms.size());
        for (const Term& term : terms) results.push_back(run(statement, term, has_changed));
        const Term sum = arithmetic_.plus(results, statement.where);
        terms = sum.is_number() && cln::zerop(sum.value()) ? std::vector<Term>() : sum.operands_of("Plus");
    }
}

Term Statements::run(const Term& expression) {
    if (open_.size() > 1) throw Refusal(open_.back().where, "this block is not closed within its module");
    std::vector<Term> terms = normal_form(expression).operands_of("Plus");
    bool has_changed = false;
    run(open_[0].body, terms, has_changed);
    return arithmetic_.plus(terms, expression.where());
}

}  // namespace mrgen::published::form
