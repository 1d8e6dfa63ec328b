#include "emit/systems.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace mrgen {

std::vector<System> systems_of(const Library& library, const Graph& graph) {
    std::map<std::string, std::vector<std::string>> groups;
    for (const auto& [label, variants] : library.formulas()) {
        const Formula& formula = variants.at("").formula;
        if (formula.order.size() != 1 || !is_rational(graph, label)) continue;
        const auto is_scalar = [&](const theory::Parameter& p) { return formula.name == p.equation; };
        const auto is_matrix = [&](const theory::Parameter& p) {
            return (formula.name + ".").starts_with(p.matrix_equation + ".");
        };
        for (const theory::Theory& theory : library.theories()) {
            const bool scalar = std::ranges::any_of(theory.parameters, is_scalar);
            if (!scalar && std::ranges::none_of(theory.parameters, is_matrix)) continue;
            const char* kind = scalar ? "equations" : "matrix equations";
            groups[fmt::format("the {} of {}, order {}", kind, theory.name, formula.order[0])].push_back(label);
            break;
        }
    }
    std::vector<System> systems;
    systems.reserve(groups.size());
    for (const auto& [name, nodes] : groups)
        systems.push_back(
            {name, nodes, compile_fused(graph, nodes), library.formulas().at(nodes[0]).at("").formula.order[0]});
    return systems;
}

}  // namespace mrgen
