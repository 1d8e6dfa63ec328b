// As <matchrun/potential.hpp>, with the notes apart from the results.
#pragma once
#include <matchrun/potential.hpp>

#include "standard_model/problem.hpp"

namespace matchrun::analysis {

EffectivePotential effective_potential(const sm::Problem& problem, const std::vector<Scale>& fields, bool with_errors,
                                       Notes& notes);

/// The results whose errors are propagated.
std::vector<std::pair<std::string, std::optional<Real>>> smooth_results(const EffectivePotential& potential);

}  // namespace matchrun::analysis
