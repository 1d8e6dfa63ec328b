#include "io/keys.hpp"

#include "io/options.hpp"

namespace matchrun {
namespace {

using Spelling = std::pair<std::string_view, std::string_view>;

constexpr auto possible_meanings = std::to_array<Spelling>(
    {{"top", "Mt"}, {"higgs", "MH"}, {"scale", "mu"}, {"q", "mu"}, {"loops", "rg_loops"}, {"samples", "monte_carlo"}});

std::vector<std::string> number_keys(Method method) {
    std::vector<std::string> keys;
    for (const sm::Input* variable : sm::variables()) {
        if (io::is_number_key(variable->name, method)) keys.emplace_back(variable->name);
    }
    return keys;
}

/// mc_msbar is no slip for mt_msbar.
bool is_other_mass(std::string_view word, std::string_view key) {
    return word.size() > 1 && word[0] == 'm' && key.starts_with('m') && word.substr(2) == key.substr(2) &&
           std::string_view("udsce").find(word[1]) != std::string_view::npos && key != "mu";
}

template <class Keys>
std::string nearest(const Keys& keys, const std::string& word, std::size_t farthest) {
    std::string best;
    for (const auto& key : keys) {
        if (word.size() > key.size() + farthest || is_other_mass(word, io::simplified(key))) continue;
        const std::size_t distance = io::edit_distance(word, io::simplified(key));
        if (distance > farthest || (distance == farthest && !best.empty())) continue;
        best = key;
        farthest = distance;
    }
    return best;
}

}  // namespace

std::vector<std::string> setting_keys() {
    std::vector<std::string> keys;
    for (const io::Option& option : io::settings()) keys.push_back(option.key);
    return keys;
}

std::string suggested_key(std::string_view word) {
    const std::string simple = io::simplified(word);
    for (const std::string& key : {io::known_key(word), io::plainly_meant_key(word)}) {
        if (!key.empty()) return key;
    }
    const auto* possible = std::ranges::find(possible_meanings, simple, &Spelling::first);
    if (possible != possible_meanings.end()) return std::string(possible->second);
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
        std::map<std::string, std::string> all{{"errors", "error"}, {"variants", "variant"}};
        for (const sm::Input* input : sm::variables()) {
            for (const std::string_view spelling : input->spellings) all[simplified(spelling)] = input->name;
        }
        for (const std::string& key : setting_keys()) all[simplified(key)] = key;
        return all;
    }();
    const auto found = spellings.find(simplified(word));
    return found == spellings.end() ? "" : found->second;
}

std::string plainly_meant_key(std::string_view word, Method method) {
    const std::string simple = simplified(word);
    static const std::map<std::string, std::string> likely = [] {
        std::map<std::string, std::string> all;
        for (const sm::Input* input : sm::variables()) {
            for (const std::string_view name : input->likely_names) all[simplified(name)] = input->name;
        }
        return all;
    }();
    if (likely.contains(simple)) return likely.at(simple);
    // Another unit, or a scale, after the name.
    const std::size_t suffix = std::min(simple.find_first_of("[(/"), simple.size() - (simple.ends_with("mev") ? 3 : 0));
    if (std::string key = known_key(simple.substr(0, suffix)); is_number_key(key, method)) return key;
    // Among the short names, one slip often gives another honest name.
    const bool doubled = simple.size() == 3 && simple[1] == simple[2];
    return simple.size() > 3 || doubled ? nearest(number_keys(method), simple, 1) : "";
}

bool is_number_key(std::string_view key) { return sm::variable_named(key) != nullptr; }

bool is_number_key(std::string_view key, Method method) {
    const sm::Input* input = sm::variable_named(key);
    return input != nullptr && (method == Method::Best || input->needs == sm::Input::Needs::Nothing);
}

std::string Vocabulary::key_of(std::string_view word) const {
    const std::string_view name = trimmed(word.substr(0, word.find_first_of("[(")));
    if (is_of_model(name) && simplified(word) == simplified(name)) return std::string(name);
    const std::string key = known_key(word);
    return is_number_key(key, method) ? key : "";
}

Scale scale_in(const sm::Problem& problem, std::string_view name, std::string_view text) {
    const sm::KnownInputs& k = sm::known();
    const sm::Measurements& in = problem.inputs;
    const std::string word = lower_case(trimmed(text));
    if (word == "mt" || word == "mh") return Scale(word == "mt" ? problem.top_pole_mass() : in[k.MH]);
    if (word != "mz" && word != "mw") return parse_scale(name, text);
    return Scale(problem.quoted_mass(word == "mz" ? k.MZ : k.MW));
}

std::string quantity_of(const std::string& key) {
    const sm::Input* form = sm::variable_named(key);
    return form != nullptr ? std::string(sm::quantity_of(*form).name) : key;
}

const sm::Input& variable_of(const std::string& key) {
    if (const sm::Input* variable = sm::variable_named(key)) return *variable;
    const std::string meant = suggested_key(key);
    throw InvalidInput("'" + excerpt(key) + "' is not an input with a number" +
                       (is_number_key(meant) ? "; did you mean '" + meant + "'?" : ""));
}

std::string_view without_unit(std::string_view value, std::string_view key) {
    value = trimmed(value);
    const sm::Input* input = sm::variable_named(key);
    const bool is_inverse_square = input != nullptr && input->unit == "GeV^-2";
    const std::string lower = lower_case(value);
    for (const std::string_view unit :
         {"gev^-2", "gev^{-2}", "gev^(-2)", "gev**-2", "gev-2", "gev\u207B\u00B2", "/gev^2", "/gev\u00B2", "gev"}) {
        if (lower.size() > unit.size() && lower.ends_with(unit) && (is_inverse_square || unit == "gev"))
            return trimmed(value.substr(0, value.size() - unit.size()));
    }
    return value;
}

}  // namespace io
}  // namespace matchrun
