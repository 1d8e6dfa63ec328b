#include "analysis/propagation.hpp"
#include "commands/command.hpp"

namespace matchrun::commands {

static void fit_formula(Call& call, Report& report) {
    const FitFormulas fit =
        analysis::fit_formulas(call.request.problem, single_scale(call.request, "a fit formula"), report.notes);
    call.request.uncertainty = true;  // so that the errors are repeated

    Record range, reach, centres, formulas;
    for (const NamedInput& input : fit.range) {
        range.push_back({input.name, std::vector{input.value - input.error, input.value + input.error}});
        reach.push_back({input.name, input.error});
        centres.push_back({input.name, input.value});
    }
    std::vector<Record> rows;
    for (const FitFormula& formula : fit.formulas) {
        Record slopes;
        for (const FitTerm& term : formula.terms) slopes.push_back({term.input, term.slope});
        const Record numbers{{"value", formula.value}, {"accuracy", formula.accuracy}, {"theory", formula.theory}};
        formulas.push_back({formula.quantity, numbers + Record{{"slopes", slopes}}});
        Record& row = rows.emplace_back(Record{{"quantity", formula.quantity}, {"mu", fit.mu}} + numbers);
        for (const NamedInput& input : fit.range) {
            const auto slope = std::ranges::find(slopes, input.name, &Field::key);
            row.push_back({"slope_" + input.name, slope == slopes.end() ? Value() : slope->value});
        }
    }
    report.sections = {
        {"", "", Record{{"mu", fit.mu}, {"fit_formulas", formulas}, {"range", range}}, io::Json | io::Python},
        {"", "", Record{{"reach", reach}, {"centres", centres}}, io::Python},
        {"", "", rows, io::Csv},
        {"text", "", as_text(fit), io::Table | io::Python},
        {"latex", "", as_latex(fit), io::Latex | io::Python}};
}

Command fit_formula_command() {
    Option to = io::setting("to", "The scale of the parameters; default: the matching scale, which moves with Mt");
    std::tie(to.placeholder, to.arity) = std::pair{"GEV", Option::Arity::Single};
    return {"fit-formula",
            "The parameters as linear functions of the inputs, as papers quote them",
            {"--preset pdg2024", "--to planck --format latex"},
            matching_options() + running_options() + Options{to, io::setting("error")},
            fit_formula,
            {"table", "text", "latex", "json", "csv"}};
}

}  // namespace matchrun::commands
