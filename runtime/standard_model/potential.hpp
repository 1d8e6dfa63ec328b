// The effective potential at any field, from the parameters at the weak scale. For one thread.
#pragma once
#include "evaluation/ladder.hpp"
#include "standard_model/problem.hpp"

namespace matchrun::sm {

/// Those that the problem keeps in the minimum condition, as far as the potential has them.
std::vector<Order> potential_orders(const Problem& problem);

class Potential {
public:
    /// `weak` needs v_landau, and its scale fixes the field's normalisation. Far from the minimum, the scale of the
    /// loops is `reach` times the field.
    Potential(State weak, const Problem& problem, Real reach);

    [[nodiscard]] Real minimum() const;
    /// At the weak scale.
    Real squared_mass();
    /// @throws as theory::run()
    Real at(Real field);
    Real lambda_eff(Real field);

private:
    [[nodiscard]] Scale scale_for(Real field) const;
    [[nodiscard]] evaluation::Point point_at(const State& state, Real field, Real g) const;
    std::vector<Real> evaluated(const evaluation::TargetSet& set, const evaluation::Point& point);
    /// Over field^4, if the minimum lies at `vev`.
    Real loops(const State& state, Real field, Real vev);
    /// The derivative of the potential's constant by ln mu^2, over m^4.
    Real energy_slope(const State& state);

    State weak_;
    theory::Evolution running_;
    Real reach_;
    std::vector<Order> orders_;
    evaluation::TargetSet terms_, goldstone_, energy_;
    evaluation::PrecisionLadder ladder_;
    std::optional<Real> squared_mass_;
};

}  // namespace matchrun::sm
