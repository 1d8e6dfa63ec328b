#include <fmt/format.h>
#include <fmt/ranges.h>

#include <ranges>

#include "io/card.hpp"
#include "io/records.hpp"
#include "io/selection.hpp"
#include "io/slha_mixing.hpp"
#include "io/text.hpp"
#include "standard_model/match.hpp"
#include "standard_model/predictions.hpp"

namespace matchrun::io {
namespace {

std::string entry(std::string_view index, Real value, std::string_view comment) {
    return fmt::format("{:>6}   {:23.16E}   # {}\n", index, value, comment);
}

std::string light_masses(const sm::Problem& problem) {
    std::map<int, std::string> lines;
    for (const sm::Input* input : problem.inputs.forms(problem.matching)) {
        if (input->needs == sm::Input::Needs::Nothing || input->unit != "GeV") continue;
        const std::string index = words_of(input->slha.front()).back();
        lines[std::stoi(index)] =
            entry(index, problem.inputs[*input], fmt::format("{}: {}", input->name, input->scheme));
    }
    return fmt::format("{}", fmt::join(std::views::values(lines), ""));
}

/// VCKMIN, and in comments what the accord has no exact place for.
std::string further_inputs(const sm::Problem& problem) {
    const sm::Measurements& in = problem.inputs;
    Mixing angles;
    std::ranges::transform(angle_names, angles.begin(),
                           [&](const char* name) { return in[*sm::variable_named(name)]; });
    std::string text;
    if (const auto wolfenstein = wolfenstein_of(angles); wolfenstein && problem.matching.flavour == Flavours::All) {
        text += "Block VCKMIN\n";
        for (std::size_t i = 0; const char* name : {"lambda", "A", "rho-bar", "eta-bar"}) {
            text += entry(std::to_string(i + 1), (*wolfenstein)[i], name);
            ++i;
        }
    }
    for (const sm::Input* input : in.forms(problem.matching)) {
        // The form of MZ sets the scale of alpha_s.
        if ((input->needs != sm::Input::Needs::Nothing && input->slha.empty()) || input == &sm::known().MZ)
            text += fmt::format("# {} = {}\n", input->name, exact_text(in[*input]));
    }
    return text +
           fmt::format("# ew_input = {}\n", std::ranges::find(ew_inputs(), in.ew_input, &EwInput::second)->first);
}

std::string input_blocks(const sm::Problem& problem) {
    const sm::KnownInputs& k = sm::known();
    const sm::Measurements in = with_top_pole_mass(problem.inputs, problem.matching, problem.matching.mu);
    const bool is_best = problem.matching.method == Method::Best;
    Notes repeated;
    std::optional<theory::Scope> fitted;
    if (is_best)
        sm::add_predictions(fitted.emplace(sm::match(in, problem.matching, repeated)), in, problem.matching, repeated);
    const auto quoted = [&](const sm::Input& pole) {
        const sm::Input& form = *sm::breit_wigner_form(pole);
        if (in.has(form) && in.uses(form, problem.matching)) return in[form];
        return is_best ? (*fitted)[form.slot]
                       : breit_wigner_from_pole_mass(in[pole], problem.edition->widths[form.row]);
    };
    std::string text = "Block SMINPUTS\n";
    if (is_best) text += entry("1", (*fitted)[k.inv_alpha_hat.slot], "1/alpha(MZ), MS-bar");
    text += entry("2", in[k.GF], "G_F");
    if (!in.has(k.alphas_mu)) text += entry("3", in[k.alphas], "alpha_s(MZ), MS-bar, 5 flavours");
    text += entry("4", quoted(k.MZ), "MZ, Breit-Wigner");
    if (in.has(k.mb_msbar)) text += entry("5", in[k.mb_msbar], "mb(mb), MS-bar");
    text += entry("6", in[k.Mt], "Mt, pole") + entry("7", in[k.Mtau], "Mtau, pole") + light_masses(problem) +
            "Block MASS\n";
    if (!in.has(k.mb_msbar)) text += entry("5", in[k.Mb], "Mb, pole");
    text += entry("24", quoted(k.MW), "MW, Breit-Wigner") + entry("25", in[k.MH], "MH, pole");
    if (in.has(k.alphas_mu))
        text += fmt::format("# alpha_s = {:.17g} at the matching scale, 6 flavours\n", in[k.alphas_mu]);
    return is_best ? text + further_inputs(problem) : text;
}

/// The blocks come in the order of the parameters, and their entries in that of the indices.
std::string running_blocks(const theory::State& state) {
    std::vector<std::string> names;
    std::map<std::string, std::map<std::string, std::string>> blocks;
    theory::for_each_column(*state.theory, {.with_matrices = state.has_matrices()}, state.mu, state.values.data(),
                            [&](const theory::Quantity& q, Real value) {
                                if (q.slha.empty() || std::isnan(value)) return;
                                const std::vector<std::string> words = words_of(q.slha.front());
                                const std::string index =
                                    fmt::format("{}", fmt::join(words.begin() + 1, words.end(), "  "));
                                if (!blocks.contains(words[0])) names.push_back(words[0]);
                                blocks[words[0]][index] = entry(index, value, fmt::format("{}: {}", q.name, q.meaning));
                            });
    if (state.has_matrices()) {
        const theory::Spectrum spectrum = theory::spectrum_of(state);
        const theory::Matrix<Real> ckm = theory::mixing_of(spectrum);
        if (!std::isnan(spectrum[theory::first_angle])) names.insert(names.end(), {"VCKM", "IMVCKM"});
        for (std::size_t i = 0; i < 9; ++i) {
            const std::string index = fmt::format("{}  {}", i / 3 + 1, i % 3 + 1),
                              name = fmt::format("V{}{}", "uct"[i / 3], "dsb"[i % 3]);
            for (const char* block : {"YU", "YD", "YE"})
                blocks[block].try_emplace(index, entry(index, 0, "in the basis of the masses"));
            blocks["VCKM"][index] = entry(index, ckm[i / 3][i % 3].real(), "Re " + name);
            blocks["IMVCKM"][index] = entry(index, ckm[i / 3][i % 3].imag(), "Im " + name);
        }
    }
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
