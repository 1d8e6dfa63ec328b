#pragma once
#include <algorithm>
#include <optional>
#include <string_view>

#include "integrals/batch.hpp"

namespace matchrun::integrals {

/// In the order of Kind.
constexpr std::array<std::string_view, 11> names{"A", "Aeps", "B", "Beps", "I", "S",
                                                 "T", "Tbar", "U", "V",    "M"};

constexpr std::string_view name_of(Kind kind) { return names.at(static_cast<std::size_t>(kind)); }

constexpr std::optional<Kind> kind_named(std::string_view name) {
    const auto* found = std::ranges::find(names, name);
    return found == names.end() ? std::nullopt : std::optional(static_cast<Kind>(found - names.begin()));
}

}  // namespace matchrun::integrals
