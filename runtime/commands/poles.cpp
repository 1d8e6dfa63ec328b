#include "commands/command.hpp"
#include "standard_model/match.hpp"

namespace matchrun::commands {

static void poles(Call& call, Report& report) {
    const sm::Problem& problem = call.request.problem;
    if (!problem.start) throw InvalidInput("start is missing; give --start " + io::start_template());
    const theory::Scope found =
        sm::poles(*problem.start, problem.matching.order, problem.matching.variants, report.notes);
    Record values;
    for (const sm::Input& input : sm::theory().inputs) {
        if (!std::isnan(found[input.slot]))
            values.push_back({std::string(input.name), found[input.slot], std::string(input.unit)});
    }
    report.sections = {{"poles", "Pole masses and the Fermi constant", values}};
}

Command poles_command() {
    Options options = Options{io::setting("mu", "The scale of the parameters")} +
                      io::settings({"start", "input", "variant", "ew_loops", "qcd_loops", "without", "with"});
    for (Option& option : options) option.needs = Option::Needs::Nothing;
    return {"poles", "Pole masses and the Fermi constant from MS-bar parameters", {start_example}, options, poles};
}

}  // namespace matchrun::commands
