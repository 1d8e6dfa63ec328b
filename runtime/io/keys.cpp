#include "io/keys.hpp"

#include <algorithm>
#include <array>

#include "io/text.hpp"

namespace matchrun {
namespace {

constexpr std::array<std::string_view, 14> number_keys{
    "MW", "MZ", "MW_bw", "MZ_bw", "MH", "Mt", "mt_msbar", "Mb", "mb_msbar", "Mtau", "GF", "alphas", "alphas_mu", "mu"};
constexpr std::array<std::string_view, 17> other_keys{
    "preset",      "input",     "ew_loops", "qcd_loops", "without", "with",        "alpha",       "variant", "rg_loops",
    "generations", "tolerance", "start",    "error",     "to",      "uncertainty", "monte_carlo", "seed"};

using Spelling = std::pair<std::string_view, std::string_view>;

/// These leave no doubt about the scheme.
constexpr auto synonyms = std::to_array<Spelling>({{"alphas(mz)", "alphas"},
                                                   {"alphasmz", "alphas"},
                                                   {"\u03B1s", "alphas"},
                                                   {"mb(mb)", "mb_msbar"},
                                                   {"mbmb", "mb_msbar"},
                                                   {"mt(mt)", "mt_msbar"},
                                                   {"mtmt", "mt_msbar"},
                                                   {"errors", "error"},
                                                   {"variants", "variant"}});

constexpr auto likely_meanings = std::to_array<Spelling>({{"mtop", "Mt"},
                                                          {"topmass", "Mt"},
                                                          {"mtpole", "Mt"},
                                                          {"mhiggs", "MH"},
                                                          {"higgsmass", "MH"},
                                                          {"mhpole", "MH"},
                                                          {"mbottom", "Mb"},
                                                          {"mbpole", "Mb"},
                                                          {"bottommass", "Mb"},
                                                          {"wmass", "MW"},
                                                          {"mwpole", "MW"},
                                                          {"zmass", "MZ"},
                                                          {"mzpole", "MZ"},
                                                          {"taumass", "Mtau"},
                                                          {"gfermi", "GF"},
                                                          {"gmu", "GF"},
                                                          {"as", "alphas"},
                                                          {"asmz", "alphas"},
                                                          {"alphastrong", "alphas"}});

constexpr auto possible_meanings = std::to_array<Spelling>(
    {{"top", "Mt"}, {"higgs", "MH"}, {"scale", "mu"}, {"q", "mu"}, {"loops", "rg_loops"}, {"samples", "monte_carlo"}});

template <class Table>
std::string look_up(const Table& table, std::string_view word) {
    const auto found = std::ranges::find(table, word, &Spelling::first);
    return found == table.end() ? "" : std::string(found->second);
}

template <class Keys>
std::string nearest(const Keys& keys, const std::string& word, std::size_t farthest) {
    std::string best;
    for (const auto& key : keys) {
        if (word.size() > key.size() + farthest) continue;
        const std::size_t distance = io::edit_distance(word, io::simplified(key));
        if (distance > farthest || (distance == farthest && !best.empty())) continue;
        best = key;
        farthest = distance;
    }
    return best;
}

}  // namespace

std::vector<std::string> setting_keys() {
    std::vector<std::string> keys(number_keys.begin(), number_keys.end());
    keys.insert(keys.end(), other_keys.begin(), other_keys.end());
    return keys;
}

std::string suggested_key(std::string_view word) {
    const std::string simple = io::simplified(word);
    for (const std::string& key :
         {io::known_key(word), io::plainly_meant_key(word), look_up(possible_meanings, simple)}) {
        if (!key.empty()) return key;
    }
    return nearest(setting_keys(), simple, simple.size() > 4 ? 2 : 1);
}

namespace io {

std::string simplified(std::string_view word) {
    std::string simple = lower_case(trimmed(word));
    for (std::size_t at = 0; (at = simple.find("\u00A0", at)) != std::string::npos;) simple.replace(at, 2, "__");
    std::erase_if(simple, [](char c) { return c == ' ' || c == '_' || c == '-' || c == '\t' || c == '\n'; });
    for (const std::string_view unit : {"[gev]", "(gev)", "/gev", "gev", "[gev^2]", "(gev^2)"}) {
        const bool fits = unit.find('^') == std::string_view::npos || simple.starts_with("gf");
        if (fits && simple.ends_with(unit)) return simple.substr(0, simple.size() - unit.size());
    }
    return simple;
}

std::string known_key(std::string_view word) {
    static const std::map<std::string, std::string> spellings = [] {
        std::map<std::string, std::string> all(synonyms.begin(), synonyms.end());
        for (const std::string& key : setting_keys()) all[simplified(key)] = key;
        return all;
    }();
    const auto found = spellings.find(simplified(word));
    return found == spellings.end() ? "" : found->second;
}

std::string plainly_meant_key(std::string_view word) {
    const std::string simple = simplified(word);
    if (std::string meant = look_up(likely_meanings, simple); !meant.empty()) return meant;
    // Another unit, or a scale, after the name.
    const std::size_t suffix = std::min(simple.find_first_of("[(/"), simple.size() - (simple.ends_with("mev") ? 3 : 0));
    if (std::string key = known_key(simple.substr(0, suffix)); is_number_key(key)) return key;
    // Among the short names, one slip often gives another honest name.
    const bool doubled = simple.size() == 3 && simple[1] == simple[2];
    return simple.size() > 3 || doubled ? nearest(number_keys, simple, 1) : "";
}

bool is_number_key(std::string_view key) { return std::ranges::count(number_keys, key) > 0; }

std::string quantity_of(const std::string& key) {
    if (key == "mt_msbar") return "Mt";
    if (key == "mb_msbar") return "Mb";
    return is_number_key(key) ? key.substr(0, key.find('_')) : key;
}

std::string_view without_unit(std::string_view value) {
    value = trimmed(value);
    const bool has_unit = value.size() > 3 && lower_case(value.substr(value.size() - 3)) == "gev";
    return has_unit ? trimmed(value.substr(0, value.size() - 3)) : value;
}

}  // namespace io
}  // namespace matchrun
