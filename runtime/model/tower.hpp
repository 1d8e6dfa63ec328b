// The Standard Model below a threshold, and a model above it.
#pragma once
#include "model/model.hpp"

namespace matchrun::model {

/// A model with values for its parameters and couplings.
struct Instance {
    explicit Instance(std::shared_ptr<const Model> chosen);

    /// @throws InvalidInput  the model has no such setting
    [[nodiscard]] const theory::Input& setting(std::string_view key) const;
    /// The value of `threshold:`. @throws InvalidInput  it is not positive
    [[nodiscard]] Real mass() const;
    /// From here on the model holds.
    [[nodiscard]] Real boundary() const { return threshold_factor * mass(); }

    std::shared_ptr<const Model> model;
    std::vector<Real> values;                    ///< by slot of the sheet; the new couplings hold at mass()
    std::map<theory::Index, Real> started = {};  ///< new couplings that are given at the scale of a start instead
    Real threshold_factor = 1;
    int threshold_loops;
    int loops;
    Real step_shift = 1;  ///< for the theory error: it moves the step, but not the boundary
};

/// A condition of the model, on a coupling just below the step.
struct Mismatch {
    std::string_view name;
    Real value, required;
};

/// Its states have the model's theory. Below the threshold the new couplings are NaN, and above it what does not run.
/// All here throws InvalidInput, LandauPole, or NoResult if a step cannot be made.
class Tower {
public:
    /// `start` is of the Standard Model. If it is given by the user, and not by the matching, it may lie above the
    /// threshold, and then has the model's values. The arguments must outlive the tower.
    Tower(const Instance& instance, const theory::State& start, bool is_given, const theory::Evolution& evolution,
          Notes& notes);

    theory::Path run(std::span<const Scale> scales);
    std::vector<Mismatch> mismatches();

    /// From these two the theories run, as theory::run() takes them.
    const theory::State& lower();
    const theory::State& upper();
    [[nodiscard]] const theory::Evolution& upper_evolution() const { return upper_evolution_; }

    /// The sheet at a state of either theory, whose couplings take the place of the instance's.
    [[nodiscard]] std::vector<Real> sheet_at(const theory::State& state) const;

private:
    void set_up_equations();
    const theory::State& below_step();
    [[nodiscard]] Real sum(const Model::Steps& series, theory::Index slot, const std::vector<Real>& sheet) const;
    [[nodiscard]] theory::State stepped_up(const theory::State& below, std::span<const Real> added) const;
    [[nodiscard]] theory::State stepped_down(const theory::State& above) const;
    /// The state whose new couplings, but for those that are started, run to the instance's at the mass.
    [[nodiscard]] theory::State aimed(const std::function<theory::State(std::span<const Real>)>& state_for) const;

    const Instance& instance_;
    const Model& model_;
    const theory::State& start_;
    const theory::Evolution& evolution_;
    Notes& notes_;
    Real mass_, boundary_, step_;
    bool starts_above_;
    theory::Evolution upper_evolution_;
    std::optional<theory::State> below_, upper_;
};

/// A state of the Standard Model, with NaN for the new couplings.
theory::State widened(theory::State state, const Model& model);

}  // namespace matchrun::model
