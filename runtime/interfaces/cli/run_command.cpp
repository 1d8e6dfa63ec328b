#include "interfaces/cli/command.hpp"
#include "interfaces/cli/parameter_output.hpp"
#include "interfaces/cli/settings.hpp"

namespace matchrun::cli {
namespace {

std::vector<Scale> read_scales(const Arguments& arguments, Real start) {
    std::vector<Scale> scales;
    for (const std::string& item : arguments.items("to")) scales.push_back(parse_scale("to", item));
    if (!scales.empty()) return scales;
    scales.emplace_back(start);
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

void execute(const Arguments& arguments, const Console& console) {
    Report report;
    const Boundary start = read_boundary(arguments, report.inputs);
    const RunningOptions options = read_running(arguments, start.variants, report.inputs);
    const Trajectory trajectory = run(start.parameters, read_scales(arguments, start.parameters.mu), options);

    report.rows = rows_of(trajectory.parameters);
    report.json = {{"trajectory", report.rows}};
    report.table =
        "MS-bar parameters (mu, mphi, v in GeV; g1 = sqrt(5/3) gp; no v once lambda has changed sign)\n" +
        tabulated(report.rows, 6);
    if (arguments.has("derivatives")) add_derivatives(rows_of(trajectory.derivatives), report);
    report.notes = trajectory.notes;
    console.print(report);
}

}  // namespace

Command run_command() {
    const Flags own{
        {"to", "GEV,...", "The scales; 'planck' is 1.22093e19; default: from --mu to there",
         Flag::Kind::Repeated},
        {"derivatives", "", "Also give the derivatives with respect to ln mu^2", Flag::Kind::Switch},
        start_flag()};
    return {
        "run",
        "MS-bar parameters at other scales, up to the Planck mass and beyond",
        {"--to 1e3,1e10,planck", "--Mt 171 --rg-loops 3 --format csv",
         "--mu 173 --start gp=0.358,g2=0.648,gs=1.167,yt=0.937,yb=0.016,ytau=0.01,lambda=0.126,mphi=131.6"},
        own + matching_flags() + running_flags(),
        execute};
}

}  // namespace matchrun::cli
