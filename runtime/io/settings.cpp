#include <fmt/format.h>

#include <algorithm>
#include <matchrun/uncertainty.hpp>

#include "evaluation/checks.hpp"
#include "evaluation/lookup.hpp"
#include "io/keys.hpp"
#include "io/layer.hpp"
#include "io/text.hpp"

namespace matchrun {
namespace {

using io::Layer;

/// The editions' own figures, to the digits that people type; for the Z, anything near them.
bool is_breit_wigner_mass(const std::string& key, Real mass) {
    static const std::vector<Preset> editions = presets();
    return std::ranges::any_of(editions, [&](const Preset& p) {
        if (!p.name.starts_with("pdg")) return false;
        if (key == "MZ") return std::abs(mass - breit_wigner_from_pole_mass(p.inputs.MZ, p.width_Z)) < 5e-3L;
        return key == "MW" && std::abs(mass - breit_wigner_from_pole_mass(p.inputs.MW, p.width_W)) < 3e-4L;
    });
}

void warn_of_scheme(Settings& settings, const std::string& key, Real value) {
    const Inputs& own = settings.preset.inputs;
    if (value != own.MW && value != own.MZ && is_breit_wigner_mass(key, value)) {
        settings.notes.push_back(
            fmt::format("{0} = {1:.8g} GeV looks like the PDG's Breit-Wigner mass, but is used as the pole mass, which "
                        "is about 30 MeV less; give it as {0}_bw to have it converted",
                        key, value));
    }
    if (key == "Mb" && value > 0 && value != own.Mb) {
        settings.notes.emplace_back(
            "yb from the pole mass Mb converges badly, and is about 5% too high at best; mb_msbar avoids "
            "that");
    }
}

std::vector<std::string> items_of(const std::string& list) {
    return list.empty() ? std::vector<std::string>{} : io::split(list, ',');
}

std::vector<int> integers_of(const Assignment& a) {
    std::vector<int> numbers;
    for (const std::string& item : items_of(a.value)) numbers.push_back(io::parse_integer(a.key, item));
    return numbers;
}

std::vector<Order> single_orders(const Assignment& a) {
    const std::vector<int> powers = integers_of(a);
    if (powers.size() % 2 != 0)
        throw InvalidInput(fmt::format("{} = '{}' is not of the form I,J", a.key, io::excerpt(a.value)));
    std::vector<Order> orders;
    for (std::size_t i = 0; i < powers.size(); i += 2) orders.push_back({powers[i], powers[i + 1]});
    return orders;
}

RgOrders rg_orders(const Assignment& a) {
    const std::vector<int> n = integers_of(a);
    if (n.size() == 1) return rg_orders_up_to(n[0]);
    if (n.size() == 9) return {n[0], n[1], n[2], n[3], n[4], n[5], n[6], n[7], n[8]};
    throw InvalidInput(
        fmt::format("rg-loops has {} orders; give one, or nine for a1, a2, as, at, ab, atau, alam, mphi, v", n.size()));
}

bool is_first_of(const Assignment& a, std::string_view first, std::string_view second) {
    const std::string word = io::lower_case(a.value);
    if (word == first || word == second) return word == first;
    throw InvalidInput(fmt::format("{} = '{}' is not one of: {}, {}", a.key, io::excerpt(a.value), first, second));
}

void set_error(InputErrors& errors, const Assignment& a) {
    using E = InputErrors;
    const std::map<std::string, Real E::*> members{{"MW", &E::MW},     {"MZ", &E::MZ},        {"MH", &E::MH},
                                                   {"Mt", &E::Mt},     {"Mb", &E::Mb},        {"GF", &E::GF},
                                                   {"Mtau", &E::Mtau}, {"alphas", &E::alphas}};
    const std::string name = a.key.substr(a.key.find('.') + 1);
    const Real error = io::parse_number("the error of " + name, io::without_unit(a.value));
    require_non_negative("the error of " + name, error);
    errors.*members.at(name) = error;
}

void set_matching_option(MatchingOptions& options, const Assignment& a) {
    if (a.key == "ew_loops") options.order.ew_loops = io::parse_integer("ew-loops", a.value);
    if (a.key == "qcd_loops") options.order.qcd_loops = io::parse_integer("qcd-loops", a.value);
    if (a.key == "with") options.order.with = single_orders(a);
    if (a.key == "without") options.order.without = single_orders(a);
    if (a.key == "alpha") options.alpha = is_first_of(a, "solve", "series") ? AlphaMethod::Solve : AlphaMethod::Series;
    if (a.key == "variant") {
        options.variants = items_of(a.value);
        evaluation::check_variants(options.variants);
    }
    options.order = resolved(options.order);
}

void set_running_option(RunningOptions& options, const Assignment& a) {
    if (a.key == "rg_loops") {
        options.orders = rg_orders(a);
    } else if (a.key == "generations") {
        options.generations = io::parse_integer(a.key, a.value);
    } else if (a.key == "tolerance") {
        options.tolerance = io::parse_number(a.key, a.value);
    } else {
        return;
    }
    (void)run({.mu = 1}, std::vector<Scale>{}, options);  // checks them
}

void assign(Settings& settings, const Assignment& a) {
    if (a.key == "mu") return set_value(settings, a.key, io::parse_scale(a.key, io::without_unit(a.value)).gev());
    if (io::is_number_key(a.key)) return set_value(settings, a.key, io::parse_number(a.key, io::without_unit(a.value)));
    if (a.key.starts_with("error.")) return set_error(settings.errors, a);
    if (a.key == "to") {
        for (const std::string& item : io::split(a.value, ',')) settings.to.push_back(io::parse_scale(a.key, item));
    }
    if (a.key == "uncertainty") settings.uncertainty = is_first_of(a, "true", "false");
    if (a.key == "monte_carlo") {
        settings.monte_carlo = io::parse_integer("monte-carlo", a.value);
        if (settings.monte_carlo != 0) require_within("monte-carlo", settings.monte_carlo, 2, most_samples);
        settings.uncertainty = settings.uncertainty || settings.monte_carlo > 0;
    }
    if (a.key == "seed") settings.seed = io::parse_integer(a.key, a.value);
    set_matching_option(settings.matching, a);
    set_running_option(settings.running, a);
}

void set_start(Settings& settings, const Layer& layer) {
    std::map<std::string, Real> given;
    for (const auto& entry : layer) {
        if (!entry.first.starts_with("start.")) continue;
        const std::string name = entry.first.substr(entry.first.find('.') + 1);
        io::at_place(entry.second, [&] { given[name] = io::parse_number(name, entry.second.value); });
    }
    if (given.empty()) return;
    if (given.contains("gp")) {
        require_non_negative("gp", given["gp"]);
        const Real g1 = given["gp"] / Parameters{.g1 = 1}.gp();
        if (std::abs(given.try_emplace("g1", g1).first->second - g1) > 1e-15L * g1)
            throw InvalidInput("start: g1 and gp contradict each other; g1 is sqrt(5/3) gp, so give one of them");
    }
    const auto value = [&](const std::string& name) -> Real {
        if (given.contains(name)) return given.at(name);
        if (name != "yb" && name != "ytau") {
            throw InvalidInput(fmt::format(
                "start lacks {}; give --start g1=..,g2=..,gs=..,yt=..,yb=..,ytau=..,lambda=..,mphi=..", name));
        }
        settings.notes.push_back(fmt::format("start lacks {}, which is taken as 0", name));
        return 0;
    };
    const Real mu = settings.matching.mu ? settings.matching.mu->gev() : default_inputs().Mt;
    settings.start = {mu,          value("g1"),   value("g2"),     value("gs"),  value("yt"),
                      value("yb"), value("ytau"), value("lambda"), value("mphi")};
    if (given.contains("v")) settings.start->v = given.at("v");
    if (mu > 5e3L && mu < 1e5L && settings.start->gs > 1.12L) {
        settings.notes.push_back(
            fmt::format("gs = {:.6g} is its value at the weak scale, but mu = {:.6g}; a scale is in GeV, not squared",
                        settings.start->gs, mu));
    }
    if (!settings.matching.mu)
        settings.notes.push_back(fmt::format("mu is not given, so the parameters are taken at Mt = {:.6g} GeV", mu));
}

[[noreturn]] void refuse_with_start(const std::string& key, const std::string& place) {
    throw InvalidInput(fmt::format("start and {}{} exclude each other: start replaces the matching", key,
                                   place.empty() ? "" : " (" + place + ")"));
}

/// With these two inputs, Mt depends on the matching scale. Our output spells that scale out, and it must
/// lead to the same bits as when it was left open.
void forget_default_scale(Settings& settings) {
    if (!settings.inputs.mt_msbar || !settings.inputs.alphas_mu || !settings.matching.mu) return;
    MatchingOptions open = settings.matching;
    open.mu.reset();
    try {
        if (with_top_pole_mass(settings.inputs, open).Mt == settings.matching.mu->gev()) settings.matching = open;
    } catch (const NoResult&) {
        return;  // so the scale is not the default
    }
}

/// The preset comes first, even if a flag names it.
Layer merged(const std::vector<Assignment>& assignments, std::vector<std::string>& notes) {
    std::vector<Assignment> direct;
    std::vector<Assignment> base;
    std::vector<std::string> paths;
    for (const Assignment& a : assignments) {
        const std::string key = io::known_key(a.key);
        if (key == "input") {
            paths.push_back(a.value);
        } else {
            (key == "preset" ? base : direct).push_back(a);
        }
    }
    Layer all = io::layer_of(base);
    for (const std::string& path : paths) {
        const InputFile file = read_input_file(path);
        notes.insert(notes.end(), file.notes.begin(), file.notes.end());
        const Layer layer = io::layer_of(file.assignments);
        if (layer.contains("preset") && all.contains("preset") && layer.at("preset").value != all.at("preset").value) {
            notes.push_back(
                fmt::format("the preset {} is not used, since {} names another", all.at("preset").value, path));
        }
        io::overlay(all, layer);
    }
    io::overlay(all, io::layer_of(direct));
    if (all.contains("input"))
        throw InvalidInput(all.at("input").place + ": an input file cannot name another; give --input for each");
    return all;
}

}  // namespace

void set_value(Settings& settings, const std::string& key, Real value) {
    if (!io::is_number_key(key)) {
        const std::string meant = suggested_key(key);
        throw InvalidInput(fmt::format("'{}' is not an input with a number{}", io::excerpt(key),
                                       io::is_number_key(meant) ? "; did you mean '" + meant + "'?" : ""));
    }
    (key == "Mb" || key == "Mtau" ? require_non_negative : require_positive)(key, value);
    if (key == "mu") {
        settings.matching.mu = Scale(value);
    } else if (key.ends_with("_bw")) {
        const Real width = key == "MW_bw" ? settings.preset.width_W : settings.preset.width_Z;
        set_input(settings.inputs, io::quantity_of(key), pole_mass_from_breit_wigner(value, width));
    } else {
        set_input(settings.inputs, key, value);
        warn_of_scheme(settings, key, value);
    }
}

Settings read_settings(const std::vector<Assignment>& assignments) {
    Settings settings;
    const Layer layer = merged(assignments, settings.notes);
    if (const auto named_preset = layer.find("preset"); named_preset != layer.end()) {
        io::at_place(named_preset->second,
                     [&] { settings.preset = preset(io::lower_case(named_preset->second.value)); });
    }
    settings.inputs = settings.preset.inputs;
    settings.errors = settings.preset.errors;
    settings.matching.order = resolved({});
    for (const auto& entry : layer) {
        io::at_place(entry.second, [&] { assign(settings, entry.second); });
        settings.given[entry.first.substr(0, entry.first.find('.'))] = entry.second.place;
    }
    settings.running.variants = settings.matching.variants;
    forget_default_scale(settings);
    set_start(settings, layer);
    for (const auto& [key, place] : settings.given) {
        if (settings.start && ((io::is_number_key(key) && key != "mu") || key == "preset" || key == "alpha"))
            refuse_with_start(key, place);
    }
    if (settings.given.contains("seed") && settings.monte_carlo == 0)
        settings.notes.emplace_back("seed is not used without monte_carlo");
    return settings;
}

StartingPoint starting_point(const Settings& settings) {
    if (settings.start) {
        for (const char* key : {"ew_loops", "qcd_loops", "with", "without"}) {
            if (settings.given.contains(key)) refuse_with_start(key, settings.given.at(key));
        }
        return {*settings.start, {}};
    }
    Matched matched = match(settings.inputs, settings.matching);
    if (settings.running.generations != 3)
        matched.notes.emplace_back("the matching is that of three generations; generations changes the running only");
    return {matched.parameters, matched.notes};
}

}  // namespace matchrun
