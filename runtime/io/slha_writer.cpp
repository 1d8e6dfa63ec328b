#include <fmt/format.h>

#include "io/card.hpp"
#include "io/records.hpp"
#include "io/text.hpp"
#include "standard_model/match.hpp"

namespace matchrun::io {
namespace {

std::string entry(std::string_view index, Real value, std::string_view comment) {
    return fmt::format("{:>6}   {:23.16E}   # {}\n", index, value, comment);
}

std::string input_blocks(const sm::Problem& problem) {
    const sm::KnownInputs& k = sm::known();
    const sm::Measurements in = with_top_pole_mass(problem.inputs, problem.matching, problem.matching.mu);
    const auto quoted = [&](const sm::Input& pole) {
        const sm::Input& form = *sm::breit_wigner_form(pole);
        if (in.has(form)) return in[form];
        Notes repeated;
        if (problem.matching.method == Method::Best) return sm::match(in, problem.matching, repeated)[form.slot];
        return breit_wigner_from_pole_mass(in[pole], problem.edition->widths[form.row]);
    };
    std::string text = "Block SMINPUTS\n" + entry("2", in[k.GF], "G_F");
    const Real MZ = quoted(k.MZ);
    if (!in.has(k.alphas_mu)) {
        // The method best takes the scale of alpha_s from the form of MZ that it is given.
        StrongCoupling strong = in.strong_coupling();
        if (problem.matching.method == Method::Best && !in.has(k.MZ_bw))
            strong = run_alphas(strong, Scale(MZ), {}, {.variants = problem.matching.variants});
        text += entry("3", strong.alphas, "alpha_s(MZ), MS-bar, 5 flavours");
    }
    text += entry("4", MZ, "MZ, Breit-Wigner");
    if (in.has(k.mb_msbar)) text += entry("5", in[k.mb_msbar], "mb(mb), MS-bar");
    text += entry("6", in[k.Mt], "Mt, pole") + entry("7", in[k.Mtau], "Mtau, pole") + "Block MASS\n";
    if (!in.has(k.mb_msbar)) text += entry("5", in[k.Mb], "Mb, pole");
    text += entry("24", quoted(k.MW), "MW, Breit-Wigner") + entry("25", in[k.MH], "MH, pole");
    if (in.has(k.alphas_mu))
        text += fmt::format("# alpha_s = {:.17g} at the matching scale, 6 flavours\n", in[k.alphas_mu]);
    return text;
}

/// The blocks come in the order of the parameters, and their entries in that of the indices.
std::string running_blocks(const theory::State& state) {
    std::vector<std::string> names;
    std::map<std::string, std::map<std::string, std::string>> blocks;
    theory::for_each_column(
        *state.theory, {}, state.mu, state.values.data(), [&](const theory::Quantity& q, Real value) {
            if (q.slha.empty() || std::isnan(value)) return;
            const std::vector<std::string> words = words_of(q.slha.front());
            const std::string index = fmt::format("{}", fmt::join(words.begin() + 1, words.end(), "  "));
            if (!blocks.contains(words[0])) names.push_back(words[0]);
            blocks[words[0]][index] = entry(index, value, fmt::format("{}: {}", q.name, q.meaning));
        });
    std::string text;
    for (const std::string& name : names) {
        text += fmt::format("Block {} Q= {:.16E}   # MS-bar\n", name, state.mu);
        for (const auto& line : blocks[name]) text += line.second;
    }
    return text;
}

}  // namespace

std::string slha_of(const sm::Problem& problem, const std::vector<theory::State>& states) {
    std::string text = slha_title;
    if (!problem.start) text += input_blocks(problem);
    for (const theory::State& state : states) text += running_blocks(state);
    return text;
}

}  // namespace matchrun::io
