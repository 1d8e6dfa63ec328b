#include "analysis/propagation.hpp"
#include "commands/errors.hpp"
#include "io/keys.hpp"
#include "standard_model/predictions.hpp"

namespace matchrun::commands {
namespace {

/// The two couplings and each mass, which is absent once its fermion has left.
Record values_of(std::size_t level, const theory::State& state) {
    Record values{{"alphas", state.values[low::alphas_slot]}, {"inv_alpha", 1 / state.values[low::alpha_slot]}};
    for (const low::Fermion f : low::fermions)
        values.push_back(
            {std::string(low::mass_name(f)), low::is_active(f, level) ? state.values[low::first_mass + f] : Value()});
    return values;
}

/// Each scale keeps its theory when the inputs vary.
std::vector<ErrorBudget> errors_of(sm::Problem problem,
                                   const std::vector<std::pair<std::size_t, theory::State>>& points) {
    problem = analysis::prepared_for_variation(problem, "uncertainty");
    std::vector<std::string> names;
    for (const Field& field : values_of(0, points.front().second)) names.push_back(field.key);
    return analysis::propagate(problem, names, [&](const sm::Problem& varied) {
        Notes ignored;
        const sm::LowEnergy below = sm::low_energy(varied, ignored);
        analysis::Values values;
        for (const auto& [level, central] : points) {
            for (const Field& field : values_of(level, below.at(Scale(central.mu), level, ignored).second))
                values.push_back(field.value.is_absent() ? std::nullopt : std::optional(*field.value.as<Real>()));
        }
        return values;
    });
}

Record observables_of(const sm::Measurements& inputs) {
    Record fields;
    for (const sm::Input& input : sm::theory().inputs) {
        if (inputs.has(input) || sm::has_twin(input))
            fields.push_back({std::string(input.name), inputs.values[input.row], sm::scheme_of(input)});
    }
    return fields;
}

void masses(Call& call, Report& report) {
    const sm::Problem& problem = call.request.problem;
    const std::optional<std::string> named = call.arguments.text("theory");
    const std::optional<std::size_t> chosen =
        named ? std::optional(low::level_named(io::lower_case(*named))) : std::nullopt;
    if (problem.matching.flavour != Flavours::All)
        throw InvalidInput("flavour = third has no light masses; leave it out");
    if (named) report.inputs.push_back({"theory", named});
    const sm::LowEnergy below = sm::low_energy(problem, report.notes);
    std::vector<Scale> scales = call.request.to;
    if (scales.empty()) {
        scales = {Scale(below.quoted.masses[low::Charm]), Scale(low::constant("light_quark_scale")),
                  Scale(below.quoted.masses[low::Bottom])};
        for (const char* usual : {"MZ", "MH"}) scales.push_back(io::scale_in(problem, "to", usual));
    }
    std::vector<std::pair<std::size_t, theory::State>> points;
    points.reserve(scales.size());
    for (const Scale mu : scales) points.push_back(below.at(mu, chosen, report.notes));
    const auto budgets = call.request.uncertainty ? errors_of(problem, points) : std::vector<ErrorBudget>{};

    const io::Format format = call.console.format;
    std::vector<Record> rows, errors;
    std::string error_text;
    for (const auto& [level, state] : points) {
        Record& row = rows.emplace_back(Record{{"mu", state.mu}, {"theory", low::theory_names.at(level)}} +
                                        values_of(level, state));
        if (format == io::Json) std::erase_if(row, [](const Field& field) { return field.value.is_absent(); });
        if (budgets.empty()) continue;
        const ErrorBudget& budget = budgets[rows.size() - 1];
        report.notes.add(NoteKind::NoError, budget.notes);
        error_text += "\nErrors at mu = " + rounded(Value(state.mu), 6) + " GeV\n" + error_table(budget, row);
        errors.push_back(error_record(budget, format == io::Python ? Record{} : row, problem));
        if (format == io::Json || format == io::Csv)
            row = row + (format == io::Json ? errors.back() : error_columns(budget, row));
    }
    report.sections = {{"masses", "MS-bar couplings and masses (GeV) of QCD x QED with so many quarks and leptons",
                        rows, io::Usual, 6},
                       {"budgets", "", errors, io::Python}};
    if (!budgets.empty()) report.add_text(error_text + method_text(problem));
    if (problem.start)
        report.sections.push_back({"observables", "The inputs that give this start, with the preset's delta_alpha_had",
                                   observables_of(below.inputs), io::Table | io::Json | io::Python});
}

}  // namespace

Command masses_command() {
    Options options = matching_options(true) + running_options() + uncertainty_options() +
                      Options{io::setting("to", "The scales; default: mc(mc), 2 GeV, mb(mb), MZ and MH"),
                              {"theory", "5q3l|4q3l|4q2l|3q2l",
                               "Its quarks and leptons; default: those that are active at each scale"}};
    allow_orders_with_start(options);
    return {"masses",
            "The couplings and running masses of the theories below the weak scale",
            {"--to 2,10,MH", "--to MZ --theory 5q3l --uncertainty"},
            options,
            masses,
            {"table", "json", "csv"},
            {{"flavour", "all"}}};
}

}  // namespace matchrun::commands
