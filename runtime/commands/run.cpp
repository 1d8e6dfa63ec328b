#include "analysis/propagation.hpp"
#include "commands/errors.hpp"
#include "commands/parameter_table.hpp"

namespace matchrun::commands {
namespace {

std::vector<Record> rows_of(const theory::Path& path, theory::Selector selected,
                            const Real* (theory::Path::*part)(std::size_t) const) {
    std::vector<Record> rows(path.scales.size());
    for (std::size_t i = 0; i < rows.size(); ++i)
        rows[i] = io::record_of(*path.theory, selected, path.scales[i], (path.*part)(i));
    return rows;
}

/// In JSON and CSV the errors join their rows.
void add_errors(const Call& call, const std::vector<Scale>& scales, Value::List& rows, std::string& table,
                Notes& notes) {
    const auto problem = std::make_shared<const sm::Problem>(call.request.problem);
    const io::Format format = call.console.format;
    for (auto row = rows.begin(); ErrorBudget & budget : analysis::uncertainties(*problem, scales)) {
        const Record values = *row->as<Record>();
        notes.add(NoteKind::NoError, budget.notes);
        if (format == io::Table)
            table += "\nErrors at mu = " + rounded(values.front().value, 6) + " GeV\n" + error_table(budget, values);
        if (format == io::Csv) *row = values + error_columns(budget, values);
        if (format == io::Json) {
            const auto errors = std::make_shared<const ErrorBudget>(std::move(budget));
            *row = Value(Value::Deferred([=] { return values + error_record(*errors, values, *problem); }));
        }
        ++row;
    }
    table += method_text(*problem);
    if (format == io::Slha) notes.add(NoteKind::Unused, "SLHA has no place for the errors");
}

void add_derivatives(const theory::Path& path, theory::Selector selected, io::Format format, Report& report) {
    std::vector<Record> rows = rows_of(path, selected, &theory::Path::derivative);
    for (std::size_t i = 0; format == io::Csv && i < rows.size(); ++i) {
        rows[i].erase(rows[i].begin());
        for (Field& field : rows[i]) field.key.insert(0, "d_");
    }
    report.sections.push_back({"derivatives", "Derivatives with respect to ln mu^2", std::move(rows), io::Usual, 6});
    if (format == io::Slha) report.notes.add(NoteKind::Unused, "SLHA has no place for the derivatives");
    if (format == io::Latex) report.notes.add(NoteKind::Unused, "the table in LaTeX has no place for the derivatives");
}

void add_ckm(const theory::Path& path, io::Format format, Report& report) {
    std::vector<Record> rows;
    for (const theory::State& state : path.states())
        rows.push_back((format == io::Csv ? Record{} : Record{{"mu", state.mu}}) + io::ckm_record(state));
    report.sections.push_back(
        {"ckm", "Moduli of the CKM matrix, and the Jarlskog invariant", std::move(rows), io::Usual, 6});
}

void add_conditions(const sm::Problem& problem, const theory::State& start, Report& report) {
    model::Tower tower = problem.tower(start, report.notes);
    std::vector<Record> rows;
    for (const auto& [name, value, required] : analysis::noted_mismatches(tower, report.notes))
        rows.push_back({{"coupling", name}, {"value", value}, {"required", required}, {"mismatch", value - required}});
    if (!rows.empty())
        report.sections.push_back(
            {"conditions", "The model's conditions, just below its step", rows, io::Table | io::Json, 6});
}

void add_latex(const Request& request, const theory::Path& path, const std::vector<Scale>& scales, Report& report) {
    const auto budgets =
        request.uncertainty ? analysis::uncertainties(request.problem, scales) : std::vector<ErrorBudget>{};
    for (const ErrorBudget& budget : budgets) report.notes.add(NoteKind::NoError, budget.notes);
    report.add_text(parameter_table(*path.theory, rows_of(path, request.problem.selector(), &theory::Path::value),
                                    budgets, io::Latex),
                    io::Latex);
}

void run(Call& call, Report& report) {
    const sm::Problem& problem = call.request.problem;
    if (problem.model && call.console.format == io::Slha)
        throw InvalidInput("SLHA has no place for a model's couplings");
    const theory::State start = starting_state(call.request, report.notes);
    const std::vector<Scale> scales = call.request.to.empty() ? io::usual_scales(start.mu) : call.request.to;
    const theory::Path path = problem.path(start, scales, report.notes);

    Value rows = rows_of(path, problem.selector(), &theory::Path::value);
    std::string errors;
    if (call.console.format == io::Latex) {
        add_latex(call.request, path, scales, report);
    } else if (call.request.uncertainty) {
        add_errors(call, scales, std::get<Value::List>(rows.content), errors, report.notes);
    }
    const char* title = "MS-bar parameters (mu, mphi, v in GeV; g1 = sqrt(5/3) gp; no v once lambda has changed sign)";
    report.sections.push_back({"trajectory", title, std::move(rows), io::Usual, 6});
    if (start.has_matrices()) add_ckm(path, call.console.format, report);
    if (problem.model) add_conditions(problem, start, report);
    report.add_text(errors);
    if (call.arguments.has("derivatives")) add_derivatives(path, problem.selector(), call.console.format, report);
    if (call.console.format == io::Slha) report.add_text(io::slha_of(problem, path.states()), io::Slha);
}

}  // namespace

Command run_command() {
    const Options own{io::setting("to"),
                      {"derivatives", "", "Also give the derivatives with respect to ln mu^2", Option::Arity::Switch}};
    return {"run",
            "MS-bar parameters at other scales, up to the Planck mass and beyond",
            {"--method best --to 1e3,1e10,planck", "--to 1e10 --uncertainty", "--to 1000 --format slha",
             "--model singlet --set M=2000,lamHS=0.25", "--Mt 171 --rg-loops 3 --format csv", start_example},
            matching_options(true) + running_options() + model_options() + own + uncertainty_options(),
            run,
            {"table", "json", "csv", "slha", "latex"}};
}

}  // namespace matchrun::commands
