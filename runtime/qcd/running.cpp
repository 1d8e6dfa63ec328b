// alpha_s and a quark mass from one scale to another, across thresholds.
#include <algorithm>

#include "evaluation/evaluator.hpp"
#include "numerics/solver.hpp"
#include "qcd/flow.hpp"
#include "qcd/series.hpp"
#include "theory/run.hpp"

namespace matchrun {
namespace {

using theory::State;

/// In the order of formulas/qcd/qcd.theory.
State state_of(const RunningMass& running) {
    static const theory::Theory& qcd = theory::named(declared::theories(), "qcd");
    const auto& [alphas, mu, nf] = running.coupling;
    return {&qcd, mu.gev(), {alphas, running.mass, static_cast<Real>(nf)}};
}

RunningMass running_mass_of(const State& state) {
    return {state.values[1], {state.values[0], Scale(state.mu), static_cast<int>(state.values[2])}};
}

/// Each term is a power of `as`, so its value at as = 1 is its coefficient.
std::vector<Real> coefficients(std::string_view series, int nf, int loops, const Variants& variants) {
    return evaluation::values(evaluation::series(series, loops), {{"as", 1}, {"nf", nf}}, variants);
}

qcd::Flow flow_for(int nf, int loops, bool with_mass, const Variants& variants) {
    return {coefficients("qcd.as", nf, loops, variants), coefficients("qcd.ln_m", nf, with_mass ? loops : 0, variants)};
}

/// A constant, because making one takes longer than using it.
const qcd::Flow& default_flow(int nf) {
    static const std::vector<qcd::Flow> flows = [] {
        std::vector<qcd::Flow> all;
        for (int flavours = 0; flavours <= 16; ++flavours)
            all.push_back(flow_for(flavours, highest_qcd_loops(), true, {}));
        return all;
    }();
    return flows.at(nf);
}

class Runner {
public:
    explicit Runner(const QcdOptions& options)
        : loops_(options.loops ? qcd::loops_of(options, "qcd.as", 1) : highest_qcd_loops()),
          decoupling_{loops_ - 1, options.variants} {}

    /// By quadrature at weak coupling, which is many times faster than steps.
    [[nodiscard]] RunningMass at_fixed_nf(const RunningMass& from, Scale to) const {
        const auto& [alphas, mu, nf] = from.coupling;
        if (to.gev() == mu.gev()) return from;
        const bool with_mass = from.mass != 0;
        std::optional<qcd::Flow> own;
        if (loops_ != highest_qcd_loops() || !decoupling_.variants.empty())
            own = flow_for(nf, loops_, with_mass, decoupling_.variants);
        const qcd::Flow& flow = own ? *own : default_flow(nf);
        const Real start = alphas / four_pi;
        if (const std::optional<Real> end = flow.coupling_after(start, 2 * std::log(to.gev() / mu.gev())))
            return {with_mass ? from.mass * std::exp(flow.ln_mass_ratio(start, *end)) : 0, {*end * four_pi, to, nf}};
        const theory::Evolution steps{
            .orders = {loops_, with_mass ? loops_ : 0, 0}, .tolerance = 1e-17L, .variants = decoupling_.variants};
        return running_mass_of(theory::run(state_of(from), to, steps));
    }

