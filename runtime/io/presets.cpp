#include <fmt/format.h>

#include <matchrun/inputs.hpp>

#include "evaluation/checks.hpp"

namespace matchrun {

Real pole_mass_from_breit_wigner(Real mass, Real width) {
    require_positive("the Breit-Wigner mass", mass);
    require_non_negative("the width", width);
    return mass / std::hypot(1.0L, width / mass);
}

std::vector<Preset> presets() {
    constexpr Real width_W = 2.14L;
    constexpr Real width_Z = 2.4955L;
    return {{"pdg2026",
             "Review of Particle Physics 2026; W and Z converted to pole masses; Mt from direct measurements",
             {.MW = pole_mass_from_breit_wigner(80.3625L, width_W),
              .MZ = pole_mass_from_breit_wigner(91.1879L, width_Z),
              .MH = 125.13L,
              .Mt = 172.60L,
              .Mb = 4.78L,
              .GF = 1.1663785e-5L,
              .alphas = 0.1180L},
             width_W,
             width_Z},
            {"paper",
             "the 2014 values of arXiv:1601.08143, all taken as pole masses",
             {.MW = 80.385L,
              .MZ = 91.1876L,
              .MH = 125.7L,
              .Mt = 173.21L,
              .Mb = 4.93482L,
              .GF = 1.1663787e-5L,
              .alphas = 0.1185L},
             2.085L,
             2.4952L}};
}

Preset preset(const std::string& name) {
    std::vector<std::string> names;
    for (const Preset& candidate : presets()) {
        if (candidate.name == name) return candidate;
        names.push_back(candidate.name);
    }
    throw InvalidInput(fmt::format("unknown preset '{}'; the presets are: {}", name, fmt::join(names, ", ")));
}

Inputs default_inputs() { return presets().front().inputs; }

}  // namespace matchrun
