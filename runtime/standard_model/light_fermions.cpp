#include "standard_model/light_fermions.hpp"

#include <matchrun/errors.hpp>
#include <matchrun/qcd.hpp>

namespace matchrun::sm {
namespace {

struct Names {
    const Relation& coupling = relation("qed_coupling");
    const Relation& bottom = relation("bottom_in_qed");
    const Relation& mixed = relation("bottom_in_qcd_and_qed");
    const Relation& tau = relation("tau_in_qed");
    const Relation& yukawas = relation("light_fermions");
    const Relation& from_pole = relation("bottom_from_pole");
    theory::Index yb = theory::slot_of(theory(), "yb");
    theory::Index mb5 = theory::slot_of(theory(), "mb5");
    theory::Index qcd_running = theory::slot_of(theory(), "qcd_running");
    evaluation::Index w = evaluation::variable("w"), t = evaluation::variable("t"), Q2 = evaluation::variable("Q2"),
                      as = evaluation::variable("as");
    std::vector<theory::Index> term_formulas, term_slots;

    Names() {
        for (const Relation* user : {&coupling, &bottom, &mixed, &tau}) {
            for (const auto& [name, order, slot] : user->terms) {
                term_formulas.push_back(evaluation::formula(name, order));
                term_slots.push_back(slot);
            }
        }
    }
};

const Names& names() {
    static const Names resolved_once;
    return resolved_once;
}

/// These series have the orders alpha and alpha*alpha_s.
MatchingOrder light_order(const MatchingOptions& options) {
    MatchingOrder light = within_paper(options.order, Method::Paper);
    light.ew_loops = std::min(*light.ew_loops, 2);
    light.without.push_back({2, 0});
    std::erase_if(light.with, [](Order term) { return term.i != 1 || term.j > 1; });
    return light;
}

bool keeps(const MatchingOrder& order, Order term) {
    if (std::ranges::count(order.with, term) > 0) return true;
    return term.i + term.j <= *order.ew_loops && std::ranges::count(order.without, term) == 0;
}

BottomInQcd run_bottom(const Measurements& in, Scale mu, const Variants& variants) {
    const KnownInputs& k = known();
    const QcdOptions options{.variants = variants};
    const Scale top(in[k.Mt]);
    StrongCoupling five = in.strong_coupling();
    if (in.has(k.alphas_mu)) {
        const StrongCoupling six = run_alphas({in[k.alphas_mu], mu, 6}, top, {}, options);
        five = decouple({0, six}, Direction::Down, top.gev(), MassScheme::Pole, options).coupling;
    }
    const RunningMass at_mb = run_mass({1, five}, Scale(in[k.mb_msbar]), {}, options);
    const RunningMass at_mu = run_mass({1, five}, mu, {}, options);
    const Real running = at_mu.mass / at_mb.mass;
    const Real decoupling = decouple({1, at_mu.coupling}, Direction::Up, top.gev(), MassScheme::Pole, options).mass;
    return {running, in[k.mb_msbar] * running * decoupling};
}

}  // namespace

BottomInQcd bottom_in_qcd(const Measurements& in, Scale mu, const Variants& variants) {
    constexpr BottomInQcd massless{1, 0};
    if (in[known().mb_msbar] < least_bottom_mass) return massless;
    try {
        return run_bottom(in, mu, variants);
    } catch (const NoResult&) {
        if (in[known().mb_msbar] > tiny_bottom_mass) throw;
        return massless;
    }
}

void apply_bottom_pole_mass(const SeriesValues& series, Real a, Real a_s, Scope& scope) {
    try {
        series.apply(names().from_pole, a, a_s, scope);
    } catch (const NoResult&) {
        if (scope[known().Mb.slot] > tiny_bottom_mass) throw;
        scope[names().yb] = 0;
    }
}

void note_massless_bottom(const Measurements& in, const Scope& scope, Notes& notes) {
    const Input& form = in.has(known().mb_msbar) ? known().mb_msbar : known().Mb;
    if (in[form] > 0 && scope[names().yb] == 0)
        notes.add(NoteKind::Assumed, "{} = {:.10g} GeV is taken as 0, so yb = 0", form.name, in[form]);
}

LightFermions::LightFermions(const MatchingOptions& options)
    : order_(light_order(options)),
      series_({&names().yukawas}, order_, options.variants, options.tables),
      qed_terms_(names().term_formulas, options.variants) {}

void LightFermions::apply(Query asked, const std::optional<BottomInQcd>& bottom, Real a, Real a_s, Scope& scope,
                          evaluation::PrecisionLadder& ladder) const {
    const Names& n = names();
    const Masses& m = asked.masses;
    evaluation::Point point{};
    point[n.w] = m.W * m.W;
    point[n.t] = m.t * m.t;
    point[n.Q2] = asked.mu.squared();
    point[n.as] = 1;
    for (auto slot = n.term_slots.begin(); const auto& term : evaluation::roughly(qed_terms_, point))
        scope[*slot++] = term.value;
    scope[n.mb5] = bottom ? bottom->mass : 0;
    scope[n.qcd_running] = bottom ? bottom->running : 1;
    scope.apply(n.coupling);
    const bool has_bottom = scope[n.mb5] > 0;
    if (has_bottom && keeps(order_, {1, 0})) scope.apply(n.bottom);
    if (has_bottom && keeps(order_, {1, 1})) scope.apply(n.mixed);
    if (scope[known().Mtau.slot] > 0 && keeps(order_, {1, 0})) scope.apply(n.tau);

    Notes repeated;
    series_.at(std::move(asked), ladder, repeated).apply(n.yukawas, a, a_s, scope);
}

}  // namespace matchrun::sm
