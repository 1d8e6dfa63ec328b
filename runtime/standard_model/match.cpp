#include "standard_model/match.hpp"

#include <fmt/core.h>

#include "numerics/solver.hpp"
#include "standard_model/light_fermions.hpp"
#include "standard_model/slips.hpp"

namespace matchrun::sm {
namespace {

theory::Index slot(std::string_view name) { return theory::slot_of(theory(), name); }

struct Names {
    const Relation& tree = relation("tree_alpha");
    const Relation& condition = relation("alpha_condition");
    const Relation& expansion = relation("alpha_series");
    const Relation& matching = relation("matching");
    const Relation& bottom = relation("bottom_from_pole");
    theory::Index tree_alpha = slot("tree_alpha"), ratio = slot("ratio"), mismatch = slot("mismatch");
    theory::Index alpha = slot("alpha"), a_s = slot("a_s");
};

const Names& names() {
    static const Names resolved_once;
    return resolved_once;
}

bool has_light_fermions(const Measurements& in) { return in.has(known().mb_msbar) || in[known().Mtau] > 0; }
bool has_bottom_pole_mass(const Measurements& in) { return in[known().Mb] >= least_bottom_mass; }

bool selects_default_series(const MatchingOptions& options) {
    const MatchingOrder order = resolved(options.order);
    const MatchingOrder highest = resolved({});
    return order.ew_loops == highest.ew_loops && order.qcd_loops == highest.qcd_loops && order.with.empty() &&
           order.without.empty() && options.alpha == AlphaMethod::Solve && options.variants.empty() && options.tables;
}

/// The smallest root of the condition, with its series taken at that alpha.
Real solved_alpha(const SeriesValues& series, Scale mu, Scope& scope) {
    const Names& n = names();
    const Real unit = scope[n.tree_alpha] / four_pi;
    const auto mismatch = [&](Real ratio) {
        scope[n.ratio] = ratio;
        series.sum(n.condition, ratio * unit, scope[n.a_s], scope);
        scope.evaluate(n.condition);
        return scope[n.mismatch];
    };
    const auto rounded = [&](double ratio) { return static_cast<double>(mismatch(ratio)); };
    double low = 0;
    for (int step = 0; step < 100; ++step) {
        const double high = low + std::max(0.125, low / 8);
        const double value = rounded(high);
        if (!std::isfinite(value)) break;
        if (value >= 0) {
            // One Newton step brings the digits that a double lacks.
            const Real x = numerics::root_between(rounded, low, high, 1e-12);
            const Real h = x * 1e-6L;
            return scope[n.tree_alpha] * (x - mismatch(x) * 2 * h / (mismatch(x + h) - mismatch(x - h)));
        }
        low = high;
    }
    throw NoResult(fmt::format(
        "no alpha(mu) solves the matching at mu = {:.6g} GeV; perturbation theory fails for these inputs", mu.gev()));
}

Real alpha_of(const SeriesValues& series, AlphaMethod method, Scale mu, Scope& scope) {
    const Names& n = names();
    scope.evaluate(n.tree);
    if (method == AlphaMethod::Solve) return scope[n.alpha] = solved_alpha(series, mu, scope);
    series.apply(n.expansion, scope[n.tree_alpha] / four_pi, scope[n.a_s], scope);
    return scope[n.alpha];
}

}  // namespace

struct Matcher::Prepared {
    Prepared(const MatchingOptions& options, const Measurements* only) {
        const Names& n = names();
        const Relation* alpha = options.alpha == AlphaMethod::Series ? &n.expansion : &n.condition;
        for (const bool with_bottom : {false, true}) {
            if (only != nullptr && with_bottom != has_bottom_pole_mass(*only)) continue;
            (with_bottom ? heavy_and_bottom : heavy) =
                SeriesSet({&n.matching, alpha, with_bottom ? &n.bottom : nullptr}, options.order, options.variants,
                          options.tables);
        }
        if (only == nullptr || has_light_fermions(*only)) light.emplace(options);
    }

    std::optional<SeriesSet> heavy, heavy_and_bottom;
    std::optional<LightFermions> light;
};

Matcher::Matcher(const MatchingOptions& options, const Measurements* only) : options_(options) {
    if (!selects_default_series(options)) prepared_ = std::make_shared<const Prepared>(options, only);
}

Scope Matcher::operator()(const Measurements& given, std::optional<Scale> scale, Notes& notes, Ladders& ladders) const {
    check(given);
    look_for_slips(given, notes);
    const Measurements in = with_top_pole_mass(given, options_, scale);
    Masses masses = in.pole_masses();
    masses.b = bottom_mass_or_zero(masses.b);
    check_masses(masses, Scheme::OnShell);
    const Scale mu = scale.value_or(Scale(masses.t));

    const Names& n = names();
    Scope scope(State::blank(theory(), mu.gev()));
    for (const Input& input : theory().inputs) scope[input.slot] = in[input];
    const Real a_s = scope[n.a_s] = six_flavour_alphas(in, mu, options_.variants) / four_pi;
    std::optional<BottomInQcd> bottom;
    if (in.has(known().mb_msbar)) masses.b = bottom.emplace(bottom_in_qcd(in, mu, options_.variants)).mass;

    const Prepared& all = prepared_ ? *prepared_ : []() -> const Prepared& {
        static const Prepared by_default({}, nullptr);  // a constant, because preparing takes a fifth of a matching
        return by_default;
    }();
    const SeriesValues series =
        (has_bottom_pole_mass(in) ? all.heavy_and_bottom : all.heavy)->at(masses, mu, ladders.heavy, notes);
    const Real alpha = alpha_of(series, options_.alpha, mu, scope);
    series.apply(n.matching, alpha / four_pi, a_s, scope);
    series.check_convergence(n.matching, alpha / four_pi, a_s, scope, notes);
    if (has_light_fermions(in)) all.light->apply(masses, bottom, mu, alpha / four_pi, a_s, scope, ladders.light);
    if (has_bottom_pole_mass(in)) apply_bottom_pole_mass(series, alpha / four_pi, a_s, scope);
    note_massless_bottom(in, scope, notes);
    scope.derive();
    scope[n.alpha] = alpha;
    return scope;
}

}  // namespace matchrun::sm
