#include <algorithm>
#include <matchrun/stability.hpp>
#include <numbers>

#include "analysis/critical.hpp"
#include "analysis/decay.hpp"
#include "analysis/propagation.hpp"
#include "evaluation/checks.hpp"
#include "evaluation/parallel.hpp"

namespace matchrun {
namespace {

using analysis::CriticalMass;
using analysis::NearbyCriticalMass;
using analysis::Values;
using analysis::Varied;

constexpr double years_in_gyr = 1e9;
constexpr double light_years_in_gpc = 3.26156e9;
constexpr double age_of_universe = 13.8e9;  // years

void add_decay(const analysis::Profile& profile, Stability& result) {
    const std::optional<double> rate = analysis::log10_decay_rate(profile);
    if (!rate) {
        result.notes.emplace_back(
            "no decay rate is given: every bounce lies outside the cut-offs, or has one-loop terms that "
            "rival its action");
        return;
    }
    result.log10_decay_rate = *rate;
    result.log10_expected_decays = *rate + std::log10(analysis::light_cone_volume);
    result.log10_lifetime = (std::log10(years_in_gyr) + 3 * std::log10(light_years_in_gpc) - *rate) / 4;
    result.log10_lifetime_over_age = *result.log10_lifetime - std::log10(age_of_universe);
}

Verdict verdict_of(const Stability& result) {
    if (result.log10_expected_decays > 0) return Verdict::Unstable;
    // The action is then below 30, far too small for any prefactor to matter.
    if (result.lambda_min < -1) return Verdict::Unstable;
    if (result.nonperturbative_scale) return Verdict::NonPerturbative;
    return result.lambda_min >= 0 ? Verdict::Stable : Verdict::Metastable;
}

std::optional<CriticalMass> find_critical(const Settings& settings, Varied varied, std::vector<std::string>& notes) {
    const std::string_view name = varied == Varied::Top ? "critical_Mt" : "critical_MH";
    try {
        const CriticalMass found = analysis::critical_mass(settings, varied);
        if (found.scale > planck_mass) {
            notes.push_back(
                fmt::format("at {}, lambda touches zero above the Planck mass, at {:.3g} GeV", name, found.scale));
        }
        return found;
    } catch (const NoResult& error) {
        notes.push_back(fmt::format("{} is not given: {}", name, error.what()));
        return std::nullopt;
    }
}

/// The critical mass for varied settings, as far as there is one.
class Follower {
public:
    Follower(const Settings& settings, const std::optional<CriticalMass>& central) {
        if (central) nearby_.emplace(settings, *central);
    }

