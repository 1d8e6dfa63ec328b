#include <matchrun/errors.hpp>

#include "interfaces/cli/command.hpp"
#include "interfaces/cli/parameter_output.hpp"
#include "interfaces/cli/settings.hpp"

namespace matchrun::cli {
namespace {

Flags flags() {
    return Flags{start_flag(), {"mu", "GEV", "The scale of these parameters"}, input_file_flag()} + order_flags() +
           Flags{variant_flag()};
}

void execute(const Arguments& arguments, const Console& console) {
    Report report;
    const Settings settings = settings_of(arguments, flags(), report.inputs);
    if (!settings.start)
        throw InvalidInput("start is missing; give --start g1=..,g2=..,gs=..,yt=..,yb=..,ytau=..,lambda=..,mphi=..");
    echo_start(settings, report.inputs);
    echo_order(settings, report.inputs);
    const Poles found = poles(*settings.start, settings.matching.order, settings.matching.variants);

    const Masses& m = found.masses;
    const Json::Object values{{"MW", m.W}, {"MZ", m.Z}, {"MH", m.H}, {"Mt", m.t}, {"Mb", m.b}, {"GF", found.GF}};
    report.json = {{"poles", values}};
    report.table = "Pole masses and the Fermi constant\n" + explained(values);
    report.rows = {values};
    report.notes = found.notes;
    console.print(report);
}

}  // namespace

Command poles_command() {
    return {"poles",
            "Pole masses and the Fermi constant from MS-bar parameters",
            {"--mu 173 --start gp=0.358,g2=0.648,gs=1.167,yt=0.937,yb=0.016,ytau=0.01,lambda=0.126,mphi=131.6"},
            flags(),
            execute};
}

}  // namespace matchrun::cli
