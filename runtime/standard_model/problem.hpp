// All that the parameters depend on. The analyses vary it.
#pragma once
#include <functional>

#include "model/tower.hpp"
#include "standard_model/match.hpp"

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
    std::optional<model::Instance> model = {};

    /// A value of the model, or else as variable_named().
    [[nodiscard]] const Input* variable(std::string_view name) const;
    [[nodiscard]] bool is_of_model(const Input& variable) const {
        return model && model->model->setting(variable.name) == &variable;
    }
    [[nodiscard]] std::vector<std::string> model_keys() const {
        return model ? model->model->setting_names() : std::vector<std::string>{};
    }
    /// With the checks and warnings of a value that a user gives. @throws InvalidInput
    void set(const Input& variable, Real value, Notes& notes);
    /// Those that are used.
    [[nodiscard]] std::vector<NamedInput> named_inputs() const;
    /// As scheme_of(), and the other edition that the value is from, if any.
    [[nodiscard]] std::string description(const Input& form) const;
    [[nodiscard]] Real top_pole_mass() const;
    /// Of the W or the Z, as the PDG would quote it.
    [[nodiscard]] Real quoted_mass(const Input& pole) const;
    [[nodiscard]] const char* method() const { return name_of(matching.method); }
    [[nodiscard]] theory::Selector selector() const { return selector_of(matching); }
    [[nodiscard]] MatchingOrder order() const { return resolved(matching.order, matching.method); }

    /// @throws as matchrun::match()
    [[nodiscard]] State matched(Notes& notes) const;
    [[nodiscard]] State matched(Notes&& ignored = {}) const { return matched(ignored); }
    /// Of its own matching, which was done among others. @throws what that threw
    [[nodiscard]] State matched(MatchTask& task) const;
    /// `start`, run to Mt if it is far from there, where the threshold corrections do not serve.
    [[nodiscard]] State start_at_weak_scale() const;
    /// `start`, with mphi from v_landau if it has none; or else the result of the matching.
    [[nodiscard]] State starting_state(Notes& notes) const;

    /// That of the model, if there is one.
    [[nodiscard]] const theory::Theory& running_theory() const { return model ? model->model->theory : theory(); }
    /// From the starting state, and across the model's threshold. @throws as model::Tower
    [[nodiscard]] theory::Path path(const State& from, std::span<const Scale> scales, Notes& notes) const;
    /// The arguments must outlive it.
    [[nodiscard]] model::Tower tower(const State& from, Notes& notes) const;
};

/// The matchings of problems that share the matcher's options, but for the scale.
std::vector<MatchTask> match_together(const Matcher& matcher, std::span<const Problem> problems);

struct MatchingScale {
    Scale scale;
    bool follows_top;  ///< it is Mt, and moves with it. alphas_mu belongs to one scale, and holds that fixed
};

MatchingScale matching_scale(const Problem& problem);

}  // namespace matchrun::sm
