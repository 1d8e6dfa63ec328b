#include "emit/catalogue_source.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <limits>

#include "emit/kernel_source.hpp"
#include "emit/tables.hpp"

namespace mrgen {
namespace {

int operations(const Library& library, const std::map<std::string, Program>& programs, const Formula& formula) {
    const bool is_replaceable = formula.variant.empty() && library.formulas().at(formula.label()).size() > 1;
    return programs.at(formula.label() + (is_replaceable ? "@" : "")).operations();
}

class CatalogueWriter {
public:
    CatalogueWriter(const Library& library, const Graph& graph, const std::map<std::string, Program>& programs)
        : library_(library), graph_(graph), programs_(programs) {
        if (graph.nodes.size() > std::numeric_limits<std::uint16_t>::max()) {
            throw std::length_error("the formulas need over 65535 kernels, integrals and functions");
        }
        for (const auto& entry : graph.nodes) node_indices_.emplace(entry.first, node_indices_.size());
        std::set<std::string> names{"0", "Q2"};
        for (const auto& [label, variants] : library.formulas()) names.merge(library.variables(label));
        variables_.assign(names.begin(), names.end());
    }

    std::string write(const std::vector<System>& systems) && {
        std::vector<std::string> fused;
        std::map<std::string, std::string> places;
        for (const auto& [name, members, program, part] : systems) {
            for (std::size_t i = 0; i < members.size(); ++i)
                places[members[i]] = fmt::format(", .system = {}, .place = {}", fused.size(), i);
            declarations_ += fmt::format("extern const Code {};\n", code_name(name));
            fused.push_back(
                fmt::format("\n    {{&{}, {}, Terms::{}}}", code_name(name), variable_table(program.variables), part));
        }
        std::vector<std::string> nodes;
        for (const auto& [name, node] : graph_.nodes) {
            const std::string& node_name = name;
            const std::string fields =
                std::visit([&](const auto& content) { return node_fields(node_name, content); }, node);
            nodes.push_back(fmt::format("\n    {{.name = {}, {}{}}}", quoted(name), fields, places[name]));
        }
        std::vector<std::string> formulas;
        for (const Definition* definition : library_.definitions()) formulas.push_back(formula_entry(*definition));
        const std::array lists{tables_.of_texts(variables_), tables_.of("Node", nodes), tables_.of("Formula", formulas),
                               tables_.of("System", fused)};
        return fmt::format(
            "#include \"core/catalogue.hpp\"\n\nnamespace matchrun::kernels {{\n\n{}\nnamespace {{\n\n{}"
            "constexpr Catalogue whole{{{}}};\n\n}}  // namespace\n\n"
            "const Catalogue& catalogue() {{ return whole; }}\n\n}}  // namespace matchrun::kernels\n",
            declarations_, tables_.source(), fmt::join(lists, ", "));
    }

private:
    std::string variable_table(const std::vector<std::string>& names) {
        std::vector<std::ptrdiff_t> indices;
        indices.reserve(names.size());
        for (const std::string& name : names) {
            indices.push_back(std::ranges::lower_bound(variables_, name) - variables_.begin());
        }
        return tables_.of("Index", indices);
    }

    std::string node_table(const std::vector<std::string>& names) {
        std::vector<std::size_t> indices;
        indices.reserve(names.size());
        for (const std::string& name : names) indices.push_back(node_indices_.at(name));
        return tables_.of("Index", indices);
    }

    std::string node_fields(const std::string& name, const KernelNode& kernel) {
        declarations_ += fmt::format("extern const Code {};\n", code_name(name));
        std::vector<std::string> conditions;
        conditions.reserve(kernel.conditions.size());
        for (const auto& [subject, allowed, text] : kernel.conditions) {
            conditions.push_back(
                fmt::format("{{{}, {}, {}}}", node_indices_.at(subject), tables_.of("int", allowed), quoted(text)));
        }
        const std::string variables = variable_table(programs_.at(name).variables);
        const std::string inputs = node_table(input_names(kernel));
        return fmt::format(".type = Node::Type::Kernel, .variables = {}, .inputs = {}, .code = &{}, .conditions = {}{}",
                           variables, inputs, code_name(name), tables_.of("Condition", conditions),
                           kernel.is_complex ? ", .is_complex = true" : "");
    }

    std::string node_fields(const std::string& /*name*/, const FunctionNode& function) {
        std::string type = function.name;
        type[0] = static_cast<char>(std::toupper(type[0]));
        return fmt::format(".type = Node::Type::{}, .inputs = {}", type, node_table({function.argument}));
    }

    std::string node_fields(const std::string& /*name*/, const IntegralNode& integral) {
        std::vector<std::string> arguments = integral.masses;
        arguments.push_back(integral.s);
        return fmt::format(".type = Node::Type::Integral, .variables = {}, .integral = {}, .table = {}",
                           variable_table(arguments), quoted(integral.name), integral_count_++);
    }

    std::string node_fields(const std::string& /*name*/, const ChoiceNode& choice) {
        std::vector<std::string> variants;
        std::vector<std::string> nodes;
        for (const auto& [variant, node] : choice) {
            variants.push_back(quoted(variant));
            nodes.push_back(node);
        }
        const std::string inputs = node_table(nodes);
        return fmt::format(".type = Node::Type::Choice, .inputs = {}, .variants = {}", inputs,
                           tables_.of("std::string_view", variants));
    }

    std::string formula_entry(const Definition& definition) {
        const Formula& formula = definition.formula;
        const std::string order = tables_.of("int", formula.order);
        return fmt::format("\n    {{{}, {}, {}, {}, {}, {}, {}, {}, {}, {}}}", quoted(formula.label()),
                           quoted(formula.name), order, quoted(formula.variant), quoted(formula.origin),
                           quoted(formula.source), quoted(definition.file), quoted(formula.hash),
                           operations(library_, programs_, formula),
                           node_indices_.at(formula_label(formula.name, formula.order)));
    }

    const Library& library_;
    const Graph& graph_;
    const std::map<std::string, Program>& programs_;
    std::map<std::string, std::size_t> node_indices_;
    std::vector<std::string> variables_;
    std::string declarations_;
    Tables tables_;
    int integral_count_ = 0;
};

}  // namespace

std::string catalogue_source(const Library& library, const Graph& graph, const std::map<std::string, Program>& programs,
                             const std::vector<System>& systems) {
    return CatalogueWriter(library, graph, programs).write(systems);
}

std::string integral_list(const Graph& graph) {
    std::string text;
    for (const auto& [name, node] : graph.nodes) {
        if (const auto* integral = std::get_if<IntegralNode>(&node)) {
            text += fmt::format("{} {} {}\n", integral->name, fmt::join(integral->masses, " "), integral->s);
        }
    }
    return text;
}

std::string manifest(const Library& library, const std::map<std::string, Program>& programs) {
    std::string text = "name\tfile\thash\toperations\torigin\tsource\n";
    for (const Definition* definition : library.definitions()) {
        const Formula& formula = definition->formula;
        text += fmt::format("{}\t{}\t{}\t{}\t{}\t{}\n", formula.label(), definition->file, formula.hash,
                            operations(library, programs, formula), formula.origin, formula.source);
    }
    return text;
}

}  // namespace mrgen
