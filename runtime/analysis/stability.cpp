#include "analysis/stability.hpp"

#include <numbers>

#include "analysis/critical.hpp"
#include "analysis/decay.hpp"
#include "analysis/propagation.hpp"
#include "core/checks.hpp"

namespace matchrun::analysis {
namespace {

void add_decay(const Profile& profile, Stability& result, Notes& notes) {
    constexpr double years_in_gyr = 1e9;
    const std::optional<double> rate = log10_decay_rate(profile);
    if (!rate) {
        return notes.add(NoteKind::Absent,
                         "no decay rate is given: every bounce lies outside the cut-offs, or has one-loop terms that "
                         "rival its action");
    }
    result.log10_decay_rate = *rate;
    result.log10_expected_decays = *rate + std::log10(vacuum_value("light_cone_volume"));
    result.log10_lifetime = (std::log10(years_in_gyr) + 3 * std::log10(vacuum_value("light_years_in_gpc")) - *rate) / 4;
    result.log10_lifetime_over_age = *result.log10_lifetime - std::log10(vacuum_value("age_of_universe"));
}

Verdict verdict_of(const Stability& result) {
    if (result.log10_expected_decays > 0) return Verdict::Unstable;
    // The bounce's action, 8 pi^2/(3 |lambda|), is then below 30: the vacuum decays, whatever the one-loop terms are.
    if (result.lambda_min < -1) return Verdict::Unstable;
    if (result.nonperturbative_scale) return Verdict::NonPerturbative;
    return result.lambda_min >= 0 ? Verdict::Stable : Verdict::Metastable;
}

std::optional<CriticalMass> find_critical(const Problem& problem, const sm::Input& varied, Notes& notes) {
    try {
        const CriticalMass found = critical_mass(problem, varied);
        if (found.scale > planck_mass) {
            notes.add(NoteKind::Scale, "at critical_{}, lambda touches zero above the Planck mass, at {:.3g} GeV",
                      varied.name, found.scale);
        }
        return found;
    } catch (const NoResult& error) {
        notes.add(NoteKind::Absent, "critical_{} is not given: {}", varied.name, error.what());
        return std::nullopt;
    }
}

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

std::vector<std::string> smooth_names() {
    std::vector<std::string> names;
    for (const auto& entry : smooth_results({}, 0)) names.push_back(entry.first);
    return names;
}

/// The smooth results near a point, whose own are `central`.
Model stability_model(const Problem& problem, const Stability& central) {
    const auto nearby = [&](const sm::Input& varied, std::optional<Real> mass, std::optional<Real> scale) {
        return NearbyCriticalMass(
            problem, mass ? std::optional(CriticalMass{&varied, double(*mass), double(*scale)}) : std::nullopt);
    };
    return [top = nearby(sm::known().Mt, central.critical_Mt, central.critical_Mt_scale),
            higgs = nearby(sm::known().MH, central.critical_MH, central.critical_MH_scale)](
               const Problem& varied, const theory::State& matched) {
        Notes ignored;
        Stability found = stability(matched, varied.running, ignored);
        found.critical_Mt = top(varied);
        found.critical_MH = higgs(varied);
        Values values;
        for (const auto& entry : smooth_results(found, varied.top_pole_mass())) values.push_back(entry.second);
        return values;
    };
}

void add_errors(const Problem& problem, Stability& result) {
    ErrorBudget& budget =
        result.uncertainty.emplace(propagate(problem, smooth_names(), stability_model(problem, result)).front());
    add_scale_error(budget, "lambda_zero_scale", result.lambda_zero_scale);
    add_scale_error(budget, "lambda_min_scale", result.lambda_min_scale);

    const Uncertainty& error = budget["Mt_above_critical"];
    if (!result.critical_Mt || !error.experimental) return;
    const CriticalMass critical{&sm::known().Mt, double(*result.critical_Mt), double(*result.critical_Mt_scale)};
    const Real excess = problem.top_pole_mass() - last_stable(problem, critical);
    if (*error.experimental > 0) result.sigmas_from_stability = excess / *error.experimental;
    if (error.theory > 0) result.sigmas_with_theory = excess / std::hypot(*error.experimental, *error.theory);
}

}  // namespace

std::vector<std::pair<std::string, std::optional<Real>>> smooth_results(const Stability& s, Real Mt) {
    return {{"log10_lambda_zero_scale",
             s.lambda_zero_scale ? std::optional(std::log10(*s.lambda_zero_scale)) : std::nullopt},
            {"lambda_min", s.lambda_min},
            {"log10_lambda_min_scale", std::log10(s.lambda_min_scale)},
            {"critical_Mt", s.critical_Mt},
            {"critical_MH", s.critical_MH},
            {"Mt_above_critical", s.critical_Mt ? std::optional(Mt - *s.critical_Mt) : std::nullopt},
            {"log10_decay_rate", s.log10_decay_rate},
            {"log10_expected_decays", s.log10_expected_decays},
            {"log10_lifetime", s.log10_lifetime},
            {"log10_lifetime_over_age", s.log10_lifetime_over_age}};
}

Stability stability(const theory::State& start, const theory::Evolution& evolution, Notes& notes) {
    const Profile profile(start, evolution, planck_mass);
    const Profile::Minimum minimum = profile.minimum();
    Stability result{.lambda_min = minimum.lambda, .lambda_min_scale = std::exp(minimum.ln_mu)};
    if (profile.breaks_down()) {
        result.nonperturbative_scale = std::exp(profile.end());
    } else if (minimum.ln_mu == profile.end()) {
        result.lambda_min_scale = planck_mass;
    }
    if (const std::optional<double> zero = profile.first_zero()) result.lambda_zero_scale = std::exp(*zero);
    if (profile.lambda(profile.begin()) < 0)
        notes.add(NoteKind::Absent, "lambda is negative at the weak scale already, so there is no electroweak vacuum");
    if (minimum.lambda < 0) add_decay(profile, result, notes);
    result.verdict = verdict_of(result);
    return result;
}

Stability stability(const Problem& problem, bool with_errors, Notes& notes, bool with_critical) {
    Stability result = stability(problem.starting_state(notes), problem.running, notes);
    if ((problem.start || !with_critical) && !with_errors) return result;

    const Problem base = prepared_for_variation(problem, "uncertainty");
    const auto top = with_critical ? find_critical(base, sm::known().Mt, notes) : std::nullopt;
    const auto higgs = with_critical ? find_critical(base, sm::known().MH, notes) : std::nullopt;
    if (top) std::tie(result.critical_Mt, result.critical_Mt_scale) = std::pair{top->mass, top->scale};
    if (higgs) std::tie(result.critical_MH, result.critical_MH_scale) = std::pair{higgs->mass, higgs->scale};
    if (!with_errors) return result;
    add_errors(base, result);
    notes.add(NoteKind::NoError, result.uncertainty->notes);
    return result;
}

Jacobian stability_jacobian(const Problem& problem, bool with_critical) {
    if (problem.model) throw InvalidInput("a model's verdict has no Jacobian; that of its couplings exists");
    const Problem base = prepared_for_variation(problem, "a Jacobian");
    Notes ignored;
    return differentiate(base, smooth_names(), stability_model(base, stability(base, false, ignored, with_critical)))
        .front();
}

}  // namespace matchrun::analysis
