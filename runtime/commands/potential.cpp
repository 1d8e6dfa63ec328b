#include "analysis/potential.hpp"

#include "commands/errors.hpp"

namespace matchrun::commands {
namespace {

Record features_of(const EffectivePotential& p) {
    return {{"minimum_field", p.minimum_field},
            {"minimum_V", p.minimum_V},
            {"m2", p.m2},
            {"barrier_field", p.barrier_field},
            {"barrier_V", p.barrier_V},
            {"zero_field", p.zero_field},
            {"critical_Mt_degenerate", p.critical_Mt_degenerate},
            {"degenerate_field", p.degenerate_field},
            {"critical_Mt", p.critical_Mt}};
}

void potential(Call& call, Report& report) {
    const sm::Problem& problem = call.request.problem;
    const EffectivePotential p =
        analysis::effective_potential(problem, call.request.to, call.request.uncertainty, report.notes);

    std::vector<Record> rows, budgets;
    for (const PotentialPoint& point : p.points) {
        Record& row =
            rows.emplace_back(Record{{"field", point.field}, {"V", point.V}, {"lambda_eff", point.lambda_eff}});
        if (!point.uncertainty) continue;
        budgets.push_back(error_record(*point.uncertainty, {}, problem));
        if (call.console.format == io::Json) row = row + budgets.back();
        if ((call.console.format & (io::Table | io::Csv)) != 0) row = row + error_columns(*point.uncertainty, {});
    }
    Record features = features_of(p), shown = features, criteria;
    std::string remarks = "\n";
    for (const auto& [name, criterion] : potential_criteria()) {
        criteria.push_back({name, criterion});
        const auto field = std::ranges::find(shown, name, &Field::key);
        field == shown.end() ? remarks += fmt::format("{}: {}.\n", name, criterion) : field->remark = criterion;
    }
    std::vector<std::vector<int>> orders;
    remarks += "The potential has these orders (i,j) in alpha and alpha_s:";
    for (const auto& [i, j] : p.orders) {
        orders.push_back({i, j});
        remarks += fmt::format(" ({},{})", i, j);
    }
    remarks += orders.empty() ? " none.\n" : ".\n";

    Record errors, columns;
    std::string error_text;
    if (p.uncertainty) {
        features = features + further_results(analysis::smooth_results(p), features);
        errors = error_record(*p.uncertainty, {}, problem);
        columns = error_columns(*p.uncertainty, {});
        error_text = "\nErrors\n" + error_table(*p.uncertainty, features) + method_text(problem) +
                     "The change when the scale of the loops moves by a factor of 2 is added to that in quadrature.\n";
    }
    report.sections = {
        {"potential", "The effective potential in Landau gauge (fields in GeV, V in GeV^4)", rows, io::Usual, 6},
        {"", "Its features", shown, io::Table, 6},
        {"", "", features + errors, io::Json},
        {"", "", features + columns, io::Csv},
        {"features", "", features + errors, io::Python},
        {"orders", "", orders, io::Json},
        {"criteria", "", criteria, io::Json | io::Python},
        {"budgets", "", budgets, io::Python}};
    report.add_text(remarks + error_text);
}

}  // namespace

Command potential_command() {
    Options options = matching_options(true) + running_options() + uncertainty_options() +
                      Options{io::setting("to", "The fields; default: from the minimum to the Planck mass")};
    // With a start, the orders select those of the potential.
    allow_orders_with_start(options);
    return {"potential",
            "The effective potential, its barrier and zero, and the top mass for degenerate minima",
            {"--uncertainty", "--to 1e10,1e11 --Mt 173 --format json"},
            options,
            potential,
            {"table", "json", "csv"},
            {{"method", "best"}}};
}

}  // namespace matchrun::commands
