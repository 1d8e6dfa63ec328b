#include "interfaces/cli/command.hpp"
#include "interfaces/cli/parameter_output.hpp"
#include "interfaces/cli/settings.hpp"

namespace matchrun::cli {
namespace {

void execute(const Arguments& arguments, const Console& console) {
    Report report;
    const Parameters start = read_start(arguments, report.inputs);
    const MatchingOrder order = read_order(arguments, report.inputs);
    const Poles found = poles(start, order, read_variants(arguments, report.inputs));

    const Masses& m = found.masses;
    const Json::Object values{{"MW", m.W}, {"MZ", m.Z}, {"MH", m.H},
                              {"Mt", m.t}, {"Mb", m.b}, {"GF", found.GF}};
    report.json = {{"poles", values}};
    report.table = "Pole masses and the Fermi constant\n" + explained(values);
    report.rows = {values};
    report.notes = found.notes;
    console.print(report);
}

}  // namespace

Command poles_command() {
    return {
        "poles",
        "Pole masses and the Fermi constant from MS-bar parameters",
        {"--mu 173 --start gp=0.358,g2=0.648,gs=1.167,yt=0.937,yb=0.016,ytau=0.01,lambda=0.126,mphi=131.6"},
        Flags{start_flag(), {"mu", "GEV", "The scale of these parameters"}} + order_flags() +
            Flags{variant_flag()},
        execute};
}

}  // namespace matchrun::cli
