#include "emit/theory_source.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "emit/tables.hpp"

namespace mrgen {
namespace {

using Type = Expression::Type;

std::string literal(const std::string& decimal) {
    return decimal + (decimal.find_first_of(".e") == std::string::npos ? ".0L" : "L");
}

template <class Items>
std::ptrdiff_t place_of(const Items& items, const std::string& name) {
    return std::ranges::find(items, name, &Items::value_type::name) - items.begin();
}

class TheoryWriter {
public:
    TheoryWriter(const Library& library, const theory::Theory& theory, Tables& tables)
        : library_(library), theory_(theory), tables_(tables) {
        for (const auto& parameter : theory.parameters) slot(parameter.name);
        slot("mu");
    }

    std::string write() && {
        const std::string parameters = table("Parameter", theory_.parameters);
        const std::string inputs = table("Input", theory_.inputs);
        const std::string derived = table("Derived", theory_.derived);
        const std::string constants = table("Constant", theory_.constants);
        const std::string series = table("Series", theory_.series);
        const std::string relations = table("Relation", theory_.relations);
        const std::string presets = table("Preset", theory_.presets);
        const auto fastest = theory_.fastest.empty() ? -1 : place_of(theory_.parameters, theory_.fastest);
        const auto scalars =
            std::ranges::find(theory_.parameters, "Flavour", &theory::Parameter::kind) - theory_.parameters.begin();
        return fmt::format("\n    {{{}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}}}", quoted(theory_.name),
                           tables_.of_texts(names_), parameters, inputs, derived, constants, series, relations, presets,
                           quoted(theory_.generations), fastest, theory_.has_fixed_points, scalars,
                           slots(theory_.matrices));
    }

private:
    /// What an expression reads, besides plain names.
    struct Uses {
        std::set<std::ptrdiff_t> series;
        std::set<std::string> terms;
    };

    std::ptrdiff_t slot(const std::string& name) {
        if (std::ranges::count(names_, name) == 0) names_.push_back(name);
        return std::ranges::find(names_, name) - names_.begin();
    }

    std::string slots(const std::vector<std::string>& names) {
        std::vector<std::ptrdiff_t> found(names.size());
        std::ranges::transform(names, found.begin(), [&](const std::string& name) { return slot(name); });
        return tables_.of("Index", found);
    }

    template <class Items>
    std::string table(std::string_view type, const Items& items) {
        std::vector<std::string> rows;
        rows.reserve(items.size());
        for (const auto& item : items) rows.push_back("\n    {" + row(item) + "}");
        return tables_.of(type, rows);
    }

    void require_formula(const Location& where, const std::string& name) const {
        const auto has_name = [&](const auto& entry) { return entry.second.at("").formula.name == name; };
        if (std::ranges::none_of(library_.formulas(), has_name)) throw SourceError(where, "unknown formula " + name);
    }

    std::string head(const theory::Quantity& q, const std::string& prefix = {}) {
        return fmt::format("{{{}, {}, {}, {}, Domain::{}, {}, {}, {}, {}}}", quoted(q.name), quoted(q.unit),
                           quoted(q.meaning), quoted(q.latex), q.domain, tables_.of_texts(q.spellings),
                           tables_.of_texts(q.slha), tables_.of_texts(q.smdr), slot(prefix + q.name));
    }

    std::string row(const theory::Parameter& p) {
        if (!p.equation.empty()) require_formula(p.where, p.equation);
        return fmt::format("{}, Parameter::Kind::{}, {}, {}, {}, {}, {}, {}, {}", head(p), p.kind, quoted(p.variable),
                           quoted(p.equation), p.optional, slots(p.driven_by),
                           p.fallback ? plain_function(*p.fallback) : "nullptr", quoted(p.method),
                           quoted(p.matrix_equation));
    }

    std::string row(const theory::Input& input) {
        const bool has_twin = place_of(theory_.parameters, input.name) < std::ssize(theory_.parameters);
        return fmt::format("{}, {}, {}, {}, {}, {}, {}, Input::Needs::{}", head(input, has_twin ? "measured " : ""),
                           place_of(theory_.inputs, input.name),
                           place_of(theory_.inputs, input.form_of.empty() ? input.name : input.form_of),
                           quoted(input.scheme), input.breit_wigner, literal(input.typical),
                           tables_.of_texts(input.likely_names), input.needs);
    }

    std::string row(const theory::Derived& derived) {
        return fmt::format("{}, {}, {}, {}", head(derived), plain_function(derived.value),
                           derived.form_of.empty() ? -1 : slot(derived.form_of), quoted(derived.group));
    }

    std::string row(const theory::Constant& constant) {
        return fmt::format("{}, {}, {}, {}", quoted(constant.name), slot(constant.name), literal(constant.value),
                           quoted(constant.value));
    }

    std::string row(const theory::Series& series) {
        require_formula(series.where, series.name);
        const std::ptrdiff_t own = slot(series.name);
        return fmt::format("{}, {}, {}, {}, {}", quoted(series.name), own, quoted(series.momentum),
                           series.imaginary.empty() ? -1 : slot(series.imaginary), tables_.of("int", series.further));
    }

