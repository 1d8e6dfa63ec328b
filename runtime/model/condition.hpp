// A condition at a scale, such as "g1=g2@MU" or "beta(lambda)=0@planck".
#pragma once
#include "model/model.hpp"

namespace matchrun::model {

struct Condition {
    /// `model` may be null. `constants` are the further names that it may use, such as those of scales. The sheet has
    /// the names that it does use, and "beta(x)" for dx/d ln mu. @throws InvalidInput
    Condition(std::string given, const Model* model, const std::vector<std::string>& constants);

    std::string text;
    Sheet sheet;
    Formula difference, scale;
};

/// Of a text such as "1/6" or "sqrt(2)". @throws InvalidInput  with `name`
Real number_in(const std::string& name, const std::string& text);

}  // namespace matchrun::model