    [[nodiscard]] RunningMass across(const RunningMass& before, const Threshold& threshold, Direction direction) const {
        const auto with_mass = [&](Real heavy) {
            return decouple(before, direction, heavy, threshold.scheme, decoupling_);
        };
        if (threshold.scheme == MassScheme::Pole) return with_mass(threshold.mass);
        const auto heavy_mass = [&](const StrongCoupling& above) {
            return threshold.mass / at_fixed_nf({1, above}, Scale(threshold.mass)).mass;
        };
        if (direction == Direction::Down) return with_mass(heavy_mass(before.coupling));

        // The heavy mass runs with the coupling that we are after.
        RunningMass after = before;
        const auto next = [&](Real heavy) { return heavy_mass((after = with_mass(heavy)).coupling); };
        if (numerics::fixed_point(threshold.mass, next, 1e-16L)) return after;
        throw NoResult(fmt::format("no MS-bar mass at the threshold mu = {:.6g} GeV belongs to m(m) = {:.6g} GeV",
                                   threshold.scale.gev(), threshold.mass));
    }

private:
    int loops_;
    QcdOptions decoupling_;
};

/// Sorted by nf, which must rise in steps of one with the scale, and reach the starting nf.
std::vector<Threshold> ordered(std::vector<Threshold> thresholds, int start_nf) {
    std::ranges::sort(thresholds, {}, &Threshold::nf);
    for (std::size_t i = 0; i < thresholds.size(); ++i) {
        require_positive("the mass of a threshold", thresholds[i].mass);
        require_within("nf above a threshold", thresholds[i].nf, 1, 16);
        if (i > 0 && (thresholds[i].nf != thresholds[i - 1].nf + 1 ||
                      thresholds[i].scale.gev() < thresholds[i - 1].scale.gev())) {
            throw InvalidInput(fmt::format(
                "the thresholds to nf = {} at {:.6g} GeV and to nf = {} at {:.6g} GeV do "
                "not follow each other; nf rises with the scale in steps of one",
                thresholds[i - 1].nf, thresholds[i - 1].scale.gev(), thresholds[i].nf, thresholds[i].scale.gev()));
        }
    }
    if (!thresholds.empty() && (start_nf < thresholds.front().nf - 1 || start_nf > thresholds.back().nf)) {
        throw InvalidInput(fmt::format("nf = {} is not next to a threshold; these connect nf = {} to {}", start_nf,
                                       thresholds.front().nf - 1, thresholds.back().nf));
    }
    return thresholds;
}

}  // namespace

int highest_qcd_loops() {
    static const int highest = [] {
        int loops = std::min(evaluation::highest_order("qcd.as"), evaluation::highest_order("qcd.ln_m"));
        for (const char* name : {"qcd.as_down_msbar", "qcd.as_down_pole", "qcd.as_up_msbar", "qcd.as_up_pole",
                                 "qcd.m_down_msbar", "qcd.m_down_pole", "qcd.m_up_msbar", "qcd.m_up_pole"}) {
            loops = std::min(loops, evaluation::highest_order(name) + 1);
        }
        return loops;
    }();
    return highest;
}

Real qcd_beta_function(Real alphas, int nf, const QcdOptions& options) {
    require_finite("alphas", alphas);
    require_within("nf", nf, 0, 16);
    const std::vector<Real> beta = coefficients("qcd.as", nf, qcd::loops_of(options, "qcd.as", 0), options.variants);
    return alphas * qcd::power_series(beta, alphas / four_pi);
}

RunningMass run_mass(const RunningMass& start, Scale to, const std::vector<Threshold>& thresholds,
                     const QcdOptions& options) {
    qcd::check(start.coupling);
    require_non_negative("the quark mass", start.mass);
    evaluation::check_variants(options.variants);
    const Runner runner(options);
    const std::vector<Threshold> steps = ordered(thresholds, start.coupling.nf);
    if (steps.empty()) return runner.at_fixed_nf(start, to);
    std::vector<theory::Threshold> tower;
    for (const Threshold& step : steps) {
        const auto crossing = [&](Direction direction) {
            return [&, direction](const State& at) {
                return state_of(runner.across(running_mass_of(at), step, direction));
            };
        };
        tower.push_back({step.scale, crossing(Direction::Up), crossing(Direction::Down)});
    }
    const auto within = [&](const State& from, Scale end) {
        return state_of(runner.at_fixed_nf(running_mass_of(from), end));
    };
    return running_mass_of(
        theory::run_across(state_of(start), start.coupling.nf + 1 - steps.front().nf, to, tower, within));
}

RunningMass run_mass_to_flavours(const RunningMass& start, Scale to, int nf, const std::vector<Threshold>& thresholds,
                                 const QcdOptions& options) {
    RunningMass now = run_mass(start, start.coupling.mu, {}, options);
    const Runner runner(options);
    const std::vector<Threshold> steps = ordered(thresholds, start.coupling.nf);
    while (now.coupling.nf != nf) {
        const bool up = now.coupling.nf < nf;
        const int flavour = now.coupling.nf + (up ? 1 : 0);
        const auto step = std::ranges::find(steps, flavour, &Threshold::nf);
        if (step == steps.end())
            throw InvalidInput(
                fmt::format("nf = {} cannot be reached without a threshold for flavour {}", nf, flavour));
        now = runner.across(runner.at_fixed_nf(now, step->scale), *step, up ? Direction::Up : Direction::Down);
    }
    return runner.at_fixed_nf(now, to);
}

StrongCoupling run_alphas(const StrongCoupling& start, Scale to, const std::vector<Threshold>& thresholds,
                          const QcdOptions& options) {
    return run_mass({0, start}, to, thresholds, options).coupling;
}

}  // namespace matchrun
