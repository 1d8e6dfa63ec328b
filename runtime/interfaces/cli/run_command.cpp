#include "interfaces/cli/command.hpp"
#include "interfaces/cli/parameter_output.hpp"
#include "interfaces/cli/settings.hpp"

namespace matchrun::cli {
namespace {

Flags flags() {
    const Flags own{
        {"to", "GEV,...", "The scales; 'planck' is 1.22093e19; default: from --mu to there", Flag::Kind::Repeated},
        {"derivatives", "", "Also give the derivatives with respect to ln mu^2", Flag::Kind::Switch},
        start_flag()};
    return own + matching_flags() + running_flags() + uncertainty_flags();
}

std::vector<Scale> default_scales(Real start) {
    std::vector<Scale> scales{Scale(start)};
    for (const Real mu : {1e3L, 1e4L, 1e6L, 1e8L, 1e10L, 1e12L, 1e14L, 1e16L, 1e18L, planck_mass}) {
        if (mu > start) scales.emplace_back(mu);
    }
    return scales;
}

std::vector<Json::Object> rows_of(const std::vector<Parameters>& list) {
    std::vector<Json::Object> rows;
    rows.reserve(list.size());
    for (const Parameters& parameters : list) rows.push_back(to_json(parameters));
    return rows;
}

void add_derivatives(const std::vector<Json::Object>& derivatives, Report& report) {
    report.json.emplace_back("derivatives", derivatives);
    report.table += "\nDerivatives with respect to ln mu^2\n" + tabulated(derivatives, 6);
    for (std::size_t i = 0; i < derivatives.size(); ++i) {
        for (const auto& [key, value] : derivatives[i]) {
            if (key != "mu") report.rows[i].emplace_back("d_" + key, value);
        }
    }
}

void add_errors(const Settings& settings, const std::vector<Scale>& scales, Report& report) {
    std::vector<Json::Object> points;
    for (std::size_t i = 0; const ErrorBudget& budget : uncertainties(settings, scales)) {
        Json::Object& row = report.rows[i++];
        points.push_back(row + to_json(budget, row, settings));
        report.table += "\nErrors at mu = " + rounded(row.front().second, 6) + " GeV\n" + error_table(budget, row);
        row = row + error_columns(budget, row);
        report.notes.insert(report.notes.end(), budget.notes.begin(), budget.notes.end());
    }
    report.json = {{"trajectory", points}};
    report.table += method_text(settings);
}

void execute(const Arguments& arguments, const Console& console) {
    Report report;
    const Settings settings = settings_of(arguments, flags(), report.inputs);
    const StartingPoint start = starting_point(settings);
    const std::vector<Scale> scales = settings.to.empty() ? default_scales(start.parameters.mu) : settings.to;
    const Trajectory trajectory = run(start.parameters, scales, settings.running);
    echo_start(settings, report.inputs);
    echo_running(settings, report.inputs);
    echo_scales(settings, report.inputs);
    echo_uncertainty(settings, report.inputs);
    report.notes = start.notes;
    report.notes.insert(report.notes.end(), trajectory.notes.begin(), trajectory.notes.end());

    report.rows = rows_of(trajectory.parameters);
    report.json = {{"trajectory", report.rows}};
    report.table = "MS-bar parameters (mu, mphi, v in GeV; g1 = sqrt(5/3) gp; no v once lambda has changed sign)\n" +
                   tabulated(report.rows, 6);
    if (settings.uncertainty) add_errors(settings, scales, report);
    if (arguments.has("derivatives")) add_derivatives(rows_of(trajectory.derivatives), report);
    if (console.format == Format::Slha) {
        if (arguments.has("derivatives")) report.notes.emplace_back("SLHA has no place for the derivatives");
        report.document = slha_document(settings, trajectory.parameters, report);
    }
    console.print(report);
}

}  // namespace

Command run_command() {
    return {"run",
            "MS-bar parameters at other scales, up to the Planck mass and beyond",
            {"--to 1e3,1e10,planck", "--to 1e10 --uncertainty", "--to 1000 --format slha",
             "--Mt 171 --rg-loops 3 --format csv",
             "--mu 173 --start gp=0.358,g2=0.648,gs=1.167,yt=0.937,yb=0.016,ytau=0.01,lambda=0.126,mphi=131.6"},
            flags(),
            execute,
            {"table", "json", "csv", "slha"}};
}

}  // namespace matchrun::cli
