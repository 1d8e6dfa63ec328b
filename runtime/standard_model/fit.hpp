// The method best, by the relations of formulas/sm/best.theory.
#pragma once
#include <functional>

#include "numerics/solver.hpp"
#include "standard_model/series.hpp"

namespace matchrun::sm {

/// The observables as series in the parameters. It serves any number of points, on any thread.
class Fit {
public:
    /// @throws InvalidInput  an order or variant is not built in
    explicit Fit(const MatchingOptions& options);

    /// Gives the observables to a scope that has the parameters, with v_landau or mphi. @throws NoResult
    void find_observables(Scope& scope, Notes& notes) const;

    class Iteration;

private:
    SeriesSet at_running_masses_, at_higgs_pole_, at_top_pole_;
    bool assumes_light_higgs_;
};

/// Repeats the loops and a step until the unknowns stand. Its caller drives it, and so can drive several at once.
/// All of it throws NoResult.
class Fit::Iteration {
public:
    /// For the parameters, in a scope that has the inputs. In each pass, `set_the_rest` gives it those beyond lambda,
    /// yt and the vev. It is told whether the loops are summed yet.
    Iteration(const Fit& fit, Scope& scope, std::function<void(bool)> set_the_rest);
    /// For the observables.
    Iteration(const Fit& fit, Scope& scope);

    /// Those of the pass at hand, whose running masses are in the scope. None once it has ended.
    [[nodiscard]] std::span<Query> queries() { return queries_; }
    void finish_pass(Notes& notes);

private:
    template <class Action>
    void explained(const Action& action);
    [[nodiscard]] std::vector<Real> unknowns() const;
    void step(bool has_loops);
    void begin_pass();
    void end(Notes& notes);

    const Fit& fit_;
    Scope& scope_;
    std::function<void(bool)> set_the_rest_;  ///< empty for the observables
    bool has_vev_;
    std::optional<numerics::FixedPointSearch> search_;
    std::vector<Query> queries_;
    std::array<evaluation::PrecisionLadder, 3> ladders_;
};

/// Of a scope in which the loops are summed.
LoopMasses landau_masses(const Scope& scope);

/// Moves the parameters and the predictions by as much as the terms that are known to be missing may move them.
void add_missing_terms(Scope& scope, bool w_is_input);

}  // namespace matchrun::sm
