#include "evaluation/ladder.hpp"

#include <algorithm>

namespace matchrun::evaluation {
namespace {

/// A method beyond the machine's types: the series at the point itself, or interpolation at that spacing.
struct Rung {
    bool is_extended;
    double spacing;
};

constexpr std::array<Rung, 6> rungs{{
    {false, 0},
    {false, 1e-7},
    {true, 0},
    {true, 1e-26},  // suits a square root behind a simple pole
    {true, 1e-14},  // a logarithm behind a double pole
    {true, 1e-7},   // any pole
}};

std::vector<Index> formulas_of(const std::vector<std::size_t>& positions, const std::vector<Target>& targets) {
    std::vector<Index> formulas;
    formulas.reserve(positions.size());
    for (const std::size_t i : positions) formulas.push_back(targets[i].formula);
    return formulas;
}

std::vector<std::size_t> positions_where(const std::vector<Target>& targets, bool is_multi_loop) {
    std::vector<std::size_t> positions;
    for (std::size_t i = 0; i < targets.size(); ++i) {
        if (targets[i].is_multi_loop == is_multi_loop) positions.push_back(i);
    }
    return positions;
}

template <class T>
std::vector<T> converted(const Point& point) {
    return {point.values().begin(), point.values().end()};
}

/// Keeps for each target the better of the two.
template <class T>
void offer(const Selection& selection, const std::vector<Estimate<T>>& estimates, std::vector<Evaluated>& results) {
    for (std::size_t k = 0; k < estimates.size(); ++k) {
        const auto value = static_cast<Real>(estimates[k].value);
        const Real error = estimates[k].error + math::epsilon<Real>() * std::abs(value);
        Evaluated& result = results[selection.positions[k]];
        if (error < result.error || !estimates[k].broken_rule.empty()) {
            result = {value, error, estimates[k].broken_rule};
        }
    }
}

std::vector<std::size_t> missing(const std::vector<Target>& targets, const std::vector<Evaluated>& results) {
    std::vector<std::size_t> open;
    for (std::size_t i = 0; i < results.size(); ++i) {
        if (!results[i].meets(targets[i], targets[i].tolerance)) open.push_back(i);
    }
    return open;
}

/// The value at the centre from four points around it.
template <class T>
std::vector<Estimate<T>> interpolate(const Plan& plan, const Point& centre, Direction direction, double spacing) {
    const auto at = [&](double steps) {
        std::vector<T> point = converted<T>(centre);
        for (const auto& [name, slope] : direction) {
            point[variable(name)] *= T(1) + T(steps) * T(spacing * slope);
        }
        return evaluate<T>(plan, point);
    };
    const std::array samples{at(1), at(-1), at(2), at(-2)};
    std::vector<Estimate<T>> results;
    for (std::size_t i = 0; i < plan.results().size(); ++i) {
        const auto f = [&](int sample) { return samples[sample][i].value; };
        const T near = (f(0) + f(1)) / T(2);
        const T curvature = (near - (f(2) + f(3)) / T(2)) / T(3);
        // A pole or a step cancels in the symmetric sums, but shows as a difference that is not linear.
        const T kink = T(2) * (f(0) - f(1)) - (f(2) - f(3));
        auto error = static_cast<double>(math::abs(curvature) + math::abs(kink));
        for (const auto& sample : samples) error += sample[i].error / 2;
        results.push_back({near + curvature, error, {}});
    }
    return results;
}

template <class T>
void by_series(const Selection& selection, SeriesIntegrals<T>& integrals, const Point& point,
               std::vector<Evaluated>& results) {
    const std::vector<T> at = converted<T>(point);
    offer(selection, evaluate<T>(selection.plan, at, integrals.at(selection.plan.integrals(), at)), results);
}

}  // namespace

Selection::Selection(std::vector<std::size_t> chosen, const std::vector<Target>& targets, const Variants& variants)
    : positions(std::move(chosen)), plan(formulas_of(positions, targets), variants) {}

TargetSet::TargetSet(std::vector<Target> wanted, Variants chosen, bool tries_tables)
    : targets(std::move(wanted)),
      variants(std::move(chosen)),
      tables(tries_tables),
      simple(positions_where(targets, false), targets, variants),
      multi_loop(positions_where(targets, true), targets, variants) {}

/// Long double for the simple targets. The others try double with the tables first.
std::vector<Evaluated> PrecisionLadder::in_machine_types(const TargetSet& set, const Point& point) {
    std::vector<Evaluated> results(set.targets.size(), {0, std::numeric_limits<Real>::infinity(), {}});
    by_series(set.simple, simple_, point, results);
    if (set.tables && !set.multi_loop.positions.empty()) {
        const Plan& plan = set.multi_loop.plan;
        if (const auto integrals = tabulated_.at(plan.integrals(), point.values()))
            offer(set.multi_loop, evaluate<double>(plan, converted<double>(point), *integrals), results);
    }
    std::vector<std::size_t> open = missing(set.targets, results);
    std::erase_if(open, [&](std::size_t i) { return !set.targets[i].is_multi_loop; });
    if (open == set.multi_loop.positions) {
        by_series(set.multi_loop, multi_loop_, point, results);
    } else if (!open.empty()) {
        by_series(Selection(std::move(open), set.targets, set.variants), multi_loop_, point, results);
    }
    return results;
}

std::vector<Evaluated> PrecisionLadder::climb(const TargetSet& set, const Point& point, Direction across,
                                              const std::function<void(const Target&)>& refuse_if_divergent) {
    std::vector<Evaluated> results = in_machine_types(set, point);
    for (const Rung& rung : rungs) {
        std::vector<std::size_t> positions = missing(set.targets, results);
        if (positions.empty()) break;
        const Selection open(std::move(positions), set.targets, set.variants);
        const auto in_type = [&]<class T>(SeriesIntegrals<T>& integrals) {
            if (rung.spacing == 0) return by_series(open, integrals, point, results);
            for (const std::size_t i : open.positions) refuse_if_divergent(set.targets[i]);
            offer(open, interpolate<T>(open.plan, point, across, rung.spacing), results);
        };
        rung.is_extended ? in_type(extended_) : in_type(wide_);
    }
    return results;
}

}  // namespace matchrun::evaluation
