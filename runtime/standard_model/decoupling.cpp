#include "standard_model/decoupling.hpp"

#include <utility>

#include "standard_model/fit.hpp"
#include "standard_model/light_fermions.hpp"
#include "theory/spectrum.hpp"

namespace matchrun::sm {
namespace {

using Extent = low::Tower::Extent;
using low::alpha_slot, low::alphas_slot;

theory::Index slot(std::string_view name) { return theory::slot_of(theory(), name); }

struct Names {
    const Relation& third = relation("decoupling");
    const Relation& light = relation("light_decoupling");
    const Relation& couplings_below = relation("couplings_below");
    const Relation& masses_below = relation("masses_below");
    const Relation& w_pole = relation("w_from_breit_wigner");
    const Relation& from_w = relation("gauge_from_w");
    const Relation& from_alpha = relation("gauge_from_alpha");
    const Relation& from_alpha_hat = relation("alpha_from_alpha_hat");
    const Relation& strong = relation("strong_from_below");
    const Relation& third_yukawas = relation("third_generation");
    const Relation& light_yukawas = relation("light_generations");
    theory::Index a = slot("a"), a_s = slot("a_s"), gs = slot("gs"), z_scale = slot("z_scale");
    theory::Index alpha5 = slot("alpha5"), alphas5 = slot("alphas5");
    theory::Index alpha_at_z = slot("alpha5_MZ"), alphas_at_z = slot("alphas5_MZ");
    std::array<theory::Index, low::fermions.size()> masses{slot("mu5"), slot("md5"), slot("ms5"),  slot("mc5"),
                                                           slot("mb5"), slot("me5"), slot("mmu5"), slot("mtau5")};
};

const Names& names() {
    static const Names resolved_once;
    return resolved_once;
}

Query query_of(const SeriesSet& set, const Scope& scope) {
    LoopMasses masses = landau_masses(scope);
    masses.b = 0;
    return set.query(masses, scope.scale());
}

void sum(const SeriesSet& set, const Relation& user, Scope& scope, evaluation::PrecisionLadder& ladder,
         std::optional<Query> asked = {}) {
    Notes repeated;
    set.at(asked ? std::move(*asked) : query_of(set, scope), ladder, repeated)
        .apply(user, scope[names().a], scope[names().a_s], scope);
}

/// An inverse coupling runs by nearly the same amount, whatever its value. So `from` and `to` serve for a near one.
Real moved(Real coupling, const State& from, const State& to, std::size_t place) {
    return 1 / (1 / coupling + (1 / to.values[place] - 1 / from.values[place]));
}

/// The measured angles hold at `z`. The angles hardly change how the couplings run, so one way there and back is
/// enough.
State with_running_angles(State state, Scale z, const Variants& variants) {
    const theory::Evolution evolution{
        .orders = theory::highest_orders(theory()), .tolerance = 1e-13L, .variants = variants};
    const std::span angles = theory().matrices.subspan(theory::first_angle);
    State at_z = run(state, z, evolution);
    for (const theory::Index angle : angles) at_z.values[angle] = state.values[angle];
    const State back = run(at_z, Scale(state.mu), evolution);
    for (const theory::Index angle : angles) state.values[angle] = back.values[angle];
    return state;
}

}  // namespace

const std::array<const Input*, low::fermions.size()>& light_mass_inputs() {
    const auto in = variable_named;
    static const std::array all{in("mup_2gev"), in("mdown_2gev"), in("mstrange_2gev"), in("mc_msbar"),
                                in("mb_msbar"), in("Me"),         in("Mmu"),           in("Mtau")};
    return all;
}

low::Quoted quoted_masses(const Measurements& inputs, const MatchingOptions& options) {
    low::Quoted quoted{.masses = {}, .thresholds = options.thresholds, .hadronic_factor = inputs.hadronic_factor};
    for (const low::Fermion f : low::fermions) {
        const Input& input = *light_mass_inputs()[f];
        quoted.is_massless[f] =
            (f == low::Bottom && inputs[input] <= tiny_bottom_mass) || (f == low::Tau && inputs[input] == 0);
        const bool counts = inputs.uses(input, options) && !quoted.is_massless[f];
        quoted.masses[f] = (counts ? inputs : editions().front()->inputs)[input];
    }
    return quoted;
}

State couplings_at_z(const Scope& scope) {
    return low::five_quarks(scope[names().z_scale], scope[names().alpha_at_z], scope[names().alphas_at_z], {});
}

Decoupling::Decoupling(const MatchingOptions& o)
    : relations_(o.variants),
      third_generation_({&names().third}, o.order, o.variants, o.tables, Method::Best),
      light_generations_({&names().light}, o.order, o.variants, o.tables, Method::Best) {}

State Decoupling::below(Scope scope) const {
    const Names& n = names();
    evaluation::PrecisionLadder ladder;
    sum(third_generation_, n.third, scope, ladder);
    sum(light_generations_, n.light, scope, ladder);
    scope.apply(n.couplings_below);
    scope.apply(n.masses_below);
    low::Masses masses;
    for (const low::Fermion f : low::fermions) masses[f] = scope[n.masses[f]];
    return low::five_quarks(scope.state().mu, scope[n.alpha5], scope[n.alphas5], masses);
}

Decoupling::Link::Link(const Decoupling& decoupling, const Measurements& inputs, const MatchingOptions& options,
                       Scope& scope)
    : decoupling_(decoupling),
      inputs_(inputs),
      options_(options),
      scope_(scope),
      quoted_(quoted_masses(inputs, options)),
      // The charm's mass enters alpha(MZ).
      extent_(inputs.ew_input == &known().inv_alpha0 ? Extent::All : Extent::ThirdGeneration),
      alpha_(scope[names().alpha_at_z]),
      alphas_(scope[names().alphas_at_z]) {
    const StrongCoupling strong = inputs.strong_coupling();
    scope[names().z_scale] = strong.mu.gev();
    alphas_ = strong.alphas;
    if (inputs.has(known().alphas_mu))
        alphas_ = run_alphas({inputs[known().alphas_mu], scope.scale(), 5}, strong.mu).alphas;
    alpha_ = 1 / editions().front()->inputs[known().inv_alpha_hat];
    if (inputs.ew_input == &known().inv_alpha0) alpha_ = alpha_from_alpha0(couplings_at_z(scope));
    build(extent_);
}

Real Decoupling::Link::alpha_from_alpha0(const State& at_z) const {
    return 1 / decoupling_.relations_.inverse_alpha(inputs_[known().inv_alpha0], inputs_[known().delta_alpha_had],
                                                    quoted_.masses, at_z);
}

void Decoupling::Link::build(Extent extent) {
    const low::Tower tower(decoupling_.relations_, quoted_, couplings_at_z(scope_), extent);
    Notes repeated;
    at_z_ = tower.top();
    at_mu_ = tower.at(0, scope_.scale(), repeated);
    for (const low::Fermion f : low::fermions) scope_[names().masses[f]] = at_mu_.values[low::first_mass + f];
    if (inputs_.ew_input == &known().inv_alpha0) alpha_ = alpha_from_alpha0(at_z_);
}

Query& Decoupling::Link::begin_pass() { return query_.emplace(query_of(decoupling_.third_generation_, scope_)); }

void Decoupling::Link::step(bool has_loops) {
    const Names& n = names();
    const KnownInputs& k = known();
    const bool has_w = inputs_.ew_input == &k.MW, has_gs = inputs_.has(k.alphas_mu);
    if (has_w && inputs_.has(k.MW_bw)) scope_.apply(n.w_pole);
    if (has_w) scope_.apply(n.from_w);
    if (has_gs) scope_[n.gs] = std::sqrt(four_pi * inputs_[k.alphas_mu]);
    if (has_loops) {
        sum(decoupling_.third_generation_, n.third, scope_, ladder_, std::exchange(query_, {}));
        scope_.derive();
        scope_.evaluate(n.couplings_below);
        if (has_w) alpha_ = moved(scope_[n.alpha5], at_mu_, at_z_, alpha_slot);
        if (has_gs) alphas_ = moved(scope_[n.alphas5], at_mu_, at_z_, alphas_slot);
        if (inputs_.ew_input == &k.inv_alpha_hat) scope_.apply(n.from_alpha_hat);
        // A mass changes by a fiftieth of what alpha does.
        if (std::abs(alpha_ / at_z_.values[alpha_slot] - 1) > 2e-11L ||
            std::abs(alphas_ / at_z_.values[alphas_slot] - 1) > 1e-13L)
            build(extent_);
    }
    scope_[n.alpha5] = moved(alpha_, at_z_, at_mu_, alpha_slot);
    scope_[n.alphas5] = moved(alphas_, at_z_, at_mu_, alphas_slot);
    if (!has_w) scope_.apply(n.from_alpha);
    if (!has_gs) scope_.apply(n.strong);
    scope_.apply(n.third_yukawas);
    scope_.derive();
}

void Decoupling::Link::add_light_generations() {
    const Names& n = names();
    if (extent_ != Extent::All) build(Extent::All);
    sum(decoupling_.light_generations_, n.light, scope_, ladder_);
    scope_.apply(n.light_yukawas);
    const std::span angles = theory().matrices.subspan(theory::first_angle);
    for (const theory::Index angle : angles) scope_[angle] = inputs_[*variable_named(theory().names[angle])];
    const State mixed = with_running_angles(scope_.state(), Scale(scope_[n.z_scale]), options_.variants);
    for (const theory::Index angle : angles) scope_[angle] = mixed.values[angle];
}

}  // namespace matchrun::sm
