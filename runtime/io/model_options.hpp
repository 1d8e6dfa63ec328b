// The settings of a model.
#pragma once
#include "io/options.hpp"

namespace matchrun::io {

/// Their rows among settings().
Options model_settings();

/// Whether this key names a model or belongs to its name.
inline bool names_model(std::string_view key) {
    return key == "model" || key == "model_file" || key == "model_text" || key == "model_hash";
}

/// That which the layer names, if any. @throws InvalidInput
std::optional<model::Instance> model_of(const Layer& layer, Notes& notes);

}  // namespace matchrun::io
