#include "published/name_map.hpp"

#include <algorithm>

#include "published/lowering.hpp"

namespace mrgen::published {
namespace {

Term with_plain_names(const Term& term) {
    return term.is_symbol() ? Term::symbol(plain_name(term.text()), term.where()) : term.map(with_plain_names);
}

void check_distinct(const Term& term, std::map<std::string, std::string>& spellings) {
    if (term.is_symbol()) {
        const auto& [plain, first] = *spellings.emplace(plain_name(term.text()), term.text()).first;
        if (first == term.text()) return;
        throw Refusal(term.where(), first + " and " + term.text() + " are two symbols, but both would be " + plain +
                                        "; rename one with a rule in --expression");
    }
    for (const Term& argument : term.arguments()) check_distinct(argument, spellings);
}

const Term& element(const Term& list, int part) {
    if (part >= 1 && part <= std::ssize(list.arguments())) return list[part - 1];
    throw Refusal(list.where(), "choose one of the " + std::to_string(list.arguments().size()) +
                                    " elements of this list with --part, or with [[...]] in --expression");
}

/// A root is a power, so that g^2=as makes as^2 of g^4.
Term combined(const Term& term, Budget& budget) {
    Arithmetic arithmetic(budget);
    const bool is_root = term.arguments().size() == 1 && our_name(term.text()) == "sqrt";
    return is_root ? arithmetic.power(term[0], cln::cl_RA(1) / 2) : arithmetic.combine(term);
}

}  // namespace

std::vector<std::pair<Term, Term>> parse_entries(const std::string& text, const Location& start) {
    const std::vector<Token> tokens = scan_published(text, Syntax::Ginac, start);
    std::vector<std::pair<Term, Term>> entries;
    for (const Tokens entry : split_at(tokens, ",")) {
        if (entry.empty()) continue;
        const std::vector<Tokens> sides = split_at(entry, "=");
        if (sides.size() != 2 || sides[0].empty() || sides[1].empty() || entry[0].type != Token::Type::Name) {
            throw SourceError(entry[0].where, "expected 'name=value', with commas between the entries");
        }
        entries.emplace_back(with_plain_names(parse(sides[0], Grammar::Option)),
                             with_plain_names(parse(sides[1], Grammar::Option)));
    }
    return entries;
}

NameMap::NameMap(const std::string& text, Budget& budget) : budget_(budget) {
    for (const auto& [left, right] : parse_entries(text, {std::make_shared<const std::string>("--map")})) {
        if (left.is_call("Power", 2) && left[1].small_integer() == 2) {
            add(left[0], Term::call("sqrt", {right}, right.where()));
        } else {
            add(left, right);
        }
    }
}

void NameMap::add(const Term& left, const Term& right) {
    if (left.is_call("Plus") || left.is_call("Times") || left.is_call("Power")) {
        throw SourceError(left.where(),
                          "a left side is a name, a call or the square of one; a rule in --expression "
                          "can replace other things");
    }
    const bool is_function = left.is_call() && !left.text().empty() && !left.is_call("Dot") &&
                             std::ranges::all_of(left.arguments(), [](const Term& x) { return x.is_symbol(); });
    const bool is_new =
        is_function
            ? functions_.emplace(std::pair{left.text(), left.arguments().size()}, Function{left.arguments(), right})
                  .second
            : values_.emplace(Arithmetic(budget_).simplify(left), right).second;
    if (!is_new) throw SourceError(right.where(), shown(left) + " is mapped twice");
    std::ignore = left.find([&](const Term& part) {
        if (part.is_call()) heads_.insert(part.text());
        return false;
    });
}

bool NameMap::covers(const Term& term) const {
    if (term.is_call() && !has_function(term.text())) return false;
    if (term.is_call() && functions_.contains({plain_name(term.text()), term.arguments().size()})) return true;
    budget_.spend(term.size(), term.where());
    return !values_.empty() && values_.contains(with_plain_names(term));
}

Term NameMap::apply(const Term& term, int part) const {
    std::map<std::string, std::string> spellings;
    budget_.spend(term.size(), term.where());
    check_distinct(term, spellings);
    return put_in(with_plain_names(term), part);
}

Term NameMap::put_in(const Term& term, int part) const {
    if (const auto found = values_.find(term); found != values_.end()) return ours(found->second, {}, part);
    if (!term.is_call()) return term;
    if (term.is_call("List")) return put_in(element(term, part), part);
    std::vector<Term> arguments;
    for (const Term& argument : term.arguments()) arguments.push_back(put_in(argument, part));
    const auto function = functions_.find({term.text(), arguments.size()});
    if (function == functions_.end()) return combined(term.with(std::move(arguments)), budget_);
    std::map<Term, Term> given;
    for (std::size_t i = 0; i < arguments.size(); ++i) given.emplace(function->second.parameters[i], arguments[i]);
    return ours(function->second.value, given, part);
}

Term NameMap::ours(const Term& term, const std::map<Term, Term>& arguments, int part) const {
    budget_.spend(1, term.where());
    if (const auto found = arguments.find(term); found != arguments.end()) return found->second;
    if (!term.is_call()) return term;
    if (term.is_call("List")) return ours(element(term, part), arguments, part);
    std::vector<Term> inner;
    for (const Term& argument : term.arguments()) inner.push_back(ours(argument, arguments, part));
    return combined(term.with(std::move(inner)), budget_);
}

}  // namespace mrgen::published
