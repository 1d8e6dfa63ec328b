#include <fmt/core.h>

#include <algorithm>
#include <matchrun/errors.hpp>
#include <matchrun/stability.hpp>

#include "interfaces/cli/command.hpp"
#include "interfaces/cli/parameter_output.hpp"
#include "interfaces/cli/settings.hpp"

namespace matchrun::cli {
namespace {

Flags flags() { return matching_flags() + Flags{start_flag()} + running_flags() + uncertainty_flags(); }

Json::Object results_of(const Stability& s) {
    return {{"verdict", name_of(s.verdict)},
            {"lambda_zero_scale", s.lambda_zero_scale},
            {"lambda_min", s.lambda_min},
            {"lambda_min_scale", s.lambda_min_scale},
            {"critical_Mt", s.critical_Mt},
            {"critical_Mt_scale", s.critical_Mt_scale},
            {"critical_MH", s.critical_MH},
            {"critical_MH_scale", s.critical_MH_scale},
            {"log10_decay_rate", s.log10_decay_rate},
            {"log10_expected_decays", s.log10_expected_decays},
            {"log10_lifetime", s.log10_lifetime},
            {"log10_lifetime_over_age", s.log10_lifetime_over_age},
            {"nonperturbative_scale", s.nonperturbative_scale}};
}

std::string table_of(const Json::Object& results) {
    const auto criteria = stability_criteria();
    std::vector<std::vector<std::string>> rows;
    for (const auto& [key, value] : results) {
        const auto criterion = std::ranges::find(criteria, key, &std::pair<std::string, std::string>::first);
        if (criterion != criteria.end()) {
            rows.push_back({key, rounded(value, 6), criterion->second});
        } else if (!std::holds_alternative<std::monostate>(value.value())) {
            rows.push_back({key, rounded(value, 6)});
        }
    }
    return "Stability of the vacuum (masses and scales in GeV)\n" + aligned(rows);
}

void add_errors(const Stability& s, const Settings& settings, Report& report) {
    const auto logarithm = [](std::optional<Real> scale) { return scale ? Json(std::log10(*scale)) : Json(); };
    const Real Mt = with_top_pole_mass(settings.inputs, settings.matching).Mt;
    const Json::Object further{{"log10_lambda_zero_scale", logarithm(s.lambda_zero_scale)},
                               {"log10_lambda_min_scale", logarithm(s.lambda_min_scale)},
                               {"Mt_above_critical", s.critical_Mt ? Json(Mt - *s.critical_Mt) : Json()},
                               {"sigmas_from_stability", s.sigmas_from_stability},
                               {"sigmas_with_theory", s.sigmas_with_theory}};
    Json::Object values = results_of(s) + further;
    report.json = report.json + further + to_json(*s.uncertainty, values, settings);
    report.rows = {values + error_columns(*s.uncertainty, values)};
    std::erase_if(values, [](const auto& member) {
        return member.first.starts_with("lambda_") && member.first.ends_with("scale");
    });
    report.table += "\nErrors\n" + error_table(*s.uncertainty, values);
    if (s.sigmas_from_stability) {
        report.table +=
            fmt::format("\nMt lies {:.2f} standard deviations {} the bound of absolute stability",
                        std::abs(*s.sigmas_from_stability), *s.sigmas_from_stability > 0 ? "above" : "below");
        if (s.sigmas_with_theory)
            report.table += fmt::format(", or {:.2f} with the theory error", std::abs(*s.sigmas_with_theory));
        report.table += ".\n";
    }
    report.table += method_text(settings);
    if (s.log10_decay_rate && settings.monte_carlo == 0)
        report.table += "The decay rate is far from linear: it falls faster towards stability than its error says.\n";
}

void execute(const Arguments& arguments, const Console& console) {
    Report report;
    Settings settings = settings_of(arguments, flags(), report.inputs);
    limit_tolerance(settings, report.inputs);
    const Stability result = stability(settings);
    echo_start(settings, report.inputs);
    echo_running(settings, report.inputs);
    echo_uncertainty(settings, report.inputs);

    const auto criteria = stability_criteria();
    report.rows = {results_of(result)};
    report.json = results_of(result) + Json::Object{{"criteria", Json::Object(criteria.begin(), criteria.end())}};
    report.table = table_of(results_of(result));
    report.notes = result.notes;
    if (result.uncertainty) {
        add_errors(result, settings, report);
    } else if (!settings.start) {
        report.table += "\n--uncertainty adds the errors, and the distance from stability in standard deviations.\n";
    }
    console.print(report);
    if (result.verdict == Verdict::NonPerturbative)
        throw LandauPole(nonperturbative_message(result), *result.nonperturbative_scale);
}

}  // namespace

Command stability_command() {
    return {"stability",
            "Whether the vacuum is stable, the critical masses, and its lifetime",
            {"--uncertainty", "--Mt 170.5 --format json", "--preset pdg2024 --uncertainty --error Mt=0.7"},
            flags(),
            execute};
}

}  // namespace matchrun::cli
