#include "io/selection.hpp"

#include <fmt/format.h>

#include "io/keys.hpp"
#include "io/text.hpp"

namespace matchrun::io {
namespace {

using Needs = sm::Input::Needs;

bool says(const Layer& layer, const std::string& key, std::string_view value) {
    return layer.contains(key) && lower_case(layer.at(key).value) == value;
}

Needs needs_of(const Assignment& a) {
    const std::string name = a.key.substr(a.key.find('.') + 1);
    if (a.key.starts_with("start.")) {
        const auto parameter = std::ranges::find(sm::theory().parameters, name, &theory::Parameter::name);
        if (parameter == sm::theory().parameters.end() || parameter->method.empty()) return Needs::Nothing;
        return parameter->kind == theory::Parameter::Kind::Flavour ? Needs::Flavour : Needs::Best;
    }
    if (const sm::Input* input = sm::variable_named(name)) return input->needs;
    const bool is_for_best =
        a.key == "ew_input" || a.key.starts_with("decouple_") || (a.key == "flavour" && lower_case(a.value) != "third");
    return is_for_best ? Needs::Best : Needs::Nothing;
}

/// Makes `key` say `value` for the sake of `user`, or else takes the user out.
void require(Layer& layer, const Assignment& user, const std::string& key, const std::string& value, Notes& notes) {
    const auto [chosen, is_new] = layer.try_emplace(key, Assignment{key, value, user.place});
    if (is_new || says(layer, key, value)) return;
    const std::string need = key == "method" ? "the method best" : "flavour = all";
    const bool is_flag = user.place.empty(), is_start = user.key.starts_with("start.");
    if (is_flag && !chosen->second.place.empty()) {
        chosen->second = {key, value};
    } else if (is_start) {
        throw InvalidInput(fmt::format("start has {}, which needs {}", user.key.substr(user.key.find('.') + 1), need));
    } else if (is_flag == chosen->second.place.empty()) {
        throw InvalidInput(fmt::format("{} needs {}, but {} = {}", user.key, need, key, excerpt(chosen->second.value)));
    } else {
        notes.add(NoteKind::Unused, "{}: {} is not used; it needs {}", user.place, user.key, need);
        layer.erase(user.key);
    }
}

}  // namespace

const std::array<EwInput, 3>& ew_inputs() {
    static const std::array<EwInput, 3> all{
        {{"MW", &sm::known().MW}, {"alpha_hat", &sm::known().inv_alpha_hat}, {"alpha", &sm::known().inv_alpha0}}};
    return all;
}

Layer with_selections(Layer layer, const std::vector<std::string>& varied, Notes& notes) {
    if (says(layer, "method", "paper") && says(layer, "ew_input", "mw")) layer.erase("ew_input");
    std::vector<Assignment> users;
    for (const auto& entry : layer) users.push_back(entry.second);
    for (const std::string& key : varied) users.push_back({key, ""});
    // The flags come first, as they may overrule a file.
    std::ranges::stable_partition(users, [](const Assignment& a) { return a.place.empty(); });
    for (const Assignment& user : users) {
        const Needs needs = needs_of(user);
        if (needs != Needs::Nothing) require(layer, user, "method", "best", notes);
        if (needs == Needs::Flavour && says(layer, "method", "best")) require(layer, user, "flavour", "all", notes);
    }
    return layer;
}

const sm::Input& ew_input_of(const Layer& layer, const std::vector<std::string>& varied) {
    const auto named = layer.find("ew_input");
    const auto is_among = [](const auto& keys, const sm::Input& quantity, const auto& key_of) {
        return std::ranges::any_of(keys, [&](const auto& key) { return quantity_of(key_of(key)) == quantity.name; });
    };
    for (const auto& [name, quantity] : ew_inputs()) {
        const bool is_overruled = named == layer.end() || !named->second.place.empty();
        if (is_overruled && name != "alpha" && is_among(varied, *quantity, std::identity())) return *quantity;
    }
    for (const auto& [name, quantity] : ew_inputs()) {
        if (named != layer.end()
                ? simplified(named->second.value) == simplified(name)
                : name == "alpha" || is_among(layer, *quantity, [](const auto& entry) { return entry.first; }))
            return *quantity;
    }
    const std::string& place = named->second.place;
    throw InvalidInput(fmt::format("{}ew_input = '{}' is not one of: alpha, MW, alpha_hat",
                                   place.empty() ? "" : place + ": ", excerpt(named->second.value)));
}

bool is_given_aside(const sm::Problem& problem, const sm::Input& input) {
    return problem.matching.method == Method::Best && problem.inputs.has(input) &&
           !problem.inputs.uses(input, problem.matching) && problem.inputs[input] != problem.edition->quoted[input];
}

}  // namespace matchrun::io
