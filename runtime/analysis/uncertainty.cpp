#include "analysis/propagation.hpp"
#include "core/checks.hpp"

namespace matchrun {
namespace analysis {
namespace {

std::vector<const theory::Quantity*> quantities_with_errors() {
    std::vector<const theory::Quantity*> all = theory::columns_of(sm::theory());
    std::ranges::copy(theory::group_of(sm::theory(), "couplings"), std::back_inserter(all));
    return all;
}

}  // namespace

Model parameter_model(const std::vector<Scale>& scales) {
    return [scales, quantities = quantities_with_errors()](const Problem& problem) {
        theory::Evolution evolution = problem.running;
        evolution.tolerance = std::max(evolution.tolerance, 1e-12L);
        Notes ignored;
        std::vector<theory::State> states{problem.matched()};
        if (!scales.empty()) states = run(states.front(), scales, evolution, ignored).states();
        Values values;
        for (const theory::State& state : states) {
            theory::Scope scope(state);
            scope.derive();
            for (const theory::Quantity* quantity : quantities) {
                const Real value = scope[quantity->slot];
                values.push_back(std::isnan(value) ? std::nullopt : std::optional(value));
            }
        }
        return values;
    };
}

std::vector<ErrorBudget> uncertainties(const Problem& problem, std::vector<Scale> scales) {
    Problem fixed = prepared_for_variation(problem, "uncertainty");
    fixed.matching.mu = matching_scale(fixed).scale;
    if (scales.empty()) scales.push_back(*fixed.matching.mu);
    std::vector<std::string> names;
    for (const theory::Quantity* quantity : quantities_with_errors()) names.emplace_back(quantity->name);
    return propagate(fixed, names, parameter_model(scales));
}

std::string experimental_method(const Problem& problem) {
    if (problem.samples == 0) return "linear propagation of the inputs' errors, taken as independent";
    return fmt::format("the standard deviation of {} samples of independent Gaussian inputs, with seed {}",
                       problem.samples, problem.seed);
}

}  // namespace analysis

const Uncertainty& ErrorBudget::operator[](std::string_view quantity) const {
    const auto found = std::ranges::find(quantities, quantity, &Uncertainty::quantity);
    if (found == quantities.end()) throw InvalidInput(fmt::format("there is no error of '{}'", quantity));
    return *found;
}

std::string theory_method() {
    return "the larger of the change when matching at mu/2 or 2 mu, and a third of the changes, in quadrature, "
           "when the last electroweak, QCD or RG order is dropped";
}

}  // namespace matchrun
