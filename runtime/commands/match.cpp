#include "standard_model/match.hpp"

#include "analysis/propagation.hpp"
#include "commands/errors.hpp"
#include "commands/parameter_table.hpp"
#include "io/keys.hpp"
#include "standard_model/predictions.hpp"

namespace matchrun::commands {

/// The first prediction beside its measurement. Absent if one of its errors is.
static Value comparison_of(const sm::Problem& problem, const Field& predicted, const Uncertainty& error) {
    const sm::Input& quantity = *sm::variable_named(predicted.key);
    if (!error.experimental || !error.theory) return {};
    const Real value = *predicted.value.as<Real>(), measured_error = problem.errors[quantity.quantity];
    const Real measured = quantity.breit_wigner ? io::scale_in(problem, "MW", "MW").gev() : problem.inputs[quantity];
    const Real total = std::hypot(*error.experimental, *error.theory, measured_error);
    return Record{{"quantity", predicted.key},
                  {"predicted", value},
                  {"experimental", error.experimental},
                  {"theory", error.theory},
                  {"measured", measured},
                  {"measured_error", measured_error},
                  {"pull", (value - measured) / total}};
}

static void add_predictions(const sm::Problem& problem, theory::Scope found, Report& report) {
    sm::add_predictions(found, problem.inputs, problem.matching, report.notes);
    const Record values = io::record_of(found, sm::predicted(problem.inputs));
    const ErrorBudget budget = analysis::prediction_uncertainties(problem);
    const Value comparison = comparison_of(problem, values.front(), budget.quantities.front());
    std::string text = error_table(budget, values);
    if (const Record* fields = comparison.as<Record>()) {
        const auto number = [&](const char* key, int digits) {
            return rounded(std::ranges::find(*fields, key, &Field::key)->value, digits);
        };
        text += fmt::format("  The measured {} is {} +- {}; the pull is {}, with all three errors.\n",
                            values.front().key, number("measured", 12), number("measured_error", 2), number("pull", 2));
    }
    report.notes.add(NoteKind::NoError, budget.notes);
    report.sections.insert(report.sections.end(),
                           {{"predictions", "", values, io::Data},
                            {"prediction_errors", "", error_record(budget, values, problem), io::Json | io::Python},
                            {"comparison", "", comparison, io::Json | io::Python},
                            {"", "Predictions", text, io::Table}});
}

static void match(Call& call, Report& report) {
    const sm::Problem& problem = call.request.problem;
    if (problem.start) throw InvalidInput("start replaces the matching; 'matchrun run' and 'matchrun poles' take it");
    const theory::Scope found = sm::match(problem.inputs, problem.matching, report.notes);
    const Record parameters = Record{io::field_of(theory::scale_quantity, found.state().mu)} +
                              io::record_of(found, theory::columns_of(sm::theory(), problem.selector()) +
                                                       theory::group_of(sm::theory(), "couplings"));
    report.sections = {{"parameters", "MS-bar parameters", parameters},
                       {"masses", "MS-bar masses at mu, with tadpoles",
                        io::record_of(found, theory::group_of(sm::theory(), "masses"))}};
    if (found.state().has_matrices())
        report.sections.push_back(
            {"ckm", "Moduli of the CKM matrix, and the Jarlskog invariant", io::ckm_record(found.state())});
    const bool is_plain = (call.console.format & io::Usual) != 0;
    if (problem.matching.method == Method::Best && is_plain) add_predictions(problem, found, report);
    const auto budgets = call.request.uncertainty ? analysis::uncertainties(problem, {}) : std::vector<ErrorBudget>{};
    if (call.console.format == io::Latex)
        report.add_text(parameter_table(sm::theory(), {parameters}, budgets, io::Latex), io::Latex);
    if (call.console.format == io::Slha) report.add_text(io::slha_of(problem, {found.state()}), io::Slha);
    if (!call.request.uncertainty) return;

    const ErrorBudget& budget = budgets.front();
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
             "--flavour all --ew-input MW", "--uncertainty --error Mt=0.5", "--mu 200 --ew-loops 1 --qcd-loops 2"},
            matching_options() + uncertainty_options(),
            match,
            {"table", "json", "csv", "slha", "latex"}};
}

}  // namespace matchrun::commands
