#include <matchrun/errors.hpp>

#include "interfaces/cli/command.hpp"
#include "interfaces/cli/parameter_output.hpp"
#include "interfaces/cli/settings.hpp"

namespace matchrun::cli {
namespace {

Flags flags() { return matching_flags() + uncertainty_flags(); }

void execute(const Arguments& arguments, const Console& console) {
    Report report;
    const Settings settings = settings_of(arguments, flags(), report.inputs);
    if (settings.start) throw InvalidInput("start replaces the matching; 'matchrun run' and 'matchrun poles' take it");
    const Matched matched = match(settings.inputs, settings.matching);
    echo_start(settings, report.inputs);
    echo_uncertainty(settings, report.inputs);

    const Json::Object parameters = to_json(matched.parameters) + Json::Object{{"alpha", matched.alpha}};
    const Masses& m = matched.masses;
    const Json::Object masses{{"mW", m.W}, {"mZ", m.Z}, {"mH", m.H}, {"mt", m.t}, {"mb", m.b}};
    report.json = {{"parameters", parameters}, {"masses", masses}};
    report.table =
        "MS-bar parameters\n" + explained(parameters) + "\nMS-bar masses at mu, with tadpoles\n" + explained(masses);
    report.rows = {parameters + masses};
    report.notes = matched.notes;
    if (settings.uncertainty) {
        const ErrorBudget budget = uncertainties(settings);
        report.json = report.json + to_json(budget, parameters, settings);
        report.table += "\nErrors at fixed mu\n" + error_table(budget, parameters) +
                        "\nCorrelation of the experimental errors\n" + correlation_table(budget) +
                        method_text(settings);
        report.rows = {parameters + masses + error_columns(budget, parameters)};
        report.notes.insert(report.notes.end(), budget.notes.begin(), budget.notes.end());
    }
    if (console.format == Format::Slha) report.document = slha_document(settings, {matched.parameters}, report);
    console.print(report);
}

}  // namespace

Command match_command() {
    return {"match",
            "MS-bar parameters from measured quantities",
            {"--Mt 172.5 --MH 125.2", "--preset paper --variant paper --format json", "--uncertainty --error Mt=0.5",
             "--mu 200 --ew-loops 1 --qcd-loops 2"},
            flags(),
            execute,
            {"table", "json", "csv", "slha"}};
}

}  // namespace matchrun::cli
