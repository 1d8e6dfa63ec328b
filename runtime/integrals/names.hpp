#pragma once
#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <string_view>

#include "integrals/batch.hpp"

namespace matchrun::integrals {

/// In the order of Kind.
constexpr std::array<std::string_view, 11> names{"A", "Aeps", "B", "Beps", "I", "S", "T", "Tbar", "U", "V", "M"};

constexpr std::string_view name_of(Kind kind) { return names.at(static_cast<std::size_t>(kind)); }

constexpr std::optional<Kind> kind_named(std::string_view name) {
    const auto* found = std::ranges::find(names, name);
    return found == names.end() ? std::nullopt : std::optional(static_cast<Kind>(found - names.begin()));
}

/// For messages, such as "B(1, 4; 10)".
template <class R>
std::string describe(const Request<R>& request) {
    std::string text(name_of(request.kind));
    for (int i = 0; i < mass_count(request.kind); ++i) {
        text += fmt::format("{}{}", i == 0 ? "(" : ", ", static_cast<double>(request.masses[i]));
    }
    return text + (depends_on_s(request.kind) ? fmt::format("; {})", static_cast<double>(request.s)) : ")");
}

}  // namespace matchrun::integrals