    std::optional<Real> operator()(const Settings& settings) const {
        try {
            return nearby_ ? std::optional<Real>((*nearby_)(settings)) : std::nullopt;
        } catch (const NoResult&) {
            return std::nullopt;
        }
    }

private:
    std::optional<NearbyCriticalMass> nearby_;
};

/// A scale varies by orders of magnitude, so its error is found for the logarithm and converted linearly.
void add_scale_error(ErrorBudget& budget, const std::string& name, std::optional<Real> scale) {
    const auto source =
        std::ranges::find(budget.quantities, "log10_" + name, &Uncertainty::quantity) - budget.quantities.begin();
    Uncertainty error = budget.quantities[source];
    error.quantity = name;
    const Real factor = scale.value_or(0) * std::numbers::ln10_v<Real>;
    for (std::optional<Real>* total : {&error.experimental, &error.theory}) {
        if (*total) **total *= factor;
    }
    for (NamedValues* parts : {&error.shifts, &error.theory_parts}) {
        for (auto& part : *parts) part.second *= factor;
    }
    budget.quantities.push_back(error);
    for (Values& row : budget.correlation) row.push_back(std::optional(row[source]));
    budget.correlation.push_back(Values(budget.correlation[source]));
}

void add_errors(const Settings& settings, const Follower& top, const Follower& higgs, Stability& result) {
    const std::vector<std::string> names{"log10_lambda_zero_scale",
                                         "lambda_min",
                                         "log10_lambda_min_scale",
                                         "critical_Mt",
                                         "critical_MH",
                                         "Mt_above_critical",
                                         "log10_decay_rate",
                                         "log10_expected_decays",
                                         "log10_lifetime",
                                         "log10_lifetime_over_age"};
    const auto model = [&](const Settings& varied) -> Values {
        const Stability s = stability(match(varied.inputs, varied.matching).parameters, varied.running);
        const std::optional<Real> critical_Mt = top(varied);
        const Real Mt = with_top_pole_mass(varied.inputs, varied.matching).Mt;
        return {s.lambda_zero_scale ? std::optional(std::log10(*s.lambda_zero_scale)) : std::nullopt,
                s.lambda_min,
                std::log10(s.lambda_min_scale),
                critical_Mt,
                higgs(varied),
                critical_Mt ? std::optional(Mt - *critical_Mt) : std::nullopt,
                s.log10_decay_rate,
                s.log10_expected_decays,
                s.log10_lifetime,
                s.log10_lifetime_over_age};
    };
    ErrorBudget& budget = result.uncertainty.emplace(analysis::propagate(settings, names, model).front());
    add_scale_error(budget, "lambda_zero_scale", result.lambda_zero_scale);
    add_scale_error(budget, "lambda_min_scale", result.lambda_min_scale);
    result.notes.insert(result.notes.end(), budget.notes.begin(), budget.notes.end());

    const Uncertainty& error = budget["Mt_above_critical"];
    if (!result.critical_Mt || !error.experimental) return;
    const Real excess = with_top_pole_mass(settings.inputs, settings.matching).Mt - *result.critical_Mt;
    if (*error.experimental > 0) result.sigmas_from_stability = excess / *error.experimental;
    if (error.theory > 0) result.sigmas_with_theory = excess / std::hypot(*error.experimental, *error.theory);
}

BoundaryPoint boundary_at(Settings settings, Real MH) {
    BoundaryPoint point{MH};
    settings.inputs.MH = MH;
    settings.errors.MH = settings.errors.Mt = 0;
    try {
        const CriticalMass critical = analysis::critical_mass(settings, Varied::Top);
        point.critical_Mt = critical.mass;
        point.critical_Mt_scale = critical.scale;
        if (settings.uncertainty) {
            set_input(settings.inputs, "Mt", critical.mass);
            const Follower follower(settings, critical);
            const auto model = [&](const Settings& varied) { return Values{follower(varied)}; };
            point.uncertainty = analysis::propagate(settings, {"critical_Mt"}, model).front().quantities.front();
        }
        point.unstable_Mt = analysis::unstable_top_mass(settings, critical.mass);
    } catch (const NoResult& error) {
        point.status = error.what();
    }
    return point;
}

}  // namespace

std::string name_of(Verdict verdict) {
    constexpr std::array names{"stable", "metastable", "unstable", "non-perturbative"};
    return names.at(static_cast<std::size_t>(verdict));
}

Stability stability(const Parameters& start, const RunningOptions& options) {
    const analysis::Profile profile(start, options, planck_mass);
    const analysis::Profile::Minimum minimum = profile.minimum();
    Stability result{
        .lambda_min = minimum.lambda, .lambda_min_scale = std::exp(minimum.ln_mu), .notes = profile.notes()};
    if (profile.breaks_down()) {
        result.nonperturbative_scale = std::exp(profile.end());
    } else if (minimum.ln_mu == profile.end()) {
        result.lambda_min_scale = planck_mass;
    }
    if (const std::optional<double> zero = profile.first_zero()) result.lambda_zero_scale = std::exp(*zero);
    if (profile.at(analysis::Profile::Lambda, profile.begin()) < 0)
        result.notes.emplace_back("lambda is negative at the weak scale already, so there is no electroweak vacuum");
    if (minimum.lambda < 0) add_decay(profile, result);
    result.verdict = verdict_of(result);
    return result;
}

Stability stability(const Settings& settings) {
    const StartingPoint start = starting_point(settings);
    Stability result = stability(start.parameters, settings.running);
    result.notes.insert(result.notes.begin(), start.notes.begin(), start.notes.end());
    if (settings.start && !settings.uncertainty) return result;

    const Settings base = analysis::prepared_for_variation(settings, "uncertainty");
    const std::optional<CriticalMass> top = find_critical(base, Varied::Top, result.notes);
    const std::optional<CriticalMass> higgs = find_critical(base, Varied::Higgs, result.notes);
    if (top) std::tie(result.critical_Mt, result.critical_Mt_scale) = std::pair{top->mass, top->scale};
    if (higgs) std::tie(result.critical_MH, result.critical_MH_scale) = std::pair{higgs->mass, higgs->scale};
    if (settings.uncertainty) add_errors(base, {base, top}, {base, higgs}, result);
    return result;
}

std::string nonperturbative_message(const Stability& result) {
    if (!result.nonperturbative_scale) return {};
    return fmt::format("Landau pole: the couplings become non-perturbative at mu = {:.3g} GeV, below the Planck mass",
                       *result.nonperturbative_scale);
}

std::vector<std::pair<std::string, std::string>> stability_criteria() {
    return {{"verdict",
             "stable: lambda > 0 up to the Planck mass, 1.22e19 GeV; unstable: over one decay in our past "
             "light cone"},
            {"lambda_zero_scale",
             "MS-bar lambda = 0; gauge independent, unlike the field value at which the potential turns "
             "negative"},
            {"lambda_min", "of the MS-bar lambda, up to the Planck mass; gauge independent"},
            {"critical_Mt", "pole mass at which lambda = beta_lambda = 0; gauge independent; no cut-off"},
            {"critical_MH", "pole mass at which lambda = beta_lambda = 0; gauge independent; no cut-off"},
            {"log10_decay_rate",
             "per Gyr Gpc^3; one loop, gauge independent; no gravity; the bounce's centre is cut off at "
             "2.435e18 GeV"},
            {"log10_expected_decays", "in our past light cone of 190 Gyr Gpc^3"},
            {"log10_lifetime", "years; the rate per volume to the power -1/4"},
            {"log10_lifetime_over_age", "the universe is 13.8e9 years old"}};
}

std::vector<BoundaryPoint> stability_boundary(const Settings& settings, const std::vector<Real>& higgs_masses) {
    const Settings base = analysis::prepared_for_variation(settings, "the boundary");
    for (const Real MH : higgs_masses) require_positive("MH", MH);
    std::vector<BoundaryPoint> points(higgs_masses.size());
    in_parallel(points.size(), [&](std::size_t i) { points[i] = boundary_at(base, higgs_masses[i]); });
    return points;
}

}  // namespace matchrun
