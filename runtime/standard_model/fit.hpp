// The method best, by the relations of formulas/sm/best.theory.
#pragma once
#include <functional>

#include "standard_model/series.hpp"

namespace matchrun::sm {

/// The observables as series in the parameters. It serves any number of points, on any thread.
class Fit {
public:
    /// @throws InvalidInput  an order or variant is not built in
    explicit Fit(const MatchingOptions& options);

    /// Gives the parameters to a scope that has the inputs. In each pass, `set_the_rest` gives it those beyond lambda,
    /// yt and the vev. It is told whether the loops are summed yet. @throws NoResult
    void find_parameters(Scope& scope, const std::function<void(bool)>& set_the_rest, Notes& notes) const;

    /// Gives the observables to a scope that has the parameters, with v_landau or mphi. @throws NoResult
    void find_observables(Scope& scope, Notes& notes) const;

private:
    class Iteration;

    SeriesSet at_running_masses_, at_higgs_pole_, at_top_pole_;
    bool assumes_light_higgs_;
};

/// Of a scope in which the loops are summed.
LoopMasses landau_masses(const Scope& scope);

/// Moves the parameters and the predictions by as much as the terms that are known to be missing may move them.
void add_missing_terms(Scope& scope, bool w_is_input);

}  // namespace matchrun::sm
