// Runs a Wolfram file from top to bottom. A statement that is refused leaves its refusal in each symbol that it could
// have changed, so that the reading fails just if the result depends on one of those.
#include <algorithm>

#include "published/reading.hpp"
#include "published/wolfram_evaluator.hpp"

namespace mrgen::published {
namespace {

using namespace wolfram;

bool is_block(const Term& statement) {
    static const std::set<std::string> heads{"If", "Which", "Switch", "CompoundExpression", "Do", "For", "While"};
    return statement.is_call() && heads.contains(statement.text());
}

bool is_update(const Term& statement) {
    return statement.is_call() && !statement.arguments().empty() && has_own_effect(statement.text()) &&
           !statement.is_call("Get");
}

bool continues_line(const Token& token) {
    static const std::set<std::string> operators{"+", "-", "*", "/", "^", "/.", "//.", "//", "=", ":=", "->", "."};
    return operators.contains(token.text);
}

bool is_balanced(Tokens tokens) {
    int depth = 0;
    for (const Token& token : tokens) depth += bracket_step(token);
    return depth == 0;
}

/// f[x_] as f[x].
Term without_blanks(const Term& target) {
    if (target.is_call("Condition", 2) || target.is_call("Pattern", 2)) return without_blanks(target[0]);
    return target.map(without_blanks);
}

class WolframFile {
public:
    explicit WolframFile(const Request& request)
        : request_(request), evaluator_(request.budget, request.map, [this](const Term& name) { return get(name); }) {}

    Reading read() {
        run_text(request_.text, request_.start);
        request_.budget.start_statement();
        evaluator_.contexts.start_line();
        const Term selection = with_file_result(evaluator_.contexts.resolve_leniently(request_.expression));
        try {
            Reading reading{unwrapped(evaluator_, evaluator_.evaluate(selection))};
            add_objections(reading);
            return reading;
        } catch (const Returned&) {
            throw SourceError(selection.where(), "Return stands outside a function");
        } catch (const Stopped& stopped) {
            throw SourceError(stopped.where, "the evaluation of the expression ends here");
        }
    }

private:
    Term with_file_result(const Term& term) {
        if (!term.is_symbol(file_result)) return term.map([&](const Term& part) { return with_file_result(part); });
        return last_expression_ ? *last_expression_ : without_blanks(candidates_.only(request_.start));
    }

    void add_objections(Reading& reading) const {
        std::ignore = reading.value.find([&](const Term& part) {
            if (part.is_call(unordered)) of_known_shape(part);
            if (!part.is_symbol()) return false;
            if (is_constant(part.text()) && !part.is_symbol("Pi"))
                reading.to_symbols[part.text()] = "the language defines it";
            const auto found = evaluator_.symbols().find(part.text());
            if (found == evaluator_.symbols().end() || !found->second.has_rules()) return false;
            const Definitions& known = found->second;
            const Term& left = known.patterns.empty() ? known.literal.begin()->first : known.patterns[0].left;
            reading.to_calls[plain_name(part.text())] = "fits no definition, such as that at " + left.where().text();
            return false;
        });
    }

    /// The language would end a statement at a line that starts with an operator, which no author means.
    std::vector<Token> with_lines_joined(std::vector<Token> tokens) {
        std::vector<Token> joined;
        int depth = 0;
        for (Token& token : tokens) {
            depth += bracket_step(token);
            if (depth < 0) throw SourceError(token.where, "this bracket closes nothing");
            if (!joined.empty() && joined.back().text == "\n" && continues_line(token)) {
                joined.pop_back();
                if (!std::exchange(has_noted_joined_line_, true)) {
                    request_.surroundings.note(token.where,
                                               "a line that starts with an operator is read as going on from "
                                               "the line above; Mathematica would end the statement there");
                }
            }
            joined.push_back(std::move(token));
        }
        return joined;
    }

    /// The value of the last statement.
    Term run_text(const std::string& text, const Location& start) {
        const std::vector<Token> tokens = with_lines_joined(scan_published(text, Syntax::Wolfram, start));
        Term last = null(start);
        int line = 0;
        for (const Tokens stretch : split_at(tokens, "\n")) {
            for (const Tokens statement : split_at(stretch, ";")) {
                last = null(start);
                if (statement.empty()) continue;
                if (statement[0].where.line > line) evaluator_.contexts.start_line();
                line = statement.back().where.line;
                if (!request_.skips(statement[0].where)) last = run_tokens(statement);
            }
        }
        return last;
    }

