#include "model/source.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <ranges>

#include "syntax/fields.hpp"

namespace matchrun::model {
namespace {

using syntax::Expression, syntax::Field, syntax::Token, syntax::TokenStream;

constexpr std::size_t most_values = 100, most_definitions = 500, longest_name = 40;

/// As the keys of an input file are compared.
std::string folded(std::string_view name) {
    std::string simple;
    for (const char c : name) {
        if (c != '_') simple += c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    }
    return simple;
}

void names_in(const Expression& expression, std::set<std::string>& names) {
    if (expression.type == Expression::Type::Variable) names.insert(expression.text);
    for (const Expression& operand : expression.operands) names_in(operand, names);
}

class Reader {
public:
    Reader(std::string_view text, const std::string& path)
        : fields_(syntax::read_fields(text, path, "model", largest_model_file)),
          source_{.algebra = standard_algebra(text.size())} {}

    Source read() && {
        std::vector<Field> head, body;
        std::set<std::string> keys;
        for (Field& field : fields_) {
            std::erase_if(field.key, [](char c) { return c == ' ' || c == '\t'; });
            const bool has_dot = field.key.find('.') != std::string::npos;
            if (has_dot && !keys.insert(field.key).second)
                throw SourceError(field.where, fmt::format("duplicate field '{}'", field.key));
            (has_dot || field.key == "exempt" ? body : head).push_back(field);
        }
        const syntax::Entry entry(head, "model",
                                  {"format", "model", "source", "parameters", "gauge", "yukawa", "quartic", "threshold",
                                   "loops", "replaces", "removes", "exempt"});
        read_head(entry);
        read_definitions(body);
        source_.threshold = expanded(entry["threshold"]);
        refuse(source_.threshold, entry["threshold"], "the threshold",
               [&](auto& name) { return name == "L" || couplings_.contains(name); });
        for (const Field& field : body) field.key == "exempt" ? read_exemption(field) : read_member(field);
        return std::move(source_);
    }

private:
    void read_head(const syntax::Entry& entry) {
        source_.name = read_word(entry["model"]);
        source_.origin = entry.text("source");
        variables_ = {"L"};
        for (const auto& definition : source_.algebra.definitions) variables_.push_back(definition.first);
        for (const auto& coupling : source_.couplings()) variables_.push_back(coupling.first);
        if (entry.has("parameters")) read_values(entry["parameters"], Kind::Fixed);
        for (const Kind kind : {Kind::Gauge, Kind::Yukawa, Kind::Quartic}) {
            if (const char* key = kind_names.at(int(kind)); entry.has(key)) read_values(entry[key], kind);
        }
        couplings_ = source_.couplings();
        read_loops(entry["loops"]);
        source_.replaces = entry.has("replaces");
        if (source_.replaces && read_word(entry["replaces"]) != "rg")
            throw SourceError(entry["replaces"].where, "a model can say 'replaces: rg' only");
        if (!entry.has("removes")) return;
        TokenStream tokens(entry["removes"].fragments);
        do {
            const Token& name = tokens.expect(Token::Type::Name, "a coupling");
            require_standard(name.text, name.where);
            source_.removes.insert(name.text);
        } while (tokens.accept(","));
        tokens.expect_end();
    }

    void declare(const std::string& name, bool is_coupling, const Location& where) {
        if (const std::string objection = objection_to(name, is_coupling); !objection.empty())
            throw SourceError(where, objection);
        if (std::ranges::count(variables_, name) > 0)
            throw SourceError(where, fmt::format("'{}' is declared twice", name));
        variables_.push_back(name);
    }

    void read_values(const Field& field, Kind kind) {
        TokenStream tokens(field.fragments, true);
        do {
            const Token& name = tokens.expect(Token::Type::Name, "a name");
            if (source_.values.size() == most_values)
                throw SourceError(name.where,
                                  fmt::format("a model has at most {} couplings and parameters", most_values));
            declare(name.text, kind != Kind::Fixed, name.where);
            tokens.expect("=");
            const Polynomial value =
                source_.algebra.expand(parse_expression(tokens, variables_, syntax::Language::Model));
            if (!value.number())
                throw SourceError(name.where, "the default of " + name.text + " must be a decimal or a fraction");
            source_.values.push_back({name.text, kind, *value.number()});
        } while (tokens.accept(","));
        tokens.expect_end();
    }

    void read_loops(const Field& field) {
        TokenStream tokens(field.fragments);
        source_.loops.fill(tokens.expect_integer("the number of loops", most_loops[0]));
        for (std::size_t kind = 1; kind < 3 && (kind > 1 || tokens.at(",")); ++kind) {
            tokens.expect(",");
            source_.loops.at(kind) = tokens.expect_integer("the number of loops", most_loops.at(kind));
        }
        tokens.expect_end();
        if (source_.loops[1] > most_loops[1])
            throw SourceError(field.where, "only the gauge couplings can have 4 loops; write 'loops: 4, 3, 3'");
    }

