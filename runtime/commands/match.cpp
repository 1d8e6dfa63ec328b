#include "standard_model/match.hpp"

#include "analysis/propagation.hpp"
#include "commands/errors.hpp"

namespace matchrun::commands {

static void match(Call& call, Report& report) {
    const sm::Problem& problem = call.request.problem;
    if (problem.start) throw InvalidInput("start replaces the matching; 'matchrun run' and 'matchrun poles' take it");
    const theory::Scope found = sm::match(problem.inputs, problem.matching, report.notes);
    const Record parameters = Record{io::field_of(theory::scale_quantity, found.state().mu)} +
                              io::record_of(found, theory::columns_of(sm::theory(), problem.method()) +
                                                       theory::group_of(sm::theory(), "couplings"));
    report.sections = {{"parameters", "MS-bar parameters", parameters},
                       {"masses", "MS-bar masses at mu, with tadpoles",
                        io::record_of(found, theory::group_of(sm::theory(), "masses"))}};
    if (call.console.format == io::Slha) report.add_text(io::slha_of(problem, {found.state()}), io::Slha);
    if (!call.request.uncertainty) return;

    const ErrorBudget budget = analysis::uncertainties(problem, {}).front();
    report.sections.push_back({"", "", error_record(budget, parameters, problem), io::Json});
    report.sections.push_back({"", "", error_columns(budget, parameters), io::Csv});
    report.sections.push_back({"", "Errors at fixed mu", error_table(budget, parameters), io::Table});
    report.sections.push_back(
        {"", "Correlation of the experimental errors", correlation_table(budget) + method_text(problem), io::Table});
    report.notes.add(NoteKind::NoError, budget.notes);
    if (call.console.format == io::Slha) report.notes.add(NoteKind::Unused, "SLHA has no place for the errors");
}

Command match_command() {
    return {"match",
            "MS-bar parameters from measured quantities",
            {"--method best --Mt 172.5 --MH 125.2", "--preset paper --variant paper --format json",
             "--uncertainty --error Mt=0.5", "--mu 200 --ew-loops 1 --qcd-loops 2"},
            matching_options() + uncertainty_options(),
            match,
            {"table", "json", "csv", "slha"}};
}

}  // namespace matchrun::commands
