// Runs the modules of a FORM program, or reads the results that FORM printed.
#include <algorithm>

#include "published/form_preprocessor.hpp"
#include "published/form_statements.hpp"

namespace mrgen::published {
namespace {

using namespace form;

bool is_any_of(const std::string& word, std::initializer_list<std::string_view> words) {
    return std::ranges::count(words, word) > 0;
}

/// FORM takes any start of these words.
bool abbreviates(const std::string& word, std::initializer_list<std::string_view> keywords) {
    return std::ranges::any_of(keywords, [&](std::string_view keyword) { return keyword.starts_with(word); });
}

/// Whether the first name is that of a statement, and not the start of an expression such as L + 1 or B(0, t, t).
bool has_keyword(Tokens tokens) {
    if (tokens[0].type != Token::Type::Name) return false;
    const std::string word = lower_case(tokens[0].text);
    if (tokens.size() > 1 && tokens[1].text == "=") return false;
    if (tokens.size() > 1 && (tokens[1].type != Token::Type::Symbol || tokens[1].text == "," || is_string(tokens[1])))
        return true;
    return is_any_of(word, {"print", "bracket", "brackets", "format", "id", "al", "also", "multiply", "if", "else",
                            "endif", "repeat", "endrepeat", "discard", "drop", "skip", "hide", "unhide"});
}

class FormFile {
public:
    explicit FormFile(const Request& request)
        : request_(request),
          arithmetic_(request.budget),
          statements_(request.budget, declarations_, [this](Tokens tokens) { return value_of(tokens); }) {}

    Reading read() {
        if (request_.syntax == Syntax::Ginac) {
            const std::vector<Token> tokens = scan_published(request_.text, Syntax::Ginac, request_.start);
            for (const Tokens statement : split_at(tokens, ";")) {
                if (!statement.empty()) attempt(statement[0].where, [&] { read_assignment(statement, false); });
            }
        } else {
            for (const Source& source : preprocess(request_)) attempt(source.start, [&] { run(source); });
        }
        end_module(".end");

        request_.budget.start_statement();
        is_finished_ = true;
        return {resolved(request_.expression), {{"i_", "it is FORM's imaginary unit"}}};
    }

private:
    struct Entry {
        Term value;
        Term first;                   ///< the value for a use above all definitions, which a list of results may have
        std::optional<Term> earlier;  ///< at the start of this module
        bool is_global = false;
        bool is_active = false;  ///< statements act on it
        bool is_skipped = false;
        std::optional<Location> dropped_at = {};
        bool is_hidden = false;
    };

    template <class Action>
    void attempt(const Location& where, const Action& action) {
        if (request_.skips(where)) return;
        request_.budget.start_statement();
        try {
            action();
        } catch (const Refusal& refusal) {
            // It could be a declaration, and so reach all later modules too.
            throw request_.doubt(refusal, where, "any expression");
        }
    }

    void run(const Source& source) {
        if (source.refusal) throw Refusal(*source.refusal);
        if (source.text.starts_with('.') && (source.text.size() < 2 || source.text[1] > '9')) {
            if (!is_any_of(source.text, {".sort", ".end", ".store", ".global"}))
                throw Refusal(source.start, source.text + " is not run");
            return end_module(source.text);
        }
        const std::vector<Token> tokens = scan_published(source.text, Syntax::Form, source.start);
        if (tokens.empty()) return;
        if (!has_keyword(tokens)) return read_assignment(tokens, false);
        const std::string word = lower_case(tokens[0].text);
        Tokens rest = Tokens(tokens).subspan(1);
        if (statements_.add(word, rest, source.start)) return;
        if (!rest.empty() && rest[0].text == ",") rest = rest.subspan(1);
        if (abbreviates(word, {"local", "global"}) && !rest.empty()) return read_assignment(rest, true, word[0] == 'g');
        if (is_any_of(word, {"drop", "skip", "hide", "unhide"})) return specify(word, rest, source.start);
        if (abbreviates(word, {"symbols"})) return declare(rest, true);
        if (abbreviates(word, {"cfunctions", "commuting", "functions", "nfunctions", "vectors", "indices", "index",
                               "tensors", "ctensors"})) {
            return declare(rest, false);
        }
        if (abbreviates(word, {"autodeclare"}) && word.size() > 3 && rest.size() > 1) return declare_starts(rest);
        if (abbreviates(word, {"print", "brackets", "abrackets", "antibrackets", "format"}) ||
            is_any_of(word, {"on", "off", "dimension", "unittrace", "set", "write", "nwrite", "nprint"}))
            return;
        throw Refusal(source.start, "the statement " + tokens[0].text + " is not run; give the file that FORM prints");
    }

