// Relations at one scale: decoupling, and pole against running mass.
#include "evaluation/evaluator.hpp"
#include "qcd/series.hpp"

namespace matchrun {
namespace {

/// The plan for all its orders is a constant, because making one takes longer than using it.
struct Series {
    explicit Series(std::string_view named) : name(named) {}

    std::string_view name;
    int highest = evaluation::highest_order(name);
    evaluation::Plan whole{evaluation::series(name, highest), {}};
};

/// 1 + the series, with L = ln(mu^2/mass^2) and nl light flavours.
Real ratio(const Series& series, const StrongCoupling& coupling, Real mass, int nl, const QcdOptions& options) {
    static const std::array variables{evaluation::variable("L"), evaluation::variable("nl"),
                                      evaluation::variable("nh")};
    const int loops = options.loops.value_or(series.highest);
    require_within("loops", loops, 0, series.highest);
    evaluation::Point point{};
    point[variables[0]] = coupling.mu.gev() == mass ? 0 : 2 * std::log(coupling.mu.gev() / mass);
    point[variables[1]] = nl;
    point[variables[2]] = 1;
    const std::vector<Real> terms =
        loops == series.highest && options.variants.empty()
            ? evaluation::rough_values(series.whole, point)
            : evaluation::values(evaluation::series(series.name, loops), point, options.variants);
    const Real result = 1 + qcd::power_series(terms, coupling.alphas / four_pi);
    if (result <= 0) {
        throw NoResult(
            fmt::format("the series {} is negative at mu = {:.6g} GeV, for the mass {:.6g} GeV and "
                        "alphas = {:.6g}; perturbation theory fails there",
                        series.name, coupling.mu.gev(), mass, coupling.alphas));
    }
    return result;
}

Real converted_mass(const Series& series, Real mass, const StrongCoupling& coupling, const QcdOptions& options) {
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
    static const std::array<std::array<Series, 2>, 4> all{{{Series("qcd.as_down_msbar"), Series("qcd.m_down_msbar")},
                                                           {Series("qcd.as_down_pole"), Series("qcd.m_down_pole")},
                                                           {Series("qcd.as_up_msbar"), Series("qcd.m_up_msbar")},
                                                           {Series("qcd.as_up_pole"), Series("qcd.m_up_pole")}}};
    const auto& [of_coupling, of_mass] = all[(up ? 2 : 0) + (scheme == MassScheme::Pole ? 1 : 0)];
    const int nl = std::min(nf, from.nf);
    const Real mass = light.mass == 0 ? 0 : light.mass * ratio(of_mass, from, heavy_mass, nl, options);
    return {mass, {from.alphas * ratio(of_coupling, from, heavy_mass, nl, options), from.mu, nf}};
}

Real running_mass_from_pole(Real pole_mass, const StrongCoupling& coupling, const QcdOptions& options) {
    static const Series series("qcd.m_over_M");
    return converted_mass(series, pole_mass, coupling, options);
}

Real pole_mass_from_running(const RunningMass& running, const QcdOptions& options) {
    static const Series series("qcd.M_over_m");
    return converted_mass(series, running.mass, running.coupling, options);
}

}  // namespace matchrun
