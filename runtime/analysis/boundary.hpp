// The borders of stability in the plane of two inputs.
#pragma once
#include <matchrun/stability.hpp>

#include "standard_model/problem.hpp"

namespace matchrun::analysis {

/// @throws InvalidInput  it is no measured input
const sm::Input& input_of_boundary(std::string_view name);

/// As matchrun::stability_borders().
std::vector<Border> stability_borders(const sm::Problem& problem, const sm::Input& along,
                                      const std::vector<Real>& values, const sm::Input& sought, bool with_errors);

}  // namespace matchrun::analysis
