#include "standard_model/problem.hpp"

#include "core/checks.hpp"
#include "standard_model/fit.hpp"
#include "standard_model/slips.hpp"

namespace matchrun::sm {

const Input* Problem::variable(std::string_view name) const {
    const Input* of_model = model ? model->model->setting(name) : nullptr;
    return of_model != nullptr ? of_model : variable_named(name);
}

void Problem::set(const Input& variable, Real value, Notes& notes) {
    theory::require_domain(variable, value);
    if (is_of_model(variable)) {
        model->values[variable.slot] = value;
    } else if (&variable == &scale_input) {
        matching.mu = Scale(value);
    } else {
        edition->set(inputs, variable, value, matching.method);
        look_for_slips(variable, value, *edition, notes);
    }
}

std::vector<NamedInput> Problem::named_inputs() const {
    std::vector<NamedInput> all;
    for (const Input* form : inputs.forms(matching))
        all.push_back({std::string(form->name), inputs[*form], errors[form->quantity], description(*form)});
    return all;
}

std::string Problem::description(const Input& form) const {
    const std::string_view lender = inputs[form] == edition->quoted[form] ? edition->lenders[form.row] : "";
    return lender.empty() ? scheme_of(form)
                          : fmt::format("{}; from {}, as this edition lacks it", scheme_of(form), lender);
}

State Problem::start_at_weak_scale() const {
    if (start->mu >= 50 && start->mu <= 1000) return *start;
    return run(*start, Scale(editions().front()->inputs[known().Mt]), running);
}

Real Problem::top_pole_mass() const { return with_top_pole_mass(inputs, matching, matching.mu)[known().Mt]; }

Real Problem::quoted_mass(const Input& pole) const {
    const Input& quoted = *breit_wigner_form(pole);
    if (inputs.has(quoted)) return inputs[quoted];
    if (inputs[pole] == edition->inputs[pole]) return edition->quoted[edition->quoted.has(quoted) ? quoted : pole];
    return breit_wigner_from_pole_mass(inputs[pole], edition->widths[quoted.row]);
}

State Problem::matched(Notes& notes) const {
    MatchTask task{.scope = match(inputs, matching, notes)};
    return matched(task);
}

State Problem::matched(MatchTask& task) const {
    if (adds_missing_terms) add_missing_terms(task.result(), inputs.ew_input == &known().MW);
    return task.result().state();
}

std::vector<MatchTask> match_together(const Matcher& matcher, std::span<const Problem> problems) {
    std::vector<MatchTask> tasks(problems.size());
    std::ranges::transform(problems, tasks.begin(), [](const Problem& p) {
        return MatchTask{&p.inputs, p.matching.mu};
    });
    matcher(tasks);
    return tasks;
}

State Problem::starting_state(Notes& notes) const {
    State state = start ? *start : matched(notes);
    if (start && model && start->mu >= model->boundary()) return state;
    if (start) look_for_slips(state, notes);
    static const theory::Index mphi = theory::slot_of(theory(), "mphi"), vev = theory::slot_of(theory(), "v_landau");
    if (state.values[mphi] == 0 && !std::isnan(state.values[vev])) {
        State weak = start_at_weak_scale();
        weak.values[mphi] =
            poles(weak, {.order = matching.order, .variants = matching.variants, .method = Method::Best}, notes)[mphi];
        state.values[mphi] = run(weak, Scale(state.mu), running).values[mphi];
    }
    if (!start && running.generations != 3)
        notes.add(NoteKind::Assumed, "the matching is that of three generations; generations changes the running only");
    return state;
}

model::Tower Problem::tower(const State& from, Notes& notes) const {
    if (!start && model->mass() < 2 * top_pole_mass()) {
        notes.add(NoteKind::Scale,
                  "the threshold at {:.6g} GeV is below 2 Mt, but the matching has no loops of the new fields",
                  model->mass());
    }
    return {*model, from, start.has_value(), running, notes};
}

theory::Path Problem::path(const State& from, std::span<const Scale> scales, Notes& notes) const {
    return model ? tower(from, notes).run(scales) : run(from, scales, running, notes);
}

MatchingScale matching_scale(const Problem& problem) {
    const Real Mt = problem.top_pole_mass();
    require_positive("Mt", Mt);
    const Scale scale = problem.matching.mu.value_or(Scale(Mt));
    return {scale, scale.gev() == Mt && !problem.inputs.has(known().alphas_mu)};
}

}  // namespace matchrun::sm
