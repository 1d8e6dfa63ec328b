#include "thresholds/guard.hpp"

#include <algorithm>

#include "evaluation/checks.hpp"
#include "evaluation/evaluator.hpp"
#include "thresholds/singularities.hpp"

namespace matchrun::thresholds {
namespace {

using evaluation::Estimate;
using evaluation::Index;
using evaluation::Plan;

/// A result that misses its tolerance is still returned, with its error, unless it is worse than this.
constexpr double least_accuracy = 1e-7;

std::vector<Index> formulas_of(const std::vector<Target>& targets) {
    std::vector<Index> formulas;
    formulas.reserve(targets.size());
    for (const Target& target : targets) formulas.push_back(target.formula);
    return formulas;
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

/// The forms for a very light bottom quark, where they are exact to all digits and the defaults cancel too
/// many.
Variants with_limits(Variants variants, const Masses& masses) {
    if (masses.b > 0 && masses.b < masses.t / 300) variants.emplace_back("heavy_top");
    if (masses.b > 0 && masses.b < 1e-8L * std::min({masses.W, masses.H, masses.t}))
        variants.emplace_back("light_bottom");
    return variants;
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

Guard::Guard(std::vector<Target> targets, Variants variants)
    : targets_(std::move(targets)), variants_(std::move(variants)), plan_(formulas_of(targets_), variants_) {}

std::vector<Guarded> Guard::operator()(const Masses& masses, Scale mu, int nL, int nH) const {
    const evaluation::Point point{{"w", masses.W * masses.W},
                                  {"z", masses.Z * masses.Z},
                                  {"h", masses.H * masses.H},
                                  {"t", masses.t * masses.t},
                                  {"b", masses.b * masses.b},
                                  {"Q2", mu.squared()},
                                  {"nL", nL},
                                  {"nH", nH}};
    const Variants variants = with_limits(variants_, masses);
    const std::optional<Plan> special =
        variants == variants_ ? std::nullopt : std::optional(Plan(formulas_of(targets_), variants));
    const Plan& plan = special ? *special : plan_;
    plan.check_variables(point);
    std::vector<Guarded> results;
    results.reserve(targets_.size());
    for (const auto& [value, error, broken_rule] : evaluation::evaluate(plan, point.values())) {
        results.push_back({value, error, broken_rule});
    }

    const auto improve = [&](const auto& method) {
        std::vector<std::size_t> open;
        std::vector<Index> formulas;
        for (std::size_t i = 0; i < targets_.size(); ++i) {
            if (meets(results[i], targets_[i], targets_[i].tolerance)) continue;
            open.push_back(i);
            formulas.push_back(targets_[i].formula);
        }
        if (open.empty()) return;
        const std::vector<Wide> wide_point(point.values().begin(), point.values().end());
        for (std::size_t k = 0;
             const Estimate<Wide>& estimate : method(Plan(formulas, variants), wide_point)) {
            const auto value = static_cast<Real>(estimate.value);
            const Real error = estimate.error + math::epsilon<Real>() * std::abs(value);
            Guarded& result = results[open[k++]];
            if (error < result.error) result = {value, error, {}};
        }
    };
    improve([](const Plan& open, const auto& at) { return evaluation::evaluate<Wide>(open, at); });
    for (const double spacing : {1e-7, 1e-5}) {
        improve([&](const Plan& open, const auto& at) { return interpolate(open, at, spacing); });
    }

    for (std::size_t i = 0; i < targets_.size(); ++i) {
        if (!meets(results[i], targets_[i], least_accuracy)) {
            refuse(kernels::catalogue().nodes[targets_[i].formula].name, masses);
        }
    }
    return results;
}

}  // namespace matchrun::thresholds
