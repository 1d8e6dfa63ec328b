// Adaptive steps for an autonomous system in t = ln mu^2, by Fehlberg's 7(8) rule from Boost.odeint.
#pragma once
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <boost/numeric/odeint/stepper/runge_kutta_fehlberg78.hpp>
#include <cmath>
#include <matchrun/errors.hpp>

namespace matchrun::ode {

template <class State>
struct Position {
    Real t;  ///< ln(mu^2/mu0^2)
    State y;
    State slope;
    Real step = 0.5;  ///< the size to try next
    int steps_taken = 0;
};

/// A System has: a type State; slope(y); error_ratio(from, to, error), at most 1 for a good step;
/// longest_step(position); and largest_coupling(position), the name to blame for a pole.
template <class System>
class Stepper {
public:
    using State = typename System::State;

    Stepper(System& system, Real mu0) : system_(system), mu0_(mu0) {}

    [[nodiscard]] Position<State> start(const State& y) const { return {0, y, system_.slope(y)}; }

    /// One accepted step towards `goal`, and not beyond it. @throws LandauPole
    Position<State> step(const Position<State>& from, Real goal) {
        const auto equations = [this](const State& y, State& slope, Real /*t*/) { slope = system_.slope(y); };
        Position<State> to = from;
        Real size = std::min(from.step, system_.longest_step(from));
        while (size >= shortest_step && from.steps_taken < most_steps) {
            const bool arrives = size >= std::abs(goal - from.t);
            to.t = arrives ? goal : from.t + std::copysign(size, goal - from.t);
            State error{};
            rule_.do_step(equations, from.y, from.slope, from.t, to.y, to.t - from.t, error);
            const bool finite = std::ranges::all_of(to.y, [](Real y) { return std::isfinite(y); });
            const double ratio = finite ? static_cast<double>(system_.error_ratio(from, to, error)) : 1e30;
            const double eighth_root = std::sqrt(std::sqrt(std::sqrt(ratio)));
            size = std::abs(to.t - from.t) * std::clamp(0.9 / eighth_root, 0.2, 4.0);
            if (ratio <= 1) {
                to.slope = system_.slope(to.y);
                to.step = arrives ? from.step : size;
                ++to.steps_taken;
                return to;
            }
        }
        const Real scale = mu0_ * std::exp(from.t / 2);
        throw LandauPole(
            fmt::format("Landau pole: {} diverges at mu = {:.6g} GeV", system_.largest_coupling(from), scale),
            scale);
    }

    Position<State> advance(Position<State> position, Real goal) {
        while (position.t != goal) position = step(position, goal);
        return position;
    }

private:
    /// The steps shrink in proportion to the distance from a pole, so this locates one to ten digits.
    static constexpr Real shortest_step = 1e-13L;
    static constexpr int most_steps = 100'000;

    System& system_;
    Real mu0_;
    boost::numeric::odeint::runge_kutta_fehlberg78<State, Real, State, Real> rule_;
};

}  // namespace matchrun::ode
