#include "commands/arguments.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace matchrun::commands {

std::vector<std::string> Arguments::items(const std::string& key) const {
    std::vector<std::string> found;
    for (const std::string& list : all(key)) std::ranges::move(io::split(list, ','), std::back_inserter(found));
    return found;
}

std::optional<std::string> Arguments::text(const std::string& key) const {
    if (!has(key)) return std::nullopt;
    return words.at(key).empty() ? "" : words.at(key).back();
}

std::string Arguments::choice(const std::string& key, const std::vector<std::string>& choices) const {
    std::string given = text(key).value_or(choices.front());
    if (std::ranges::count(choices, given) == 0) {
        throw InvalidInput(fmt::format("{} = '{}' is not one of: {}", key, given, fmt::join(choices, ", ")));
    }
    return given;
}

void Arguments::exclude(const std::string& first, const std::string& second) const {
    if (has(first) && has(second)) {
        throw InvalidInput(fmt::format("--{} and --{} exclude each other; give one of them", first, second));
    }
}

}  // namespace matchrun::commands
