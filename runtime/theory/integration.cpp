#include "numerics/stepper.hpp"
#include "theory/equations.hpp"

namespace matchrun::theory {
namespace {

/// Up to this many goals in one direction, a side step to each is about as cheap as interpolation.
constexpr std::size_t most_side_steps = 20;
/// Interpolation is as accurate as a step if the steps are made for a tolerance this much tighter.
constexpr int interpolation_margin = 10;

/// Whether an unknown is positive all through a step. A dip between its ends is found on the cubic through them.
template <class T>
bool stays_positive(Index i, const numerics::Position<T>& from, const numerics::Position<T>& to) {
    const T width = to.time - from.time;
    const numerics::Cubic<T> curve{from.y[i], to.y[i], from.slope[i] * width, to.slope[i] * width};
    constexpr int samples = 64;
    for (int k = 1; curve.leaving < 0 && curve.arriving > 0 && k < samples; ++k) {
        if (curve.at(T(k) / samples) <= 0) return false;
    }
    return curve.first > 0 && curve.last > 0;
}

template <class T>
struct Goal {
    T time;
    std::size_t index;
};

/// The goals are sorted, the nearest first.
template <class T>
class OneWayIntegration {
public:
    using Position = typename Equations<T>::Position;

    OneWayIntegration(Equations<T>& equations, const std::vector<T>& start, const Observer<T>& observer)
        : equations_(equations),
          stepper_(equations),
          start_{stepper_.start(start), equations.vev() && start[equations.vev()->quartic] > 0},
          observer_(observer) {}

    /// The steps along the way ignore the goals. Each goal is reached from the last point before it.
    void by_side_steps(std::span<const Goal<T>> goals) {
        Arrival<T> passed = start_;
        for (const auto& [time, index] : goals) {
            Arrival<T> now = passed;
            for (bool on_main_path = true; now.position.time != time;) {
                const T reach = std::min(now.position.step, equations_.longest_step(now.position));
                on_main_path = on_main_path && std::abs(time - now.position.time) > reach;
                now = after(now, stepper_.step(now.position, time));
                if (on_main_path) passed = now;
            }
            observer_(index, now);
        }
    }

    void by_interpolation(std::span<const Goal<T>> goals) {
        constexpr std::size_t points = numerics::Hermite<T>::points;
        const std::vector<Position> nodes = nodes_up_to(goals.back().time, points);
        Arrival<T> left = start_;
        Arrival<T> now = start_;
        auto goal = goals.begin();
        for (std::size_t k = 1; k < nodes.size(); ++k) {
            const auto is_reached = [&] {
                return goal != goals.end() && std::abs(goal->time) <= std::abs(nodes[k].time);
            };
            if (is_reached()) {
                const std::size_t first = std::clamp(k, points / 2, nodes.size() - points / 2) - points / 2;
                const numerics::Hermite<T> curve(std::span<const Position, points>{&nodes[first], points});
                for (; is_reached(); ++goal) {
                    curve.move(now.position, goal->time);
                    now.has_vev = keeps_vev(left, now.position);
                    observer_(goal->index, now);
                }
            }
            left = after(left, nodes[k]);
        }
    }

private:
    [[nodiscard]] bool keeps_vev(const Arrival<T>& from, const Position& to) const {
        return from.has_vev && stays_positive(equations_.vev()->quartic, from.position, to);
    }

    [[nodiscard]] Arrival<T> after(const Arrival<T>& from, Position to) const {
        const bool has_vev = keeps_vev(from, to);
        return {std::move(to), has_vev};
    }

    /// The last steps are evened out, since a short one would magnify rounding errors.
    std::vector<Position> nodes_up_to(T end, std::size_t fewest) {
        std::vector<Position> nodes{start_.position};
        while (nodes.back().time != end) {
            const Position& from = nodes.back();
            const T reach = std::min({from.step, equations_.longest_step(from), std::abs(end) / fewest});
            const T steps_left = std::ceil(std::abs(end - from.time) / reach);
            nodes.push_back(stepper_.step(from, steps_left > 1 ? from.time + (end - from.time) / steps_left : end));
        }
        return nodes;
    }

    Equations<T>& equations_;
    numerics::Stepper<Equations<T>> stepper_;
    Arrival<T> start_;
    const Observer<T>& observer_;
};

}  // namespace

template <class T>
void integrate(Equations<T>& equations, const std::vector<T>& start, const std::vector<T>& goals, T tolerance,
               const Observer<T>& observer) {
    for (const bool upwards : {true, false}) {
        std::vector<Goal<T>> ahead;
        ahead.reserve(goals.size());
        for (std::size_t i = 0; i < goals.size(); ++i) {
            if ((goals[i] >= 0) == upwards) ahead.push_back({goals[i], i});
        }
        if (ahead.empty()) continue;
        const auto distance = [](const Goal<T>& goal) { return std::abs(goal.time); };
        if (!std::ranges::is_sorted(ahead, {}, distance)) std::ranges::sort(ahead, {}, distance);
        // Over a short span, the slope of an interpolation would lose its digits.
        const bool interpolates = ahead.size() > most_side_steps && distance(ahead.back()) > 1;
        equations.prepare(start, upwards, interpolates ? tolerance / interpolation_margin : tolerance);
        for (Goal<T>& goal : ahead) goal.time = equations.time_at(goal.time);
        OneWayIntegration<T> integration(equations, start, observer);
        if (interpolates) {
            integration.by_interpolation(ahead);
        } else {
            integration.by_side_steps(ahead);
        }
    }
}

template void integrate(Equations<double>&, const std::vector<double>&, const std::vector<double>&, double,
                        const Observer<double>&);
template void integrate(Equations<Real>&, const std::vector<Real>&, const std::vector<Real>&, Real,
                        const Observer<Real>&);

}  // namespace matchrun::theory
