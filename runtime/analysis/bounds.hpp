// Whether a model keeps its conditions and its bounds, and stays perturbative, up to the Planck mass.
#pragma once
#include <matchrun/model.hpp>
#include <matchrun/uncertainty.hpp>

#include "standard_model/problem.hpp"

namespace matchrun::analysis {

/// @throws InvalidInput  the problem's model has none
void require_bounds(const sm::Problem& problem);

/// From the problem's starting state.
ModelStability model_stability(const sm::Problem& problem, const theory::State& start, Notes& notes);

/// A run does not impose the model's conditions, and warns of each that it misses.
std::vector<model::Mismatch> noted_mismatches(model::Tower& tower, Notes& notes);

/// Of log10_scale, from the varied points that have the same cause.
ErrorBudget scale_uncertainty(const sm::Problem& problem, const ModelStability& central);

}  // namespace matchrun::analysis
