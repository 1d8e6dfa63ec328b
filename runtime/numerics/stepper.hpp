// Adaptive steps for an autonomous system, by Fehlberg's 7(8) rule from Boost.odeint.
#pragma once
#include <fmt/format.h>

#include <algorithm>
#include <boost/numeric/odeint/stepper/runge_kutta_fehlberg78.hpp>
#include <cmath>
#include <matchrun/errors.hpp>

#include "numerics/hermite.hpp"

namespace matchrun::numerics {

/// A System has: a type Vector; slope(y, slopes); error_ratio(from, to, error), at most 1 for a good step;
/// longest_step(position); is_held_by_truncation(from, to); scale(position), in GeV; and
/// largest_coupling(position), whose name is blamed for a pole.
template <class System>
class Stepper {
public:
    using Vector = typename System::Vector;
    using T = typename Vector::value_type;

    explicit Stepper(System& system) : system_(system) {}

    [[nodiscard]] Position<T> start(const Vector& y) {
        Position<T> first{0, y, error_ = y};
        system_.slope(y, first.slope);
        return first;
    }

    /// One accepted step towards `goal`, and not beyond it. @throws LandauPole
    Position<T> step(const Position<T>& from, T goal) {
        const auto equations = [this](const Vector& y, Vector& slope, T /*time*/) { system_.slope(y, slope); };
        Position<T> to = from;
        T size = std::min(from.step, system_.longest_step(from));
        while (size >= shortest_step && from.steps_taken < most_steps) {
            const bool arrives = size >= std::abs(goal - from.time);
            to.time = arrives ? goal : from.time + std::copysign(size, goal - from.time);
            rule_.do_step(equations, from.y, from.slope, from.time, to.y, to.time - from.time, error_);
            const bool finite = std::ranges::all_of(to.y, [](T y) { return std::isfinite(y); });
            const double ratio = finite ? static_cast<double>(system_.error_ratio(from, to, error_)) : 1e30;
            const double eighth_root = std::sqrt(std::sqrt(std::sqrt(ratio)));
            size = std::abs(to.time - from.time) * std::clamp(0.9 / eighth_root, 0.2, 4.0);
            if (ratio <= 1) {
                system_.slope(to.y, to.slope);
                if (system_.is_held_by_truncation(from, to)) report_pole(to, ", though the truncated series stops it");
                to.step = arrives ? from.step : size;
                ++to.steps_taken;
                return to;
            }
        }
        report_pole(from, "");
    }

private:
    [[noreturn]] void report_pole(const Position<T>& at, std::string_view remark) const {
        const Real scale = system_.scale(at);
        throw LandauPole(fmt::format("Landau pole: {} diverges at mu = {:.6g} GeV{}", system_.largest_coupling(at).name,
                                     scale, remark),
                         scale);
    }

    /// The steps shrink in proportion to the distance from a pole, so this locates one to ten digits.
    static constexpr T shortest_step = 1e-12;
    static constexpr int most_steps = 100'000;

    System& system_;
    boost::numeric::odeint::runge_kutta_fehlberg78<Vector, T, Vector, T> rule_;
    Vector error_;
};

}  // namespace matchrun::numerics
