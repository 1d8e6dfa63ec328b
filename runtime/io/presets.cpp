#include <fmt/format.h>

#include <array>
#include <matchrun/inputs.hpp>

#include "evaluation/checks.hpp"

namespace matchrun {
namespace {

struct Measured {
    Real value;
    Real error;  ///< the larger of the two, where they differ
};

/// MW and MZ are Breit-Wigner masses, Mt is from direct measurements, and mb is mb(mb).
struct Edition {
    int year;
    Measured MW, MZ, MH, Mt, mb, Mtau, GF, alphas;
    Real width_W, width_Z;
    std::string_view unchecked;  ///< what could not be compared with the edition or a copy of it
};

// clang-format off
constexpr std::array<Edition, 8> editions{{
    {2026, {80.3625L, 0.0077L}, {91.1879L, 0.0020L}, {125.13L, 0.11L}, {172.60L, 0.27L}, {4.186L, 0.006L},
     {1.77693L, 9e-5L}, {1.1663785e-5L, 6e-12L}, {0.1180L, 0.0009L}, 2.14L, 2.4955L, ""},
    {2025, {80.3692L, 0.0133L}, {91.1880L, 0.0020L}, {125.20L, 0.11L}, {172.56L, 0.31L}, {4.183L, 0.007L},
     {1.77693L, 9e-5L}, {1.1663785e-5L, 6e-12L}, {0.1180L, 0.0009L}, 2.14L, 2.4955L, ""},
    {2024, {80.3692L, 0.0133L}, {91.1880L, 0.0020L}, {125.20L, 0.11L}, {172.57L, 0.29L}, {4.183L, 0.007L},
     {1.77693L, 9e-5L}, {1.1663788e-5L, 6e-12L}, {0.1180L, 0.0009L}, 2.085L, 2.4955L, "the W's width"},
    {2022, {80.377L, 0.012L}, {91.1876L, 0.0021L}, {125.25L, 0.17L}, {172.69L, 0.30L}, {4.18L, 0.03L},
     {1.77686L, 12e-5L}, {1.1663788e-5L, 6e-12L}, {0.1179L, 0.0009L}, 2.085L, 2.4952L, "GF, the W's width"},
    {2020, {80.379L, 0.012L}, {91.1876L, 0.0021L}, {125.10L, 0.14L}, {172.76L, 0.30L}, {4.18L, 0.03L},
     {1.77686L, 12e-5L}, {1.1663787e-5L, 6e-12L}, {0.1179L, 0.0010L}, 2.085L, 2.4952L, "Mt"},
    {2018, {80.379L, 0.012L}, {91.1876L, 0.0021L}, {125.18L, 0.16L}, {173.0L, 0.4L}, {4.18L, 0.04L},
     {1.77686L, 12e-5L}, {1.1663787e-5L, 6e-12L}, {0.1181L, 0.0011L}, 2.085L, 2.4952L, "Mt"},
    {2016, {80.385L, 0.015L}, {91.1876L, 0.0021L}, {125.09L, 0.24L}, {173.21L, 0.87L}, {4.18L, 0.04L},
     {1.77686L, 12e-5L}, {1.1663787e-5L, 6e-12L}, {0.1181L, 0.0011L}, 2.085L, 2.4952L, "GF, alphas"},
    {2014, {80.385L, 0.015L}, {91.1876L, 0.0021L}, {125.7L, 0.4L}, {173.21L, 0.87L}, {4.18L, 0.03L},
     {1.77682L, 16e-5L}, {1.1663787e-5L, 6e-12L}, {0.1185L, 0.0006L}, 2.085L, 2.4952L,
     "Mtau, the widths, and the errors of MZ, mb and GF"},
}};
// clang-format on

Inputs inputs_of(const Edition& e) {
    return {.MW = pole_mass_from_breit_wigner(e.MW.value, e.width_W),
            .MZ = pole_mass_from_breit_wigner(e.MZ.value, e.width_Z),
            .MH = e.MH.value,
            .Mt = e.Mt.value,
            .GF = e.GF.value,
            .alphas = e.alphas.value,
            .Mtau = e.Mtau.value,
            .mb_msbar = e.mb.value};
}

InputErrors errors_of(const Edition& e) {
    return {e.MW.error, e.MZ.error, e.MH.error, e.Mt.error, e.mb.error, e.GF.error, e.alphas.error, e.Mtau.error};
}

Preset preset_of(const Edition& e) {
    std::string source = fmt::format(
        "Review of Particle Physics {}; W and Z converted to pole masses; Mt from direct measurements", e.year);
    if (!e.unchecked.empty()) source += fmt::format("; not checked against the edition: {}", e.unchecked);
    return {fmt::format("pdg{}", e.year), source, inputs_of(e), e.width_W, e.width_Z, errors_of(e), 4.78L};
}

Preset paper_preset() {
    const Edition& e = editions.back();
    Preset paper = preset_of(e);
    paper.name = "paper";
    paper.source = "the 2014 values of arXiv:1601.08143, all taken as pole masses, and no tau";
    paper.bottom_pole_mass = 4.93482L;
    paper.inputs = {e.MW.value, e.MZ.value, e.MH.value, e.Mt.value, paper.bottom_pole_mass, e.GF.value, e.alphas.value};
    return paper;
}

}  // namespace

Real pole_mass_from_breit_wigner(Real mass, Real width) {
    require_positive("the Breit-Wigner mass", mass);
    require_non_negative("the width", width);
    return mass / std::hypot(1.0L, width / mass);
}

Real breit_wigner_from_pole_mass(Real mass, Real width) {
    require_positive("the pole mass", mass);
    require_non_negative("the width", width);
    return mass * std::sqrt(0.5L + std::hypot(0.5L, width / mass));
}

std::vector<Preset> presets() {
    std::vector<Preset> all;
    all.reserve(editions.size() + 1);
    for (const Edition& edition : editions) all.push_back(preset_of(edition));
    all.push_back(paper_preset());
    return all;
}

Preset preset(const std::string& name) {
    std::vector<std::string> names;
    for (const Preset& candidate : presets()) {
        if (candidate.name == name) return candidate;
        names.push_back(candidate.name);
    }
    throw InvalidInput(fmt::format("unknown preset '{}'; the presets are: {}", name, fmt::join(names, ", ")));
}

Inputs default_inputs() { return inputs_of(editions.front()); }

InputErrors default_errors() { return errors_of(editions.front()); }

}  // namespace matchrun
