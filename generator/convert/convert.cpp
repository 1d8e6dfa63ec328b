#include "convert/convert.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <sstream>

#include "convert/expansion.hpp"
#include "convert/printer.hpp"
#include "parse/syntax.hpp"
#include "published/term.hpp"

namespace mrgen::convert {
namespace {

using Type = Expression::Type;
using Fields = std::map<std::string, std::string>;

constexpr std::array<const char*, 7> field_names{"name",     "order",  "variant", "variables",
                                                 "requires", "origin", "source"};
constexpr std::array<const char*, 6> tag_names{"nL", "nH", "NG", "nf", "nl", "nh"};
/// The variable whose coefficient is wanted, which may have the name of one of ours.
constexpr const char* counter = "counted_";

Location option(const char* name) { return {std::make_shared<const std::string>(name)}; }

template <class Test>
bool contains(const Expression& expression, const Test& test) {
    bool found = false;
    walk(expression, [&](const Expression& part) { found = found || test(part); });
    return found;
}

bool is_complex(const Expression& expression) {
    return contains(expression,
                    [](const Expression& part) { return part.type == Type::Integral && takes_momentum(part.text); });
}

bool is_real_part(const Expression& expression) { return expression.type == Type::Function && expression.text == "Re"; }

/// Reads "nL*nH^2".
std::map<std::string, int> read_powers(const std::string& text, Syntax syntax, const char* flag) {
    std::map<std::string, int> powers;
    const std::vector<Token> tokens = scan_published(text, syntax, option(flag));
    for (const std::span<const Token> factor : split_at(tokens, "*")) {
        const bool has_power = factor.size() == 3 && factor[1].text == "^" && factor[2].text.size() <= 2 &&
                               factor[2].text.find_first_not_of("0123456789") == std::string::npos;
        if ((factor.size() != 1 && !has_power) || factor[0].type != Token::Type::Name) {
            throw std::invalid_argument(fmt::format("{} = '{}' is not of the form x or x^2", flag, text));
        }
        powers[plain_name(factor[0].text)] += has_power ? std::stoi(factor[2].text) : 1;
    }
    return powers;
}

/// A reference is real, so each inner Re becomes a formula of its own. The main formula comes last.
class FormulaSplitter {
public:
    FormulaSplitter(Formula head, Expression value) : head_(std::move(head)) {
        while (is_real_part(value)) value = Expression(value.operands[0]);
        replace_real_parts(value);
        formulas.push_back(head_);
        formulas.back().value = std::move(value);
    }

    std::vector<Formula> formulas;

private:
    void replace_real_parts(Expression& expression) {
        for (Expression& operand : expression.operands) replace_real_parts(operand);
        if (!is_real_part(expression)) return;
        const Expression inner = std::move(expression.operands[0]);
        if (!is_complex(inner)) {
            expression = inner;
            return;
        }
        const auto [known, fresh] = parts_.emplace(print(inner, Syntax::Ginac), formulas.size());
        if (fresh) {
            formulas.push_back(head_);
            formulas.back().name +=
                fmt::format(".{}re{}", head_.variant.empty() ? "" : head_.variant + "_", formulas.size());
            formulas.back().variant.clear();
            formulas.back().value = inner;
        }
        expression = {
            .type = Type::Reference, .where = inner.where, .text = formulas[known->second].name, .order = head_.order};
    }

    Formula head_;
    std::map<std::string, std::size_t> parts_;
};

/// A published expression, as a library of its own.
struct Theirs {
    explicit Theirs(const Published& published) : value(read(published, powers)), library(as_files(value)) {}

