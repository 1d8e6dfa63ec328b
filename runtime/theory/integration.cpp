#include "theory/integration.hpp"

#include "numerics/stepper.hpp"
#include "theory/collocation.hpp"
#include "theory/equations.hpp"

namespace matchrun::theory {
namespace {

/// Up to this many goals in one direction, a side step to each is about as cheap as interpolation.
constexpr std::size_t most_side_steps = 20;
/// Interpolation is as accurate as a step if the steps are made for a tolerance this much tighter.
constexpr int interpolation_margin = 10;

template <class T>
struct Goal {
    T time;
    std::size_t index;
};

/// The goals are sorted, the nearest first. The steps along the way ignore them, and each is reached from the last
/// point before it. Returns those that `step` gives up on.
template <class T, class Reach, class Step>
std::vector<Goal<T>> by_side_steps(Arrival<T> passed, std::span<const Goal<T>> goals, const Reach& reach_of,
                                   const Step& step, const Observer<T>& observer) {
    std::vector<Goal<T>> left;
    for (const auto& [time, index] : goals) {
        std::optional<Arrival<T>> now = passed;
        for (bool on_main_path = true; now && now->position.time != time;) {
            on_main_path = on_main_path && std::abs(time - now->position.time) > reach_of(now->position);
            now = step(*now, time);
            if (now && on_main_path) passed = *now;
        }
        now ? observer(index, *now) : left.push_back({time, index});
    }
    return left;
}

template <class T>
class ByCollocation {
public:
    using Position = numerics::Position<T>;

    ByCollocation(const State& start, const Evolution& evolution)
        : rule_(start, evolution), vev_(vev_of(*start.theory)) {}

    /// Returns the goals that it cannot reach.
    std::vector<Goal<T>> operator()(const std::vector<T>& start, std::span<const Goal<T>> goals, bool interpolates,
                                    const Observer<T>& observer) {
        Arrival<T> passed{rule_.start(start, goals.back().time >= 0, interpolates), vev_ && start[vev_->quartic] > 0};
        const auto step = [this](const Arrival<T>& from, T goal) { return after(from, goal); };
        if (!interpolates) return by_side_steps(std::move(passed), goals, Collocation<T>::reach, step, observer);
        auto goal = goals.begin();
        for (Arrival<T> now = passed; goal != goals.end();) {
            const std::optional<Arrival<T>> next = after(passed, goals.back().time);
            if (!next) break;
            for (; goal != goals.end() && std::abs(goal->time) <= std::abs(next->position.time); ++goal) {
                rule_.move(passed.position, goal->time, now.position);
                now.has_vev = passed.has_vev && now.position.y[vev_->quartic] > 0 &&
                              (!zero_ || std::abs(goal->time) < std::abs(*zero_));
                observer(goal->index, goal->time == 0 ? passed : now);
            }
            passed = *next;
        }
        return {goal, goals.end()};
    }

private:
    std::optional<Arrival<T>> after(const Arrival<T>& from, T goal) {
        std::optional<Position> to = rule_.step(from.position, goal);
        if (!to) return std::nullopt;
        if (from.has_vev) zero_ = rule_.first_zero(vev_->quartic, from.position, *to);
        return Arrival<T>{std::move(*to), from.has_vev && !zero_};
    }

    Collocation<T> rule_;
    std::optional<Vev> vev_;
    std::optional<T> zero_;  ///< of its quartic, in the last step
};

template <class T>
class ByFehlberg {
public:
    using Position = numerics::Position<T>;

    ByFehlberg(const State& start, const Evolution& evolution)
        : equations_(start, evolution), vev_(vev_of(*start.theory)), tolerance_(evolution.tolerance) {}

