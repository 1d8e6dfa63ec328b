#include "commands/errors.hpp"

namespace matchrun::commands {
namespace {

std::string error_text(const Stability& s, Record values, const sm::Problem& problem) {
    std::erase_if(values, [&](const Field& field) {
        return std::ranges::count(s.uncertainty->quantities, "log10_" + field.key, &Uncertainty::quantity) > 0;
    });
    std::string text = error_table(*s.uncertainty, values);
    if (s.sigmas_from_stability) {
        text += fmt::format("\nMt lies {:.2f} standard deviations {} the bound of absolute stability",
                            std::abs(*s.sigmas_from_stability), *s.sigmas_from_stability > 0 ? "above" : "below");
        if (s.sigmas_with_theory)
            text += fmt::format(", or {:.2f} with the theory error", std::abs(*s.sigmas_with_theory));
        text += ".\n";
    }
    text += method_text(problem);
    if (s.log10_decay_rate && problem.samples == 0)
        text += "The decay rate is far from linear: it falls faster towards stability than its error says.\n";
    return text;
}

void of_model(const Request& request, Report& report) {
    const sm::Problem& problem = request.problem;
    const ModelStability s = analysis::model_stability(problem, starting_state(request, report.notes), report.notes);
    const Record results = io::record_of(s);
    report.sections = {{"", "Stability of the model", results, io::Table | io::Json | io::Csv, 6},
                       {"values", "", results, io::Python}};
    if (!request.uncertainty) return;
    const ErrorBudget budget = analysis::scale_uncertainty(problem, s);
    const Record further{{"log10_scale", s.scale ? std::log10(*s.scale) : Value()}};
    report.notes.add(NoteKind::NoError, budget.notes);
    if (!s.scale) report.notes.add(NoteKind::NoError, "a stable point has no scale, and so no error");
    report.sections.insert(report.sections.end(),
                           {{"", "", further + error_record(budget, further, problem), io::Json},
                            {"", "", further + error_columns(budget, further), io::Csv},
                            {"", "Errors", error_table(budget, further) + method_text(problem), io::Table},
                            {"budget", "", error_record(budget, {}, problem), io::Python}});
}

void stability(Call& call, Report& report) {
    limit_tolerance(call.request);
    const sm::Problem& problem = call.request.problem;
    if (problem.model) return of_model(call.request, report);
    if (problem.start) starting_state(call.request, report.notes);
    const Stability s =
        analysis::stability(problem, call.request.uncertainty, report.notes, !call.arguments.has("no_critical"));

    if (call.arguments.has("no_critical")) report.inputs.push_back({"no_critical", true});
    const Record results = io::record_of(s);
    const Record sigmas{{"sigmas_from_stability", s.sigmas_from_stability},
                        {"sigmas_with_theory", s.sigmas_with_theory}};
    Record shown = results, criteria;
    std::erase_if(shown, [](const Field& field) { return field.remark.empty() && field.value.is_absent(); });
    for (const auto& [name, criterion] : stability_criteria()) criteria.push_back({name, criterion});
    report.sections = {{"", "Stability of the vacuum (masses and scales in GeV)", shown, io::Table, 6},
                       {"", "", results, io::Json | io::Csv},
                       {"criteria", "", criteria, io::Json},
                       {"values", "", results + sigmas, io::Python}};
    if (s.uncertainty) {
        const Record further = further_results(analysis::smooth_results(s, problem.top_pole_mass()), results) + sigmas;
        report.sections.insert(report.sections.end(),
                               {{"", "", further + error_record(*s.uncertainty, results + further, problem), io::Json},
                                {"", "", further + error_columns(*s.uncertainty, results + further), io::Csv},
                                {"", "Errors", error_text(s, results + further, problem), io::Table},
                                {"budget", "", error_record(*s.uncertainty, {}, problem), io::Python}});
    } else if (!problem.start) {
        report.add_text("\n--uncertainty adds the errors, and the distance from stability in standard deviations.\n");
    }
    if (s.verdict == Verdict::NonPerturbative)
        report.failure = std::make_exception_ptr(LandauPole(nonperturbative_message(s), *s.nonperturbative_scale));
}

}  // namespace

Command stability_command() {
    return {"stability",
            "Whether the vacuum is stable, the critical masses, and its lifetime",
            {"--uncertainty", "--Mt 170.5 --format json", "--preset pdg2024 --uncertainty --error Mt=0.7",
             "--model singlet --set lamHS=0.2"},
            matching_options(true) + running_options() + model_options() + uncertainty_options() +
                Options{{"no_critical", "", "Leave out the critical masses, which take most of the time",
                         Option::Arity::Switch}},
            stability};
}

}  // namespace matchrun::commands
