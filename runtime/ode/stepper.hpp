// Adaptive steps for an autonomous system, by Fehlberg's 7(8) rule from Boost.odeint.
#pragma once
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <boost/numeric/odeint/stepper/runge_kutta_fehlberg78.hpp>
#include <cmath>
#include <matchrun/errors.hpp>

#include "ode/position.hpp"

namespace matchrun::ode {

/// A System has: a type State; slope(y); error_ratio(from, to, error), at most 1 for a good step;
/// longest_step(position); is_held_by_truncation(from, to); scale(position), in GeV; and
/// largest_coupling(position), the name to blame for a pole.
template <class System>
class Stepper {
public:
    using State = typename System::State;
    using T = typename State::value_type;

    explicit Stepper(System& system) : system_(system) {}

    [[nodiscard]] Position<State> start(const State& y) const { return {0, y, system_.slope(y)}; }

    /// One accepted step towards `goal`, and not beyond it. @throws LandauPole
    Position<State> step(const Position<State>& from, T goal) {
        const auto equations = [this](const State& y, State& slope, T /*time*/) { slope = system_.slope(y); };
        Position<State> to = from;
        T size = std::min(from.step, system_.longest_step(from));
        while (size >= shortest_step && from.steps_taken < most_steps) {
            const bool arrives = size >= std::abs(goal - from.time);
            to.time = arrives ? goal : from.time + std::copysign(size, goal - from.time);
            State error{};
            rule_.do_step(equations, from.y, from.slope, from.time, to.y, to.time - from.time, error);
            const bool finite = std::ranges::all_of(to.y, [](T y) { return std::isfinite(y); });
            const double ratio = finite ? static_cast<double>(system_.error_ratio(from, to, error)) : 1e30;
            const double eighth_root = std::sqrt(std::sqrt(std::sqrt(ratio)));
            size = std::abs(to.time - from.time) * std::clamp(0.9 / eighth_root, 0.2, 4.0);
            if (ratio <= 1) {
                to.slope = system_.slope(to.y);
                if (system_.is_held_by_truncation(from, to)) report_pole(to, ", though the truncated series stops it");
                to.step = arrives ? from.step : size;
                ++to.steps_taken;
                return to;
            }
        }
        report_pole(from, "");
    }

    Position<State> advance(Position<State> position, T goal) {
        while (position.time != goal) position = step(position, goal);
        return position;
    }

private:
    [[noreturn]] void report_pole(const Position<State>& at, std::string_view remark) const {
        const Real scale = system_.scale(at);
        throw LandauPole(
            fmt::format("Landau pole: {} diverges at mu = {:.6g} GeV{}", system_.largest_coupling(at), scale, remark),
            scale);
    }

    /// The steps shrink in proportion to the distance from a pole, so this locates one to ten digits.
    static constexpr T shortest_step = 1e-12;
    static constexpr int most_steps = 100'000;

    System& system_;
    boost::numeric::odeint::runge_kutta_fehlberg78<State, T, State, T> rule_;
};

}  // namespace matchrun::ode
