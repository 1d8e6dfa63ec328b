#include <fmt/core.h>

#include <matchrun/errors.hpp>
#include <matchrun/scan.hpp>

#include "interfaces/cli/command.hpp"
#include "interfaces/cli/parameter_output.hpp"
#include "interfaces/cli/settings.hpp"

namespace matchrun::cli {
namespace {

constexpr std::size_t most_points = 10'000;

Flags flags() {
    Flags all =
        Flags{{"grid", "MH=FROM:TO:N", "The Higgs masses; default: --MH if that is given, else MH=120:135:16"}} +
        matching_flags() + running_flags() + uncertainty_flags();
    std::erase_if(all, [](const Flag& flag) { return flag.name == "Mt" || flag.name == "mt-msbar"; });
    return all;
}

std::vector<Real> higgs_masses(const Arguments& arguments, const Settings& settings) {
    arguments.exclude("grid", "MH");
    if (arguments.has("MH")) return {settings.inputs.MH};
    const std::unique_ptr<PointSource> grid = grid_points({arguments.text("grid").value_or("MH=120:135:16")});
    if (grid->keys.front() != "MH") throw InvalidInput("grid: the boundary is a function of MH, as in MH=120:135:16");
    if (grid->size > most_points)
        throw InvalidInput(fmt::format("the grid has {} points, more than the limit of {}", *grid->size, most_points));
    std::vector<Real> masses;
    while (const std::optional<ScanPoint> point = grid->next()) masses.push_back(point->values.front());
    return masses;
}

void execute(const Arguments& arguments, const Console& console) {
    Report report;
    Settings settings = settings_of(arguments, flags(), report.inputs);
    limit_tolerance(settings, report.inputs);
    for (const BoundaryPoint& point : stability_boundary(settings, higgs_masses(arguments, settings))) {
        Json::Object row{{"MH", point.MH}, {"critical_Mt", point.critical_Mt}};
        if (settings.uncertainty) {
            const Uncertainty error = point.uncertainty.value_or(Uncertainty{});
            row = row +
                  Json::Object{{"critical_Mt_experimental", error.experimental}, {"critical_Mt_theory", error.theory}};
        }
        report.rows.push_back(row + Json::Object{{"critical_Mt_scale", point.critical_Mt_scale},
                                                 {"unstable_Mt", point.unstable_Mt},
                                                 {"status", point.status}});
    }
    echo_start(settings, report.inputs);
    const bool follows_top =
        !settings.inputs.alphas_mu && (!settings.matching.mu || settings.matching.mu->gev() == settings.inputs.Mt);
    std::erase_if(report.inputs.entries, [&](const Echo::Entry& entry) {
        return entry.key == "MH" || entry.key == "Mt" || entry.key == "mt_msbar" || (entry.key == "mu" && follows_top);
    });
    echo_running(settings, report.inputs);
    echo_uncertainty(settings, report.inputs);
    report.json = {{"boundary", report.rows}};
    report.table =
        "Pole masses in GeV: stable below critical_Mt (lambda = beta_lambda = 0), unstable above "
        "unstable_Mt\n" +
        tabulated(report.rows, 7) + (settings.uncertainty ? method_text(settings) : "");
    console.print(report);
}

}  // namespace

Command boundary_command() {
    return {"boundary",
            "The borders of stability and metastability, as curves Mt(MH)",
            {"--grid MH=124:127:4", "--MH 125.2 --uncertainty --format csv"},
            flags(),
            execute};
}

}  // namespace matchrun::cli
