// How any function of a problem depends on the inputs: its errors, and linear formulas.
#pragma once
#include <matchrun/fit_formula.hpp>
#include <matchrun/uncertainty.hpp>

#include "standard_model/problem.hpp"

namespace matchrun::analysis {

using sm::Problem;
using Values = std::vector<std::optional<Real>>;

/// One or more groups of values, each with one value for each name. It is called from several threads.
class Model {
public:
    /// It takes a problem; or that and the result of its matching, which many can then get in lanes.
    template <class Function>
    Model(Function function) {
        if constexpr (std::is_invocable_v<Function, const Problem&>) {
            of_problem_ = std::move(function);
        } else {
            of_matched_ = std::move(function);
        }
    }

    Values operator()(const Problem& p) const { return of_problem_ ? of_problem_(p) : of_matched_(p, p.matched()); }
    /// On all cores, for problems that differ in their inputs only. Where there is no result, `otherwise` takes the
    /// error, and gives the values.
    std::vector<Values> operator()(std::span<const Problem> problems,
                                   const std::function<Values(const Error&)>& otherwise) const;

private:
    std::function<Values(const Problem&)> of_problem_;
    std::function<Values(const Problem&, const theory::State&)> of_matched_;
};

/// A budget for each group. @throws what the model throws for `problem` itself
std::vector<ErrorBudget> propagate(const Problem& problem, const std::vector<std::string>& names, const Model& model);

/// The same for the derivatives by each input.
std::vector<Jacobian> differentiate(const Problem& problem, const std::vector<std::string>& names, const Model& model);

/// As matchrun::jacobians(), or without scales as matchrun::jacobian().
std::vector<Jacobian> jacobians(const Problem& problem, const std::vector<Scale>& scales);

/// Those that are used, but for a mass of 0, which removes its particle.
std::vector<NamedInput> uncertain_inputs(const Problem& problem);

/// For each input, the derivative of each value with respect to it.
std::vector<Values> slopes(const Problem& problem, const std::vector<NamedInput>& inputs, const Model& model,
                           const Values& central);

/// A matching scale that follows Mt is left open, and any other is fixed.
/// @throws InvalidInput  it has `start`, and so no inputs; `purpose` names what needs those
Problem prepared_for_variation(Problem problem, std::string_view purpose);

/// The parameters and the derived couplings at each scale, or without scales at the matching scale.
Model parameter_model(const std::vector<Scale>& scales, const Problem& central);

/// Of those at each scale, or without scales at the matching scale, which is held fixed.
std::vector<ErrorBudget> uncertainties(const Problem& problem, std::vector<Scale> scales);

/// The theory errors of these names among the results of sm::poles() for `problem.start`.
ErrorBudget pole_uncertainties(Problem problem, const std::vector<std::string>& names);

/// Of sm::predicted(), always by linear propagation.
ErrorBudget prediction_uncertainties(Problem problem);

/// As matchrun::fit_formulas().
FitFormulas fit_formulas(const Problem& problem, std::optional<Scale> at, Notes& notes);

std::string experimental_method(const Problem& problem);
std::string theory_method(const Problem& problem);

}  // namespace matchrun::analysis