    void operator()(const std::vector<T>& start, std::vector<Goal<T>> goals, bool interpolates,
                    const Observer<T>& observer) {
        equations_.prepare(start, goals.back().time >= 0,
                           interpolates ? tolerance_ / interpolation_margin : tolerance_);
        for (Goal<T>& goal : goals) goal.time = equations_.time_at(goal.time);
        const auto& matrices = equations_.matrices();
        const Arrival<T> first{stepper_.start(start), vev_ && start[vev_->quartic] > 0,
                               matrices ? &*matrices : nullptr};
        if (interpolates) return by_interpolation(first, goals, observer);
        const auto reach = [&](const Position& at) { return std::min(at.step, equations_.longest_step(at)); };
        const auto step = [&](const Arrival<T>& from, T goal) {
            return after(from, stepper_.step(from.position, goal));
        };
        by_side_steps<T>(first, goals, reach, step, observer);
    }

private:
    void by_interpolation(const Arrival<T>& first, std::span<const Goal<T>> goals, const Observer<T>& observer) {
        constexpr std::size_t points = numerics::Hermite<T>::points;
        const std::vector<Position> nodes = nodes_between(first.position, goals.back().time, points);
        Arrival<T> left = first;
        Arrival<T> now = first;
        auto goal = goals.begin();
        for (std::size_t k = 1; k < nodes.size(); ++k) {
            const auto is_reached = [&] {
                return goal != goals.end() && std::abs(goal->time) <= std::abs(nodes[k].time);
            };
            if (is_reached()) {
                const std::size_t lowest = std::clamp(k, points / 2, nodes.size() - points / 2) - points / 2;
                const numerics::Hermite<T> curve(std::span<const Position, points>{&nodes[lowest], points});
                for (; is_reached(); ++goal) {
                    curve.move(now.position, goal->time);
                    now.has_vev = keeps_vev(left, now.position);
                    observer(goal->index, now);
                }
            }
            left = after(left, nodes[k]);
        }
    }

    /// A dip between the ends of a step is found on the cubic through them.
    [[nodiscard]] bool keeps_vev(const Arrival<T>& from, const Position& to) const {
        if (!from.has_vev) return false;
        const Index i = vev_->quartic;
        const T width = to.time - from.position.time;
        const numerics::Cubic<T> curve{from.position.y[i], to.y[i], from.position.slope[i] * width,
                                       to.slope[i] * width};
        return curve.last > 0 && !curve.dip_to_zero();
    }

    [[nodiscard]] Arrival<T> after(const Arrival<T>& from, Position to) const {
        const bool has_vev = keeps_vev(from, to);
        return {std::move(to), has_vev, from.matrices};
    }

    /// The last steps are evened out, since a short one would magnify rounding errors.
    std::vector<Position> nodes_between(const Position& first, T end, std::size_t fewest) {
        std::vector<Position> nodes{first};
        while (nodes.back().time != end) {
            const Position& from = nodes.back();
            const T reach = std::min({from.step, equations_.longest_step(from), std::abs(end) / fewest});
            const T steps_left = std::ceil(std::abs(end - from.time) / reach);
            nodes.push_back(stepper_.step(from, steps_left > 1 ? from.time + (end - from.time) / steps_left : end));
        }
        return nodes;
    }

    Equations<T> equations_;
    numerics::Stepper<Equations<T>> stepper_{equations_};
    std::optional<Vev> vev_;
    T tolerance_;
};

}  // namespace

template <class T>
void integrate(const State& start, const Evolution& evolution, const std::vector<T>& unknowns,
               const std::vector<T>& goals, const Observer<T>& observer) {
    for (const bool upwards : {true, false}) {
        std::vector<Goal<T>> ahead;
        for (std::size_t i = 0; i < goals.size(); ++i) {
            if ((goals[i] >= 0) == upwards) ahead.push_back({goals[i], i});
        }
        if (ahead.empty()) continue;
        const auto distance = [](const Goal<T>& goal) { return std::abs(goal.time); };
        if (!std::ranges::is_sorted(ahead, {}, distance)) std::ranges::sort(ahead, {}, distance);
        // Over a short span, the slope of an interpolation would lose its digits.
        const bool interpolates = ahead.size() > most_side_steps && distance(ahead.back()) > 1;
        if (Collocation<T>::serves(start, evolution))
            ahead = ByCollocation<T>(start, evolution)(unknowns, ahead, interpolates, observer);
        if (!ahead.empty()) ByFehlberg<T>(start, evolution)(unknowns, std::move(ahead), interpolates, observer);
    }
}

template void integrate(const State&, const Evolution&, const std::vector<double>&, const std::vector<double>&,
                        const Observer<double>&);
template void integrate(const State&, const Evolution&, const std::vector<Real>&, const std::vector<Real>&,
                        const Observer<Real>&);

}  // namespace matchrun::theory
