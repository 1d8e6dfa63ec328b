#include "commands/command.hpp"
#include "qcd/series.hpp"

namespace matchrun::commands {
namespace {

std::vector<Threshold> read_thresholds(const Arguments& arguments, const Masses& preset, Scale from) {
    const MassScheme scheme =
        arguments.choice("scheme", {"pole", "msbar"}) == "pole" ? MassScheme::Pole : MassScheme::MSbar;
    if (!arguments.has("thresholds")) {
        if (scheme == MassScheme::MSbar) throw InvalidInput("--scheme msbar needs --thresholds with the masses m(m)");
        if (arguments.has("nf")) return {};
        return {{5, preset.b, Scale(preset.b)}, {6, preset.t, Scale(preset.t)}};
    }
    std::vector<Threshold> thresholds;
    for (const std::string& item : arguments.items("thresholds")) {
        const std::vector<std::string> parts = io::split(item, '@');
        if (parts.size() > 2) throw InvalidInput(fmt::format("thresholds: '{}' is not of the form M or M@MU", item));
        thresholds.push_back({0, io::parse_scale("thresholds", parts.front()).gev(),
                              io::parse_scale("thresholds", parts.back()), scheme});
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

void alphas(Call& call, Report& report) {
    const Arguments& arguments = call.arguments;
    const sm::Measurements preset = preset_with_pole_masses(arguments);
    const std::optional<Scale> to = arguments.scale("to");
    if (!to) throw InvalidInput("--to is missing: at which scale is alpha_s wanted?");
    if (arguments.has("from") && !arguments.has("alphas")) throw InvalidInput("--from needs --alphas at that scale");
    const Scale from = arguments.scale("from").value_or(preset.strong_coupling().mu);
    const std::vector<Threshold> thresholds = read_thresholds(arguments, preset.pole_masses(), from);
    const std::optional<int> nf = arguments.integer("nf");
    const StrongCoupling start{arguments.number("alphas").value_or(preset[sm::known().alphas]), from,
                               nf ? *nf : qcd::active_flavours(thresholds, from)};
    const QcdOptions options{arguments.integer("loops").value_or(highest_qcd_loops()), arguments.items("variant")};
    const StrongCoupling end = run_alphas(start, *to, thresholds, options);

    report.inputs = Record{{"alphas", start.alphas, fmt::format("MS-bar, {} flavours", start.nf)},
                           {"from", from.gev(), "GeV"},
                           {"to", to->gev(), "GeV"},
                           {"nf", start.nf}} +
                    record_of(thresholds) + Record{{"loops", options.loops}, {"variant", options.variants}};
    report.sections = {{"", "", Record{{"alphas", end.alphas}, {"nf", end.nf}}, io::Data}};
    report.add_text(fmt::format("alpha_s({:.10g} GeV) = {:.12g} with {} flavours\n", to->gev(), end.alphas, end.nf));
    if (std::min(from.gev(), to->gev()) < 1)
        report.notes.add(NoteKind::Series, "perturbative QCD is unreliable below 1 GeV");
}

}  // namespace

Command alphas_command() {
    return {"alphas",
            "The strong coupling at another scale, in pure QCD",
            {"--to 1000", "--alphas 0.118 --from 91.1876 --to 10 --nf 5 --loops 3",
             "--alphas 0.118 --from 91.1876 --to 2 --nf 5 --thresholds 4.18@4.18 --scheme msbar"},
            {{"alphas", "X", "alpha_s at --from; default: the preset's"},
             {"from", "GEV", "The starting scale; default: the Z's mass, as the preset quotes it"},
             {"to", "GEV", "The final scale"},
             {"loops", "N", "Order of the running; decoupling has one less; default: the highest"},
             {"nf", "N", "Flavours at the start; they stay fixed unless --thresholds is given"},
             {"thresholds", "M@MU,...", "Quark masses and where they decouple; default without --nf: Mb and Mt",
              Option::Arity::Repeated},
             {"scheme", "pole|msbar", "Whether these are pole masses (default) or m(m)"},
             own("preset"),
             own("variant"),
             replay_option()},
            alphas};
}

}  // namespace matchrun::commands
