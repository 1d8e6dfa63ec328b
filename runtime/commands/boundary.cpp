#include "commands/errors.hpp"

namespace matchrun::commands {
namespace {

constexpr std::size_t most_points = 10'000;

Options options() {
    Options all =
        Options{{"grid", "MH=FROM:TO:N", "The Higgs masses; default: --MH if that is given, else MH=120:135:16"}} +
        matching_options() + running_options() + uncertainty_options();
    std::erase_if(all, [](const Option& option) { return option.key == "Mt" || option.key == "mt_msbar"; });
    std::ranges::find(all, "MH", &Option::key)->value = {};
    std::ranges::find(all, "mu", &Option::key)->value = [](const Request& request) {
        const auto [scale, follows_top] = matching_scale(request.problem);
        return follows_top ? Value() : scale.gev();
    };
    return all;
}

std::vector<Real> higgs_masses(const Call& call) {
    call.arguments.exclude("grid", "MH");
    if (call.arguments.has("MH")) return {call.request.problem.inputs[sm::known().MH]};
    const std::unique_ptr<PointSource> grid = grid_points({call.arguments.text("grid").value_or("MH=120:135:16")});
    if (grid->keys.front() != "MH") throw InvalidInput("grid: the boundary is a function of MH, as in MH=120:135:16");
    if (grid->size > most_points)
        throw InvalidInput(fmt::format("the grid has {} points, more than the limit of {}", *grid->size, most_points));
    std::vector<Real> masses;
    while (const std::optional<ScanPoint> point = grid->next()) masses.push_back(point->values.front());
    return masses;
}

void boundary(Call& call, Report& report) {
    limit_tolerance(call.request);
    const sm::Problem& problem = call.request.problem;
    const bool with_errors = call.request.uncertainty;
    std::vector<Record> rows, budgets;
    for (const analysis::BoundaryRow& point : analysis::stability_boundary(problem, higgs_masses(call), with_errors)) {
        const ErrorBudget budget{{point.uncertainty.value_or(Uncertainty{"critical_Mt"})}, {{1}}, {}};
        const Record masses{{"MH", point.MH}, {"critical_Mt", point.critical_Mt}};
        const Record rest{{"critical_Mt_scale", point.critical_Mt_scale}, {"unstable_Mt", point.unstable_Mt}};
        rows.push_back(masses + (with_errors ? error_columns(budget, {}) : Record{}) + rest);
        rows.back().insert(rows.back().end(), {{"status", point.status}, {"stable_Mt", point.stable_Mt}});
        if (point.critical_Mt_scale > planck_mass) {
            report.notes.add(NoteKind::Scale,
                             "at some critical_Mt, lambda touches zero above the Planck mass; the vacuum is stable "
                             "up to stable_Mt");
        }
        budgets.push_back(error_record(budget, {}, problem));
    }
    constexpr const char* title =
        "Pole masses in GeV: stable below stable_Mt, unstable above unstable_Mt; lambda = beta_lambda = 0 at "
        "critical_Mt";
    report.sections = {{"boundary", title, rows, io::Usual, 7}, {"budgets", "", budgets, io::Python}};
    if (with_errors) report.add_text(method_text(problem));
}

}  // namespace

Command boundary_command() {
    return {"boundary",
            "The borders of stability and metastability, as curves Mt(MH)",
            {"--grid MH=124:127:4", "--MH 125.2 --uncertainty --format csv"},
            options(),
            boundary};
}

}  // namespace matchrun::commands
