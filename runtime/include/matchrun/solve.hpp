// Inputs, parameters and scales from conditions at any scales.
#pragma once
#include <matchrun/uncertainty.hpp>

namespace matchrun {

/// A measured input; with Settings::start one of its parameters; a value of the model; or a new name for a scale.
struct Unknown {
    std::string name;
    std::optional<std::pair<Real, Real>> range = {};  ///< for one unknown, all roots in it are sought
    std::optional<Real> guess = {};                   ///< default: its present value
};

struct Solution {
    std::map<std::string, Real> values;
    std::optional<ErrorBudget> uncertainty = {};  ///< with Settings::uncertainty
};

struct Solutions {
    std::vector<Solution> roots;
    /// If there is no root: the closest approach, and by how much it misses each condition.
    std::map<std::string, Real> closest = {}, misses = {};
    std::vector<std::string> notes = {};
};

/// A condition is a text such as "beta(lambda)=0@planck" or "g1=g2@MU". Without any, the model's are imposed.
/// @throws InvalidInput  they are malformed, or not as many as the unknowns
[[nodiscard]] Solutions solve(const Settings& settings, const std::vector<Unknown>& unknowns,
                              const std::vector<std::string>& conditions = {});

}  // namespace matchrun
