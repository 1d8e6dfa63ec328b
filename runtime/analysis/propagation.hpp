// The errors of any function of the settings.
#pragma once
#include <functional>
#include <matchrun/uncertainty.hpp>

namespace matchrun::analysis {

using Values = std::vector<std::optional<Real>>;

/// One or more groups of values, each with one value for each name. It is called from several threads.
using Model = std::function<Values(const Settings&)>;

/// A budget for each group. @throws what the model throws for `settings` itself
std::vector<ErrorBudget> propagate(const Settings& settings, const std::vector<std::string>& names, const Model& model);

/// The derivative of each value with respect to one input.
Values slopes(const Settings& settings, const NamedInput& input, const Model& model, const Values& central);

Scale matching_scale(const Settings& settings);

/// Whether the matching scale is Mt, and so moves with it. alphas_mu belongs to one scale, and holds that fixed.
bool scale_follows_top(const Settings& settings);

/// For settings that are to be varied: a matching scale that follows Mt is left open, and any other is fixed.
/// @throws InvalidInput  they have `start`, and so no inputs; `purpose` names what needs those
Settings prepared_for_variation(Settings settings, std::string_view purpose);

/// The parameters and alpha at each scale, or without scales at the matching scale.
const std::vector<std::string>& parameter_names();
Model parameter_model(const std::vector<Scale>& scales);

}  // namespace matchrun::analysis
