#include "standard_model/predictions.hpp"

#include "standard_model/decoupling.hpp"
#include "standard_model/match.hpp"
#include "theory/spectrum.hpp"

namespace matchrun::sm {
namespace {

theory::Index slot(std::string_view name) { return theory::slot_of(theory(), name); }

/// Above this, in GeV, a theory without the top and the weak bosons means little.
constexpr Real highest_low_scale = 400;

LowEnergy from_start(const Problem& problem, Notes& notes) {
    const KnownInputs& k = known();
    State weak = problem.start_at_weak_scale();
    weak.values.resize(theory().parameters.size());
    Notes of_poles;
    const Scope scope = poles(weak, problem.matching, of_poles);
    for (const auto& [kind, text] : of_poles) {
        if (kind != NoteKind::Absent) notes.add(kind, text);  // that is the bottom's pole mass
    }
    const Decoupling decoupling(problem.matching);
    const State below = decoupling.below(scope);
    const low::Quoted quoted =
        low::quoted_masses(decoupling.relations(), quoted_masses(problem.inputs, problem.matching), below);
    LowEnergy found{problem.inputs, quoted, {decoupling.relations(), quoted, below}};

    const Scale z(scope[k.MZ_bw.slot]);
    const State at_z = found.tower.at(0, z, notes), whole_at_z = run(weak, z, problem.running);
    Measurements& in = found.inputs;
    in.set(k.inv_alpha0, decoupling.relations().inverse_alpha0(in[k.delta_alpha_had], quoted.masses, at_z));
    in.set(k.alphas, at_z.values[low::alphas_slot]);
    for (const Input* heavy : {&k.MW_bw, &k.MZ_bw, &k.MH, &k.Mt, &k.GF}) in.set(*heavy, scope[heavy->slot]);
    for (const low::Fermion f : low::fermions)
        in.set(*light_mass_inputs()[f], quoted.is_massless[f] ? 0 : quoted.masses[f]);
    for (const theory::Index angle : theory().matrices.subspan(theory::first_angle)) {
        in.values[variable_named(theory().names[angle])->row] = theory::if_present(whole_at_z.values[angle]);
    }
    in.values[k.inv_alpha_hat.row].reset();
    return found;
}

}  // namespace

std::vector<const theory::Quantity*> predicted(const Measurements& inputs) {
    const KnownInputs& k = known();
    static const theory::Quantity weak_angle{.name = "sin2_hat_MZ",
                                             .unit = "",
                                             .meaning = "sin^2(theta) at MZ in the PDG's MS-bar convention",
                                             .latex = "\\hat s_Z^2",
                                             .slot = slot("sin2_hat_MZ")};
    return {inputs.ew_input == &k.MW ? &k.inv_alpha0 : &k.MW_bw, &k.inv_alpha_hat, &weak_angle};
}

void add_predictions(Scope& scope, const Measurements& inputs, const MatchingOptions& options, Notes& notes) {
    const KnownInputs& k = known();
    const low::Relations relations(options.variants);
    const State couplings = couplings_at_z(scope);
    scope.apply(relation("alpha_hat"));

    State matched = scope.state();
    matched.values.resize(theory().scalar_count);
    const std::array scales{Scale(couplings.mu), Scale(scope[k.Mt.slot])};
    const std::vector<State> states =
        run(matched, scales, {theory::highest_orders(theory()), 3, 1e-13L, options.variants}, notes).states();
    Scope at_z(states[0]);
    at_z.derive();
    const Real gs = states[1].values[slot("gs")];
    at_z[slot("top_share")] = relations.top_share(couplings.mu / states[1].mu, at_z[slot("alpha")], gs * gs / four_pi);
    at_z.apply(relation("weak_angle"));
    scope[slot("sin2_hat_MZ")] = at_z[slot("sin2_hat_MZ")];

    if (inputs.ew_input == &k.inv_alpha0) return;
    try {
        const low::Quoted quoted = quoted_masses(inputs, options);
        scope[k.inv_alpha0.slot] = relations.inverse_alpha0(inputs[k.delta_alpha_had], quoted.masses,
                                                            low::Tower(relations, quoted, couplings).top());
    } catch (const Error& cause) {
        notes.add(NoteKind::Absent, "inv_alpha0 is not predicted: {}", cause.what());
        scope[k.inv_alpha0.slot] = NAN;
    }
}

std::pair<std::size_t, State> LowEnergy::at(Scale mu, std::optional<std::size_t> level, Notes& notes) const {
    if (mu.gev() < low::constant("lowest_scale"))
        notes.add(NoteKind::Series, "perturbative QCD is unreliable below 1 GeV");
    if (mu.gev() > highest_low_scale)
        notes.add(NoteKind::Scale,
                  "these theories have no top, Higgs, Z or W; far above Mt, take the Yukawa couplings");
    const std::size_t chosen = level.value_or(quoted.level_at(mu.gev()));
    return {chosen, tower.at(chosen, mu, notes)};
}

LowEnergy low_energy(Problem problem, Notes& notes) {
    if (problem.matching.method != Method::Best)
        throw InvalidInput("the theories below the weak scale need the method best");
    problem.matching.flavour = Flavours::All;
    if (problem.start) return from_start(problem, notes);
    const Scope scope = match(problem.inputs, problem.matching, notes);
    const low::Quoted quoted = quoted_masses(problem.inputs, problem.matching);
    return {problem.inputs, quoted, {low::Relations(problem.matching.variants), quoted, couplings_at_z(scope)}};
}

}  // namespace matchrun::sm
