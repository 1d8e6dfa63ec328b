// The one integrator: any theory from one scale to others, and across thresholds.
#pragma once
#include <functional>
#include <matchrun/formulas.hpp>
#include <memory>

#include "core/note.hpp"
#include "theory/additions.hpp"
#include "theory/theory.hpp"

namespace matchrun::theory {

/// The finest tolerance that slopes in double can meet.
inline constexpr Real finest_in_double = 1e-15L;

struct Evolution {
    /// By scalar parameter; 0 freezes one, and -1 sets it to zero in every equation. A matrix has its heaviest's.
    std::vector<int> orders;
    int generations = 3;
    Real tolerance = 1e-15L;
    Variants variants = {};
    std::shared_ptr<const Additions> additions = {};
};

std::vector<int> highest_orders(const Theory& theory);
/// @throws InvalidInput  no equation has that many
std::vector<int> orders_up_to(const Theory& theory, int loops);
/// What users call a parameter's equation.
inline std::string_view equation_name(const Parameter& p) { return p.variable.empty() ? p.name : p.variable; }

/// What a parameter, or its square, is divided by in the equations.
Real loop_factor(const Parameter& p);

/// @throws InvalidInput
void check(const Theory& theory, const Evolution& evolution);

/// The parameters, and their derivatives with respect to ln mu^2, in a row for each scale.
struct Path {
    const Theory* theory;
    std::size_t width;  ///< of a row, as of the start's values
    std::vector<Real> scales, values, derivatives;

    [[nodiscard]] const Real* value(std::size_t row) const { return &values[row * width]; }
    [[nodiscard]] const Real* derivative(std::size_t row) const { return &derivatives[row * width]; }
    [[nodiscard]] std::vector<State> states() const;
};

/// As matchrun::run(). @throws InvalidInput, LandauPole
Path run(const State& start, std::span<const Scale> scales, const Evolution& evolution, Notes& notes);
State run(const State& start, Scale to, const Evolution& evolution);

/// The right-hand sides at the couplings' variables; those of the other parameters are logarithmic.
/// @throws Singularity  the vev runs, and its quartic is zero
std::vector<Real> slopes(const Theory& theory, std::vector<Real> variables, const Evolution& evolution);

/// Where one theory gives way to the next.
struct Threshold {
    Scale scale;
    std::function<State(const State&)> up, down;
};

/// Of the rising `thresholds`, the first `passed` lead up to the theory of `state`. At a threshold's own scale the
/// upper theory holds. `within` runs a state in its theory.
State run_across(State state, std::size_t passed, Scale to, std::span<const Threshold> thresholds,
                 const std::function<State(const State&, Scale)>& within);

}  // namespace matchrun::theory
