// The three-loop vacuum integrals: their names, arguments and symmetries.
#pragma once
#include <fmt/format.h>

#include <algorithm>
#include <matchrun/vacuum_integrals.hpp>
#include <optional>
#include <string_view>

namespace matchrun::vacuum {

using Kind = VacuumKind;

template <class R>
using Request = BasicVacuumIntegral<R>;

/// In the order of Kind.
inline constexpr std::array<std::string_view, 5> names{"E", "F", "Fbar", "G", "H"};

constexpr std::optional<Kind> kind_named(std::string_view name) {
    const auto* found = std::ranges::find(names, name);
    return found == names.end() ? std::nullopt : std::optional(static_cast<Kind>(found - names.begin()));
}

constexpr int mass_count(Kind kind) { return kind == Kind::H ? 6 : (kind == Kind::G ? 5 : 4); }

/// The power of a squared mass that the integral has.
constexpr int dimension(Kind kind) { return kind == Kind::H ? 0 : (kind == Kind::E ? 2 : 1); }

/// The lines of H are the edges of a tetrahedron. This is the one between two corners.
inline constexpr std::array<std::array<int, 4>, 4> line_between{
    {{-1, 0, 1, 2}, {0, -1, 3, 5}, {1, 3, -1, 4}, {2, 5, 4, -1}}};

/// Of all orders of the masses that give the same integral, the least. `Masses` is an array or a vector.
template <class Masses>
Masses least_order(Kind kind, Masses masses) {
    const auto first = masses.begin();
    if (kind == Kind::G) {
        std::sort(first + 1, first + 3);
        std::sort(first + 3, first + 5);
        if (std::lexicographical_compare(first + 3, first + 5, first + 1, first + 3))
            std::rotate(first + 1, first + 3, first + 5);
    } else if (kind != Kind::H) {
        std::sort(first + (kind == Kind::E ? 0 : 1), first + 4);
    } else {
        const Masses given = masses;
        Masses turned = masses;
        for (std::array to{0, 1, 2, 3}; std::ranges::next_permutation(to).found;) {
            for (int i = 0; i < 4; ++i) {
                for (int j = 0; j < i; ++j) turned[line_between[i][j]] = given[line_between[to[i]][to[j]]];
            }
            if (std::ranges::lexicographical_compare(turned, masses, std::less())) masses = turned;
        }
    }
    return masses;
}

template <class R>
R largest_mass(const Request<R>& request) {
    return *std::max_element(request.masses.begin(), request.masses.end());
}

/// Its cause, or null if the integral is finite.
template <class R>
const char* divergence(const Request<R>& request) {
    const bool has_mass = largest_mass(request) > R(0);
    if (request.kind == Kind::H && !has_mass) return "all its lines are massless";
    const bool is_soft = request.kind == Kind::F && has_mass && request.masses[0] == R(0);
    return is_soft ? "its doubled line is massless; Fbar is finite there" : nullptr;
}

/// For messages, such as "E(1, 4, 0, 0)".
template <class R>
std::string describe(const Request<R>& request) {
    std::string text(names.at(static_cast<std::size_t>(request.kind)));
    for (int i = 0; i < mass_count(request.kind); ++i)
        text += fmt::format("{}{}", i == 0 ? "(" : ", ", static_cast<double>(request.masses[i]));
    return text + ")";
}

}  // namespace matchrun::vacuum
