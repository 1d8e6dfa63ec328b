#include "analysis/bounds.hpp"

#include <matchrun/stability.hpp>

#include "analysis/profile.hpp"
#include "analysis/propagation.hpp"
#include "numerics/solver.hpp"

namespace matchrun::analysis {
namespace {

using theory::Evolution, theory::State;

/// It is positive where all is well.
struct Margin {
    std::string cause;
    std::function<Real(const State&)> of;
};

/// The profile is a cubic; Newton's steps on the true solution give the rest of the digits.
Real polished(const Margin& margin, double ln_mu, const State& start, const Evolution& evolution) {
    constexpr Real width = 1e-6L;
    Real mu = std::exp(static_cast<Real>(ln_mu));
    try {
        for (int pass = 0; pass < 2; ++pass) {
            Notes ignored;
            const std::array scales{Scale(mu * std::exp(-width)), Scale(mu)};
            const std::vector<State> states = run(start, scales, evolution, ignored).states();
            const Real before = margin.of(states[0]), here = margin.of(states[1]),
                       step = width * here / (before - here);
            if (!(std::abs(step) < 0.05L)) break;
            mu *= std::exp(step);
        }
    } catch (const LandauPole&) {
        return mu;  // it is so near that the profile has found it well enough
    }
    return mu;
}

Margin of_largest_coupling(const State& state) {
    const auto load = [](const theory::Parameter& p, const State& at) {
        Real value = at.values[p.slot];
        for (const theory::Derived& form : at.theory->derived) {
            if (form.form_of == p.slot) value = form.value(at.values.data());
        }
        return p.is_coupling() ? load_of(p, static_cast<double>(value)) : 0;
    };
    const theory::Parameter& largest = *std::ranges::max_element(
        state.theory->scalars(), {}, [&](const theory::Parameter& p) { return load(p, state); });
    return {std::string(largest.name), [&largest, load](const State& at) { return 1 - load(largest, at); }};
}

/// Within one theory. Of bounds that fail together, the first is the cause.
std::optional<ModelStability> first_failure(const State& start, const Evolution& evolution, Real highest,
                                            const std::vector<Margin>& bounds) {
    constexpr double spacing = 0.125;
    const Profile profile(start, evolution, highest);
    State state = start;
    const auto broken_at = [&](double ln_mu) {
        state.mu = std::exp(ln_mu);
        profile.fill(ln_mu, state.values);
        return std::ranges::find_if(bounds, [&](const Margin& bound) { return !(bound.of(state) > 0); });
    };
    const auto holds = [&](double ln_mu) { return broken_at(ln_mu) == bounds.end(); };
    const int intervals = std::max(1, static_cast<int>(std::ceil((profile.end() - profile.begin()) / spacing)));
    const auto node = [&](int i) { return profile.begin() + (profile.end() - profile.begin()) * i / intervals; };
    for (int i = 0; i <= intervals; ++i) {
        if (holds(node(i))) continue;
        if (i == 0) return ModelStability{"bound-violated", broken_at(node(0))->cause, start.mu};
        const double edge = numerics::edge_between(node(i), node(i - 1), std::not_fn(holds), 32);
        const Margin& bound = *broken_at(edge);
        return ModelStability{"bound-violated", bound.cause, polished(bound, edge, start, evolution)};
    }
    if (!profile.breaks_down()) return std::nullopt;
    const Margin largest = of_largest_coupling(state);
    return ModelStability{"non-perturbative", largest.cause, polished(largest, profile.end(), start, evolution)};
}

}  // namespace

void require_bounds(const sm::Problem& problem) {
    if (problem.model->model->bounds.empty())
        throw InvalidInput(
            fmt::format("the model {} has no 'bound.' entries, and so no verdict", problem.model->model->name));
}

ModelStability model_stability(const sm::Problem& problem, const State& start, Notes& notes) {
    require_bounds(problem);
    sm::Problem coarse = problem;
    coarse.running.tolerance = std::max(coarse.running.tolerance, stability_tolerance);
    model::Tower tower = coarse.tower(start, notes);
    const Real boundary = problem.model->boundary();
    const theory::Index lambda = theory::slot_of(sm::theory(), "lambda");
    const State low = run(tower.lower(), Scale(sm::editions().front()->inputs[sm::known().Mt]), coarse.running);
    const Margin higgs{"higgs", [&](const State& at) { return at.values[lambda]; }};
    if (boundary > low.mu) {
        if (const auto failure = first_failure(low, coarse.running, std::min(boundary, planck_mass), {higgs}))
            return *failure;
    }
    if (boundary >= planck_mass) return {};
    std::vector<Margin> bounds;
    for (const auto& [name, formula] : problem.model->model->bounds)
        bounds.push_back({name, [&tower, bound = &formula](const State& at) { return (*bound)(tower.sheet_at(at)); }});
    const State upper = run(tower.upper(), Scale(boundary), tower.upper_evolution());
    return first_failure(upper, tower.upper_evolution(), planck_mass, bounds).value_or(ModelStability{});
}

std::vector<model::Mismatch> noted_mismatches(model::Tower& tower, Notes& notes) {
    std::vector<model::Mismatch> all;
    try {
        all = tower.mismatches();
    } catch (const NoResult& error) {
        notes.add(NoteKind::Absent, "the model's conditions are not checked: {}", error.what());
    }
    for (const auto& [name, value, required] : all) {
        if (std::abs(value - required) > 1e-6L)
            notes.add(NoteKind::Unused, "{0} = {1:.6g} below the step, but condition.{0} = {2:.6g}; solve imposes it",
                      name, value, required);
    }
    return all;
}

ErrorBudget scale_uncertainty(const sm::Problem& problem, const ModelStability& central) {
    const auto model = [&](const Problem& varied, const State& matched) {
        Notes ignored;
        const ModelStability found = model_stability(varied, matched, ignored);
        return Values{found.scale && found.cause == central.cause ? std::optional(std::log10(*found.scale))
                                                                  : std::nullopt};
    };
    return propagate(prepared_for_variation(problem, "uncertainty"), {"log10_scale"}, model).front();
}

}  // namespace matchrun::analysis
