#include "core/checks.hpp"
#include "numerics/solver.hpp"
#include "standard_model/fit.hpp"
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
    notes.add(NoteKind::Series, "the truncation error of these series is {}; the method best has no such error", size);
}

/// The pole mass from which the matching finds this yb.
static void add_bottom_pole_mass(Scope& scope, const MatchingOptions& options, Notes& notes) {
    const KnownInputs& k = known();
    const auto slot = [](std::string_view name) { return theory::slot_of(theory(), name); };
    const Relation& matching = relation("bottom_from_pole");
    Real& Mb = scope[k.Mb.slot] = bottom_mass_or_zero(scope[slot("landau_b")]);
    if (Mb == 0) return;
    const SeriesSet series({&matching}, within_paper(options.order, Method::Best), options.variants);
    const auto next = [&](const std::vector<Real>& mass) {
        Scope trial = scope;
        const Masses masses{trial[k.MW.slot], trial[k.MZ.slot], trial[k.MH.slot], trial[k.Mt.slot],
                            trial[k.Mb.slot] = mass[0]};
        check_masses(masses, Scheme::OnShell);
        evaluation::PrecisionLadder ladder;
        Notes repeated;
        series.at({masses}, Scale(scope.state().mu), ladder, repeated)
            .apply(matching, trial[slot("a")], trial[slot("a_s")], trial);
        return std::vector{Mb = mass[0] * scope[slot("yb")] / trial[slot("yb")]};
    };
    try {
        using enum numerics::FixedPointSearch::Status;
        numerics::FixedPointSearch search({1.7L * Mb}, 1e-13L);
        auto status = Open;
        while (status == Open) status = search.take(next(search.x()));
        if (status == Lost) throw NoResult("the iteration does not converge");
    } catch (const Error& cause) {
        notes.add(NoteKind::Absent, "Mb is not given: {}", cause.what());
        Mb = NAN;
    }
}

static Scope best_poles(Scope scope, const MatchingOptions& options, Notes& notes) {
    const theory::Index mphi = theory::slot_of(theory(), "mphi");
    const Real given = scope[mphi];
    Fit(options).find_observables(scope, notes);
    if (given > 0 && std::abs(given / scope[mphi] - 1) > 1e-6L)
        notes.add(NoteKind::Unused, "mphi = {:.10g} GeV is not used; v_landau gives {:.10g} GeV", given, scope[mphi]);
    add_bottom_pole_mass(scope, options, notes);
    return scope;
}

Scope poles(const State& state, const MatchingOptions& options, Notes& notes) {
    theory::check(state);
    look_for_slips(state, notes);
    Scope scope(state);
    const auto value = [&](std::string_view name) -> Real& { return scope[theory::slot_of(theory(), name)]; };
    const bool from_vev = options.method == Method::Best && !std::isnan(value("v_landau"));
    for (const char* name : {"g1", "g2", "yt", "lambda", from_vev ? "v_landau" : "mphi"})
        require_positive(name, value(name));
    const Real v = theory::named(theory().parameters, "v").fallback(state.values.data());
    if (std::abs(value("v") / v - 1) > 1e-6L) {
        notes.add(NoteKind::Unused, "v = {:.10g} GeV is not used; the vev is {}", value("v"),
                  from_vev ? "v_landau" : fmt::format("mphi/sqrt(2 lambda) = {:.10g} GeV", v));
    }
    value("v") = v;
    if (options.method == Method::Best) return best_poles(scope, options, notes);

    scope.derive();
    scope.evaluate(relation("expansion_parameters"));
    Masses running = running_masses(scope);
    running.b = bottom_mass_or_zero(running.b);
    check_masses(running, Scheme::MSbar);

    const Relation* bottom = running.b > 0 ? &relation("bottom_pole") : nullptr;
    evaluation::PrecisionLadder ladder;
    const SeriesSet set({&relation("poles"), bottom}, options.order, options.variants);
    const SeriesValues series = set.at({running}, Scale(state.mu), ladder, notes);
    series.apply(relation("poles"), value("a"), value("a_s"), scope);
    value("Mb") = 0;
    if (bottom != nullptr) series.apply(*bottom, value("a"), value("a_s"), scope);
    note_truncation(scope, options.variants, notes);
    return scope;
}

}  // namespace matchrun::sm
