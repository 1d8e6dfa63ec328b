// Relations at one scale: decoupling, and pole against running mass.
#include "evaluation/evaluator.hpp"
#include "qcd/series.hpp"

namespace matchrun {
namespace {

/// 1 + the named series, with L = ln(mu^2/mass^2) and nl light flavours.
Real ratio(const std::string& name, const StrongCoupling& coupling, Real mass, int nl, const QcdOptions& options) {
    const int loops = qcd::loops_of(options, name, 0);
    const evaluation::Point point{{"L", 2 * std::log(coupling.mu.gev() / mass)}, {"nl", nl}, {"nh", 1}};
    const Real result =
        1 + qcd::power_series(evaluation::values(evaluation::series(name, loops), point, options.variants),
                              coupling.alphas / qcd::four_pi);
    if (result <= 0) {
        throw NoResult(
            fmt::format("the series {} is negative at mu = {:.6g} GeV, for the mass {:.6g} GeV and "
                        "alphas = {:.6g}; perturbation theory fails there",
                        name, coupling.mu.gev(), mass, coupling.alphas));
    }
    return result;
}

Real converted_mass(const std::string& series, Real mass, const StrongCoupling& coupling, const QcdOptions& options) {
    qcd::check(coupling);
    require_within("nf", coupling.nf, 1, 16);
    require_positive("the quark mass", mass);
    return mass * ratio(series, coupling, mass, coupling.nf - 1, options);
}

}  // namespace

RunningMass decouple(const RunningMass& light, Direction direction, Real heavy_mass, MassScheme scheme,
                     const QcdOptions& options) {
    const StrongCoupling& from = light.coupling;
    qcd::check(from);
    require_non_negative("the light mass", light.mass);
    require_positive("the heavy mass", heavy_mass);
    const bool up = direction == Direction::Up;
    const int nf = from.nf + (up ? 1 : -1);
    require_within("nf after decoupling", nf, 0, 16);
    const std::string suffix = std::string(up ? "_up" : "_down") + (scheme == MassScheme::Pole ? "_pole" : "_msbar");
    const int nl = std::min(nf, from.nf);
    const Real mass = light.mass == 0 ? 0 : light.mass * ratio("qcd.m" + suffix, from, heavy_mass, nl, options);
    return {mass, {from.alphas * ratio("qcd.as" + suffix, from, heavy_mass, nl, options), from.mu, nf}};
}

Real running_mass_from_pole(Real pole_mass, const StrongCoupling& coupling, const QcdOptions& options) {
    return converted_mass("qcd.m_over_M", pole_mass, coupling, options);
}

Real pole_mass_from_running(const RunningMass& running, const QcdOptions& options) {
    return converted_mass("qcd.M_over_m", running.mass, running.coupling, options);
}

}  // namespace matchrun
