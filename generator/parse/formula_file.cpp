#include "parse/formula_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <span>

namespace mrgen {
namespace {

std::vector<std::string> read_variables(const Field& field) {
    TokenStream tokens(field.fragments);
    std::vector<std::string> names;
    if (tokens.peek().type == Token::Type::End) return names;
    do {
        const Token& name = tokens.expect(Token::Type::Name, "a variable");
        if (is_reserved(name.text) || name.text.find('.') != std::string::npos) {
            throw SourceError(name.where,
                              fmt::format("'{}' cannot be a variable: it is built in, or has a dot", name.text));
        }
        if (std::ranges::count(names, name.text) > 0) {
            throw SourceError(name.where, fmt::format("duplicate variable '{}'", name.text));
        }
        names.push_back(name.text);
    } while (tokens.accept(","));
    tokens.expect_end();
    return names;
}

std::vector<Requirement> read_requirements(const Field& field, const std::vector<std::string>& variables) {
    TokenStream tokens(field.fragments);
    std::vector<Requirement> requirements;
    do {
        Requirement requirement{parse_expression(tokens, variables), {}, joined_text(field)};
        if (tokens.at(">") || tokens.at("<")) {
            const bool is_less = tokens.next().text == "<";
            Expression large = std::move(requirement.subject), small = parse_expression(tokens, variables);
            if (is_less) std::swap(large, small);
            const Location where = large.where;
            Expression negated{Expression::Type::Negation, small.where, "", {std::move(small)}};
            requirement.subject = {Expression::Type::Sum, where, "", {std::move(large), std::move(negated)}};
        } else {
            tokens.expect("in");
            tokens.expect("{");
            do {
                requirement.allowed.push_back(tokens.expect_integer("an allowed value", 1000));
            } while (tokens.accept(","));
            tokens.expect("}");
        }
        requirements.push_back(std::move(requirement));
    } while (tokens.accept(";"));
    tokens.expect_end();
    return requirements;
}

Formula read_formula(std::span<const Field> fields) {
    const Entry entry(fields, "formula",
                      {"name", "order", "variant", "variables", "requires", "complex", "origin", "source", "value"});
    Formula formula{fields[0].where};
    if (fields[0].key != "name") throw SourceError(formula.where, "a formula starts with its 'name:'");

    formula.name = read_word(entry["name"]);
    TokenStream order(entry["order"].fragments);
    formula.order = parse_order(order);
    order.expect_end();
    if (entry.has("variant")) formula.variant = read_word(entry["variant"]);
    formula.variables = read_variables(entry["variables"]);
    formula.origin = joined_text(entry["origin"]);
    if (formula.origin != "transcribed" && formula.origin != "derived" && formula.origin != "by hand") {
        throw SourceError(entry["origin"].where,
                          "the origin is 'transcribed', 'derived' or 'by hand', not '" + formula.origin + "'");
    }
    formula.source = joined_text(entry["source"]);
    if (formula.source.empty()) throw SourceError(entry["source"].where, "the source is empty");
    formula.citations = read_citations(entry["source"]);

    TokenStream value(entry["value"].fragments);
    if (entry.has("complex")) {
        formula.is_complex = entry.text("complex") == "yes";
        if (!formula.is_complex && entry.text("complex") != "no")
            throw SourceError(entry["complex"].where, "'complex:' is one of: no, yes");
    }
    formula.value =
        parse_expression(value, formula.variables, formula.is_complex ? Language::ComplexFormula : Language::Formula);
    value.expect(Token::Type::End, "an operator");
    std::string content = value.normalised() + (formula.is_complex ? " complex" : "");
    if (entry.has("requires")) {
        formula.requirements = read_requirements(entry["requires"], formula.variables);
        content += " requires " + TokenStream(entry["requires"].fragments).normalised();
    }
    formula.hash = hash_of(content);
    return formula;
}

}  // namespace

std::vector<Formula> parse_formula_file(std::string_view text, const std::string& path) {
    const std::vector<Field> fields = read_fields(text, path);
    if (fields.size() == 1) throw SourceError(fields[0].where, "this file holds no formula");
    std::vector<Formula> formulas;
    for (auto first = fields.begin() + 1; first != fields.end();) {
        const auto last = std::ranges::find(first + 1, fields.end(), "name", &Field::key);
        formulas.push_back(read_formula({first, last}));
        first = last;
    }
    return formulas;
}

}  // namespace mrgen
