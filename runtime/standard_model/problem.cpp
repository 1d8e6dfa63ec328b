#include "standard_model/problem.hpp"

#include "core/checks.hpp"
#include "standard_model/fit.hpp"
#include "standard_model/match.hpp"
#include "standard_model/slips.hpp"

namespace matchrun::sm {

void Problem::set(const Input& variable, Real value, Notes& notes) {
    theory::require_domain(variable, value);
    if (&variable == &scale_input) {
        matching.mu = Scale(value);
    } else {
        edition->set(inputs, variable, value, matching.method);
        look_for_slips(variable, value, *edition, notes);
    }
}

std::vector<NamedInput> Problem::named_inputs() const {
    std::vector<NamedInput> all;
    for (const Input* form : inputs.forms())
        all.push_back({std::string(form->name), inputs[*form], errors[form->quantity], scheme_of(*form)});
    return all;
}

Real Problem::top_pole_mass() const { return with_top_pole_mass(inputs, matching, matching.mu)[known().Mt]; }

State Problem::matched(Notes& notes) const {
    const State state = match(inputs, matching, notes).state();
    return adds_missing_terms ? with_missing_terms(state) : state;
}

State Problem::starting_state(Notes& notes) const {
    State state = start ? *start : matched(notes);
    if (start) look_for_slips(state, notes);
    static const theory::Index mphi = theory::slot_of(theory(), "mphi"), vev = theory::slot_of(theory(), "v_landau");
    if (state.values[mphi] == 0 && !std::isnan(state.values[vev]))
        state.values[mphi] =
            poles(state, {.order = matching.order, .variants = matching.variants, .method = Method::Best}, notes)[mphi];
    if (!start && running.generations != 3)
        notes.add(NoteKind::Assumed, "the matching is that of three generations; generations changes the running only");
    return state;
}

MatchingScale matching_scale(const Problem& problem) {
    const Real Mt = problem.top_pole_mass();
    require_positive("Mt", Mt);
    const Scale scale = problem.matching.mu.value_or(Scale(Mt));
    return {scale, scale.gev() == Mt && !problem.inputs.has(known().alphas_mu)};
}

}  // namespace matchrun::sm
