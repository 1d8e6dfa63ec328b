// What is measured, and the editions of it that are built in.
#pragma once
#include <matchrun/real.hpp>
#include <optional>
#include <string>
#include <vector>

namespace matchrun {

/// How the parameters follow from the inputs; docs/methods.md says when to use which.
enum class Method {
    Paper,  ///< series in the pole masses, as in arXiv:1601.08143
    Best,   ///< a fit of series without tadpoles, with every term that is built in
};

/// Masses are in GeV, and those with a capital M are pole masses: for W and Z, M^2 is the real part of the
/// complex pole.
struct Inputs {
    Real MW = 0;
    Real MZ = 0;
    Real MH = 0;
    Real Mt = 0;
    Real Mb = 0;                         ///< may be 0
    Real GF = 0;                         ///< GeV^-2
    Real alphas = 0;                     ///< five flavours, at the scale alphas_at * MZ
    std::optional<Real> alphas_mu = {};  ///< six flavours, at the matching scale; replaces `alphas`
    Real Mtau = 0;                       ///< 0 removes the tau
    std::optional<Real> mb_msbar = {};   ///< mb(mb), with five flavours; `Mb` must then be 0
    std::optional<Real> mt_msbar = {};   ///< mt(mt) in QCD, with six flavours; `Mt` must then be 0
    /// The PDG quotes alpha_s at the Z's Breit-Wigner mass, so its presets have 1.00037 here.
    Real alphas_at = 1;
    /// Breit-Wigner masses, for Method::Best, which converts them with the widths that it predicts. `MW` or `MZ` must
    /// then be 0, and `alphas` holds at MZ_bw.
    std::optional<Real> MW_bw = {};
    std::optional<Real> MZ_bw = {};

    /// The rest is for Method::Best, which takes what is absent from the newest edition. If MW is 0 and MW_bw is
    /// absent, it predicts them: from inv_alpha_hat_MZ if that is given, and otherwise from alpha(0).
    std::optional<Real> inv_alpha0 = {};
    std::optional<Real> delta_alpha_had = {};   ///< of five quarks, at the scale of `alphas`
    std::optional<Real> inv_alpha_hat_MZ = {};  ///< in the PDG's MS-bar convention
    std::optional<Real> mc_msbar = {};          ///< mc(mc)
    std::optional<Real> Mmu = {}, Me = {};
    /// These need Flavours::All too. The masses are MS-bar at 2 GeV, and the CKM matrix holds at the scale of `alphas`.
    std::optional<Real> mup_2gev = {}, mdown_2gev = {}, mstrange_2gev = {};
    std::optional<Real> s12 = {}, s23 = {}, s13 = {}, delta = {};
};

/// Standard deviations, taken as independent. Each belongs to its quantity in whichever form that is given:
/// `Mb` is also the error of mb_msbar, `Mt` of mt_msbar, and `alphas` of alphas_mu.
struct InputErrors {
    Real MW = 0;
    Real MZ = 0;
    Real MH = 0;
    Real Mt = 0;
    Real Mb = 0;
    Real GF = 0;
    Real alphas = 0;
    Real Mtau = 0;
    Real inv_alpha0 = 0, delta_alpha_had = 0, inv_alpha_hat_MZ = 0;
    Real mc_msbar = 0, Mmu = 0, Me = 0;
    Real mup_2gev = 0, mdown_2gev = 0, mstrange_2gev = 0;
    Real s12 = 0, s23 = 0, s13 = 0, delta = 0;
};

/// An input, in the form in which it is used.
struct NamedInput {
    std::string name;  ///< as the member of Inputs
    Real value;
    Real error;
    std::string scheme;  ///< with the unit
};

/// The eight of Method::Paper.
[[nodiscard]] std::vector<NamedInput> named(const Inputs& inputs, const InputErrors& errors = {});

/// Sets the member of that name, and clears the other form of the same quantity.
/// @throws InvalidInput  there is no such member
void set_input(Inputs& inputs, const std::string& name, Real value);

struct Preset {
    std::string name;
    std::string source;
    Inputs inputs;
    Real width_W;  ///< GeV, for converting Breit-Wigner masses
    Real width_Z;
    InputErrors errors = {};
    Real bottom_pole_mass = 0;  ///< GeV, for where one is needed although `inputs` has mb(mb)
};

/// The newest edition of the Review of Particle Physics comes first.
[[nodiscard]] std::vector<Preset> presets();

/// @throws InvalidInput  there is none of that name
[[nodiscard]] Preset preset(const std::string& name);
/// For Method::Best, the Z stays as the edition quotes it, and alpha(0) takes the place of the W.
[[nodiscard]] Preset preset(const std::string& name, Method method);

/// Those of the newest edition.
[[nodiscard]] Inputs default_inputs();
[[nodiscard]] Inputs default_inputs(Method method);
[[nodiscard]] InputErrors default_errors();

/// From the mass and width of a Breit-Wigner curve with running width, as the PDG quotes W and Z.
[[nodiscard]] Real pole_mass_from_breit_wigner(Real mass, Real width);

/// The inverse.
[[nodiscard]] Real breit_wigner_from_pole_mass(Real mass, Real width);

}  // namespace matchrun
