#include "interfaces/cli/command.hpp"
#include "interfaces/cli/parameter_output.hpp"
#include "interfaces/cli/settings.hpp"

namespace matchrun::cli {
namespace {

void execute(const Arguments& arguments, const Console& console) {
    Report report;
    const Inputs inputs = read_inputs(arguments, report.inputs);
    const Matched matched = match(inputs, read_matching(arguments, inputs, report.inputs));

    const Json::Object parameters = to_json(matched.parameters) + Json::Object{{"alpha", matched.alpha}};
    const Masses& m = matched.masses;
    const Json::Object masses{{"mW", m.W}, {"mZ", m.Z}, {"mH", m.H}, {"mt", m.t}, {"mb", m.b}};
    report.json = {{"parameters", parameters}, {"masses", masses}};
    report.table = "MS-bar parameters\n" + explained(parameters) + "\nMS-bar masses at mu, with tadpoles\n" +
                   explained(masses);
    report.rows = {parameters + masses};
    report.notes = matched.notes;
    console.print(report);
}

}  // namespace

Command match_command() {
    return {"match",
            "MS-bar parameters from measured quantities",
            {"--Mt 172.5 --MH 125.2", "--preset paper --variant paper --format json",
             "--mu 200 --ew-loops 1 --qcd-loops 2"},
            matching_flags(),
            execute};
}

}  // namespace matchrun::cli