    void declare(Tokens list, bool are_symbols) {
        for (const Tokens item : split_at(list, ",")) {
            const auto is_name = [](const Token& token) { return token.type == Token::Type::Name; };
            const auto end = std::ranges::find_if_not(item, is_name);
            for (auto name = item.begin(); name != end; ++name) {
                if (!are_symbols) declarations_.not_scalars.insert(name->text);
                declarations_.power_ranges.erase(name->text);
            }
            if (end == item.end() || std::ranges::all_of(item, [](const Token& token) { return token.text == "."; }))
                continue;
            if (!are_symbols) {  // the dimension of an index, or the symmetry of a function
                declarations_.has_symmetries = declarations_.has_symmetries || end->text == "(";
                continue;
            }
            const std::vector<Tokens> bounds = end != item.begin() && end->text == "(" && item.back().text == ")"
                                                   ? split_at({end + 1, item.end() - 1}, ":")
                                                   : std::vector<Tokens>();
            if (bounds.size() != 2) throw Refusal(end->where, "this declaration is not read");
            const auto bound = [](Tokens tokens, int open) {
                const std::optional<int> value =
                    tokens.empty() ? open : parse(tokens, Grammar::Algebraic).small_integer();
                if (!value) throw Refusal(tokens[0].where, "expected a whole number");
                return *value;
            };
            declarations_.power_ranges[(end - 1)->text] = {bound(bounds[0], INT32_MIN), bound(bounds[1], INT32_MAX)};
        }
    }

    void declare_starts(Tokens list) {
        const bool are_symbols = abbreviates(lower_case(list[0].text), {"symbols"});
        for (const Token& token : list.subspan(1)) {
            if (are_symbols && token.text == "(") throw Refusal(token.where, "this declaration is not read");
            if (token.text == "(") declarations_.has_symmetries = true;
            if (!are_symbols && token.type == Token::Type::Name) declarations_.not_scalar_starts.push_back(token.text);
        }
    }

    void specify(const std::string& word, Tokens names, const Location& where) {
        for (const Token& name : names) {
            if (name.text != "," && !entries_.contains(Term::symbol(name.text, name.where))) {
                throw Refusal(name.where, "there is no expression " + name.quoted());
            }
        }
        request_.budget.spend(entries_.size() * (1 + names.size()), request_.start);
        for (auto& [name, entry] : entries_) {
            const bool is_named = std::ranges::count(names, name.text(), &Token::text) > 0;
            if (!is_named && (!names.empty() || (entry.is_hidden != (word == "unhide")))) continue;
            if (word == "drop" && entry.is_active) entry.dropped_at = where;
            if (word == "skip") entry.is_skipped = true;
            if (word == "hide" || word == "unhide") entry.is_hidden = word == "hide";
        }
    }

    /// With `is_run`, a definition in a program; else a printed result, or a bare expression.
    void read_assignment(Tokens tokens, bool is_run, bool is_global = false) {
        const Location& where = tokens[0].where;
        const std::size_t length = std::min(split_at(tokens, "=")[0].size(), split_at(tokens, ":=")[0].size());
        if (is_run) is_program_ = true;
        if (is_program_ && (!is_run || length == tokens.size())) {
            throw Refusal(where, "this statement is not run; give the file that FORM prints");
        }
        if (length == tokens.size()) {
            last_expression_ = value_or_refusal(tokens);
            return;
        }
        if (length == 0 || length + 1 == tokens.size())
            throw SourceError(tokens[length].where, "this definition lacks one side");
        if (!statements_.empty()) throw Refusal(where, "a definition must stand before the statements of its module");
        const Term target = arithmetic_.simplify(parse(tokens.first(length), Grammar::Algebraic));
        if (target.text().starts_with('$') ||
            (target.is_call() && (is_run || is_any_of(target.text(), {"Plus", "Times", "Power"})))) {
            throw Refusal(where, "an assignment to " + shown(target) + " is not run");
        }
        const Tokens right = tokens.subspan(length + 1);
        std::vector<Term> names;
        for (const Token& token : right) {
            if (token.type == Token::Type::Name) names.push_back(Term::symbol(token.text, token.where));
        }
        candidates_.add(target, Term::call("List", std::move(names), where));
        last_expression_.reset();
        const Term value = value_or_refusal(right);
        const auto known = entries_.find(target);
        const bool is_new = known == entries_.end();
        entries_.insert_or_assign(target,
                                  Entry{value, is_new ? value : known->second.first,
                                        is_new || !is_run ? std::nullopt : known->second.earlier, is_global, is_run});
    }

