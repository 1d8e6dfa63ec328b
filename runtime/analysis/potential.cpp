#include "analysis/potential.hpp"

#include "analysis/critical.hpp"
#include "analysis/propagation.hpp"
#include "core/checks.hpp"
#include "numerics/solver.hpp"
#include "standard_model/potential.hpp"

namespace matchrun {
namespace analysis {
namespace {

/// The scale over the field. It is near the masses of top, W and Z.
constexpr Real usual_reach = 0.5L;

/// What is held fixed when the problem varies.
struct Frame {
    Scale normalised_at;
    Real reach = usual_reach;

    [[nodiscard]] sm::Potential of(const Problem& problem, const theory::State& matched) const {
        return {run(matched, normalised_at, problem.running), problem, reach};
    }
};

theory::State weak_state(const Problem& problem, Notes& notes) {
    if (!problem.start) return problem.matched(notes);
    static const theory::Index vev = theory::slot_of(sm::theory(), "v_landau");
    theory::State state = problem.start_at_weak_scale();
    state.values.resize(sm::theory().scalar_count);
    if (std::isnan(state.values[vev])) state.values[vev] = sm::poles(state, problem.matching, notes)[vev];
    return state;
}

void add_barrier(sm::Potential& potential, EffectivePotential& result) {
    const auto quartic = [&](double ln_field) {
        const Real field = std::exp(Real(ln_field));
        return potential.at(field) / std::pow(field, 4);
    };
    const auto slope = [&](double ln_field) {
        constexpr double step = 1e-3;
        const Real above = quartic(ln_field + step), below = quartic(ln_field - step);
        return static_cast<double>(2 * (above + below) + (above - below) / (2 * step));
    };
    const auto first_zero = [](const numerics::Function& f, Real from) -> std::optional<Real> {
        const auto zeros = numerics::zeros_between(f, double(std::log(from)), double(std::log(planck_mass)), 12);
        return zeros.empty() ? std::nullopt : std::optional(std::exp(Real(zeros.front())));
    };
    result.barrier_field = first_zero(slope, 2 * potential.minimum());
    if (!result.barrier_field) return;
    result.barrier_V = potential.at(*result.barrier_field);
    result.zero_field = first_zero([&](double x) { return double(quartic(x)); }, *result.barrier_field);
}

/// The lowest lambda_eff near a field, which it moves there. Beside it, our own minimum lies at V = 0.
double dip_of(sm::Potential potential, Real& field) {
    constexpr Real step = 0.2L, longest = 3;
    for (int pass = 0; pass < 20; ++pass) {
        const Real below = potential.lambda_eff(field / std::exp(step)), centre = potential.lambda_eff(field);
        const Real above = potential.lambda_eff(field * std::exp(step));
        const Real slope = (above - below) / (2 * step), curvature = (above + below - 2 * centre) / (step * step);
        if (curvature <= 0) break;
        field *= std::exp(std::clamp(-slope / curvature, -longest, longest));
        if (std::abs(slope / curvature) < 0.02L) return static_cast<double>(centre - slope * slope / (2 * curvature));
    }
    throw NoResult("lambda_eff has no minimum near that of lambda");
}

void add_critical_masses(Problem problem, const Frame& frame, EffectivePotential& result, Notes& notes) try {
    const CriticalMass critical = critical_mass(problem, sm::known().Mt);
    result.critical_Mt = critical.mass;
    Real field = critical.scale / frame.reach;
    result.critical_Mt_degenerate = numerics::root_near(critical.mass, [&](double mass) {
        problem.inputs.set(sm::known().Mt, mass);
        return -dip_of(frame.of(problem, problem.matched()), field);
    });
    if (!result.critical_Mt_degenerate) throw NoResult("no top mass was found at which the minima are degenerate");
    result.degenerate_field = field;
} catch (const NoResult& error) {
    notes.add(NoteKind::Absent, "critical_Mt_degenerate is not given: {}", error.what());
}

Model feature_model(const Frame& frame) {
    return [frame](const Problem& varied, const theory::State& matched) {
        sm::Potential potential = frame.of(varied, matched);
        EffectivePotential found;
        Notes ignored;
        add_barrier(potential, found);
        add_critical_masses(varied, frame, found, ignored);
        Values values;
        for (const auto& entry : smooth_results(found)) values.push_back(entry.second);
        return values;
    };
}

/// As propagate(). The change with the scale of the loops is added in quadrature, as the part "field_scale".
std::vector<ErrorBudget> errors_of(const Problem& problem, Frame frame, const std::vector<std::string>& names,
                                   const std::function<Model(const Frame&)>& model) {
    std::vector<ErrorBudget> budgets = propagate(problem, names, model(frame));
    const auto values_at = [&](Real factor) { return model({frame.normalised_at, factor * frame.reach})(problem); };
    const Values central = values_at(1), low = values_at(0.5L), high = values_at(2);
    for (std::size_t i = 0; i < central.size(); ++i) {
        ErrorBudget& budget = budgets[i / names.size()];
        Uncertainty& error = budget.quantities[i % names.size()];
        if (!error.theory) continue;
        if (!low[i] || !high[i]) {
            error.theory.reset();
            budget.notes.push_back(error.quantity + " lacks an error, since it does not exist at another scale");
            continue;
        }
        const Real change = std::max(std::abs(*low[i] - *central[i]), std::abs(*high[i] - *central[i]));
        error.theory_parts.emplace_back("field_scale", change);
        error.theory = std::hypot(*error.theory, change);
    }
    return budgets;
}

void add_errors(const Problem& problem, const Frame& frame, EffectivePotential& result, Notes& notes) {
    std::vector<std::string> names;
    for (const auto& entry : smooth_results({})) names.push_back(entry.first);
    result.uncertainty = errors_of(problem, frame, names, feature_model).front();
    notes.add(NoteKind::NoError, result.uncertainty->notes);

    const auto curve = [&](const Frame& chosen) -> Model {
        return [&result, chosen](const Problem& varied, const theory::State& matched) {
            sm::Potential potential = chosen.of(varied, matched);
            Values values;
            for (const PotentialPoint& point : result.points)
                values.insert(values.end(), {potential.at(point.field), potential.lambda_eff(point.field)});
            return values;
        };
    };
    for (std::size_t i = 0; const ErrorBudget& budget : errors_of(problem, frame, {"V", "lambda_eff"}, curve)) {
        result.points[i++].uncertainty = budget;
        notes.add(NoteKind::NoError, budget.notes);
    }
}

}  // namespace

std::vector<std::pair<std::string, std::optional<Real>>> smooth_results(const EffectivePotential& p) {
    const auto logarithm = [](std::optional<Real> x) { return x > 0 ? std::optional(std::log10(*x)) : std::nullopt; };
    return {{"log10_barrier_field", logarithm(p.barrier_field)},
            {"log10_barrier_V", logarithm(p.barrier_V)},
            {"log10_zero_field", logarithm(p.zero_field)},
            {"critical_Mt_degenerate", p.critical_Mt_degenerate},
            {"critical_Mt", p.critical_Mt}};
}

EffectivePotential effective_potential(const Problem& problem, const std::vector<Scale>& fields, bool with_errors,
                                       Notes& notes) {
    if (problem.matching.method != Method::Best)
        throw InvalidInput("method = paper has no potential, which needs v_landau; choose the method best");
    for (const Scale field : fields) {
        if (field.gev() < smallest_field)
            throw InvalidInput(
                fmt::format("the field {:g} GeV must be at least {:g} GeV", field.gev(), smallest_field));
    }
    const theory::State weak = weak_state(problem, notes);
    if (weak.has_matrices())
        notes.add(NoteKind::Unused, "the light Yukawa couplings and the CKM matrix do not enter the potential");
    const Frame frame{Scale(weak.mu)};
    sm::Potential potential(weak, problem, frame.reach);
    EffectivePotential result{{}, potential.minimum(), potential.at(potential.minimum()), potential.squared_mass()};
    if (result.m2 >= 0)
        throw NoResult(fmt::format("there is no electroweak minimum: it would need m2 = {:.4g} GeV^2", result.m2));
    result.orders = sm::potential_orders(problem);

    for (const Scale field : fields) result.points.push_back({field.gev()});
    if (fields.empty())
        result.points = {{result.minimum_field}, {1e3}, {1e6}, {1e8}, {1e10}, {1e11}, {1e12}, {1e16}, {planck_mass}};
    for (PotentialPoint& point : result.points) {
        point.V = potential.at(point.field);
        point.lambda_eff = potential.lambda_eff(point.field);
    }
    add_barrier(potential, result);
    if (problem.start && !with_errors) return result;
    const Problem base = prepared_for_variation(problem, "uncertainty");
    add_critical_masses(base, frame, result, notes);
    if (with_errors) add_errors(base, frame, result, notes);
    return result;
}

}  // namespace analysis

std::vector<std::pair<std::string, std::string>> potential_criteria() {
    return {
        {"field", "normalised at the matching scale; gauge dependent"},
        {"V",
         "the real part, with a constant that is 0 at the matching scale; gauge dependent, but not at an extremum"},
        {"lambda_eff", "4 V/field^4 without the mass term; gauge dependent"},
        {"goldstone_bosons", "their mass includes their self-energy at rest, and so vanishes at the minimum"},
        {"minimum_field", "v_landau; gauge dependent"},
        {"minimum_V", "gauge independent"},
        {"m2", "the mass term that puts the minimum there, at the orders of the potential; gauge independent"},
        {"barrier_field", "the first maximum below the Planck mass; gauge dependent"},
        {"barrier_V", "its height; gauge independent up to the orders left out"},
        {"zero_field", "where V turns negative; gauge dependent"},
        {"critical_Mt_degenerate", "a second minimum is as deep as ours; gauge independent up to the orders left out"},
        {"degenerate_field", "the place of that minimum; gauge dependent"},
        {"critical_Mt", "lambda = beta_lambda = 0; gauge independent"}};
}

}  // namespace matchrun
