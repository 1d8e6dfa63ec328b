#pragma once
#include <matchrun/real.hpp>
#include <optional>
#include <string>
#include <vector>

namespace matchrun {

/// What is measured. The masses are pole masses in GeV: for W and Z, M^2 is the real part of the complex
/// pole.
struct Inputs {
    Real MW = 0;
    Real MZ = 0;
    Real MH = 0;
    Real Mt = 0;
    Real Mb = 0;                         ///< may be 0
    Real GF = 0;                         ///< GeV^-2
    Real alphas = 0;                     ///< five flavours, at the scale MZ
    std::optional<Real> alphas_mu = {};  ///< six flavours, at the matching scale; replaces `alphas`
};

struct Preset {
    std::string name;
    std::string source;
    Inputs inputs;
    Real width_W;  ///< GeV, for converting Breit-Wigner masses
    Real width_Z;
};

/// The newest edition of the Review of Particle Physics comes first.
[[nodiscard]] std::vector<Preset> presets();

/// @throws InvalidInput  there is none of that name
[[nodiscard]] Preset preset(const std::string& name);

/// The inputs of the newest edition.
[[nodiscard]] Inputs default_inputs();

/// From the mass and width of a Breit-Wigner curve with running width, as the PDG quotes W and Z.
[[nodiscard]] Real pole_mass_from_breit_wigner(Real mass, Real width);

}  // namespace matchrun
