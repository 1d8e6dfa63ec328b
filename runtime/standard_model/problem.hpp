// All that the parameters depend on. The analyses vary it.
#pragma once
#include <functional>

#include "standard_model/inputs.hpp"
#include "theory/run.hpp"

namespace matchrun::sm {

struct Problem {
    /// Supplied what was not given, and has the widths for Breit-Wigner masses.
    std::shared_ptr<const Edition> edition = editions().front();
    Measurements inputs = edition->inputs;
    std::vector<Real> errors = edition->errors;
    MatchingOptions matching = {};
    theory::Evolution running = {theory::highest_orders(theory())};
    std::optional<State> start = {};  ///< instead of matching
    int samples = 0;                  ///< for the experimental errors; 0 propagates them linearly
    int seed = 1;
    bool adds_missing_terms = false;  ///< a variation for the theory error of the method best
    /// Called before each varied point, on any thread. It ends the analysis by throwing what is not an Error.
    std::function<void()> checkpoint = {};

    /// With the checks and warnings of a value that a user gives. @throws InvalidInput
    void set(const Input& variable, Real value, Notes& notes);
    /// Those that are used.
    [[nodiscard]] std::vector<NamedInput> named_inputs() const;
    /// As scheme_of(), and the other edition that the value is from, if any.
    [[nodiscard]] std::string description(const Input& form) const;
    [[nodiscard]] Real top_pole_mass() const;
    [[nodiscard]] const char* method() const { return name_of(matching.method); }
    [[nodiscard]] theory::Selector selector() const { return selector_of(matching); }
    [[nodiscard]] MatchingOrder order() const { return resolved(matching.order, matching.method); }

    /// @throws as matchrun::match()
    [[nodiscard]] State matched(Notes& notes) const;
    [[nodiscard]] State matched(Notes&& ignored = {}) const { return matched(ignored); }
    /// `start`, run to Mt if it is far from there, where the threshold corrections do not serve.
    [[nodiscard]] State start_at_weak_scale() const;
    /// `start`, with mphi from v_landau if it has none; or else the result of the matching.
    [[nodiscard]] State starting_state(Notes& notes) const;
};

struct MatchingScale {
    Scale scale;
    bool follows_top;  ///< it is Mt, and moves with it. alphas_mu belongs to one scale, and holds that fixed
};

MatchingScale matching_scale(const Problem& problem);

}  // namespace matchrun::sm
