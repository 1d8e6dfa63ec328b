#include "standard_model/fit.hpp"

#include "numerics/solver.hpp"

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

class Fit::Iteration {
public:
    Iteration(const Fit& fit, Scope& scope) : fit_(fit), scope_(scope), mu_(scope.state().mu) {}

    /// After `start`, repeats the loops and `step` until the unknowns stand.
    void run(const Slots& unknowns, const std::function<void()>& start, const std::function<void()>& step,
             Notes& notes) {
        const auto current = [&] {
            std::vector<Real> values(unknowns.size());
            std::ranges::transform(unknowns, values.begin(), [&](theory::Index unknown) { return scope_[unknown]; });
            return values;
        };
        const auto next = [&](const std::vector<Real>& values) {
            for (std::size_t i = 0; i < values.size(); ++i) scope_[unknowns[i]] = values[i];
            sum_loops();
            step();
            return current();
        };
        try {
            start();
            if (!numerics::settles(current(), next, tolerance)) throw NoResult("its iteration does not converge");
        } catch (const OutOfRange& rule) {
            const LoopMasses m = landau_masses(scope_);
            throw NoResult(fmt::format(
                "the method best has no result here: {}, and the running masses of W, Z, H and t are {:.4g}, {:.4g}, "
                "{:.4g} and {:.4g} GeV. ew_loops = 2 has no such limit, and the method paper serves any masses",
                rule.what(), m.W, m.Z, m.H, m.t));
        } catch (const Error& cause) {
            throw NoResult(fmt::format("the method best has no result here ({}); the method paper needs no iteration",
                                       cause.what()));
        }
        notes.add(notes_);
        if (const LoopMasses m = landau_masses(scope_); fit_.assumes_light_higgs_ && m.H > m.t) {
            notes.add(NoteKind::Series,
                      "the three-loop terms of MH are made for a Higgs boson that is lighter than the top, and their "
                      "running masses are {:.4g} and {:.4g} GeV; compare with ew_loops = 2",
                      m.H, m.t);
        }
    }

private:
    void sum_loops() {
        const Names& n = names();
        scope_.derive();
        scope_.evaluate(n.couplings);
        scope_.apply(n.masses);
        const LoopMasses running = landau_masses(scope_);
        LoopMasses higgs = running, top = running;
        higgs.own = std::exchange(higgs.H, std::sqrt(scope_[n.pole_H]));
        top.own = std::exchange(top.t, std::sqrt(scope_[n.pole_t]));
        notes_ = {};
        add(fit_.at_running_masses_, n.running, running, ladders_[0]);
        add(fit_.at_higgs_pole_, n.higgs, higgs, ladders_[1]);
        add(fit_.at_top_pole_, n.top, top, ladders_[2]);
    }

    void add(const SeriesSet& set, const Relation& loops, const LoopMasses& at, evaluation::PrecisionLadder& ladder) {
        check_masses(at, Scheme::MSbar);
        const Real a = scope_[names().a], a_s = scope_[names().a_s];
        const SeriesValues values = set.at(at, mu_, ladder, notes_);
        values.apply(loops, a, a_s, scope_);
        values.check_convergence(loops, a, a_s, scope_, notes_);
    }

    const Fit& fit_;
    Scope& scope_;
    Scale mu_;
    std::array<evaluation::PrecisionLadder, 3> ladders_;
    Notes notes_;  ///< of the last pass
};

Fit::Fit(const MatchingOptions& o)
    : at_running_masses_({&names().running}, o.order, o.variants, o.tables, Method::Best),
      at_higgs_pole_({&names().higgs}, o.order, o.variants, o.tables, Method::Best),
      at_top_pole_({&names().top}, o.order, o.variants, o.tables, Method::Best),
      assumes_light_higgs_(resolved(o.order, Method::Best).ew_loops > 2) {}

void Fit::find_parameters(Scope& scope, const std::function<void(bool)>& set_the_rest, Notes& notes) const {
    const Names& n = names();
    const auto step = [&](bool has_loops) {
        if (scope[known().MZ_bw.slot] > 0) scope.apply(n.z_pole);
        scope.apply(n.step);
        set_the_rest(has_loops);
    };
    const auto start = [&] {
        scope.evaluate(n.before_fit);
        step(false);
    };
    Iteration(*this, scope)
        .run(
            n.fitted, start, [&] { step(true); }, notes);
    scope.apply(n.mass_from_vev);
    scope.evaluate(n.observables);
}

void Fit::find_observables(Scope& scope, Notes& notes) const {
    const Names& n = names();
    const bool has_vev = !std::isnan(scope[n.v_landau]);
    const auto start = [&] {
        if (!has_vev) scope[n.v_landau] = scope[n.v];
        scope.evaluate(n.before_poles);
    };
    const auto step = [&] {
        scope.apply(n.observables);
        scope.apply(has_vev ? n.mass_from_vev : n.vev_from_mass);
    };
    Iteration(*this, scope).run({n.pole_H, n.pole_t, n.v_landau}, start, step, notes);
}

void add_missing_terms(Scope& scope, bool w_is_input) {
    scope.evaluate(relation("missing_terms"));
    scope.evaluate(relation(w_is_input ? "missing_with_w" : "missing_with_alpha"));
}

}  // namespace matchrun::sm
