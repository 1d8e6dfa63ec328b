#include "interfaces/cli/arguments.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "evaluation/checks.hpp"

namespace matchrun::cli {

Flags operator+(Flags left, const Flags& right) {
    left.insert(left.end(), right.begin(), right.end());
    return left;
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