    static Expression read(const Published& published, std::map<std::string, int>& powers) {
        Selection selection = published.selection;
        if (!published.coefficient.empty()) {
            const std::map<std::string, int> wanted =
                read_powers(published.coefficient, published.syntax, "--coefficient");
            if (wanted.size() > 1) throw std::invalid_argument("--coefficient takes a power of one variable");
            selection.map += fmt::format(",{}={}", wanted.begin()->first, counter);
            powers[counter] = wanted.begin()->second;
        }
        Expression value =
            read_published(published.text, published.path, published.syntax, selection, published.surroundings);
        if (!powers.empty() && !variables_in(value).contains(counter)) {
            throw std::invalid_argument("the variable of --coefficient " + published.coefficient + " does not occur");
        }
        if (!published.degree) return value;
        // At once, since --at may give a coupling a value.
        const Degree degree{*published.degree, {published.couplings.begin(), published.couplings.end()}};
        const std::set<std::string> names = variables_in(value);
        if (std::ranges::none_of(names, [&](const std::string& name) { return degree.couplings.contains(name); })) {
            throw std::invalid_argument(
                fmt::format("--degree counts {}, of which none occurs; use --map or --couplings",
                            fmt::join(published.couplings, ", ")));
        }
        const Library whole(as_files(value));
        return expanded({.library = whole, .label = label, .powers = std::exchange(powers, {}), .degree = degree});
    }

    static std::vector<SourceFile> as_files(const Expression& value) {
        const std::set<std::string> names = variables_in(value);
        const Formula head{
            .where = value.where, .name = "published", .order = {1}, .variables = {names.begin(), names.end()}};
        return {{0, "published.formula", FormulaSplitter(head, value).formulas}};
    }

    [[nodiscard]] Query query() const { return {.library = library, .label = label, .powers = powers}; }

