#include "io/layer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/keys.hpp"
#include "io/model_options.hpp"
#include "io/numbers.hpp"

namespace matchrun::io {
namespace {

std::string start_name(std::string_view word) {
    const auto matches = [simple = simplified(word)](std::string_view name) { return simplified(name) == simple; };
    for (const theory::Quantity* quantity : theory::columns_of(sm::theory())) {
        if (matches(quantity->name) || std::ranges::any_of(quantity->spellings, matches))
            return std::string(quantity->name);
    }
    return "";
}

/// The same for all forms of an input or of a parameter.
std::string subject_of(const std::string& key) {
    for (const theory::Derived& form : sm::theory().derived) {
        if (form.form_of >= 0 && key == "start." + std::string(form.name))
            return "start." + std::string(sm::theory().names[form.form_of]);
    }
    return quantity_of(key);
}

[[noreturn]] void refuse_key(const std::string& word) {
    const std::string last = word.substr(word.rfind('.') + 1);
    std::string meant = suggested_key(last);
    if (!start_name(last).empty()) meant = "start." + start_name(last);
    const std::string advice = meant.empty() ? fmt::format("the keys are: {}", fmt::join(setting_keys(), ", "))
                                             : "did you mean '" + meant + "'?";
    throw InvalidInput(fmt::format("unknown key '{}'; {}", excerpt(word), advice));
}

std::string error_key(const std::string& word) {
    const std::string key = known_key(word);
    if (is_number_key(key) && key != "mu") return "error." + quantity_of(key);
    const std::string meant = suggested_key(word);
    throw InvalidInput(fmt::format("error: '{}' is not a measured input{}", excerpt(word),
                                   is_number_key(meant) && meant != "mu" ? "; did you mean '" + meant + "'?" : ""));
}

/// Also for a part of a table: "error.Mt", "Mt.error", "Mt_error", "Mt.value" or "start.g1".
std::string full_key(std::string word) {
    if (simplified(word).starts_with("inputs.")) word.erase(0, word.find('.') + 1);
    if (std::string key = known_key(word); !key.empty()) return key;
    const std::vector<std::string> parts = split(word, '.');
    std::string head = known_key(parts.front());
    if (parts.size() == 2) {
        if (head == "error") return error_key(parts[1]);
        if (head == "start" && known_key(parts[1]) == "mu") return "mu";
        if (head == "start" && !start_name(parts[1]).empty()) return "start." + start_name(parts[1]);
        if (head == "start" || head == "set") return head + "." + parts[1];  // the model knows its names
        if (is_number_key(head) && known_key(parts[1]) == "error") return error_key(head);
        if (is_number_key(head) && simplified(parts[1]) == "value") return head;
    }
    const std::string simple = simplified(word);
    if (simple.ends_with("error") && is_number_key(known_key(simple.substr(0, simple.size() - 5))))
        return error_key(simple.substr(0, simple.size() - 5));
    refuse_key(word);
}

std::string described(const Assignment& a) {
    return fmt::format("{} = {}{}", a.key, excerpt(a.value), a.place.empty() ? "" : " (" + a.place + ")");
}

void add(Layer& layer, const Assignment& entry) {
    for (const auto& [key, earlier] : layer) {
        if (quantity_of(key) != quantity_of(entry.key)) continue;
        const std::optional<Real> number = try_number(entry.value);
        if (key == entry.key && (earlier.value == entry.value || (number && number == try_number(earlier.value))))
            return;
        throw InvalidInput(fmt::format("{} and {} = {} {} each other; give one of them", described(earlier), entry.key,
                                       excerpt(entry.value), key == entry.key ? "contradict" : "exclude"));
    }
    layer[entry.key] = entry;
}

void add_list(Layer& layer, const std::string& key, const Assignment& list) {
    for (const std::string& item : split(list.value, ',')) {
        const std::vector<std::string> sides = split(item, '=');
        if (key == "start" && (sides.size() != 2 || sides[0].find('.') != std::string::npos))
            refuse_start(item, sm::theory());
        if (sides.size() != 2)
            throw InvalidInput(
                fmt::format("{}: '{}' is not of the form {}", key, excerpt(item), key == "set" ? "M=1000" : "Mt=0.3"));
        add(layer, {full_key(key + "." + sides[0]), sides[1], list.place});
    }
}

void add_any(Layer& layer, const Assignment& given) {
    const std::string key = full_key(given.key);
    if (key == "start" || key == "error" || key == "set") return add_list(layer, key, given);
    if (key == "model_text") return add(layer, {key, given.value, given.place});
    if (!is_number_key(key)) return add(layer, {key, std::string(trimmed(given.value)), given.place});
    const auto [value, error] = with_error_apart(given.value);
    if (value != trimmed(given.value)) add(layer, {error_key(key), error, given.place});
    add(layer, {key, value, given.place});
}

}  // namespace

void refuse_start(const std::string& item, const theory::Theory& theory) {
    std::vector<std::string_view> names;
    for (const theory::Quantity* quantity : theory::columns_of(theory)) names.push_back(quantity->name);
    throw InvalidInput(
        fmt::format("start: '{}' is not NAME=VALUE with one of the names {}", excerpt(item), fmt::join(names, ", ")));
}

Layer layer_of(const std::vector<Assignment>& assignments) {
    Layer layer;
    for (const Assignment& given : assignments) at_place(given, [&] { add_any(layer, given); });
    return layer;
}

void overlay(Layer& earlier, const Layer& later) {
    for (const auto& entry : later)
        std::erase_if(earlier, [&](const auto& old) { return subject_of(old.first) == subject_of(entry.first); });
    const auto is_model = [](const auto& entry) { return names_model(entry.first); };
    if (std::ranges::any_of(later, is_model)) std::erase_if(earlier, is_model);
    const auto gives_w = [](const auto& entry) { return quantity_of(entry.first) == "MW"; };
    if (std::ranges::any_of(later, gives_w)) earlier.erase("ew_input");
    earlier.insert(later.begin(), later.end());
}

}  // namespace matchrun::io
