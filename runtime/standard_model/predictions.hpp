// What the method best finds beside the parameters, and its way down from them to the inputs.
#pragma once
#include "low_energy/tower.hpp"
#include "standard_model/problem.hpp"

namespace matchrun::sm {

/// Those that are not the input: first the one that can be set beside a measurement, MW_bw or inv_alpha0.
std::vector<const theory::Quantity*> predicted(const Measurements& inputs);

/// Gives them their values in a matched scope; NaN, with a note, to one that does not exist.
void add_predictions(Scope& scope, const Measurements& inputs, const MatchingOptions& options, Notes& notes);

struct LowEnergy {
    Measurements inputs;  ///< for a start, those that it follows from; its angles may be absent
    low::Quoted quoted;
    low::Tower tower;

    /// In the theory of that level, or else in the one that holds there. Gives the level too.
    [[nodiscard]] std::pair<std::size_t, State> at(Scale mu, std::optional<std::size_t> level, Notes& notes) const;
};

/// @throws InvalidInput  the method is not best; or as match(), poles() and run()
LowEnergy low_energy(Problem problem, Notes& notes);

}  // namespace matchrun::sm
