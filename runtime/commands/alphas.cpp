#include "commands/command.hpp"
#include "qcd/series.hpp"

namespace matchrun::commands {
namespace {

std::vector<Threshold> usual_thresholds(const Masses& preset) {
    return {{5, preset.b, Scale(preset.b)}, {6, preset.t, Scale(preset.t)}};
}

std::vector<Threshold> read_thresholds(const Arguments& arguments, const Masses& preset, Scale from) {
    const MassScheme scheme =
        arguments.choice("scheme", {"pole", "msbar"}) == "pole" ? MassScheme::Pole : MassScheme::MSbar;
    if (!arguments.has("thresholds")) {
        if (scheme == MassScheme::MSbar) throw InvalidInput("--scheme msbar needs --thresholds with the masses m(m)");
        return arguments.has("nf") && !arguments.has("nf_to") ? std::vector<Threshold>{} : usual_thresholds(preset);
    }
    std::vector<Threshold> thresholds;
    for (const std::string& item : arguments.items("thresholds")) {
        const std::vector<std::string> parts = io::split(item, '@');
        if (parts.size() > 2) throw InvalidInput(fmt::format("thresholds: '{}' is not of the form M or M@MU", item));
        thresholds.push_back({0, scale_of(arguments, "thresholds", parts.front()).gev(),
                              scale_of(arguments, "thresholds", parts.back()), scheme});
    }
    qcd::assign_flavours(thresholds, from, arguments.integer("nf"));
    return thresholds;
}

Record record_of(const std::vector<Threshold>& thresholds) {
    if (thresholds.empty()) return {};
    std::vector<std::string> items;
    items.reserve(thresholds.size());
    for (const Threshold& t : thresholds) items.push_back(io::exact_text(t.mass) + "@" + io::exact_text(t.scale.gev()));
    const bool pole = thresholds.front().scheme == MassScheme::Pole;
    return {{"thresholds", items,
             fmt::format("GeV, {} @ scale, from flavour {} up", pole ? "pole mass" : "m(m)", thresholds.front().nf)},
            {"scheme", pole ? "pole" : "msbar"}};
}

Record record_of_mass(const Arguments& arguments) {
    Record given{{"nf_to", arguments.integer("nf_to")},
                 {"mass", arguments.number("mass"), "GeV, MS-bar at from"},
                 {"pole_mass", arguments.number("pole_mass"), "GeV, of the heaviest flavour at from"},
                 {"to_pole", arguments.has("to_pole") ? true : Value()}};
    std::erase_if(given, [](const Field& field) { return field.value.is_absent(); });
    return given;
}

void alphas(Call& call, Report& report) {
    const Arguments& arguments = call.arguments;
    const sm::Measurements preset = preset_with_pole_masses(arguments);
    const std::optional<Scale> to = scale_of(arguments, "to");
    if (!to) throw InvalidInput("--to is missing: at which scale is alpha_s wanted?");
    arguments.exclude("mass", "pole_mass");
    const bool has_mass = arguments.has("mass") || arguments.has("pole_mass");
    if (arguments.has("to_pole") && !has_mass) throw InvalidInput("--to-pole needs --mass");
    if (arguments.has("from") && !arguments.has("alphas") && !has_mass)
        throw InvalidInput("--from needs --alphas at that scale");
    const Scale from = scale_of(arguments, "from").value_or(preset.strong_coupling().mu);
    const std::vector<Threshold> thresholds = read_thresholds(arguments, preset.pole_masses(), from);
    const std::optional<int> nf = arguments.integer("nf");
    StrongCoupling start{arguments.number("alphas").value_or(preset[sm::known().alphas]), from,
                         nf ? *nf : qcd::active_flavours(thresholds, from)};
    const QcdOptions options{arguments.integer("loops").value_or(highest_qcd_loops()), arguments.items("variant")};
    if (arguments.has("from") && !arguments.has("alphas")) {
        const std::vector<Threshold> on_the_way =
            thresholds.empty() ? usual_thresholds(preset.pole_masses()) : thresholds;
        start = run_mass_to_flavours({0, preset.strong_coupling()}, from, start.nf, on_the_way, options).coupling;
    }
    const QcdOptions conversion{*options.loops - 1, options.variants};
    RunningMass running{arguments.number("mass").value_or(0), start};
    if (arguments.has("pole_mass"))
        running.mass = running_mass_from_pole(*arguments.number("pole_mass"), start, conversion);
    const std::optional<int> final_nf = arguments.integer("nf_to");
    running = final_nf ? run_mass_to_flavours(running, *to, *final_nf, thresholds, options)
                       : run_mass(running, *to, thresholds, options);
    const StrongCoupling& end = running.coupling;

    report.inputs = Record{{"alphas", start.alphas, fmt::format("MS-bar, {} flavours", start.nf)},
                           {"from", from.gev(), "GeV"},
                           {"to", to->gev(), "GeV"},
                           {"nf", start.nf}} +
                    record_of(thresholds) + Record{{"loops", options.loops}, {"variant", options.variants}} +
                    record_of_mass(arguments);
    Record results{{"alphas", end.alphas}, {"nf", end.nf}};
    report.add_text(fmt::format("alpha_s({:.10g} GeV) = {:.12g} with {} flavours\n", to->gev(), end.alphas, end.nf));
    if (has_mass) {
        results.push_back({"mass", running.mass});
        report.add_text(fmt::format("m({:.10g} GeV) = {:.12g} GeV, MS-bar\n", to->gev(), running.mass));
    }
    if (arguments.has("to_pole")) {
        const Real pole = pole_mass_from_running(running, conversion);
        results.push_back({"pole_mass", pole});
        report.add_text(fmt::format("pole mass = {:.12g} GeV, as the heaviest of those flavours\n", pole));
    }
    report.sections.push_back({"", "", results, io::Data});
    if (std::min(from.gev(), to->gev()) < 1)
        report.notes.add(NoteKind::Series, "perturbative QCD is unreliable below 1 GeV");
}

}  // namespace

Command alphas_command() {
    return {
        "alphas",
        "The strong coupling and a quark mass at another scale, in pure QCD",
        {"--to 1000", "--alphas 0.118 --from 91.1876 --to 10 --nf 5 --loops 3",
         "--alphas 0.118 --from 91.1876 --to 2 --nf 5 --thresholds 4.18@4.18 --scheme msbar",
         "--mass 4.186 --from 4.186 --nf 5 --to MH", "--pole-mass 172.6 --from Mt --to Mt"},
        {{"alphas", "X", "alpha_s at --from; default: the preset's"},
         {"from", "GEV", "The starting scale; default: the Z's mass, as the preset quotes it"},
         {"to", "GEV", "The final scale"},
         {"loops", "N", "Order of the running; decoupling has one less; default: the highest"},
         {"nf", "N", "Flavours at the start; they stay fixed unless --thresholds or --nf-to is given"},
         {"thresholds", "M@MU,...", "Quark masses and where they decouple; default without --nf: Mb and Mt",
          Option::Arity::Repeated},
         {"scheme", "pole|msbar", "Whether these are pole masses (default) or m(m)"},
         {"nf_to", "N", "Flavours at the end, wherever that lies"},
         {"mass", "X", "An MS-bar quark mass at --from, in GeV, to run along"},
         {"pole_mass", "X", "Instead, the pole mass of the heaviest flavour there; it is converted at one loop less"},
         {"to_pole", "", "Also convert the mass at --to into a pole mass, likewise", Option::Arity::Switch},
         own("preset"),
         own("variant"),
         replay_option()},
        alphas};
}

}  // namespace matchrun::commands
