#include "emit/systems.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace mrgen {

std::vector<System> systems_of(const Library& library, const Graph& graph) {
    std::map<std::string, System> groups;
    for (const auto& [label, variants] : library.formulas()) {
        const Formula& formula = variants.at("").formula;
        if (formula.order.size() != 1 || !is_rational(graph, label)) continue;
        const auto is_scalar = [&](const theory::Parameter& p) { return formula.name == p.equation; };
        const auto is_matrix = [&](const theory::Parameter& p) {
            return (formula.name + ".").starts_with(p.matrix_equation + ".");
        };
        for (const theory::Theory& theory : library.theories()) {
            const auto scalar = std::ranges::find_if(theory.parameters, is_scalar);
            const bool has_matrices = scalar == theory.parameters.end();
            if (has_matrices && std::ranges::none_of(theory.parameters, is_matrix)) continue;
            const bool is_passive = !has_matrices && !scalar->is_coupling();
            const char* kind = has_matrices ? "matrix equations" : (is_passive ? "masses" : "couplings");
            System& system = groups[fmt::format("the {} of {}, order {}", kind, theory.name, formula.order[0])];
            system.nodes.push_back(label);
            system.part = is_passive ? "Passive" : (formula.order[0] <= 2 ? "Leading" : "Higher");
            break;
        }
    }
    std::vector<System> systems;
    systems.reserve(groups.size());
    for (const auto& [name, group] : groups)
        systems.push_back({name, group.nodes, compile_fused(graph, group.nodes), group.part});
    return systems;
}

}  // namespace mrgen
