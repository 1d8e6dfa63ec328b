#include "interfaces/cli/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <matchrun/errors.hpp>

#include "interfaces/cli/parameter_output.hpp"

namespace matchrun::cli {
namespace {

using enum Flag::Kind;

Flag alpha_flag() {
    return {"alpha", "solve|series", "alpha(mu) from the implicit equation (default) or its expansion"};
}

Real read_boson_mass(const Arguments& arguments, const std::string& name, Real preset_mass, Real width) {
    arguments.exclude(name, name + "-bw");
    const std::optional<Real> breit_wigner = arguments.number(name + "-bw");
    if (!breit_wigner) return arguments.number(name).value_or(preset_mass);
    if (*breit_wigner <= 0)
        throw InvalidInput(fmt::format("{}-bw = {:.10g} must be positive", name, *breit_wigner));
    return pole_mass_from_breit_wigner(*breit_wigner, width);
}

std::vector<Order> read_single_orders(const Arguments& arguments, const std::string& flag, Echo& echo) {
    std::vector<Order> orders;
    std::vector<std::vector<int>> pairs;
    for (const std::string& pair : arguments.all(flag)) {
        const std::vector<std::string> powers = split(pair, ',');
        if (powers.size() % 2 != 0)
            throw InvalidInput(fmt::format("{} = '{}' is not of the form I,J", flag, pair));
        for (std::size_t i = 0; i < powers.size(); i += 2) {
            orders.push_back({parse_integer(flag, powers[i]), parse_integer(flag, powers[i + 1])});
            pairs.push_back({orders.back().i, orders.back().j});
        }
    }
    if (!pairs.empty()) echo.add(flag, pairs);
    return orders;
}

RgOrders read_rg_orders(const Arguments& arguments) {
    std::vector<int> n;
    for (const std::string& item : arguments.items("rg-loops")) n.push_back(parse_integer("rg-loops", item));
    if (n.empty()) return highest_rg_orders();
    if (n.size() == 1) return rg_orders_up_to(n[0]);
    if (n.size() == 9) return {n[0], n[1], n[2], n[3], n[4], n[5], n[6], n[7], n[8]};
    throw InvalidInput(fmt::format(
        "rg-loops has {} orders; give one, or nine for a1, a2, as, at, ab, atau, alam, mphi, v", n.size()));
}

std::map<std::string, Real> read_assignments(const Arguments& arguments) {
    const std::vector<std::string> keys{"g1", "gp", "g2", "gs", "yt", "yb", "ytau", "lambda", "mphi", "v"};
    std::map<std::string, Real> given;
    for (const std::string& item : arguments.items("start")) {
        const std::vector<std::string> sides = split(item, '=');
        if (sides.size() != 2 || std::ranges::count(keys, sides[0]) == 0) {
            throw InvalidInput(fmt::format("start: '{}' is not NAME=VALUE with one of the names {}", item,
                                           fmt::join(keys, ", ")));
        }
        if (!given.emplace(sides[0], parse_number(sides[0], sides[1])).second) {
            throw InvalidInput(fmt::format("start: {} is given twice", sides[0]));
        }
    }
    if (given.contains("gp")) {
        if (given["gp"] < 0)
            throw InvalidInput(fmt::format("gp = {:.10g} must not be negative", given["gp"]));
        const Real g1 = given["gp"] / Parameters{.g1 = 1}.gp();
        if (std::abs(given.try_emplace("g1", g1).first->second - g1) > 1e-15L * g1) {
            throw InvalidInput(
                "start: g1 and gp contradict each other; g1 is sqrt(5/3) gp, so give one of them");
        }
    }
    return given;
}

}  // namespace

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

Flag variant_flag() {
    return {"variant", "NAME,...", "Alternative formulas, such as paper or zoller", Repeated};
}

Variants read_variants(const Arguments& arguments, Echo& echo) {
    Variants variants = arguments.items("variant");
    echo.add("variant", variants);
    return variants;
}

Flags input_flags() {
    return {preset_flag(),
            {"MW", "GEV", "Pole mass of the W"},
            {"MZ", "GEV", "Pole mass of the Z"},
            {"MW-bw", "GEV", "Breit-Wigner mass of the W, as the PDG quotes it"},
            {"MZ-bw", "GEV", "Breit-Wigner mass of the Z"},
            {"MH", "GEV", "Pole mass of the Higgs boson"},
            {"Mt", "GEV", "Pole mass of the top quark"},
            {"Mb", "GEV", "Pole mass of the bottom quark"},
            {"mb-msbar", "GEV", "mb(mb), instead of --Mb"},
            {"Mtau", "GEV", "Pole mass of the tau; 0 removes it"},
            {"GF", "GEV^-2", "Fermi constant"},
            {"alphas", "X", "alpha_s(MZ), with five flavours"},
            {"alphas-mu", "X", "alpha_s at the matching scale, with six flavours"}};
}

Inputs read_inputs(const Arguments& arguments, Echo& echo) {
    const Preset base = preset(read_preset(arguments).name);
    Inputs in = base.inputs;
    in.MW = read_boson_mass(arguments, "MW", in.MW, base.width_W);
    in.MZ = read_boson_mass(arguments, "MZ", in.MZ, base.width_Z);
    in.MH = arguments.number("MH").value_or(in.MH);
    in.Mt = arguments.number("Mt").value_or(in.Mt);
    arguments.exclude("Mb", "mb-msbar");
    if (arguments.has("Mb")) set_input(in, "Mb", *arguments.number("Mb"));
    if (arguments.has("mb-msbar")) set_input(in, "mb_msbar", *arguments.number("mb-msbar"));
    in.Mtau = arguments.number("Mtau").value_or(in.Mtau);
    in.GF = arguments.number("GF").value_or(in.GF);
    arguments.exclude("alphas", "alphas-mu");
    in.alphas = arguments.number("alphas").value_or(in.alphas);
    in.alphas_mu = arguments.number("alphas-mu");

    echo.add("preset", base.name);
    for (const NamedInput& input : named(in)) echo.add(input.name, input.value, input.scheme);
    return in;
}

Flags order_flags() {
    return {
        {"ew-loops", "N", "Electroweak order; 2 includes alpha*alpha_s; default: the highest"},
        {"qcd-loops", "N", "Order in alpha_s alone; default: the highest"},
        {"without", "I,J", "Leave out the order alpha^I alpha_s^J; may be repeated", Repeated},
        {"with", "I,J", "Add the order alpha^I alpha_s^J where it is built in; may be repeated", Repeated}};
}

MatchingOrder read_order(const Arguments& arguments, Echo& echo) {
    MatchingOrder order = resolved({arguments.integer("ew-loops"), arguments.integer("qcd-loops")});
    echo.add("ew_loops", order.ew_loops);
    echo.add("qcd_loops", order.qcd_loops);
    order.without = read_single_orders(arguments, "without", echo);
    order.with = read_single_orders(arguments, "with", echo);
    return resolved(order);
}

Flags matching_flags() {
    return input_flags() + Flags{{"mu", "GEV", "Matching scale; default: Mt"}} + order_flags() +
           Flags{alpha_flag(), variant_flag()};
}

MatchingOptions read_matching(const Arguments& arguments, const Inputs& inputs, Echo& echo) {
    MatchingOptions options{.mu = arguments.scale("mu")};
    echo.add("mu", options.mu ? options.mu->gev() : inputs.Mt, "GeV, matching scale");
    options.order = read_order(arguments, echo);
    const std::string method = arguments.choice("alpha", {"solve", "series"});
    options.alpha = method == "solve" ? AlphaMethod::Solve : AlphaMethod::Series;
    echo.add("alpha", method);
    options.variants = read_variants(arguments, echo);
    return options;
}

Flags running_flags() {
    return {{"rg-loops", "N[,N...]",
             "A cap on all orders, or one each for a1, a2, as, at, ab, atau, alam, mphi, v; 0 freezes, -1 "
             "removes"},
            {"generations", "N", "Generations in the beta functions; default: 3"},
            {"tolerance", "X", "Relative accuracy of the running; default: 1e-15"}};
}

RunningOptions read_running(const Arguments& arguments, const Variants& variants, Echo& echo) {
    RunningOptions options{.orders = read_rg_orders(arguments), .variants = variants};
    options.generations = arguments.integer("generations").value_or(options.generations);
    options.tolerance = arguments.number("tolerance").value_or(options.tolerance);
    const RgOrders& o = options.orders;
    echo.add("rg_loops", std::vector{o.a1, o.a2, o.as, o.at, o.ab, o.atau, o.alam, o.mphi, o.v});
    echo.add("generations", options.generations);
    echo.add("tolerance", options.tolerance);
    return options;
}

Flag start_flag() {
    return {"start", "g1=X,g2=X,...",
            "MS-bar g1 (or gp), g2, gs, yt, yb, ytau, lambda, mphi and, if wanted, v, at --mu", Repeated};
}

Parameters read_start(const Arguments& arguments, Echo& echo) {
    const std::map<std::string, Real> given = read_assignments(arguments);
    const auto value = [&](const std::string& key) -> Real {
        if (given.contains(key)) return given.at(key);
        if (key != "yb" && key != "ytau") {
            throw InvalidInput(fmt::format(
                "start lacks {}; give --start g1=..,g2=..,gs=..,yt=..,yb=..,ytau=..,lambda=..,mphi=..", key));
        }
        echo.notes.push_back(fmt::format("start lacks {}, which is taken as 0", key));
        return 0;
    };
    const std::optional<Scale> mu = arguments.scale("mu");
    Parameters start{mu ? mu->gev() : default_inputs().Mt,
                     value("g1"),
                     value("g2"),
                     value("gs"),
                     value("yt"),
                     value("yb"),
                     value("ytau"),
                     value("lambda"),
                     value("mphi")};
    if (given.contains("v")) start.v = given.at("v");
    if (!mu)
        echo.notes.push_back(
            fmt::format("--mu is not given, so the parameters are taken at Mt = {:.6g} GeV", start.mu));

    Json::Object members = to_json(start);
    std::erase_if(members, [&](const auto& member) {
        return member.first == "mu" || member.first == "gp" || (member.first == "v" && !start.v);
    });
    echo.add("mu", start.mu, "GeV, scale of the MS-bar parameters in start");
    echo.add("start", members);
    return start;
}

Boundary read_boundary(const Arguments& arguments, Echo& echo) {
    if (arguments.has("start")) {
        for (const Flag& flag : input_flags() + order_flags() + Flags{alpha_flag()})
            arguments.exclude("start", flag.name);
        return {read_start(arguments, echo), read_variants(arguments, echo)};
    }
    const Inputs inputs = read_inputs(arguments, echo);
    const MatchingOptions options = read_matching(arguments, inputs, echo);
    const Matched matched = match(inputs, options);
    echo.notes.insert(echo.notes.end(), matched.notes.begin(), matched.notes.end());
    if (arguments.integer("generations").value_or(3) != 3) {
        echo.notes.emplace_back(
            "the matching is that of three generations; --generations changes the running only");
    }
    return {matched.parameters, options.variants};
}

}  // namespace matchrun::cli
