#include "analysis/propagation.hpp"
#include "core/checks.hpp"
#include "standard_model/fit.hpp"
#include "standard_model/match.hpp"

namespace matchrun {
namespace analysis {
namespace {

std::vector<const theory::Quantity*> quantities_with_errors(Method method) {
    std::vector<const theory::Quantity*> all = theory::columns_of(sm::theory(), sm::name_of(method));
    std::ranges::copy(theory::group_of(sm::theory(), "couplings"), std::back_inserter(all));
    return all;
}

}  // namespace

Model parameter_model(const std::vector<Scale>& scales, Method method) {
    return [scales, quantities = quantities_with_errors(method)](const Problem& problem) {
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
    for (const theory::Quantity* quantity : quantities_with_errors(problem.matching.method))
        names.emplace_back(quantity->name);
    return propagate(fixed, names, parameter_model(scales, problem.matching.method));
}

ErrorBudget pole_uncertainties(Problem problem, const std::vector<std::string>& names) {
    Notes ignored;
    problem.start = problem.starting_state(ignored);
    problem.matching.mu = Scale(problem.start->mu);
    const theory::Index mphi = theory::slot_of(sm::theory(), "mphi"), vev = theory::slot_of(sm::theory(), "v_landau");
    const auto model = [&](const Problem& varied) {
        const theory::State& given = *varied.start;
        theory::State state = run(given, *varied.matching.mu, varied.running);
        const theory::State unshifted = state;
        if (varied.adds_missing_terms) state = sm::with_missing_terms(state);
        theory::Scope found = sm::poles(state, varied.matching, ignored);
        // These two run, and are wanted at the given scale.
        if (!std::isnan(given.values[vev])) found[mphi] *= state.values[mphi] / unshifted.values[mphi];
        if (varied.matching.method == Method::Best) {
            const theory::State back = run(found.state(), Scale(given.mu), varied.running);
            for (const theory::Index slot : {mphi, vev}) found[slot] = back.values[slot];
        }
        Values values;
        for (const std::string& name : names) {
            const Real value = found[theory::slot_of(sm::theory(), name)];
            values.push_back(std::isnan(value) ? std::nullopt : std::optional(value));
        }
        return values;
    };
    ErrorBudget budget = propagate(problem, names, model).front();
    for (Uncertainty& error : budget.quantities) error.experimental.reset();
    return budget;
}

std::string theory_method(const Problem& problem) {
    return matchrun::theory_method() +
           (problem.matching.method == Method::Best ? "; and at least the size of the terms known to be missing" : "");
}

std::string experimental_method(const Problem& problem) {
    if (problem.start) return "none, since the parameters are given";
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