    [[nodiscard]] Expression parsed(const Field& field) const {
        TokenStream tokens(field.fragments, true);
        Expression expression = parse_expression(tokens, variables_, syntax::Language::Model);
        tokens.expect_end();
        return expression;
    }

    Polynomial expanded(const Field& field) { return source_.algebra.expand(parsed(field)); }

    /// Each waits for those that it uses.
    void read_definitions(const std::vector<Field>& body) {
        constexpr std::string_view prefix = "define.";
        std::map<std::string, const Field*> waiting;
        for (const Field& field : body) {
            if (!field.key.starts_with(prefix)) continue;
            if (waiting.size() == most_definitions)
                throw SourceError(field.where, fmt::format("a model has at most {} definitions", most_definitions));
            declare(field.key.substr(prefix.size()), false, field.where);
            waiting[variables_.back()] = &field;
        }
        std::map<std::string, std::set<std::string>> uses;
        for (const auto& [name, field] : waiting) names_in(parsed(*field), uses[name]);
        const auto is_ready = [&](const auto& entry) {
            return std::ranges::none_of(uses[entry.first], [&](auto& name) { return waiting.contains(name); });
        };
        while (!waiting.empty()) {
            const auto next = std::ranges::find_if(waiting, is_ready);
            if (next == waiting.end())
                throw SourceError(waiting.begin()->second->where,
                                  "this definition depends on one that refers to itself");
            source_.algebra.definitions[next->first] = expanded(*next->second);
            waiting.erase(next);
        }
    }

    void refuse(const Polynomial& value, const Field& field, std::string_view what,
                const std::function<bool(const std::string&)>& is_barred) const {
        for (const std::string& name : source_.algebra.variables_in(value)) {
            if (is_barred(name)) throw SourceError(field.where, fmt::format("{} cannot depend on {}", what, name));
        }
    }

    static void require_standard(const std::string& name, const Location& where) {
        const std::map<std::string, Kind> standard = standard_couplings();
        if (standard.contains(name)) return;
        throw SourceError(where, fmt::format("'{}' is not one of the Standard Model's couplings: {}", name,
                                             fmt::join(std::views::keys(standard), ", ")));
    }

    /// What holds above the threshold knows neither L nor the couplings that end there.
    Polynomial above_threshold(const Field& field) {
        Polynomial value = expanded(field);
        refuse(value, field, field.key, [&](auto& name) { return name == "L" || source_.removes.contains(name); });
        return value;
    }

    void read_beta(const Field& field, const std::string& name, int order) {
        if (!couplings_.contains(name) || source_.removes.contains(name))
            throw SourceError(field.where, fmt::format("'{}' is no coupling above the threshold", name));
        const int loops = source_.loops.at(int(couplings_[name]));
        if (order < 1 || order > loops)
            throw SourceError(field.where, fmt::format("the order must be from 1 to {}, as 'loops:' says", loops));
        const Polynomial& value = source_.beta[name][order] = above_threshold(field);
        std::set<std::string> denominators_and_atoms;
        for (const auto& term : value.terms) {
            for (const auto& [factor, power] : term.first) {
                if (power < 0 || Algebra::is_atom(factor)) denominators_and_atoms.insert(factor);
            }
        }
        for (const std::string& factor : denominators_and_atoms) {
            for (const std::string& variable : source_.algebra.variables_in(factor)) {
                if (couplings_.contains(variable))
                    throw SourceError(field.where, fmt::format("{} must be a polynomial in {}", field.key, variable));
            }
        }
        beta_terms_ += value.terms.size();
        if (beta_terms_ > most_terms)
            throw SourceError(field.where, fmt::format("the beta functions have at most {} terms in all", most_terms));
    }

    void read_member(const Field& field) {
        const std::string group = field.key.substr(0, field.key.find('.')), rest = field.key.substr(group.size() + 1);
        if (group == "define") return;
        if (group == "bound") {
            if (!is_name(rest)) throw SourceError(field.where, "a bound needs a name, as in 'bound.higgs:'");
            if (source_.bounds.size() == most_values)
                throw SourceError(field.where, fmt::format("a model has at most {} bounds", most_values));
            source_.bounds.emplace_back(rest, above_threshold(field));
            return;
        }
        if (group != "beta" && group != "above" && group != "condition")
            throw SourceError(
                field.where,
                fmt::format("unknown field '{}'; before a dot stands beta, above, condition, bound or define",
                            field.key));
        TokenStream tokens({{rest, {field.where.file, field.where.line, static_cast<int>(group.size()) + 2}}});
        const std::string name = tokens.expect(Token::Type::Name, "a coupling").text;
        tokens.expect("[");
        const int order = tokens.expect_integer("an order", syntax::max_order);
        tokens.expect("]");
        tokens.expect_end();
        Series& series = group == "beta" ? source_.beta : (group == "above" ? source_.above : source_.condition);
        if (series.contains(name) && series[name].contains(order))
            throw SourceError(field.where, fmt::format("duplicate field '{}'", field.key));
        if (group == "beta") return read_beta(field, name, order);
        require_standard(name, field.where);
        if (group == "above" && source_.removes.contains(name))
            throw SourceError(field.where, name + " is removed, and has no value above the threshold");
        series[name][order] = expanded(field);
    }

