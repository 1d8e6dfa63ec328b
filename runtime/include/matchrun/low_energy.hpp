// Below the weak scale, by Method::Best: what it predicts, and the couplings and masses of QCD x QED.
#pragma once
#include <matchrun/settings.hpp>

namespace matchrun {

/// Each of the first three is the input if it was given as one.
struct Predictions {
    Real MW_bw = 0;                       ///< GeV
    std::optional<Real> inv_alpha0 = {};  ///< absent, with a note, if the charm's threshold is out of reach
    Real inv_alpha_hat_MZ = 0;            ///< this and the next in the PDG's MS-bar convention
    Real sin2_hat_MZ = 0;
    std::vector<std::string> notes = {};
};

/// `options.method` is not used. @throws as match()
[[nodiscard]] Predictions predictions(const Inputs& inputs, MatchingOptions options = {});

struct LowEnergyPoint {
    Real mu = 0;         ///< GeV
    std::string theory;  ///< its quarks and leptons: 5q3l, 4q3l, 4q2l or 3q2l
    Real alphas = 0, inv_alpha = 0;
    /// MS-bar, in GeV. The last three are absent once the fermion has left.
    Real m_u = 0, m_d = 0, m_s = 0, m_e = 0, m_mu = 0;
    std::optional<Real> m_c = {}, m_b = {}, m_tau = {};
};

struct LowEnergy {
    std::vector<LowEnergyPoint> points;
    /// For a start: the inputs that it follows from, the W's mass among them. Delta alpha_had is the preset's.
    std::optional<Inputs> observables = {};
    std::vector<std::string> notes = {};
};

/// At each scale in the theory that holds there, or in the named one. It takes `settings.start`, at any scale, if there
/// is one. @throws InvalidInput  the method is not Method::Best; or as match() and run()
[[nodiscard]] LowEnergy low_energy(const Settings& settings, const std::vector<Scale>& scales,
                                   const std::optional<std::string>& theory = {});

}  // namespace matchrun
