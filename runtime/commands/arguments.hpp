// What the user gave for each option, as text, and strict conversions of it. Each throws InvalidInput with the flag.
#pragma once
#include "io/options.hpp"

namespace matchrun::commands {

struct Arguments {
    std::map<std::string, std::vector<std::string>> words;  ///< by key

    [[nodiscard]] bool has(const std::string& key) const { return words.contains(key); }
    [[nodiscard]] std::vector<std::string> all(const std::string& key) const {
        return has(key) ? words.at(key) : std::vector<std::string>{};
    }
    /// The comma-separated items of all its occurrences.
    [[nodiscard]] std::vector<std::string> items(const std::string& key) const;
    [[nodiscard]] std::optional<std::string> text(const std::string& key) const;
    [[nodiscard]] std::optional<Real> number(const std::string& key) const { return parsed(key, io::parse_number); }
    [[nodiscard]] std::optional<int> integer(const std::string& key) const { return parsed(key, io::parse_integer); }
    /// The first of `choices` is the default.
    [[nodiscard]] std::string choice(const std::string& key, const std::vector<std::string>& choices) const;

    /// Refuses the two together.
    void exclude(const std::string& first, const std::string& second) const;

    template <class Result>
    std::optional<Result> parsed(const std::string& key, Result (*parse)(std::string_view, std::string_view)) const {
        return has(key) ? std::optional(parse(io::flag_name(key), *text(key))) : std::nullopt;
    }
};

}  // namespace matchrun::commands
