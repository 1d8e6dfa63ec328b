#include <fmt/core.h>

#include <algorithm>
#include <matchrun/errors.hpp>
#include <matchrun/qcd.hpp>

#include "interfaces/cli/command.hpp"
#include "interfaces/cli/settings.hpp"

namespace matchrun::cli {
namespace {

/// The flavour of the charm, bottom or top quark, if the mass is that of one.
std::optional<int> known_flavour(Real mass) {
    if (mass > 1 && mass < 2) return 4;
    if (mass > 3.5L && mass < 5.5L) return 5;
    if (mass > 150 && mass < 190) return 6;
    return std::nullopt;
}

/// Numbers the thresholds by rising mass: from a known quark if there is one, else from the start.
void assign_flavours(std::vector<Threshold>& thresholds, Scale from, std::optional<int> nf) {
    std::ranges::sort(thresholds, {}, &Threshold::mass);
    const auto count = static_cast<int>(thresholds.size());
    std::optional<int> first;
    for (int i = 0; i < count && !first; ++i) {
        if (const std::optional<int> flavour = known_flavour(thresholds[i].mass)) first = *flavour - i;
    }
    if (nf && (!first || *nf < *first - 1 || *nf >= *first + count)) {
        first = *nf + 1 - static_cast<int>(std::ranges::count_if(thresholds, [&](const Threshold& t) {
            return t.mass < from.gev();
        }));
    }
    if (!first) throw InvalidInput("none of these thresholds is that of a known quark; give --nf at the start");
    for (int i = 0; i < count; ++i) thresholds[i].nf = *first + i;
}

std::vector<Threshold> read_thresholds(const Arguments& arguments, const Inputs& preset, Scale from) {
    const MassScheme scheme =
        arguments.choice("scheme", {"pole", "msbar"}) == "pole" ? MassScheme::Pole : MassScheme::MSbar;
    if (!arguments.has("thresholds")) {
        if (scheme == MassScheme::MSbar) throw InvalidInput("--scheme msbar needs --thresholds with the masses m(m)");
        if (arguments.has("nf")) return {};
        return {{5, preset.Mb, Scale(preset.Mb)}, {6, preset.Mt, Scale(preset.Mt)}};
    }
    std::vector<Threshold> thresholds;
    for (const std::string& item : arguments.items("thresholds")) {
        const std::vector<std::string> parts = split(item, '@');
        if (parts.size() > 2) throw InvalidInput(fmt::format("thresholds: '{}' is not of the form M or M@MU", item));
        thresholds.push_back(
            {0, parse_scale("thresholds", parts.front()).gev(), parse_scale("thresholds", parts.back()), scheme});
    }
    assign_flavours(thresholds, from, arguments.integer("nf"));
    return thresholds;
}

int active_flavours(const std::vector<Threshold>& thresholds, Scale mu) {
    const auto passed =
        std::ranges::count_if(thresholds, [&](const Threshold& t) { return t.scale.gev() <= mu.gev(); });
    return thresholds.front().nf - 1 + static_cast<int>(passed);
}

void echo_thresholds(const std::vector<Threshold>& thresholds, Echo& echo) {
    if (thresholds.empty()) return;
    std::vector<std::string> items;
    items.reserve(thresholds.size());
    for (const Threshold& t : thresholds) items.push_back(exact_text(t.mass) + "@" + exact_text(t.scale.gev()));
    const bool pole = thresholds.front().scheme == MassScheme::Pole;
    echo.add("thresholds", items,
             fmt::format("GeV, {} @ scale, from flavour {} up", pole ? "pole mass" : "m(m)", thresholds.front().nf));
    echo.add("scheme", pole ? "pole" : "msbar");
}

void execute(const Arguments& arguments, const Console& console) {
    const Inputs preset = read_preset(arguments).inputs;
    const std::optional<Scale> to = arguments.scale("to");
    if (!to) throw InvalidInput("--to is missing: at which scale is alpha_s wanted?");
    if (arguments.has("from") && !arguments.has("alphas")) throw InvalidInput("--from needs --alphas at that scale");
    const Scale from = arguments.scale("from").value_or(Scale(preset.MZ));
    const std::vector<Threshold> thresholds = read_thresholds(arguments, preset, from);
    const std::optional<int> nf = arguments.integer("nf");
    const StrongCoupling start{arguments.number("alphas").value_or(preset.alphas), from,
                               nf ? *nf : active_flavours(thresholds, from)};

    Report report;
    report.inputs.add("alphas", start.alphas, fmt::format("MS-bar, {} flavours", start.nf));
    report.inputs.add("from", from.gev(), "GeV");
    report.inputs.add("to", to->gev(), "GeV");
    report.inputs.add("nf", start.nf);
    echo_thresholds(thresholds, report.inputs);
    const int loops = arguments.integer("loops").value_or(highest_qcd_loops());
    report.inputs.add("loops", loops);
    const StrongCoupling end = run_alphas(start, *to, thresholds, {loops, read_variants(arguments, report.inputs)});

    report.json = {{"alphas", end.alphas}, {"nf", end.nf}};
    report.table = fmt::format("alpha_s({:.10g} GeV) = {:.12g} with {} flavours\n", to->gev(), end.alphas, end.nf);
    report.rows = {report.json};
    if (std::min(from.gev(), to->gev()) < 1) report.notes.emplace_back("perturbative QCD is unreliable below 1 GeV");
    console.print(report);
}

}  // namespace

Command alphas_command() {
    return {"alphas",
            "The strong coupling at another scale, in pure QCD",
            {"--to 1000", "--alphas 0.118 --from 91.1876 --to 10 --nf 5 --loops 3",
             "--alphas 0.118 --from 91.1876 --to 2 --nf 5 --thresholds 4.18@4.18 --scheme msbar"},
            {{"alphas", "X", "alpha_s at --from; default: the preset's"},
             {"from", "GEV", "The starting scale; default: MZ"},
             {"to", "GEV", "The final scale"},
             {"loops", "N", "Order of the running; decoupling has one less; default: the highest"},
             {"nf", "N", "Flavours at the start; they stay fixed unless --thresholds is given"},
             {"thresholds", "M@MU,...", "Quark masses and where they decouple; default without --nf: Mb and Mt",
              Flag::Kind::Repeated},
             {"scheme", "pole|msbar", "Whether these are pole masses (default) or m(m)"},
             preset_flag(),
             variant_flag()},
            execute};
}

}  // namespace matchrun::cli