    static constexpr const char* label = "published[1]";
    std::map<std::string, int> powers;
    Expression value;
    Library library;
};

/// The lines "(* key: value *)", "* key: value" or "# key: value" with which an exported file opens.
Fields opening_fields(const std::string& text) {
    Fields fields;
    std::istringstream lines(clean_text(text, option("the file")));
    for (std::string line; std::getline(lines, line);) {
        line.erase(line.find_last_not_of(" \t") + 1);
        if (line.empty()) continue;
        if (line.starts_with("(* ") && line.ends_with(" *)")) line = line.substr(1, line.size() - 4);
        if (line.ends_with(':')) line += ' ';
        const std::size_t colon = line.find(": ");
        if ((!line.starts_with("* ") && !line.starts_with("# ")) || colon == std::string::npos) break;
        const std::string key = line.substr(2, colon - 2);
        if (std::ranges::count(field_names, key) == 0) break;
        fields[key] = line.substr(colon + 2);
    }
    return fields;
}

Fields fields_of(const Formula& formula) {
    Fields fields{{"name", formula.name},
                  {"order", fmt::format("{}", fmt::join(formula.order, ", "))},
                  {"variables", fmt::format("{}", fmt::join(formula.variables, ", "))},
                  {"origin", formula.origin},
                  {"source", formula.source}};
    if (!formula.variant.empty()) fields["variant"] = formula.variant;
    if (!formula.requirements.empty()) fields["requires"] = formula.requirements[0].text;
    return fields;
}

std::string entry_text(const Fields& fields, const Expression& value) {
    std::string text = "\n";
    for (const std::string key : field_names) {
        if (!fields.contains(key)) continue;
        const std::string padded = " " + fields.at(key) + " ";
        if (padded.find_first_of("\r\n") != std::string::npos ||
            padded.find(key == "source" ? " # " : "#") != std::string::npos) {
            throw std::invalid_argument("the " + key + " cannot hold a line break or a '#' that starts a comment");
        }
        text += fmt::format("{:<10} {}\n", key + ":", fields.at(key));
    }
    return text + "value:\n" + print_lines(value, Syntax::Ginac);
}

std::string comments(const Fields& fields, const std::string& tag, Syntax syntax) {
    std::string text;
    const auto add = [&](const std::string& key, std::string value) {
        for (std::size_t i = 1; syntax == Syntax::Wolfram && i < value.size(); ++i) {
            if (value.compare(i - 1, 2, "(*") == 0 || value.compare(i - 1, 2, "*)") == 0) value.insert(i, " ");
        }
        text += syntax == Syntax::Wolfram ? fmt::format("(* {}: {} *)\n", key, value)
                                          : fmt::format("{} {}: {}\n", syntax == Syntax::Form ? '*' : '#', key, value);
    };
    if (!tag.empty()) add("coefficient of", tag);  // first, so that it is not imported as the whole
    for (const std::string key : field_names) {
        if (fields.contains(key)) add(key, fields.at(key));
    }

    return text;
}

std::string form_declarations(const Expression& value) {
    std::set<std::string> symbols;
    std::set<std::string> functions;
    walk(value, [&](const Expression& part) {
        if (part.type == Type::Variable || part.type == Type::Pi) symbols.insert(print(part, Syntax::Form));
        if (part.type == Type::Function || part.type == Type::Integral) functions.insert(part.text);
    });
    return (symbols.empty() ? "" : fmt::format("Symbols {};\n", fmt::join(symbols, ", "))) +
           (functions.empty() ? "" : fmt::format("CFunctions {};\n", fmt::join(functions, ", ")));
}

std::string code(const Fields& fields, const std::string& label, const Expression& value,
                 const ExportOptions& options) {
    const Syntax syntax = *options.syntax;
    const std::string open = is_complex(value) ? (syntax == Syntax::Wolfram ? "Re[" : "Re(") : "(";
    const std::string body = open + "\n" + print_lines(value, syntax) + (open.back() == '[' ? "]" : ")");
    if (options.bare) return body + "\n";
    std::string identifier = label;
    std::erase_if(identifier, [](unsigned char c) { return std::isalnum(c) == 0; });
    if (syntax != Syntax::Form) return comments(fields, options.tag, syntax) + identifier + " = " + body + ";\n";
    // FORM cannot hold a long sum in the argument of a function.
    return comments(fields, options.tag, syntax) +
           (is_complex(value) ? "* The value is the real part of this.\n" : "") + form_declarations(value) + "Local " +
           identifier + " =\n" + print_lines(value, syntax) + "  ;\n";
}

std::string latex(const std::string& name, const Formula& formula, const Expression& value,
                  const ExportOptions& options) {
    const std::vector<std::string> terms = latex_terms(value);
    if (options.bare) return fmt::format("{}\n", fmt::join(terms, "\n"));
    std::string text =
        "\\documentclass{article}\n\\usepackage[margin=2cm]{geometry}\n\\begin{document}\n"
        "\\raggedright\\everymath{\\displaystyle}\\lineskiplimit=6pt\\lineskip=6pt\n";
    text += "Source: " + latex_escaped(formula.source) + "\n\n";
    if (!options.tag.empty()) text += "Coefficient of: " + latex_escaped(options.tag) + "\n\n";
    text += "$" + latex_head(name, is_complex(value)) + "$\n";
    for (const std::string& term : terms) text += "${}" + term + "$\n";
    return text + (is_complex(value) ? "$\\biggr]$\n" : "") + "\\end{document}\n";
}

std::map<std::string, int> tag_powers(const std::string& tag, const Formula& formula) {
    std::map<std::string, int> powers;
    if (tag.empty()) return powers;
    if (tag != "boson") powers = read_powers(tag, Syntax::Ginac, "--tag");
    std::vector<std::string> tags;
    for (const std::string name : tag_names) {
        if (std::ranges::count(formula.variables, name) > 0) tags.push_back(name);
    }
    for (const auto& power : powers) {
        if (std::ranges::count(tag_names, power.first) > 0) continue;
        throw std::invalid_argument(
            fmt::format("{} is no tag; {} has: boson {}", power.first, formula.label(), fmt::join(tags, " ")));
    }
    for (const char* name : tag_names) powers.try_emplace(name, 0);
    return powers;
}

}  // namespace

Chosen choose(const Library& library, std::string name) {
    std::erase(name, ' ');
    Chosen chosen{name.substr(0, name.find('@')), {}, nullptr};
    const auto found = library.formulas().find(chosen.label);
    if (found == library.formulas().end()) {
        const std::string stem = name.substr(0, name.find('[')) + "[";
        std::string others;
        for (const auto& entry : library.formulas()) others += entry.first.starts_with(stem) ? " " + entry.first : "";
        throw std::invalid_argument("there is no formula " + chosen.label +
                                    (others.empty() ? "; `matchrun formulas` lists them" : "; there are:" + others));
    }
    const std::string variant = name.substr(std::min(chosen.label.size() + 1, name.size()));
    if (std::ranges::none_of(library.formulas(), [&](const auto& entry) { return entry.second.contains(variant); })) {
        throw std::invalid_argument("there is no variant " + variant);
    }
    if (!variant.empty()) chosen.variants.insert(variant);
    chosen.formula = &found->second.at(found->second.contains(variant) ? variant : "").formula;
    return chosen;
}

Verdict compare(const Library& library, const std::string& name, const Published& published, const std::string& at,
                double tolerance) {
    const Chosen chosen = choose(library, name);
    const Theirs theirs(published);
    const Query our_query{library, chosen.label, chosen.variants, read_assignments(at, option("--at"))};
    Query their_query = theirs.query();
    their_query.at = our_query.at;
    std::set<std::string> foreign = variables_in(theirs.value);
    for (const auto& [variable, value] : our_query.at) {
        if (foreign.erase(variable) > 0 || library.variables(chosen.label).contains(variable)) continue;
        throw std::invalid_argument("--at sets " + variable + ", which neither side has");
    }
    const Comparison comparison = compare(our_query, their_query);

    std::string text;
    int differing = 0;
    std::set<std::string> shown;
    for (const auto& [term, our_part, their_part, excess, relative_excess] : comparison.differences) {
        if (relative_excess <= tolerance && tolerance > 0) continue;
        ++differing;
        text += fmt::format("term {}\n  ours:          {}\n  theirs:        {}\n  theirs - ours: {}{}\n",
                            print(term, Syntax::Ginac), print(our_part, Syntax::Ginac),
                            print(their_part, Syntax::Ginac), print(excess, Syntax::Ginac),
                            relative_excess < 0.01 ? fmt::format("  ({:.1e} of it)", relative_excess) : "");
        shown.merge(variables_in(term));
        shown.merge(variables_in(their_part));
    }
    std::erase_if(foreign, [&](const std::string& variable) {
        return !shown.contains(variable) || library.variables(chosen.label).contains(variable);
    });
    if (!foreign.empty())
        text += fmt::format("not variables of {}, and not in --map: {}\n", name, fmt::join(foreign, ", "));
    if (differing > 0)
        return {false, text + fmt::format("{} differs from {} in {} of {} terms\n", name, published.path, differing,
                                          comparison.terms)};
    return {true, fmt::format("{} agrees with {} in all {} terms, {}\n", name, published.path, comparison.terms,
                              comparison.differences.empty() ? "exactly" : fmt::format("to {:g}", tolerance))};
}

std::string import_formula(const Published& published, Fields fields) {
    const Theirs theirs(published);
    const bool is_verbatim = published.selection.map.empty() && published.coefficient.empty() && !published.degree;
    if (is_verbatim) check(theirs.query());
    const Expression value = is_verbatim ? theirs.value : expanded(theirs.query());
    if (is_verbatim && published.selection.expression.empty()) fields.merge(opening_fields(published.text));
    fields.try_emplace("variables", fmt::format("{}", fmt::join(variables_in(value), ", ")));
    fields.try_emplace("origin", "transcribed");
    fields.try_emplace("source", std::filesystem::path(published.path).filename().string());
    for (const std::string key : {"name", "order"}) {
        if (!fields.contains(key)) throw std::invalid_argument(fmt::format("give the formula's {0} with --{0}", key));
    }
    const std::string version = fmt::format("format: {}\n", format_version);
    const Formula head =
        parse_formula_file(version + entry_text(fields, {Type::Integer, value.where, "0"}), "the result")[0];

    std::string text = version;
    for (const Formula& formula : FormulaSplitter(head, value).formulas)
        text += entry_text(fields_of(formula), formula.value);
    parse_formula_file(text, "the result");
    return text;
}

std::string export_formula(const Library& library, const std::string& name, const ExportOptions& options) {
    const Chosen chosen = choose(library, name);
    const Formula& formula = *chosen.formula;
    const bool is_defined = contains(formula.value, [](const Expression& part) {
        return part.type == Type::Reference || part.type == Type::Derivative;
    });
    const Expression value =
        is_defined || !options.tag.empty()
            ? expanded({library, chosen.label, chosen.variants, {}, tag_powers(options.tag, formula)})
            : formula.value;
    if (!options.syntax) return latex(name, formula, value, options);
    Formula described = formula;
    if (!chosen.variants.empty()) described.variant = *chosen.variants.begin();
    return code(fields_of(described), chosen.label, value, options);
}

std::string latex_head(const std::string& name, bool takes_real_part) {
    return "\\texttt{" + latex_escaped(name) + "} =" + (takes_real_part ? " \\mathrm{Re}\\biggl[" : "");
}

}  // namespace mrgen::convert
