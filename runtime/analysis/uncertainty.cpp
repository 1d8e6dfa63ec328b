#include "analysis/propagation.hpp"
#include "core/checks.hpp"
#include "standard_model/fit.hpp"
#include "standard_model/match.hpp"
#include "standard_model/predictions.hpp"

namespace matchrun {
namespace analysis {
namespace {

using theory::if_present;

std::vector<const theory::Quantity*> quantities_with_errors(const Problem& problem) {
    std::vector<const theory::Quantity*> all = theory::columns_of(problem.running_theory(), problem.selector());
    std::ranges::copy(theory::group_of(problem.running_theory(), "couplings"), std::back_inserter(all));
    return all;
}

std::vector<std::string> names_of(const std::vector<const theory::Quantity*>& quantities) {
    std::vector<std::string> names(quantities.size());
    std::ranges::transform(quantities, names.begin(), [](const theory::Quantity* q) { return std::string(q->name); });
    return names;
}

Values predictions(const Problem& varied) {
    Notes ignored;
    theory::Scope scope = sm::match(varied.inputs, varied.matching, ignored);
    sm::add_predictions(scope, varied.inputs, varied.matching, ignored);
    if (varied.adds_missing_terms) sm::add_missing_terms(scope, varied.inputs.ew_input == &sm::known().MW);
    Values values;
    for (const theory::Quantity* quantity : sm::predicted(varied.inputs))
        values.push_back(if_present(scope[quantity->slot]));
    return values;
}

}  // namespace

Model parameter_model(const std::vector<Scale>& scales, const Problem& central) {
    return [scales, quantities = quantities_with_errors(central)](Problem problem, const theory::State& matched) {
        problem.running.tolerance = std::max(problem.running.tolerance, 1e-12L);
        Notes ignored;
        std::vector<theory::State> states{matched};
        if (!scales.empty()) states = problem.path(states.front(), scales, ignored).states();
        Values values;
        for (const theory::State& state : states) {
            theory::Scope scope(state);
            scope.derive();
            if (state.has_matrices()) {  // a small change must not take the phase from 0 to 2 pi
                const theory::Index phase = sm::theory().matrices.back();
                const Real given = problem.inputs[*sm::variable_named("delta")];
                scope[phase] = given + std::remainder(scope[phase] - given, four_pi / 2);
            }
            for (const theory::Quantity* quantity : quantities) values.push_back(if_present(scope[quantity->slot]));
        }
        return values;
    };
}

std::vector<ErrorBudget> uncertainties(const Problem& problem, std::vector<Scale> scales) {
    Problem fixed = prepared_for_variation(problem, "uncertainty");
    fixed.matching.mu = matching_scale(fixed).scale;
    if (scales.empty()) scales.push_back(*fixed.matching.mu);
    return propagate(fixed, names_of(quantities_with_errors(problem)), parameter_model(scales, problem));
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
        if (theory::Scope scope(state); varied.adds_missing_terms) {
            sm::add_missing_terms(scope, true);
            state = scope.state();
        }
        theory::Scope found = sm::poles(state, varied.matching, ignored);
        // These two run, and are wanted at the given scale.
        if (!std::isnan(given.values[vev])) found[mphi] *= state.values[mphi] / unshifted.values[mphi];
        if (varied.matching.method == Method::Best) {
            const theory::State back = run(found.state(), Scale(given.mu), varied.running);
            for (const theory::Index slot : {mphi, vev}) found[slot] = back.values[slot];
        }
        Values values;
        for (const std::string& name : names) values.push_back(if_present(found[theory::slot_of(sm::theory(), name)]));
        return values;
    };
    ErrorBudget budget = propagate(problem, names, model).front();
    for (Uncertainty& error : budget.quantities) error.experimental.reset();
    return budget;
}

ErrorBudget prediction_uncertainties(Problem problem) {
    problem.samples = 0;
    problem.matching.flavour = Flavours::Third;
    problem.matching.mu = matching_scale(problem).scale;
    return propagate(problem, names_of(sm::predicted(problem.inputs)), predictions).front();
}

std::vector<Jacobian> jacobians(const Problem& problem, const std::vector<Scale>& scales) {
    const Problem base = prepared_for_variation(problem, "a Jacobian");
    Problem without_model = base;
    if (scales.empty()) without_model.model.reset();
    std::vector<Jacobian> all = differentiate(without_model, names_of(quantities_with_errors(without_model)),
                                              parameter_model(scales, without_model));
    if (!scales.empty() || problem.matching.method != Method::Best) return all;
    const Jacobian more = differentiate(base, names_of(sm::predicted(base.inputs)), predictions).front();
    std::ranges::copy(more.quantities, std::back_inserter(all[0].quantities));
    std::ranges::copy(more.derivatives, std::back_inserter(all[0].derivatives));
    return all;
}

std::string theory_method(const Problem& problem) {
    return matchrun::theory_method() +
           (problem.matching.method == Method::Best ? "; and at least the size of the terms known to be missing" : "") +
           (problem.model ? "; the model's last order counts among these, and the change when its step moves by a "
                            "factor of 2 is added in quadrature"
                          : "");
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

Real Jacobian::operator()(std::string_view quantity, std::string_view input) const {
    const auto row = std::ranges::find(quantities, quantity);
    const auto column = std::ranges::find(inputs, input);
    if (row != quantities.end() && column != inputs.end()) {
        if (const std::optional<Real>& entry = derivatives[row - quantities.begin()][column - inputs.begin()])
            return *entry;
    }
    throw InvalidInput(fmt::format("there is no derivative of '{}' by '{}'", quantity, input));
}

std::string theory_method() {
    return "the larger of the change when matching at mu/2 or 2 mu, and a third of the changes, in quadrature, "
           "when the last electroweak, QCD or RG order is dropped";
}

}  // namespace matchrun