    void read_exemption(const Field& field) {
        const std::string text = joined_text(field);
        const std::size_t from = text.find(" from "), colon = text.find(": ", from);
        if (colon == std::string::npos) throw SourceError(field.where, "expected 'exempt: ENTRY from CHECK: REASON'");
        source_.exemptions.push_back(
            {text.substr(0, from), text.substr(from + 6, colon - from - 6), text.substr(colon + 2)});
    }

    std::vector<Field> fields_;
    Source source_;
    std::vector<std::string> variables_;
    std::map<std::string, Kind> couplings_;
    std::size_t beta_terms_ = 0;
};

}  // namespace

Polynomial order_of(const Series& series, const std::string& coupling, int order) {
    return series.contains(coupling) && series.at(coupling).contains(order) ? series.at(coupling).at(order) : 0;
}

std::string label_of(std::string_view series, const std::string& coupling, int order) {
    return fmt::format("{}.{}[{}]", series, coupling, order);
}

std::map<std::string, Kind> Source::couplings() const {
    std::map<std::string, Kind> all = standard_couplings();
    for (const Value& value : values) {
        if (value.kind != Kind::Fixed) all.emplace(value.name, value.kind);
    }
    return all;
}

Algebra standard_algebra(std::size_t bytes) {
    Algebra algebra(bytes);
    algebra.definitions["gp"] = *Polynomial::root(fraction(3, 5)) * Polynomial::variable("g1");
    return algebra;
}

bool is_name(std::string_view name) {
    const std::string simple = folded(name);
    return !name.empty() && name[0] != '_' && name.size() <= longest_name && simple[0] >= 'a' &&
           simple.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789") == std::string::npos;
}

std::map<std::string, Kind> standard_couplings() {
    std::map<std::string, Kind> all;
    for (const theory::Parameter& p : standard_theory().scalars()) {
        if (p.is_coupling()) all.emplace(p.name, p.kind);
    }
    return all;
}

std::string objection_to(const std::string& name, bool is_coupling) {
    if (!is_name(name))
        return fmt::format("'{}' is no name: that has a letter, and then up to {} letters, digits and '_'", name,
                           longest_name - 1);
    // The columns of the outputs, and the words of a condition.
    constexpr std::array<std::string_view, 15> taken{"L",      "Pi",     "gp",     "lam",      "mu",
                                                     "planck", "alpha",  "status", "verdict",  "cause",
                                                     "scale",  "inputs", "notes",  "settings", "shape"};
    const theory::Theory& standard = standard_theory();
    const auto is_alike = [&](std::string_view other) {
        return is_coupling ? folded(other) == folded(name) : other == name;
    };
    const auto is_spelt_so = [&](const theory::Quantity& q) {
        return is_alike(q.name) || (is_coupling && std::ranges::any_of(q.spellings, is_alike));
    };
    const bool is_taken = std::ranges::count(taken, name) > 0 || is_alike("mu") || is_alike("gp") ||
                          std::ranges::any_of(standard.parameters, is_spelt_so) ||
                          std::ranges::count(standard.inputs, name, &theory::Input::name) > 0;
    return is_taken ? fmt::format("the name '{}' is taken by the Standard Model or by the output; choose another", name)
                    : "";
}

Source read_source(std::string_view text, const std::string& path) { return Reader(text, path).read(); }

Polynomial standard_beta(const std::string& coupling, int loops) {
    const theory::Parameter& own = theory::named(standard_theory().parameters, coupling);
    const std::string file = std::string(own.variable) + ".formula";
    const std::vector<Field> fields = syntax::read_fields(embedded_texts().at(file), file);
    Algebra algebra;
    algebra.definitions[std::string(standard_theory().generations)] = 3;
    for (const theory::Parameter& p : standard_theory().scalars()) {
        if (p.is_coupling())
            algebra.definitions[std::string(p.variable)] =
                Polynomial::variable(std::string(p.name), p.runs_squared() ? 2 : 1);
    }
    const auto names = std::views::keys(algebra.definitions);
    bool is_wanted = false;
    for (const Field& field : fields) {
        if (field.key == "order") is_wanted = joined_text(field) == std::to_string(loops);
        if (field.key != "value" || !is_wanted) continue;
        TokenStream tokens(field.fragments);
        const Polynomial slope =
            algebra.expand(parse_expression(tokens, {names.begin(), names.end()}, syntax::Language::Model));
        // From d x^2/d ln mu^2, or from d x/d ln mu^2.
        return slope * (own.runs_squared() ? Polynomial::variable(coupling, -1) : 2);
    }
    throw Error(fmt::format("{} lacks the order {}", file, loops));
}

}  // namespace matchrun::model