    Term run_tokens(Tokens tokens) {
        const Location& where = tokens[0].where;
        if (loading_ == 0) request_.budget.start_statement();
        std::optional<Term> statement;
        try {
            statement = evaluator_.contexts.resolve(parse(tokens, Grammar::Wolfram));
        } catch (const Refusal& refusal) {
            // A bracket that is left open swallows all that follows.
            if (!is_balanced(tokens)) throw SourceError(refusal.where, refusal.reason);
            const Term stand_in = evaluator_.contexts.resolve(stand_in_for(tokens));
            const bool is_named = !stand_in.arguments().empty() && stand_in[0].is_call("Unset");
            if (is_named)
                candidates_.add(stand_in[0][0],
                                stand_in.with({stand_in.arguments().begin() + 1, stand_in.arguments().end()}));
            cast_doubt(stand_in, refusal, where);
            last_expression_ = is_named ? std::optional<Term>() : Term::refused(refusal);
            return Term::refused(refusal);
        }
        return run(*statement, where);
    }

    Term run(const Term& statement, const Location& where) {
        if (statement.is_call("CompoundExpression")) {
            Term last = null(where);
            for (const Term& step : statement.arguments()) last = run(step, step.where());
            return last;
        }
        add_candidates(statement);
        const Term value = value_or_refusal(statement, where);
        const bool is_code = is_update(statement) || ((is_block(statement) || value.is_symbol("Null")) &&
                                                      !statement.is_call("Get") && evaluator_.effects(statement).any());
        if (is_code) last_expression_.reset();
        if (!is_code && !value.is_symbol("Null")) last_expression_ = value;
        return value;
    }

    void add_candidates(const Term& statement) {
        if (is_update(statement) && statement.arguments().size() == 2 && !is_cosmetic(statement[0])) {
            for (const Term& target : statement[0].operands_of("List")) {
                candidates_.add(target.is_call("Part") && !target.arguments().empty() ? target[0] : target,
                                statement[1]);
            }
        }
        if (!is_block(statement)) return;
        for (const Term& part : statement.arguments()) {
            if (is_update(part) || is_block(part)) {
                if (!statement.is_call("For") || &part == &statement.arguments().back()) add_candidates(part);
            } else {
                candidates_.use(part);
            }
        }
    }

    Term value_or_refusal(const Term& statement, const Location& where) {
        try {
            if (stopped_) throw Refusal(*stopped_);
            if (statement.find([](const Term& part) { return part.is_symbol(file_result); })) {
                throw Refusal(where, "% has a meaning only in a notebook");
            }
            return evaluator_.evaluate(statement);
        } catch (const Refusal& refusal) {
            request_.budget.start_statement();
            if (!store_refusal(statement, refusal, where)) cast_doubt(statement, refusal, where);
            return Term::refused(refusal);
        } catch (const Returned&) {
            stopped_.emplace(where, "the file ends with this Return");
        } catch (const Stopped& stopped) {
            stopped_.emplace(stopped.where, "the file ends here");
        }
        cast_doubt(statement, *stopped_, where);
        return null(where);
    }

    /// For x = ... and f[1] = ..., so that f[2] stays usable.
    bool store_refusal(const Term& statement, const Refusal& refusal, const Location& where) {
        if (!statement.is_call("Set", 2) || stopped_) return false;
        const Term& target = statement[0];
        if (target.is_call("Part") || target.is_call("List") || evaluator_.effects(target).any()) return false;
        cast_doubt(statement[1], refusal, where);
        try {
            assign(evaluator_, target, Term::refused(refusal));
            if (target.root().is_symbol()) evaluator_.definitions(target.root().text()).not_run.push_back(statement[1]);
            return true;
        } catch (const Refusal&) {
            return false;
        }
    }

    void cast_doubt(const Term& code, const Refusal& refusal, const Location& where) {
        const Effects effects = evaluator_.effects(code);
        if (effects.changes_anything)
            throw SourceError(refusal.where, request_.doubt(refusal, where, "any symbol").reason);
        for (const std::string& name : effects.changed) {
            Definitions& known = evaluator_.definitions(name);
            if (known.value && known.value->kind() != Term::Kind::Refused) known.not_run.push_back(*known.value);
            known.not_run.push_back(code);
            known.value = Term::refused(request_.doubt(refusal, where, plain_name(name)));
        }
    }

    Term get(const Term& name) {
        const auto file = name.kind() == Term::Kind::String ? request_.load(name.text(), name.where()) : std::nullopt;
        if (!file) throw Refusal(name.where(), "there is no file " + shown(name) + " beside this one");
        if (loading_ >= max_loading) throw SourceError(name.where(), "files load each other over 10 deep");
        ++loading_;
        const std::unique_ptr<int, void (*)(int*)> leave(&loading_, [](int* depth) { --*depth; });
        const Term last = run_text(file->first, file->second);
        return evaluator_.evaluate(last.kind() == Term::Kind::Refused && !last_expression_ ? null(name.where()) : last);
    }

    static constexpr int max_loading = 10;

    const Request& request_;
    Evaluator evaluator_;
    Candidates candidates_;
    std::optional<Term> last_expression_;  ///< unless a definition follows it
    std::optional<Refusal> stopped_;
    int loading_ = 0;
    bool has_noted_joined_line_ = false;
};

}  // namespace

Reading read_wolfram(const Request& request) { return WolframFile(request).read(); }

}  // namespace mrgen::published
