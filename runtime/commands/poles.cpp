#include "analysis/propagation.hpp"
#include "commands/errors.hpp"
#include "standard_model/match.hpp"

namespace matchrun::commands {
namespace {

void add_errors(const sm::Problem& problem, const Record& values, Report& report) {
    std::vector<std::string> names(values.size());
    std::ranges::transform(values, names.begin(), &Field::key);
    const ErrorBudget budget = analysis::pole_uncertainties(problem, names);
    report.sections.push_back({"", "", error_record(budget, values, problem), io::Json | io::Python});
    report.sections.push_back({"", "", error_columns(budget, values), io::Csv});
    report.sections.push_back({"", "Errors", error_table(budget, values) + method_text(problem), io::Table});
    report.notes.add(NoteKind::NoError, budget.notes);
}

void poles(Call& call, Report& report) {
    sm::Problem problem = call.request.problem;
    if (!problem.start) throw InvalidInput("start is missing; give --start " + io::start_template());
    if (problem.start->has_matrices())
        report.notes.add(NoteKind::Unused, "the light Yukawa couplings and the CKM matrix do not enter the poles");
    problem.start->values.resize(sm::theory().scalar_count);
    const theory::Scope found = sm::poles(*problem.start, problem.matching, report.notes);
    const auto field = [&](const std::string& name, std::string_view unit) {
        const Real value = found[theory::slot_of(sm::theory(), name)];
        return Field{name, std::isnan(value) ? Value() : value, std::string(unit)};
    };
    Record values, widths, named_widths;
    for (const sm::Input& input : sm::theory().inputs) {
        if (!std::isnan(found[input.slot]) || &input == &sm::known().Mb)
            values.push_back(field(std::string(input.name), input.unit));
    }
    if (problem.matching.method == Method::Best) {
        values = values + Record{field("mphi", "GeV"), field("v_landau", "GeV")};
        for (const std::string particle : {"W", "Z", "H", "t"}) {
            named_widths.push_back(field("width_" + particle, "GeV"));
            widths.push_back({particle, named_widths.back().value, "GeV"});
        }
    }
    report.sections = {{"poles", "Pole masses and the Fermi constant", values}};
    if (!widths.empty()) {
        report.sections.push_back({"widths", "Widths", widths, io::Table | io::Json});
        report.sections.push_back({"", "", named_widths, io::Csv | io::Python});
    }
    if (call.request.uncertainty) add_errors(problem, values + named_widths, report);
}

}  // namespace

Command poles_command() {
    Options options = Options{io::setting("mu", "The scale of the parameters")} + io::settings({"start"}) +
                      Options{io::setting("input", "A file with a start, or the JSON of 'match'")} +
                      io::settings({"method", "variant", "ew_loops", "qcd_loops", "without", "with"}) +
                      Options{io::setting("uncertainty", "Also give the theoretical errors")};
    for (Option& option : options) option.needs = Option::Needs::Nothing;
    return {"poles",
            "Pole masses and the Fermi constant from MS-bar parameters",
            {start_example, std::string(start_example) + " --method best --uncertainty"},
            options,
            poles};
}

}  // namespace matchrun::commands
