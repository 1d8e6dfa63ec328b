// What a key selects by being there: the method, the flavours, and the electroweak input.
#pragma once
#include "io/layer.hpp"
#include "standard_model/problem.hpp"

namespace matchrun::io {

/// A value of the setting ew_input, and the quantity that it stands for.
using EwInput = std::pair<std::string_view, const sm::Input*>;
const std::array<EwInput, 3>& ew_inputs();

/// With the method and the flavours that its keys, and the `varied` inputs, need. A file's method gives way to a flag
/// that needs another, and a file's key to a flag that names the method paper.
/// @throws InvalidInput  they contradict each other
Layer with_selections(Layer layer, const std::vector<std::string>& varied, Notes& notes);

/// @throws InvalidInput  the layer names none that exists
const sm::Input& ew_input_of(const Layer& layer, const std::vector<std::string>& varied);

/// Whether the method best does not use it, although its value is not the preset's.
bool is_given_aside(const sm::Problem& problem, const sm::Input& input);

}  // namespace matchrun::io
