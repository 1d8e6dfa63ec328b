#include "core/checks.hpp"
#include "standard_model/match.hpp"
#include "standard_model/slips.hpp"

namespace matchrun::sm {

Masses running_masses(const Scope& scope) {
    const auto slot = [](std::string_view name) { return theory::slot_of(theory(), name); };
    static const std::array slots{slot("mW"), slot("mZ"), slot("mH"), slot("mt"), slot("mb")};
    return {scope[slots[0]], scope[slots[1]], scope[slots[2]], scope[slots[3]], scope[slots[4]]};
}

/// These series hold the tadpoles, which cancel in those of the matching. So the parameters that the matching finds
/// from the result miss the given ones by about the error of the result.
static void note_truncation(const Scope& found, const Variants& variants, Notes& notes) {
    const KnownInputs& k = known();
    const auto slot = [](std::string_view name) { return theory::slot_of(theory(), name); };
    Measurements inputs = editions().front()->inputs;
    for (const Input* input : {&k.MW, &k.MZ, &k.MH, &k.Mt, &k.Mb, &k.GF}) inputs.set(*input, found[input->slot]);
    inputs.set(k.Mtau, 0);
    inputs.set(k.alphas_mu, four_pi * found[slot("a_s")]);
    std::string size;
    try {
        Notes ignored;
        const Scope back = match(inputs, {.mu = Scale(found.state().mu), .variants = variants}, ignored);
        const auto miss = [&](std::string_view name) { return std::abs(back[slot(name)] / found[slot(name)] - 1); };
        size = fmt::format("about {:.2g} GeV in MZ and {:.2g}% in GF", miss("mZ") * inputs[k.MZ], 200 * miss("v"));
    } catch (const Error& error) {
        size = fmt::format("unknown, since the matching does not lead back ({})", error.what());
    }
    notes.add(NoteKind::Series,
              "the truncation error of these series is {}; it is better to vary the pole masses until 'match' gives "
              "the parameters",
              size);
}

Scope poles(const State& state, const MatchingOrder& order, const Variants& variants, Notes& notes) {
    theory::check(state);
    look_for_slips(state, notes);
    Scope scope(state);
    const auto value = [&](std::string_view name) -> Real& { return scope[theory::slot_of(theory(), name)]; };
    for (const char* name : {"g1", "g2", "yt", "lambda", "mphi"}) require_positive(name, value(name));
    const Real v = theory::named(theory().parameters, "v").fallback(state.values.data());
    if (std::abs(value("v") / v - 1) > 1e-6L) {
        notes.add(NoteKind::Unused, "v = {:.10g} GeV is not used; the vev is mphi/sqrt(2 lambda) = {:.10g} GeV",
                  value("v"), v);
    }
    value("v") = v;
    scope.derive();
    scope.evaluate(relation("expansion_parameters"));
    Masses running = running_masses(scope);
    running.b = bottom_mass_or_zero(running.b);
    check_masses(running, Scheme::MSbar);

    const Relation* bottom = running.b > 0 ? &relation("bottom_pole") : nullptr;
    evaluation::PrecisionLadder ladder;
    const SeriesValues series =
        SeriesSet({&relation("poles"), bottom}, order, variants).at(running, Scale(state.mu), ladder, notes);
    series.apply(relation("poles"), value("a"), value("a_s"), scope);
    value("Mb") = 0;
    if (bottom != nullptr) series.apply(*bottom, value("a"), value("a_s"), scope);
    note_truncation(scope, variants, notes);
    return scope;
}

}  // namespace matchrun::sm
