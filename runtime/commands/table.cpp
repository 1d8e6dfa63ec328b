#include "analysis/propagation.hpp"
#include "commands/errors.hpp"
#include "commands/parameter_table.hpp"
#include "io/keys.hpp"

namespace matchrun::commands {
namespace {

/// The upper triangle, as cov_A_B.
Record covariance_columns(const Record& covariance) {
    Record columns;
    for (std::size_t i = 0; i < covariance.size(); ++i) {
        for (const Field& entry : std::span(*covariance[i].value.as<Record>()).subspan(i))
            columns.push_back({"cov_" + covariance[i].key + "_" + entry.key, entry.value});
    }
    return columns;
}

void table(Call& call, Report& report) {
    const sm::Problem& problem = call.request.problem;
    if (problem.matching.method != Method::Best)
        throw InvalidInput("method = paper has no table; 'matchrun run' takes that method");
    call.request.uncertainty = true;
    std::vector<Scale> scales = call.request.to;
    if (scales.empty()) {
        for (const char* usual : {"MZ", "Mt", "1e3", "1e10", "1e16", "planck"})
            scales.push_back(io::scale_in(problem, "to", usual));
    }
    const std::vector<ErrorBudget> budgets = analysis::uncertainties(problem, scales);
    const theory::Path path =
        theory::run(starting_state(call.request, report.notes), scales, problem.running, report.notes);

    const io::Format format = call.console.format;
    std::vector<Record> points, rows, errors;
    for (const theory::State& state : path.states()) {
        const ErrorBudget& budget = budgets[points.size()];
        const Record& values = points.emplace_back(io::record_of(state, problem.selector()));
        report.notes.add(NoteKind::NoError, budget.notes);
        if (format == io::Python) errors.push_back(error_record(budget, {}, problem));
        if (format == io::Csv)
            rows.push_back(values + error_columns(budget, values) +
                           covariance_columns(covariance_record(budget, values)));
        if (format == io::Json)
            rows.push_back(values + error_record(budget, values, problem) +
                           Record{{"covariance", covariance_record(budget, values)}});
    }
    report.sections = {
        {"trajectory", "", std::move(rows), io::Json | io::Csv},
        {"trajectory", "", points, io::Python},
        {"budgets", "", errors, io::Python},
        {"text", "MS-bar parameters (mu in GeV; g1 = sqrt(5/3) gp; no v once lambda has changed sign)",
         parameter_table(sm::theory(), points, budgets, io::Table), io::Table | io::Python},
        {"latex", "", parameter_table(sm::theory(), points, budgets, io::Latex), io::Latex | io::Python}};
    report.add_text(method_text(problem));
}

}  // namespace

Command table_command() {
    return {"table",
            "Every parameter with its errors, rounded as a paper would",
            {"--to MZ,1e3,1e16", "--preset pdg2024 --to Mt --format latex"},
            matching_options() + running_options() +
                Options{io::setting("to", "The scales; default: MZ,Mt,1e3,1e10,1e16,planck")} + uncertainty_options(),
            table,
            {"table", "latex", "json", "csv"},
            {{"flavour", "all"}}};
}

}  // namespace matchrun::commands
