// The SUSY Les Houches Accord, as far as it holds the Standard Model.
#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <sstream>

#include "io/keys.hpp"
#include "io/layer.hpp"
#include "io/readers.hpp"
#include "io/text.hpp"

namespace matchrun {
namespace {

using Entries = std::map<int, std::string>;

/// Entry 9 is no part of the accord, but several generators have it.
const Entries& sminputs_keys() {
    static const Entries keys{{2, "GF"}, {3, "alphas"}, {4, "MZ_bw"}, {5, "mb_msbar"},
                              {6, "Mt"}, {7, "Mtau"},   {9, "MW_bw"}};
    return keys;
}

const Entries& mass_keys() {
    static const Entries keys{{5, "Mb"}, {6, "Mt"}, {15, "Mtau"}, {23, "MZ_bw"}, {24, "MW_bw"}, {25, "MH"}};
    return keys;
}

bool is_light_fermion_entry(int index) {
    return index == 8 || (index >= 11 && index <= 14) || (index >= 21 && index <= 24);
}

class SlhaReader {
public:
    explicit SlhaReader(const std::string& name) : name_(name) {}

    InputFile read(const std::string& text) && {
        std::istringstream lines(text);
        std::size_t number = 0;
        for (std::string line; std::getline(lines, line);) {
            const std::vector<std::string> words = io::words_of(line.substr(0, line.find('#')));
            place_ = io::place_of(name_, ++number);
            if (!words.empty()) io::at_place({"", "", place_}, [&] { read_line(words); });
        }
        merge_masses();
        if (std::ranges::any_of(file_.assignments, [](const Assignment& a) { return a.key.ends_with("_bw"); })) {
            file_.notes.push_back(name_ +
                                  ": the W and Z masses of an SLHA file are read as Breit-Wigner masses, and "
                                  "converted with the preset's widths");
        }
        if (!unused_.empty()) file_.notes.push_back(fmt::format("{}: not used: {}", name_, fmt::join(unused_, ", ")));
        return std::move(file_);
    }

private:
    void read_line(const std::vector<std::string>& words) {
        const std::string first = io::lower_case(words.front());
        if (first == "block") return open_block(words);
        if (first == "decay" || first == "xsection") {
            block_ = first;
            unused_.insert(first + " tables");
        } else if (block_ == "sminputs" || block_ == "mass") {
            read_entry(words);
        } else if (block_.empty() && words.size() == 2 && io::try_number(first) && io::try_number(words[1])) {
            throw InvalidInput("an entry before the first Block");
        } else if (block_.empty()) {
            unused_.insert("the text before the first Block");
        } else if (first.size() > 2 && first.size() < 8 && io::edit_distance(first, "block") == 1) {
            throw InvalidInput(fmt::format("'{}' is unknown; did you mean 'Block'?", io::excerpt(words.front())));
        }
    }

    void open_block(const std::vector<std::string>& words) {
        if (words.size() < 2) throw InvalidInput("the Block has no name");
        block_ = io::lower_case(io::excerpt(words[1]));
        if (block_ == "sminputs" || block_ == "mass") return;
        if (io::edit_distance(block_, "sminputs") == 1 || block_ == "masses" || block_ == "mas") {
            throw InvalidInput(fmt::format("unknown block '{}'; did you mean {}?", io::excerpt(words[1]),
                                           block_.starts_with("mas") ? "MASS" : "SMINPUTS"));
        }
        unused_.insert("block " + io::excerpt(words[1]));
    }

    void read_entry(const std::vector<std::string>& words) {
        if (words.size() != 2) {
            throw InvalidInput(fmt::format("'{}' is not an index and a value; a comment starts with #",
                                           io::excerpt(fmt::format("{}", fmt::join(words, " ")))));
        }
        const int index = io::parse_integer("the index", words[0]);
        const bool is_mass = block_ == "mass";
        const Entries& keys = is_mass ? mass_keys() : sminputs_keys();
        if (keys.contains(index)) {
            (is_mass ? masses_ : file_.assignments)
                .push_back({keys.at(index), io::with_decimal_point(words[1]), place_});
        } else if (is_mass) {
            unused_.insert("the masses of other particles");
        } else if (index == 1) {
            unused_.insert("alpha (SMINPUTS 1), for which MW stands");
        } else if (is_light_fermion_entry(index)) {
            unused_.insert("the light fermions' masses");
        } else {
            throw InvalidInput(fmt::format("SMINPUTS has no entry {}", index));
        }
    }

