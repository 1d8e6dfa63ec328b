#include "interfaces/cli/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <matchrun/stability.hpp>
#include <utility>

#include "interfaces/cli/parameter_output.hpp"

namespace matchrun::cli {
namespace {

using enum Flag::Kind;

void echo_single_orders(const std::string& key, const std::vector<Order>& orders, Echo& echo) {
    std::vector<std::vector<int>> pairs;
    pairs.reserve(orders.size());
    for (const auto& [i, j] : orders) pairs.push_back({i, j});
    if (!pairs.empty()) echo.add(key, pairs);
}

void echo_given_parameters(const Parameters& start, Echo& echo) {
    Json::Object members = to_json(start);
    std::erase_if(members, [&](const auto& member) {
        return member.first == "mu" || member.first == "gp" || (member.first == "v" && !start.v);
    });
    echo.add("mu", start.mu, "GeV, scale of the MS-bar parameters in start");
    echo.add("start", members);
}

void echo_matching(const Settings& settings, Echo& echo) {
    const MatchingOptions& options = settings.matching;
    echo.add("preset", settings.preset.name, settings.preset.source);
    for (const NamedInput& input : named(settings.inputs)) echo.add(input.name, input.value, input.scheme);
    echo.add("mu", options.mu ? options.mu->gev() : with_top_pole_mass(settings.inputs, options).Mt,
             "GeV, matching scale");
    echo_order(settings, echo);
    echo.add("alpha", options.alpha == AlphaMethod::Solve ? "solve" : "series");
}

}  // namespace

std::string flag_name(std::string key) {
    std::ranges::replace(key, '_', '-');
    return key;
}

Flag preset_flag() {
    std::vector<std::string> names;
    for (const Preset& known : presets()) names.push_back(known.name);
    return {"preset", "NAME", fmt::format("{}; default: {}", fmt::join(names, ", "), names.front())};
}

Preset read_preset(const Arguments& arguments) {
    Preset found = preset(arguments.text("preset").value_or(presets().front().name));
    set_input(found.inputs, "Mb", found.bottom_pole_mass);
    return found;
}

Flag variant_flag() { return {"variant", "NAME,...", "Alternative formulas, such as paper or zoller", Repeated}; }

Variants read_variants(const Arguments& arguments, Echo& echo) {
    Variants variants = arguments.items("variant");
    echo.add("variant", variants);
    return variants;
}

Flag input_file_flag() {
    return {"input", "FILE", "TOML, JSON, SLHA or SMDR's format; it overrides the preset, and flags override it",
            Repeated};
}

Flag start_flag() {
    return {"start", "g1=X,g2=X,...",
            "MS-bar g1 (or gp), g2, gs, yt, yb, ytau, lambda, mphi and, if wanted, v, at --mu", Repeated};
}

Flags order_flags() {
    return {{"ew-loops", "N", "Electroweak order; 2 includes alpha*alpha_s; default: the highest"},
            {"qcd-loops", "N", "Order in alpha_s alone; default: the highest"},
            {"without", "I,J", "Leave out the order alpha^I alpha_s^J; may be repeated", Repeated},
            {"with", "I,J", "Add the order alpha^I alpha_s^J where it is built in; may be repeated", Repeated}};
}

Flags matching_flags() {
    const Flags inputs{preset_flag(),
                       input_file_flag(),
                       {"MW", "GEV", "Pole mass of the W"},
                       {"MZ", "GEV", "Pole mass of the Z"},
                       {"MW-bw", "GEV", "Breit-Wigner mass of the W, as the PDG quotes it"},
                       {"MZ-bw", "GEV", "Breit-Wigner mass of the Z"},
                       {"MH", "GEV", "Pole mass of the Higgs boson"},
                       {"Mt", "GEV", "Pole mass of the top quark"},
                       {"mt-msbar", "GEV", "mt(mt) in QCD, instead of --Mt"},
                       {"mb-msbar", "GEV", "mb(mb), the bottom's running mass"},
                       {"Mb", "GEV", "Pole mass of the bottom quark, instead; it gives a poor yb"},
                       {"Mtau", "GEV", "Pole mass of the tau; 0 removes it"},
                       {"GF", "GEV^-2", "Fermi constant"},
                       {"alphas", "X", "alpha_s(MZ), with five flavours"},
                       {"alphas-mu", "X", "alpha_s at the matching scale, with six flavours"},
                       {"mu", "GEV", "Matching scale; default: Mt"}};
    return inputs + order_flags() +
           Flags{{"alpha", "solve|series", "alpha(mu) from the implicit equation (default) or its expansion"},
                 variant_flag()};
}

Flags running_flags() {
    return {{"rg-loops", "N[,N...]",
             "A cap on all orders, or one each for a1, a2, as, at, ab, atau, alam, mphi, v; 0 freezes, -1 "
             "removes"},
            {"generations", "N", "Generations in the beta functions; default: 3"},
            {"tolerance", "X", "Relative accuracy of the running; default: 1e-15, and 1e-11 for stability"}};
}

Flag error_flag() { return {"error", "NAME=X,...", "An input's error, instead of the preset's", Repeated}; }

Flags uncertainty_flags() {
    return {{"uncertainty", "", "Also give experimental and theoretical errors", Switch},
            error_flag(),
            {"monte-carlo", "N", "Find the experimental errors from N samples, not linearly; 10000 give 0.7%"},
            {"seed", "N", "Of those samples; default: 1"}};
}

Settings settings_of(const Arguments& arguments, const Flags& flags, Echo& echo) {
    std::vector<Assignment> assignments;
    for (const std::string& key : setting_keys()) {
        if (!arguments.has(flag_name(key))) continue;
        const std::vector<std::string> words = arguments.all(flag_name(key));
        if (key == "input") {
            for (const std::string& path : words) assignments.push_back({key, path});
        } else {
            assignments.push_back({key, words.empty() ? "true" : fmt::format("{}", fmt::join(words, ","))});
        }
    }
    Settings settings = read_settings(assignments);
    echo.notes = std::exchange(settings.notes, {});
    const auto has_flag = [&](const std::string& key) {
        return std::ranges::count(flags, flag_name(key), &Flag::name) > 0;
    };
    std::vector<std::string> unused;
    for (const auto& entry : settings.given) {
        if (!has_flag(entry.first)) unused.push_back(entry.first);
    }
    if (!unused.empty()) echo.notes.push_back(fmt::format("not used by this command: {}", fmt::join(unused, ", ")));
    settings.uncertainty = settings.uncertainty && has_flag("uncertainty");
    return settings;
}

void limit_tolerance(Settings& settings, Echo& echo) {
    if (settings.running.tolerance >= stability_tolerance) return;
    if (settings.given.contains("tolerance"))
        echo.notes.push_back(
            fmt::format("the tolerance is raised to {:g}, the finest for stability", stability_tolerance));
    settings.running.tolerance = stability_tolerance;
}

void echo_start(const Settings& settings, Echo& echo) {
    if (settings.start) {
        echo_given_parameters(*settings.start, echo);
    } else {
        echo_matching(settings, echo);
    }
    echo.add("variant", settings.matching.variants);
}

void echo_order(const Settings& settings, Echo& echo) {
    const MatchingOrder& order = settings.matching.order;
    echo.add("ew_loops", order.ew_loops);
    echo.add("qcd_loops", order.qcd_loops);
    echo_single_orders("without", order.without, echo);
    echo_single_orders("with", order.with, echo);
}

void echo_running(const Settings& settings, Echo& echo) {
    const RgOrders& o = settings.running.orders;
    echo.add("rg_loops", std::vector{o.a1, o.a2, o.as, o.at, o.ab, o.atau, o.alam, o.mphi, o.v});
    echo.add("generations", settings.running.generations);
    echo.add("tolerance", settings.running.tolerance);
}

void echo_scales(const Settings& settings, Echo& echo) {
    std::vector<Real> scales;
    scales.reserve(settings.to.size());
    for (const Scale scale : settings.to) scales.push_back(scale.gev());
    if (!scales.empty()) echo.add("to", scales);
}

void echo_errors(const Settings& settings, Echo& echo) {
    Json::Object errors;
    for (const NamedInput& input : named(settings.inputs, settings.errors))
        errors.emplace_back(input.name, input.error);
    echo.add("error", errors);
}

void echo_uncertainty(const Settings& settings, Echo& echo) {
    if (!settings.uncertainty) {
        if (settings.given.contains("error"))
            echo.notes.emplace_back("the inputs' errors are used only with --uncertainty");
        return;
    }
    echo.add("uncertainty", true);
    echo_errors(settings, echo);
    if (settings.monte_carlo == 0) return;
    echo.add("monte_carlo", settings.monte_carlo);
    echo.add("seed", settings.seed);
}

std::string slha_document(const Settings& settings, const std::vector<Parameters>& parameters, Report& report) {
    if (settings.uncertainty) report.notes.emplace_back("SLHA has no place for the errors");
    std::string text = as_slha(settings, parameters);
    for (const auto& [key, value, scheme] : report.inputs.entries) {
        const std::string shown = rounded(value, 17);
        if ((scheme.empty() || key == "mu" || key == "preset") && !shown.empty())
            text += fmt::format("# {} = {}\n", key, shown);
    }
    return text;
}

}  // namespace matchrun::cli
