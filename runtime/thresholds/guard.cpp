#include "thresholds/guard.hpp"

#include <algorithm>

#include "evaluation/checks.hpp"
#include "thresholds/singularities.hpp"

namespace matchrun::thresholds {
namespace {

using evaluation::Estimate;
using evaluation::Index;
using evaluation::Plan;

/// A result that misses its tolerance is still returned, with its error, unless it is worse than this.
constexpr double least_accuracy = 1e-7;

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
std::vector<T> converted(const evaluation::Point& point) {
    return {point.values().begin(), point.values().end()};
}

/// Keeps for each target the better of the two.
template <class T>
void offer(const Selection& selection, const std::vector<Estimate<T>>& estimates, std::vector<Guarded>& results) {
    for (std::size_t k = 0; k < estimates.size(); ++k) {
        const auto value = static_cast<Real>(estimates[k].value);
        const Real error = estimates[k].error + math::epsilon<Real>() * std::abs(value);
        Guarded& result = results[selection.positions[k]];
        if (error < result.error || !estimates[k].broken_rule.empty()) {
            result = {value, error, estimates[k].broken_rule};
        }
    }
}

std::string_view name_of(const Target& target) { return kernels::catalogue().nodes[target.formula].name; }

bool meets(const Guarded& result, const Target& target, double tolerance) {
    return !result.broken_rule.empty() ||
           result.error <= tolerance * std::max<Real>(std::abs(result.value), target.unit);
}

std::vector<std::size_t> missing(const std::vector<Target>& targets, const std::vector<Guarded>& results) {
    std::vector<std::size_t> open;
    for (std::size_t i = 0; i < results.size(); ++i) {
        if (!meets(results[i], targets[i], targets[i].tolerance)) open.push_back(i);
    }
    return open;
}

/// The value at the centre from four points around it, on a line that leaves every surface of mass ratios.
template <class T>
std::vector<Estimate<T>> interpolate(const Plan& plan, const evaluation::Point& centre, double spacing) {
    constexpr std::array<std::pair<std::string_view, double>, 4> direction{
        {{"w", 0.41}, {"h", 1.0}, {"t", -0.73}, {"b", -0.29}}};
    const auto at = [&](double steps) {
        std::vector<T> point = converted<T>(centre);
        for (const auto& [name, slope] : direction) {
            point[evaluation::variable(name)] *= T(1) + T(steps) * T(spacing * slope);
        }
        return evaluation::evaluate<T>(plan, point);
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

/// The task with the forms for a very light bottom quark, where the defaults cancel too many digits.
std::optional<Task> with_limits(const Task& task, const Masses& masses) {
    Variants variants;
    if (masses.b > 0 && masses.b < masses.t / 300) variants.emplace_back("heavy_top");
    if (masses.b > 0 && masses.b < 1e-8L * std::min({masses.W, masses.H, masses.t})) {
        variants.emplace_back("light_bottom");
    }
    if (variants.empty()) return std::nullopt;
    variants.insert(variants.end(), task.variants.begin(), task.variants.end());
    return Task(task.targets, variants, task.tables);
}

evaluation::Point point_at(const Masses& m, Real Q2, int nL, int nH) {
    return {{"w", m.W * m.W}, {"z", m.Z * m.Z}, {"h", m.H * m.H}, {"t", m.t * m.t},
            {"b", m.b * m.b}, {"Q2", Q2},       {"nL", nL},       {"nH", nH}};
}

}  // namespace

void check_masses(const Masses& masses, Scheme scheme) {
    const bool pole = scheme == Scheme::OnShell;
    require_positive(pole ? "MW" : "mW", masses.W);
    require_positive(pole ? "MZ" : "mZ", masses.Z);
    require_positive(pole ? "MH" : "mH", masses.H);
    require_positive(pole ? "Mt" : "mt", masses.t);
    require_non_negative(pole ? "Mb" : "mb", masses.b);
    if (masses.W >= masses.Z) {
        throw InvalidInput(
            fmt::format("MW = {:.10g} GeV must be below MZ = {:.10g} GeV; are the two swapped?", masses.W, masses.Z));
    }
    const std::array<std::pair<std::string_view, Real>, 5> all{
        {{"MW", masses.W}, {"MZ", masses.Z}, {"MH", masses.H}, {"Mt", masses.t}, {"Mb", masses.b}}};
    for (const auto& [name, mass] : all) {
        const Real lowest = name == "Mb" ? 1e-30L : 1e-9L;
        if (mass != 0 && (mass < lowest || mass > 1e9L)) {
            throw InvalidInput(fmt::format("{} = {:.10g} GeV must be between {:g} and 1e9 GeV", name, mass, lowest));
        }
    }
}

Selection::Selection(std::vector<std::size_t> chosen, const std::vector<Target>& targets, const Variants& variants)
    : positions(std::move(chosen)), plan(formulas_of(positions, targets), variants) {}

Task::Task(std::vector<Target> wanted, Variants chosen, bool tries_tables)
    : targets(std::move(wanted)),
      variants(std::move(chosen)),
      tables(tries_tables),
      simple(positions_where(targets, false), targets, variants),
      multi_loop(positions_where(targets, true), targets, variants) {
    const evaluation::Point any = point_at({}, 0, 0, 0);
    simple.plan.check_variables(any);
    multi_loop.plan.check_variables(any);
}

std::vector<Guarded> Guard::best(const Task& task, const Masses& masses, const evaluation::Point& point) {
    std::vector<Guarded> results(task.targets.size(), {0, std::numeric_limits<Real>::infinity(), {}});
    const auto by_series = [&]<class T>(const Selection& selection, evaluation::SeriesIntegrals<T>& integrals) {
        const std::vector<T> at = converted<T>(point);
        const Plan& plan = selection.plan;
        offer(selection, evaluation::evaluate<T>(plan, at, integrals.at(plan.integrals(), at)), results);
    };
    const auto still_open = [&]() -> std::optional<Selection> {
        std::vector<std::size_t> open = missing(task.targets, results);
        if (open.empty()) return std::nullopt;
        return Selection(std::move(open), task.targets, task.variants);
    };

    by_series(task.simple, simple_);
    if (task.tables && !task.multi_loop.positions.empty()) {
        const Plan& plan = task.multi_loop.plan;
        if (const auto integrals = tabulated_.at(plan.integrals(), point.values())) {
            offer(task.multi_loop, evaluation::evaluate<double>(plan, converted<double>(point), *integrals), results);
        }
    }
    std::vector<std::size_t> left = missing(task.targets, results);
    std::erase_if(left, [&](std::size_t i) { return !task.targets[i].is_multi_loop; });
    if (left == task.multi_loop.positions) {
        by_series(task.multi_loop, multi_loop_);
    } else if (!left.empty()) {
        by_series(Selection(std::move(left), task.targets, task.variants), multi_loop_);
    }
    if (const auto open = still_open()) by_series(*open, wide_);
    for (const std::size_t i : missing(task.targets, results)) {
        const Target& target = task.targets[i];
        if (target.is_multi_loop && is_on_its_threshold(name_of(target), masses)) refuse(name_of(target), masses);
    }
    if (const auto open = still_open()) offer(*open, interpolate<Wide>(open->plan, point, 1e-7), results);
    if (const auto open = still_open()) by_series(*open, extended_);
    // The first suits a square root behind a simple pole, the next a logarithm behind a double one, the last any pole.
    for (const double spacing : {1e-26, 1e-14, 1e-7}) {
        if (const auto open = still_open()) offer(*open, interpolate<Extended>(open->plan, point, spacing), results);
    }
    return results;
}

std::vector<Guarded> Guard::operator()(const Task& task, const Masses& masses, Scale mu, int nL, int nH) {
    const std::optional<Task> special = with_limits(task, masses);
    std::vector<Guarded> results = best(special ? *special : task, masses, point_at(masses, mu.squared(), nL, nH));
    for (std::size_t i = 0; i < results.size(); ++i) {
        if (!meets(results[i], task.targets[i], least_accuracy)) {
            refuse(name_of(task.targets[i]), masses);
        }
    }
    return results;
}

}  // namespace matchrun::thresholds