    std::string row(const theory::Relation& relation) {
        for (const std::string& name : relation.takes) slot(name);
        Uses all;
        std::vector<std::string> assignments;
        for (const auto& [name, value, positive] : relation.assignments) {
            Uses uses;
            const std::string code = function(value, uses);
            assignments.push_back(
                fmt::format("{{{}, {}, {}, {}}}", slot(name), code, tables_.of("Index", uses.series), positive));
            all.series.merge(uses.series);
            all.terms.merge(uses.terms);
        }
        return fmt::format("{}, {}, {}, {}", quoted(relation.name), tables_.of("Assignment", assignments),
                           tables_.of("Index", all.series), tables_.of("Term", all.terms));
    }

    std::string row(const theory::Measured& measured) {
        return fmt::format("{}, {}, {}, {}", place_of(theory_.inputs, measured.input), literal(measured.value),
                           literal(measured.error), quoted(measured.lender));
    }

    std::string row(const theory::Preset& preset) {
        const std::array lists{table("Measured", preset.values), table("Measured", preset.widths),
                               table("Measured", preset.other_forms)};
        return fmt::format("{}, {}, {}", quoted(preset.name), quoted(preset.source), fmt::join(lists, ", "));
    }

    std::string function(const Expression& value, Uses& uses) {
        return "[]([[maybe_unused]] const Real* x) -> Real { return " + text(value, uses) + "; }";
    }

    std::string plain_function(const Expression& value) {
        Uses uses;
        std::string code = function(value, uses);
        if (!uses.terms.empty()) throw SourceError(value.where, "only a relation can refer to a formula");
        return code;
    }

    /// A power is written out, and a product runs from left to right.
    std::string factor(const Expression& expression, Uses& uses) {
        if (expression.type != Type::Power) return "*" + text(expression, uses);
        const std::vector<std::string> copies(std::abs(expression.exponent), text(expression.operands[0], uses));
        if (copies.empty()) return "";
        return fmt::format(fmt::runtime(expression.exponent > 0 ? "*{}" : "/({})"), fmt::join(copies, "*"));
    }

    std::string term(const Expression& reference, Uses& uses) {
        const std::string label = formula_label(reference.text, reference.order);
        if (!library_.formulas().contains(label)) throw SourceError(reference.where, "unknown formula " + label);
        if (!reference.replaced.empty()) throw SourceError(reference.where, "a relation cannot replace variables");
        uses.terms.insert(
            fmt::format("{{{}, {}, {}}}", quoted(reference.text), tables_.of("int", reference.order), slot(label)));
        return fmt::format("x[{}]", slot(label));
    }

    std::string text(const Expression& expression, Uses& uses) {
        std::vector<std::string> parts;
        parts.reserve(expression.operands.size());
        const bool is_product = expression.type == Type::Product;
        for (const Expression& operand : expression.operands)
            parts.push_back(is_product ? factor(operand, uses) : text(operand, uses));
        switch (expression.type) {
            case Type::Integer:
                return literal(expression.text);
            case Type::Pi:
                return "3.14159265358979323846264338327950288L";  // libc++ has only the digits of a double
            case Type::Variable:
                if (const auto place = place_of(theory_.series, expression.text); place < std::ssize(theory_.series))
                    uses.series.insert(place);
                return fmt::format("x[{}]", slot(expression.text));
            case Type::Sum:
                return fmt::format("({})", fmt::join(parts, " + "));
            case Type::Product:
                return fmt::format("(1{})", fmt::join(parts, ""));
            case Type::Negation:
                return "(-" + parts[0] + ")";
            case Type::Power:
                return "(1.0L" + factor(expression, uses) + ")";
            case Type::Reference:
                return term(expression, uses);
            case Type::Function:
                if (expression.text == "zeta" || expression.text.starts_with("Li")) break;
                if (expression.text == "pow") return fmt::format("real_power({})", fmt::join(parts, ", "));
                return fmt::format("std::{}({})", expression.text, fmt::join(parts, ", "));
            default:
                break;
        }
        throw SourceError(expression.where, "a relation cannot hold this; put it into a formula, and refer to that");
    }

    const Library& library_;
    const theory::Theory& theory_;
    Tables& tables_;
    std::vector<std::string> names_;
};

}  // namespace

std::string theory_source(const Library& library) {
    Tables tables;
    std::vector<std::string> rows;
    for (const theory::Theory& theory : library.theories())
        rows.push_back(TheoryWriter(library, theory, tables).write());
    const std::string all = tables.of("Theory", rows);
    return fmt::format(
        "#include <cmath>\n\n#include \"core/declarations.hpp\"\n\nnamespace matchrun::declared "
        "{{\n"
        "namespace {{\n\n{}\n}}  // namespace\n\nstd::span<const Theory> theories() {{ return {}; }}\n\n"
        "std::string_view hash_of_theories() {{ return \"{}\"; }}\n\n"
        "}}  // namespace matchrun::declared\n",
        tables.source(), all, hash_of(tables.source()));
}

}  // namespace mrgen
