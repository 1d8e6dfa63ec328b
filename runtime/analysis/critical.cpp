#include "analysis/critical.hpp"

#include <map>

#include "analysis/decay.hpp"
#include "core/checks.hpp"
#include "numerics/solver.hpp"

namespace matchrun::analysis {
namespace {

using sm::Input, sm::known, sm::Problem;

/// The condition knows no cut-off, so the minimum of lambda is followed well past the Planck mass.
constexpr Real highest_scale = 1e30L;

Profile profile_at(Problem problem, const Input& varied, double mass, Real highest) {
    problem.inputs.set(varied, mass);
    return {problem.matched(), problem.running, highest};
}

Profile::Minimum minimum_at(const Problem& problem, const Input& varied, double mass) {
    return profile_at(problem, varied, mass, highest_scale).minimum();
}

double mass_near(double guess, const numerics::Function& rising, std::string_view what) {
    if (const std::optional<double> mass = numerics::root_near(guess, rising)) return *mass;
    throw NoResult(fmt::format("no {} was found in a search from {:.4g} GeV", what, guess));
}

}  // namespace

CriticalMass critical_mass(const Problem& problem, const Input& varied) {
    const bool top = &varied == &known().Mt;
    const double vev = 1 / std::sqrt(std::sqrt(2.0) * static_cast<double>(problem.inputs[known().GF]));
    const std::string what = fmt::format("critical {}", varied.name);
    std::map<double, Profile::Minimum> minima;
    const auto rising = [&](double mass) {
        const double lambda = (minima[mass] = minimum_at(problem, varied, mass)).lambda;
        return top ? -lambda : lambda;
    };
    const double mass = mass_near((top ? 0.695 : 0.52) * vev, rising, what);
    const Profile::Minimum minimum = minima.contains(mass) ? minima.at(mass) : minimum_at(problem, varied, mass);
    if (!minimum.is_stationary || std::abs(minimum.lambda) > 1e-5) {
        throw NoResult(fmt::format("there is no {}: lambda and its beta function do not vanish together below {:g} GeV",
                                   what, highest_scale));
    }
    return {&varied, mass, std::exp(minimum.ln_mu)};
}

NearbyCriticalMass::NearbyCriticalMass(const Problem& problem, const std::optional<CriticalMass>& central)
    : central_(central) {
    if (central)
        slope_ = minimum_at(problem, *central->varied, central->mass * (1 + 2e-4)).lambda / (2e-4 * central->mass);
}

std::optional<Real> NearbyCriticalMass::operator()(const Problem& problem) const try {
    // What is left after a step is about a hundredth of it.
    constexpr double last_step = 7e-4;
    if (!central_) return std::nullopt;
    double mass = central_->mass;
    for (int pass = 0; pass < 8; ++pass) {
        const double step = minimum_at(problem, *central_->varied, mass).lambda / slope_;
        if (std::abs(step) > 0.1 * mass) break;
        mass -= step;
        if (std::abs(step) < last_step * mass) return mass;
    }
    return critical_mass(problem, *central_->varied).mass;
} catch (const NoResult&) {
    return std::nullopt;
}

double stable_top_mass(const Problem& problem, const CriticalMass& critical) {
    if (critical.scale <= planck_mass) return critical.mass;
    const auto rising = [&](double mass) {
        return -profile_at(problem, known().Mt, mass, planck_mass).minimum().lambda;
    };
    return mass_near(critical.mass, rising, "largest stable Mt");
}

double unstable_top_mass(const Problem& problem, double critical_top_mass) {
    // The rate goes as exp(-1/|lambda|); this function of it is bounded, and close to linear in the mass.
    constexpr double ceiling = 300;
    const auto rising = [&](double mass) {
        const std::optional<double> rate = log10_decay_rate(profile_at(problem, known().Mt, mass, planck_mass));
        if (!rate) return -1.0;
        const double decays = std::min(*rate + std::log10(vacuum_value("light_cone_volume")), ceiling - 1);
        return decays / (ceiling - decays);
    };
    return mass_near(1.04 * critical_top_mass, rising, "Mt of instability");
}

}  // namespace matchrun::analysis
