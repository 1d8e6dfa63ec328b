// What the user gave, as text, and strict conversions of it. Each throws InvalidInput with the flag's name.
#pragma once
#include <map>
#include <matchrun/scale.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/text.hpp"

namespace matchrun::cli {

struct Flag {
    /// Of a Single flag that is given twice, the later wins.
    enum class Kind { Single, Repeated, Switch, Positional };
    std::string name;  ///< without dashes
    std::string placeholder;
    std::string help;
    Kind kind = Kind::Single;
};

using Flags = std::vector<Flag>;

Flags operator+(Flags left, const Flags& right);

using io::parse_integer;
using io::parse_number;
using io::parse_scale;
using io::split;

class Arguments {
public:
    using Values = std::map<std::string, std::vector<std::string>>;

    explicit Arguments(Values values) : values_(std::move(values)) {}

    [[nodiscard]] bool has(const std::string& name) const { return values_.contains(name); }
    [[nodiscard]] std::vector<std::string> all(const std::string& name) const;
    /// The comma-separated items of all its occurrences.
    [[nodiscard]] std::vector<std::string> items(const std::string& name) const;
    [[nodiscard]] std::optional<std::string> text(const std::string& name) const;
    [[nodiscard]] std::optional<Real> number(const std::string& name) const;
    [[nodiscard]] std::optional<int> integer(const std::string& name) const;
    [[nodiscard]] std::optional<Scale> scale(const std::string& name) const;
    /// The first of `choices` is the default.
    [[nodiscard]] std::string choice(const std::string& name, const std::vector<std::string>& choices) const;

    /// Refuses the two together.
    void exclude(const std::string& first, const std::string& second) const;

private:
    Values values_;
};

}  // namespace matchrun::cli
