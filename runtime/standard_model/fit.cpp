#include "standard_model/fit.hpp"

namespace matchrun::sm {
namespace {

using Slots = std::vector<theory::Index>;

/// Of the last step, which leaves a tenth of that or less.
constexpr Real tolerance = 1e-13L;

theory::Index slot(std::string_view name) { return theory::slot_of(theory(), name); }

Slots slots(std::initializer_list<std::string_view> names) {
    Slots found(names.size());
    std::ranges::transform(names, found.begin(), slot);
    return found;
}

struct Names {
    const Relation& couplings = relation("expansion_parameters");
    const Relation& masses = relation("landau_masses");
    const Relation& running = relation("loops_at_running_masses");
    const Relation& higgs = relation("loops_at_higgs_pole");
    const Relation& top = relation("loops_at_top_pole");
    const Relation& observables = relation("observables");
    const Relation& mass_from_vev = relation("mass_from_vev");
    const Relation& vev_from_mass = relation("vev_from_mass");
    const Relation& before_poles = relation("before_poles");
    const Relation& before_fit = relation("before_fit");
    const Relation& z_pole = relation("z_from_breit_wigner");
    const Relation& step = relation("fit_step");
    theory::Index a = slot("a"), a_s = slot("a_s"), pole_H = slot("pole_H"), pole_t = slot("pole_t");
    theory::Index v = slot("v"), v_landau = slot("v_landau");
    Slots running_masses = slots({"landau_W", "landau_Z", "landau_H", "landau_t", "landau_b", "landau_tau"});
    Slots fitted = slots({"g1", "g2", "gs", "yt", "yb", "ytau", "lambda", "v_landau", "pole_H", "pole_t", "MW_bw"});
    Slots observed = {pole_H, pole_t, v_landau};
};

const Names& names() {
    static const Names resolved_once;
    return resolved_once;
}

}  // namespace

LoopMasses landau_masses(const Scope& scope) {
    const Slots& m = names().running_masses;
    return {{scope[m[0]], scope[m[1]], scope[m[2]], scope[m[3]], bottom_mass_or_zero(scope[m[4]])},
            bottom_mass_or_zero(scope[m[5]])};
}

template <class Action>
void Fit::Iteration::explained(const Action& action) {
    try {
        action();
    } catch (const OutOfRange& rule) {
        const LoopMasses m = landau_masses(scope_);
        throw NoResult(fmt::format(
            "the method best has no result here: {}, and the running masses of W, Z, H and t are {:.4g}, {:.4g}, "
            "{:.4g} and {:.4g} GeV. ew_loops = 2 has no such limit, and the method paper serves any masses",
            rule.what(), m.W, m.Z, m.H, m.t));
    } catch (const Error& cause) {
        throw NoResult(
            fmt::format("the method best has no result here ({}); the method paper needs no iteration", cause.what()));
    }
}

Fit::Iteration::Iteration(const Fit& fit, Scope& scope, std::function<void(bool)> set_the_rest)
    : fit_(fit), scope_(scope), set_the_rest_(std::move(set_the_rest)), has_vev_(true) {
    explained([&] {
        scope.evaluate(names().before_fit);
        step(false);
        search_.emplace(unknowns(), tolerance);
        begin_pass();
    });
}

Fit::Iteration::Iteration(const Fit& fit, Scope& scope)
    : fit_(fit), scope_(scope), has_vev_(!std::isnan(scope[names().v_landau])) {
    if (!has_vev_) scope[names().v_landau] = scope[names().v];
    scope.evaluate(names().before_poles);
    search_.emplace(unknowns(), tolerance);
    explained([&] { begin_pass(); });
}

std::vector<Real> Fit::Iteration::unknowns() const {
    const Slots& all = set_the_rest_ ? names().fitted : names().observed;
    std::vector<Real> values(all.size());
    std::ranges::transform(all, values.begin(), [&](theory::Index unknown) { return scope_[unknown]; });
    return values;
}

void Fit::Iteration::step(bool has_loops) {
    const Names& n = names();
    if (!set_the_rest_) {
        scope_.apply(n.observables);
        return scope_.apply(has_vev_ ? n.mass_from_vev : n.vev_from_mass);
    }
    if (scope_[known().MZ_bw.slot] > 0) scope_.apply(n.z_pole);
    scope_.apply(n.step);
    set_the_rest_(has_loops);
}

void Fit::Iteration::begin_pass() {
    const Names& n = names();
    for (auto value = search_->x().begin(); const theory::Index unknown : set_the_rest_ ? n.fitted : n.observed)
        scope_[unknown] = *value++;
    scope_.derive();
    scope_.evaluate(n.couplings);
    scope_.apply(n.masses);
    const LoopMasses running = landau_masses(scope_);
    LoopMasses higgs = running, top = running;
    higgs.own = std::exchange(higgs.H, std::sqrt(scope_[n.pole_H]));
    top.own = std::exchange(top.t, std::sqrt(scope_[n.pole_t]));
    const Scale mu = scope_.scale();
    queries_ = {fit_.at_running_masses_.query(running, mu), fit_.at_higgs_pole_.query(higgs, mu),
                fit_.at_top_pole_.query(top, mu)};
    for (const Query& query : queries_) check_masses(query.masses, Scheme::MSbar);
}

void Fit::Iteration::finish_pass(Notes& notes) {
    const Names& n = names();
    const Real a = scope_[n.a], a_s = scope_[n.a_s];
    Notes of_pass;
    const auto add = [&](std::size_t k, const SeriesSet& set, const Relation& loops) {
        const SeriesValues values = set.at(std::move(queries_[k]), ladders_[k], of_pass);
        values.apply(loops, a, a_s, scope_);
        values.check_convergence(loops, a, a_s, scope_, of_pass);
    };
    explained([&] {
        add(0, fit_.at_running_masses_, n.running);
        add(1, fit_.at_higgs_pole_, n.higgs);
        add(2, fit_.at_top_pole_, n.top);
        step(true);
        using enum numerics::FixedPointSearch::Status;
        const auto status = search_->take(unknowns());
        if (status == Lost) throw NoResult("its iteration does not converge");
        status == Open ? begin_pass() : queries_.clear();
    });
    if (!queries_.empty()) return;
    notes.add(of_pass);
    end(notes);
}

void Fit::Iteration::end(Notes& notes) {
    if (const LoopMasses m = landau_masses(scope_); fit_.assumes_light_higgs_ && m.H > m.t) {
        notes.add(NoteKind::Series,
                  "the three-loop terms of MH are made for a Higgs boson that is lighter than the top, and their "
                  "running masses are {:.4g} and {:.4g} GeV; compare with ew_loops = 2",
                  m.H, m.t);
    }
    if (!set_the_rest_) return;
    scope_.apply(names().mass_from_vev);
    scope_.evaluate(names().observables);
}

Fit::Fit(const MatchingOptions& o)
    : at_running_masses_({&names().running}, o.order, o.variants, o.tables, Method::Best),
      at_higgs_pole_({&names().higgs}, o.order, o.variants, o.tables, Method::Best),
      at_top_pole_({&names().top}, o.order, o.variants, o.tables, Method::Best),
      assumes_light_higgs_(resolved(o.order, Method::Best).ew_loops > 2) {}

void Fit::find_observables(Scope& scope, Notes& notes) const {
    for (Iteration iteration(*this, scope); !iteration.queries().empty();) iteration.finish_pass(notes);
}

void add_missing_terms(Scope& scope, bool w_is_input) {
    scope.evaluate(relation("missing_terms"));
    scope.evaluate(relation(w_is_input ? "missing_with_w" : "missing_with_alpha"));
}

}  // namespace matchrun::sm
