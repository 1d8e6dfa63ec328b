// The public structs are views of the theory "sm": each member stands for the quantity of its name.
#pragma once
#include <matchrun/settings.hpp>

#include "io/request.hpp"

namespace matchrun::views {

/// `count` is the width of a state.
void fill(Parameters& parameters, Real mu, const Real* values, std::size_t count);
Parameters parameters_of(const theory::State& state);
/// A parameter that has no member is zero.
theory::State state_of(const Parameters& parameters);

RgOrders rg_orders_of(const std::vector<int>& orders);
theory::Evolution evolution_of(const RunningOptions& options);

/// An input that has no member takes the newest edition's value.
sm::Measurements measurements_of(const Inputs& inputs);
/// Of the W's mass and the forms of alpha, it leaves out what would take the place of `ew_input`.
Inputs inputs_of(const sm::Measurements& measurements);
InputErrors errors_of(const std::vector<Real>& errors);
Preset preset_of(const sm::Edition& edition, Method method);

model::Instance instance_of(const ModelSettings& settings);
ModelSettings model_settings_of(const model::Instance& instance);

/// @throws InvalidInput  it has a model, for which most results have no place
io::Request request_of(const Settings& settings);
io::Request request_with_model(const Settings& settings);
Settings settings_of(const io::Request& request);

/// Of the result of a matching.
Matched matched_of(const theory::Scope& scope, Notes notes);

}  // namespace matchrun::views
