#include "interfaces/cli/arguments.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "evaluation/checks.hpp"

namespace matchrun::cli {
namespace {

template <class Number>
Number parse(std::string_view name, std::string_view text, std::string_view kind) {
    const std::string_view digits = text.starts_with('+') && !text.starts_with("+-") ? text.substr(1) : text;
    Number value{};
    const auto [end, fault] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (fault == std::errc::result_out_of_range)
        throw InvalidInput(fmt::format("{} = {} is out of range", name, text));
    if (fault != std::errc{} || end != digits.data() + digits.size()) {
        throw InvalidInput(fmt::format("{} = '{}' is not {}", name, text, kind));
    }
    return value;
}

}  // namespace

Flags operator+(Flags left, const Flags& right) {
    left.insert(left.end(), right.begin(), right.end());
    return left;
}

Real parse_number(std::string_view name, std::string_view text) {
    const auto value = parse<Real>(name, text, "a number");
    require_finite(name, value);
    return value;
}

int parse_integer(std::string_view name, std::string_view text) {
    return parse<int>(name, text, "an integer");
}

Scale parse_scale(std::string_view name, std::string_view text) {
    const Real mu = text == "planck" || text == "Planck" ? planck_mass : parse_number(name, text);
    require_positive(name, mu);
    return Scale(mu);
}

std::vector<std::string> split(std::string_view text, char separator) {
    std::vector<std::string> parts;
    for (std::size_t start = 0; start <= text.size();) {
        const std::size_t end = std::min(text.find(separator, start), text.size());
        std::string_view part = text.substr(start, end - start);
        part.remove_prefix(std::min(part.find_first_not_of(' '), part.size()));
        parts.emplace_back(part.substr(0, part.find_last_not_of(' ') + 1));
        start = end + 1;
    }
    return parts;
}

std::vector<std::string> Arguments::all(const std::string& name) const {
    return has(name) ? values_.at(name) : std::vector<std::string>{};
}

std::vector<std::string> Arguments::items(const std::string& name) const {
    std::vector<std::string> found;
    for (const std::string& list : all(name)) std::ranges::move(split(list, ','), std::back_inserter(found));
    return found;
}

std::optional<std::string> Arguments::text(const std::string& name) const {
    if (!has(name)) return std::nullopt;
    return values_.at(name).empty() ? "" : values_.at(name).back();
}

std::optional<Real> Arguments::number(const std::string& name) const {
    const std::optional<std::string> given = text(name);
    return given ? std::optional(parse_number(name, *given)) : std::nullopt;
}

std::optional<int> Arguments::integer(const std::string& name) const {
    const std::optional<std::string> given = text(name);
    return given ? std::optional(parse_integer(name, *given)) : std::nullopt;
}

std::optional<Scale> Arguments::scale(const std::string& name) const {
    const std::optional<std::string> given = text(name);
    return given ? std::optional(parse_scale(name, *given)) : std::nullopt;
}

std::string Arguments::choice(const std::string& name, const std::vector<std::string>& choices) const {
    std::string given = text(name).value_or(choices.front());
    if (std::ranges::count(choices, given) == 0) {
        throw InvalidInput(fmt::format("{} = '{}' is not one of: {}", name, given, fmt::join(choices, ", ")));
    }
    return given;
}

void Arguments::exclude(const std::string& first, const std::string& second) const {
    if (has(first) && has(second)) {
        throw InvalidInput(fmt::format("--{} and --{} exclude each other; give one of them", first, second));
    }
}

}  // namespace matchrun::cli
