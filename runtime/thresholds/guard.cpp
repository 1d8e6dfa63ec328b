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

std::vector<Index> formulas_of(const std::vector<std::size_t>& positions,
                               const std::vector<Target>& targets) {
    std::vector<Index> formulas;
    formulas.reserve(positions.size());
    for (const std::size_t i : positions) formulas.push_back(targets[i].formula);
    return formulas;
}

std::vector<std::size_t> trying_tables(const std::vector<Target>& targets, bool tries) {
    std::vector<std::size_t> positions;
    for (std::size_t i = 0; i < targets.size(); ++i) {
        if (targets[i].tries_tables == tries) positions.push_back(i);
    }
    return positions;
}

template <class T>
std::vector<T> converted(const evaluation::Point& point) {
    return {point.values().begin(), point.values().end()};
}

/// Keeps for each target the better of the two.
template <class T>
void offer(const Selection& selection, const std::vector<Estimate<T>>& estimates,
           std::vector<Guarded>& results) {
    for (std::size_t k = 0; k < estimates.size(); ++k) {
        const auto value = static_cast<Real>(estimates[k].value);
        const Real error = estimates[k].error + math::epsilon<Real>() * std::abs(value);
        Guarded& result = results[selection.positions[k]];
        if (error < result.error || !estimates[k].broken_rule.empty()) {
            result = {value, error, estimates[k].broken_rule};
        }
    }
}

bool meets(const Guarded& result, const Target& target, double tolerance) {
    return !result.broken_rule.empty() ||
           result.error <= tolerance * std::max<Real>(std::abs(result.value), target.unit);
}

/// The value at the centre from four points around it, on a line that leaves every surface of mass ratios.
std::vector<Estimate<Wide>> interpolate(const Plan& plan, const std::vector<Wide>& centre, double spacing) {
    constexpr std::array<std::pair<std::string_view, double>, 4> direction{
        {{"w", 0.41}, {"h", 1.0}, {"t", -0.73}, {"b", -0.29}}};
    const auto at = [&](double steps) {
        std::vector<Wide> point = centre;
        for (const auto& [name, slope] : direction) {
            point[evaluation::variable(name)] *= Wide(1) + Wide(steps) * Wide(spacing * slope);
        }
        return evaluation::evaluate<Wide>(plan, point);
    };
    const std::array samples{at(1), at(-1), at(2), at(-2)};
    std::vector<Estimate<Wide>> results;
    for (std::size_t i = 0; i < plan.results().size(); ++i) {
        const auto f = [&](int sample) { return samples[sample][i].value; };
        const Wide near = (f(0) + f(1)) / Wide(2);
        const Wide curvature = (near - (f(2) + f(3)) / Wide(2)) / Wide(3);
        // A pole or a step cancels in the symmetric sums, but shows as a difference that is not linear.
        const Wide kink = Wide(2) * (f(0) - f(1)) - (f(2) - f(3));
        auto error = static_cast<double>(math::abs(curvature) + math::abs(kink));
        for (const auto& sample : samples) error += sample[i].error / 2;
        results.push_back({near + curvature, error, {}});
    }
    return results;
}

/// The task with the forms for a very light bottom quark, where the defaults cancel too many digits; or null.
std::unique_ptr<const Task> with_limits(const Task& task, const Masses& masses) {
    Variants variants;
    if (masses.b > 0 && masses.b < masses.t / 300) variants.emplace_back("heavy_top");
    if (masses.b > 0 && masses.b < 1e-8L * std::min({masses.W, masses.H, masses.t})) {
        variants.emplace_back("light_bottom");
    }
    if (variants.empty()) return nullptr;
    variants.insert(variants.end(), task.variants.begin(), task.variants.end());
    return std::make_unique<const Task>(task.targets, variants);
}

/// The scale and the tags are set later. @throws Error  a formula needs another variable
evaluation::Point point_for(const Task& task, const Masses& m) {
    evaluation::Point point{{"w", m.W * m.W}, {"z", m.Z * m.Z}, {"h", m.H * m.H}, {"t", m.t * m.t},
                            {"b", m.b * m.b}, {"Q2", 1},        {"nL", 0},        {"nH", 0}};
    task.direct.plan.check_variables(point);
    task.tabulated.plan.check_variables(point);
    return point;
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
        throw InvalidInput(fmt::format(
            "MW = {:.10g} GeV must be below MZ = {:.10g} GeV; are the two swapped?", masses.W, masses.Z));
    }
    const std::array<std::pair<std::string_view, Real>, 5> all{
        {{"MW", masses.W}, {"MZ", masses.Z}, {"MH", masses.H}, {"Mt", masses.t}, {"Mb", masses.b}}};
    for (const auto& [name, mass] : all) {
        const Real lowest = name == "Mb" ? 1e-30L : 1e-9L;
        if (mass != 0 && (mass < lowest || mass > 1e9L)) {
            throw InvalidInput(
                fmt::format("{} = {:.10g} GeV must be between {:g} and 1e9 GeV", name, mass, lowest));
        }
    }
}