    Term value_or_refusal(Tokens tokens) {
        try {
            return value_of(tokens);
        } catch (const Refusal& refusal) {
            request_.budget.start_statement();
            return Term::refused(refusal);
        }
    }

    Term value_of(Tokens tokens) { return resolved(parse(tokens, Grammar::Algebraic)); }

    /// sum_(i, first, last, term)
    Term summed(const Term& sum) {
        const std::optional<int> first = resolved(sum[1]).small_integer();
        const std::optional<int> last = resolved(sum[2]).small_integer();
        if (!sum[0].is_symbol() || !first || !last)
            throw Refusal(sum.where(), "the bounds of this sum are no whole numbers");
        const Term body = resolved(sum[3]);
        Patterns patterns(request_.budget, {});
        std::vector<Term> terms;
        for (int i = *first; i <= *last; ++i) {
            terms.push_back(
                arithmetic_.simplify(patterns.substitute(body, {{sum[0].text(), Term::number(i, sum.where())}})));
        }
        return arithmetic_.plus(terms, sum.where());
    }

    /// With the expressions put in that it names.
    Term resolved(const Term& term, bool from_below = false) {
        const Budget::Level level(request_.budget, term.where());
        if (term.is_symbol(file_result) && is_finished_) {
            return last_expression_ ? resolved(last_expression_->checked(), true)
                                    : resolved(candidates_.only(request_.start));
        }
        if (term.is_call("sum_", 4)) return summed(term);
        std::vector<Term> arguments;
        for (const Term& argument : term.arguments()) arguments.push_back(resolved(argument, from_below));
        Term ready = term.is_call() ? term.with(std::move(arguments)) : term;
        if (request_.map.covers(ready)) return ready;
        if (ready.is_call() && ready.text().ends_with('_') && !is_our_function(ready.text())) {
            throw Refusal(term.where(), "unknown function '" + ready.text() + "'; say what it is with --map");
        }
        if (ready.is_call("Power", 2)) note_denominator(ready);
        const auto found = entries_.find(ready);
        if (found == entries_.end() || (from_below && is_program_)) return arithmetic_.combine(ready);
        const Entry& entry = found->second;
        if (!is_finished_) return entry.earlier.value_or(entry.value).checked();
        return resolved((from_below ? entry.first : entry.value).checked(), true);
    }

    void note_denominator(const Term& power) {
        if (!is_program_ || is_finished_ || !power[0].is_call() || power[1].small_integer() >= 0) return;
        const auto is_compound = [](const Term& part) {
            return part.is_call() && !part.is_call("Times") && !part.is_call("Power");
        };
        request_.budget.spend(power.size(), power.where());
        if (!power[0].find(is_compound)) return;
        std::ignore = power[0].find([&](const Term& part) {
            if (part.is_symbol()) declarations_.in_denominators.insert(part.text());
            return false;
        });
    }

    void end_module(const std::string& instruction) {
        request_.budget.spend(entries_.size(), request_.start);
        for (auto& [name, entry] : entries_) {
            const bool is_changed = !statements_.empty() || !declarations_.power_ranges.empty();
            if (is_changed && !entry.is_active && !is_program_) {
                throw SourceError(entry.value.where(), "statements act only on what Local or Global defines");
            }
            request_.budget.start_statement();
            try {
                if (is_changed && entry.is_active && !entry.is_skipped && !entry.is_hidden) {
                    entry.value = statements_.run(entry.value.checked());
                }
            } catch (const Refusal& refusal) {
                entry.value = Term::refused(refusal);
            }
            if (entry.dropped_at || (instruction == ".store" && entry.is_active && !entry.is_global)) {
                entry.value = Term::refused(
                    Refusal(entry.dropped_at.value_or(name.where()), shown(name) + " is dropped before the end"));
                candidates_.use(name);
            }
            entry.is_active = entry.is_active && !entry.dropped_at && instruction != ".store";
            entry.is_skipped = false;
            entry.earlier = entry.value;
        }
        statements_.clear();
    }

    const Request& request_;
    Arithmetic arithmetic_;
    Declarations declarations_;
    Statements statements_;
    std::map<Term, Entry> entries_;
    Candidates candidates_;
    std::optional<Term> last_expression_;

    bool is_program_ = false;
    bool is_finished_ = false;
};

}  // namespace

Reading read_form(const Request& request) { return FormFile(request).read(); }

}  // namespace mrgen::published
