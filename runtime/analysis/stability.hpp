// As <matchrun/stability.hpp>, with the notes apart from the results.
#pragma once
#include <matchrun/stability.hpp>

#include "standard_model/problem.hpp"

namespace matchrun::analysis {

/// A number among the results of the analysis of stability.
struct Observable {
    std::string name;
    std::string unit;
    std::optional<Real> (*of)(const Stability&);
    std::string criterion = {};
    bool is_critical = false;  ///< it needs the search for a critical mass
};

/// In the order in which they are shown.
const std::vector<Observable>& observables();

Stability stability(const theory::State& start, const theory::Evolution& evolution, Notes& notes);
Stability stability(const sm::Problem& problem, bool with_errors, Notes& notes, bool with_critical = true);
Jacobian stability_jacobian(const sm::Problem& problem, bool with_critical);

/// The results whose errors are propagated, with the top's pole mass `Mt`.
std::vector<std::pair<std::string, std::optional<Real>>> smooth_results(const Stability& s, Real Mt);

}  // namespace matchrun::analysis
