#include <matchrun/errors.hpp>
#include <matchrun/fit_formula.hpp>

#include "interfaces/cli/command.hpp"
#include "interfaces/cli/settings.hpp"

namespace matchrun::cli {
namespace {

Flags flags() {
    return Flags{{"to", "GEV", "The scale of the parameters; default: the matching scale, which moves with Mt"}} +
           matching_flags() + running_flags() + Flags{error_flag()};
}

void add_formulas(const FitFormulas& fit, Report& report) {
    Json::Object range;
    for (const NamedInput& input : fit.range)
        range.emplace_back(input.name, std::vector{input.value - input.error, input.value + input.error});
    Json::Object formulas;
    for (const FitFormula& formula : fit.formulas) {
        Json::Object slopes;
        for (const FitTerm& term : formula.terms) slopes.emplace_back(term.input, term.slope);
        const Json::Object numbers{
            {"value", formula.value}, {"accuracy", formula.accuracy}, {"theory", formula.theory}};
        formulas.emplace_back(formula.quantity, numbers + Json::Object{{"slopes", slopes}});
        Json::Object& row =
            report.rows.emplace_back(Json::Object{{"quantity", formula.quantity}, {"mu", fit.mu}} + numbers);
        for (const NamedInput& input : fit.range) {
            row.emplace_back("slope_" + input.name, Json());
            for (const FitTerm& term : formula.terms) {
                if (term.input == input.name) row.back().second = term.slope;
            }
        }
    }
    report.json = {{"mu", fit.mu}, {"fit_formulas", formulas}, {"range", range}};
}

void execute(const Arguments& arguments, const Console& console) {
    Report report;
    const Settings settings = settings_of(arguments, flags(), report.inputs);
    if (settings.to.size() > 1) throw InvalidInput("to has several scales, but a fit formula is for one");
    const FitFormulas fit =
        fit_formulas(settings, settings.to.empty() ? std::nullopt : std::optional(settings.to.front()));
    echo_start(settings, report.inputs);
    echo_running(settings, report.inputs);
    echo_scales(settings, report.inputs);
    echo_errors(settings, report.inputs);

    add_formulas(fit, report);
    report.table = as_text(fit);
    for (const Echo::Entry& entry : report.inputs.entries)
        report.document += "% " + entry.key + " = " + rounded(entry.value, 10) + "\n";
    report.document += as_latex(fit);
    report.notes = fit.notes;
    console.print(report);
}

}  // namespace

Command fit_formula_command() {
    return {"fit-formula",
            "The parameters as linear functions of the inputs, as papers quote them",
            {"--preset pdg2024", "--to planck --format latex"},
            flags(),
            execute,
            {"table", "text", "latex", "json", "csv"}};
}

}  // namespace matchrun::cli
