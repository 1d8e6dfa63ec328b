#include "standard_model/match.hpp"

#include <fmt/core.h>

#include "numerics/solver.hpp"
#include "standard_model/decoupling.hpp"
#include "standard_model/fit.hpp"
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
    const Relation& couplings = relation("expansion_parameters");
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
    const MatchingOrder order = resolved(options.order, options.method);
    const MatchingOrder highest = resolved({}, options.method);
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
        if (options.method == Method::Best) {
            fit.emplace(options);
            decoupling.emplace(options);
        }
        for (const bool with_bottom : {false, true}) {
            if (only != nullptr && with_bottom != has_bottom_pole_mass(*only)) continue;
            if (fit && with_bottom) {
                heavy_and_bottom =
                    SeriesSet({&n.bottom}, within_paper(options.order, Method::Best), options.variants, options.tables);
            } else if (!fit) {
                (with_bottom ? heavy_and_bottom : heavy) =
                    SeriesSet({&n.matching, alpha, with_bottom ? &n.bottom : nullptr}, options.order, options.variants,
                              options.tables);
            }
        }
        if (!fit && (only == nullptr || has_light_fermions(*only))) light.emplace(options);
    }

    /// A constant, because preparing takes a fifth of a matching.
    template <Method method>
    static const Prepared& by_default() {
        static const Prepared constant({.method = method}, nullptr);
        return constant;
    }

    void by_series(const Measurements& in, Masses masses, const MatchingOptions& options, Scope& scope, Notes& notes,
                   Ladders& ladders) const {
        const Names& n = names();
        const Scale mu = scope.scale();
        const Real a_s = scope[n.a_s] = six_flavour_alphas(in, mu, options.variants) / four_pi;
        std::optional<BottomInQcd> bottom;
        if (in.has(known().mb_msbar)) masses.b = bottom.emplace(bottom_in_qcd(in, mu, options.variants)).mass;
        const SeriesValues series =
            (has_bottom_pole_mass(in) ? heavy_and_bottom : heavy)->at({masses}, mu, ladders.heavy, notes);
        const Real a = alpha_of(series, options.alpha, mu, scope) / four_pi;
        series.apply(n.matching, a, a_s, scope);
        series.check_convergence(n.matching, a, a_s, scope, notes);
        if (has_light_fermions(in)) light->apply(masses, bottom, mu, a, a_s, scope, ladders.light);
        if (has_bottom_pole_mass(in)) apply_bottom_pole_mass(series, a, a_s, scope);
    }

    void by_fit(const Measurements& in, const MatchingOptions& options, Scope& scope, Notes& notes,
                Ladders& ladders) const {
        const KnownInputs& k = known();
        if (options.flavour == Flavours::All && in[k.mb_msbar] <= tiny_bottom_mass)
            throw InvalidInput("all flavours need the bottom's running mass; give mb_msbar, which is about 4.18 GeV");
        if (in.ew_input == &k.inv_alpha0 && in[k.Mtau] == 0)
            notes.add(NoteKind::Assumed, "Mtau = 0 removes ytau; the running of alpha takes the measured mass");
        Decoupling::Link link(*decoupling, in, options, scope);
        const auto set_the_rest = [&](bool has_loops) {
            link.step(has_loops);
            if (!has_bottom_pole_mass(in)) return;
            scope.evaluate(names().couplings);
            const Masses poles{scope[k.MW.slot], scope[k.MZ.slot], in[k.MH], in[k.Mt], in[k.Mb]};
            Notes repeated;
            apply_bottom_pole_mass(heavy_and_bottom->at({poles}, scope.scale(), ladders.heavy, repeated),
                                   scope[names().alpha] / four_pi, scope[names().a_s], scope);
        };
        fit->find_parameters(scope, set_the_rest, notes);
        if (options.flavour == Flavours::All) link.add_light_generations();
    }

    std::optional<SeriesSet> heavy, heavy_and_bottom;  ///< the fit takes only the bottom's series from these
    std::optional<LightFermions> light;
    std::optional<Fit> fit;
    std::optional<Decoupling> decoupling;
};

Matcher::Matcher(const MatchingOptions& options, const Measurements* only) : options_(options) {
    if (!selects_default_series(options)) prepared_ = std::make_shared<const Prepared>(options, only);
}

Scope Matcher::operator()(const Measurements& given, std::optional<Scale> scale, Notes& notes, Ladders& ladders) const {
    const bool is_best = options_.method == Method::Best;
    for (const Input* quoted : {&known().MW_bw, &known().MZ_bw}) {
        if (is_best || !given.has(*quoted)) continue;
        throw InvalidInput(
            fmt::format("{} needs the method best; for the method paper, convert it to a pole mass", quoted->name));
    }
    check(given, options_);
    look_for_slips(given, notes);
    const Measurements in = with_top_pole_mass(given, options_, scale);
    Masses masses = in.pole_masses();
    masses.b = bottom_mass_or_zero(masses.b);
    if (is_best && in.ew_input != &known().MW) masses.W = masses.Z * known().MW.typical / known().MZ.typical;
    check_masses(masses, Scheme::OnShell);
    const Scale mu = scale.value_or(Scale(masses.t));

    const Names& n = names();
    Scope scope(State::blank(theory(), mu.gev()));
    for (const Input& input : theory().inputs) scope[input.slot] = in[input];
    const Prepared& all =
        prepared_ ? *prepared_
                  : (is_best ? Prepared::by_default<Method::Best>() : Prepared::by_default<Method::Paper>());
    if (is_best) {
        all.by_fit(in, options_, scope, notes, ladders);
    } else {
        all.by_series(in, masses, options_, scope, notes, ladders);
    }
    const Real alpha = scope[n.alpha];
    note_massless_bottom(in, scope, notes);
    scope.derive();
    scope[n.alpha] = alpha;
    return scope;
}

}  // namespace matchrun::sm