Selection::Selection(std::vector<std::size_t> chosen, const std::vector<Target>& targets,
                     const Variants& variants)
    : positions(std::move(chosen)), plan(formulas_of(positions, targets), variants) {}

Task::Task(std::vector<Target> wanted, Variants chosen)
    : targets(std::move(wanted)),
      variants(std::move(chosen)),
      direct(trying_tables(targets, false), targets, variants),
      tabulated(trying_tables(targets, true), targets, variants) {}

Guard::Guard(const Task& task, const Masses& masses)
    : masses_(masses),
      with_limits_(with_limits(task, masses)),
      task_(with_limits_ ? with_limits_.get() : &task),
      point_(point_for(*task_, masses)),
      direct_(task_->direct.plan.integrals(), point_.values()) {
    if (task_->tabulated.positions.empty()) return;
    const auto& [W, Z, H, t, b] = masses;
    if (std::optional<tables::Tables> tables = tables::Tables::at({Z * Z, W * W, t * t, H * H})) {
        tabulated_.emplace(task_->tabulated.plan.integrals(), point_.values(), std::move(*tables));
    }
}

std::vector<std::size_t> Guard::missing(const std::vector<Guarded>& results) const {
    std::vector<std::size_t> open;
    for (std::size_t i = 0; i < results.size(); ++i) {
        if (!meets(results[i], task_->targets[i], task_->targets[i].tolerance)) open.push_back(i);
    }
    return open;
}

template <class T>
void Guard::improve(std::vector<std::size_t> open, std::optional<Attempt<T>>& attempt,
                    std::vector<Guarded>& results) const {
    if (open.empty()) return;
    const std::vector<T> point = converted<T>(point_);
    // Only the same selection gives the same bits as a new guard would.
    if (!attempt || attempt->selection.positions != open) {
        Selection selection(std::move(open), task_->targets, task_->variants);
        evaluation::SeriesIntegrals<T> integrals(selection.plan.integrals(), point);
        attempt = {std::move(selection), std::move(integrals)};
    }
    const auto integrals = attempt->integrals.at_scale(point[evaluation::variable("Q2")]);
    offer(attempt->selection, evaluation::evaluate<T>(attempt->selection.plan, point, integrals), results);
}

std::vector<Guarded> Guard::operator()(Scale mu, int nL, int nH) {
    using evaluation::evaluate;
    const Real Q2 = point_[evaluation::variable("Q2")] = mu.squared();
    point_[evaluation::variable("nL")] = nL;
    point_[evaluation::variable("nH")] = nH;
    const std::vector<Target>& targets = task_->targets;
    std::vector<Guarded> results(targets.size(), {0, std::numeric_limits<Real>::infinity(), {}});

    offer(task_->direct, evaluate(task_->direct.plan, point_.values(), direct_.at_scale(Q2)), results);
    if (tabulated_) {
        const Selection& selection = task_->tabulated;
        offer(selection,
              evaluate<double>(selection.plan, converted<double>(point_), tabulated_->at_scale(Q2)), results);
    }
    std::vector<std::size_t> open = missing(results);
    std::erase_if(open, [&](std::size_t i) { return !targets[i].tries_tables; });
    improve(std::move(open), in_long_double_, results);
    improve(missing(results), in_wide_, results);
    for (const double spacing : {1e-7, 1e-5}) {
        open = missing(results);
        if (open.empty()) return results;
        const Selection selection(std::move(open), targets, task_->variants);
        offer(selection, interpolate(selection.plan, converted<Wide>(point_), spacing), results);
    }

    for (std::size_t i = 0; i < targets.size(); ++i) {
        if (!meets(results[i], targets[i], least_accuracy)) {
            refuse(kernels::catalogue().nodes[targets[i].formula].name, masses_);
        }
    }
    return results;
}

}  // namespace matchrun::thresholds