    void merge_masses() {
        const io::Layer inputs = io::layer_of(file_.assignments);
        for (const auto& [key, mass] : io::layer_of(masses_)) {
            const std::string quantity = io::quantity_of(key);
            const auto rival =
                std::ranges::find(inputs, quantity, [](const auto& e) { return io::quantity_of(e.first); });
            if (rival == inputs.end()) {
                file_.assignments.push_back(mass);
            } else if (rival->first != key || io::try_number(rival->second.value) != io::try_number(mass.value)) {
                file_.notes.push_back(fmt::format("{}: {} = {} in MASS is not used, since SMINPUTS gives {}",
                                                  mass.place, key, io::excerpt(mass.value), rival->first));
            }
        }
    }

    const std::string& name_;
    std::string place_;
    std::string block_;
    InputFile file_;
    std::vector<Assignment> masses_;
    std::set<std::string> unused_;
};

std::string entry(std::string_view index, Real value, std::string_view comment) {
    return fmt::format("{:>6}   {:23.16E}   # {}\n", index, value, comment);
}

std::string input_blocks(const Settings& settings) {
    const Inputs in = with_top_pole_mass(settings.inputs, settings.matching);
    std::string text = "Block SMINPUTS\n" + entry("2", in.GF, "G_F");
    if (!in.alphas_mu) text += entry("3", in.alphas, "alpha_s(MZ), MS-bar, 5 flavours");
    text += entry("4", breit_wigner_from_pole_mass(in.MZ, settings.preset.width_Z), "MZ, Breit-Wigner");
    if (in.mb_msbar) text += entry("5", *in.mb_msbar, "mb(mb), MS-bar");
    text += entry("6", in.Mt, "Mt, pole") + entry("7", in.Mtau, "Mtau, pole") + "Block MASS\n";
    if (!in.mb_msbar) text += entry("5", in.Mb, "Mb, pole");
    text += entry("24", breit_wigner_from_pole_mass(in.MW, settings.preset.width_W), "MW, Breit-Wigner");
    text += entry("25", in.MH, "MH, pole");
    if (in.alphas_mu) text += fmt::format("# alpha_s = {:.17g} at the matching scale, 6 flavours\n", *in.alphas_mu);
    return text;
}

std::string running_blocks(const Parameters& p) {
    const auto block = [&](std::string_view name) {
        return fmt::format("Block {} Q= {:.16E}   # MS-bar\n", name, p.mu);
    };
    return block("GAUGE") + entry("1", p.gp(), "g'") + entry("2", p.g2, "g") + entry("3", p.gs, "g3") +  //
           block("YU") + entry("3  3", p.yt, "yt") +                                                     //
           block("YD") + entry("3  3", p.yb, "yb") +                                                     //
           block("YE") + entry("3  3", p.ytau, "ytau") +                                                 //
           block("SMHIGGS") + entry("1", p.mphi, "mphi, with V = -mphi^2/2 |phi|^2 + lambda |phi|^4") +
           entry("2", p.lambda, "lambda") + (p.v ? entry("3", *p.v, "v, tree-level minimum") : "");
}

}  // namespace

InputFile io::read_slha(const std::string& text, const std::string& name) { return SlhaReader(name).read(text); }

std::string as_slha(const Settings& settings, const std::vector<Parameters>& parameters) {
    std::string text = "# Standard Model parameters in the MS-bar scheme, from matchrun\n";
    if (!settings.start) text += input_blocks(settings);
    for (const Parameters& p : parameters) text += running_blocks(p);
    return text;
}

}  // namespace matchrun
