// The public functions of flavour.hpp and low_energy.hpp.
#include <matchrun/flavour.hpp>
#include <matchrun/low_energy.hpp>

#include "interfaces/cpp/views.hpp"
#include "standard_model/match.hpp"
#include "standard_model/predictions.hpp"
#include "theory/spectrum.hpp"

namespace matchrun {

using namespace views;

/// Only the Yukawa couplings count, so the scale may be left open.
static theory::Spectrum spectrum_of(Parameters parameters) {
    parameters.mu = 1;
    if (!parameters.flavour) parameters.flavour = {.s12 = 0, .s23 = 0, .s13 = 0};
    const theory::State state = state_of(parameters);
    theory::check(state);
    return theory::spectrum_of(state);
}

static theory::Spectrum with_angles(const Parameters& parameters) {
    const theory::Spectrum spectrum = spectrum_of(parameters);
    if (parameters.flavour && !std::isnan(theory::invariants_of(spectrum).back())) return spectrum;
    throw NoResult("these parameters have no CKM matrix: they lack the light flavours, or two quarks are degenerate");
}

Parameters with_matrices(Parameters parameters, const YukawaMatrices& matrices) {
    parameters.flavour.emplace();
    theory::State state = state_of(parameters);
    theory::store(theory::decomposed({matrices.up, matrices.down, matrices.lepton}), sm::theory(), state.values.data());
    return parameters_of(state);
}

YukawaMatrices yukawa_matrices(const Parameters& parameters) {
    const auto [up, down, lepton] = theory::matrices_of(spectrum_of(parameters));
    return {up, down, lepton};
}

FlavourMatrix ckm_matrix(const Parameters& parameters) { return theory::mixing_of(with_angles(parameters)); }

Real jarlskog_invariant(const Parameters& parameters) { return theory::invariants_of(with_angles(parameters)).back(); }

Predictions predictions(const Inputs& inputs, MatchingOptions options) {
    options.method = Method::Best;
    const sm::Measurements in = measurements_of(inputs);
    Notes notes;
    theory::Scope scope = sm::match(in, options, notes);
    sm::add_predictions(scope, in, options, notes);
    const auto value = [&](std::string_view name) { return scope[theory::slot_of(sm::theory(), name)]; };
    return {value("MW_bw"), theory::if_present(value("inv_alpha0")), value("inv_alpha_hat_MZ"), value("sin2_hat_MZ"),
            notes.texts()};
}

LowEnergy low_energy(const Settings& settings, const std::vector<Scale>& scales,
                     const std::optional<std::string>& theory) {
    using enum low::Fermion;
    const std::optional<std::size_t> chosen = theory ? std::optional(low::level_named(*theory)) : std::nullopt;
    Notes notes;
    const sm::LowEnergy below = sm::low_energy(request_of(settings).problem, notes);
    std::vector<LowEnergyPoint> points;
    for (const Scale mu : scales) {
        const auto [level, state] = below.at(mu, chosen, notes);
        const low::Masses m = low::masses_of(state);
        const auto if_active = [&m, here = level](low::Fermion f) {
            return low::is_active(f, here) ? std::optional(m[f]) : std::nullopt;
        };
        points.push_back({mu.gev(), std::string(low::theory_names.at(level)), state.values[low::alphas_slot],
                          1 / state.values[low::alpha_slot], m[Up], m[Down], m[Strange], m[Electron], m[Muon],
                          if_active(Charm), if_active(Bottom), if_active(Tau)});
    }
    return {points, settings.start ? std::optional(inputs_of(below.inputs)) : std::nullopt, notes.texts()};
}

}  // namespace matchrun
