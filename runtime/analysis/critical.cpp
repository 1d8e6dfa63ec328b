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

bool is_top(const Input& input) { return input.quantity == known().Mt.quantity; }

Profile profile_at(const Problem& problem, const Input& varied, double mass, Real highest) try {
    return {with_input(problem, varied, mass).matched(), problem.running, highest};
} catch (const InvalidInput& error) {
    if (is_top(varied) || &varied == &known().MH) throw;
    throw NoResult(fmt::format("the search for {} has left its range: {}", varied.name, error.what()));
}

Profile::Minimum minimum_at(const Problem& problem, const Input& varied, double mass) {
    return profile_at(problem, varied, mass, highest_scale).minimum();
}

double mass_near(double guess, const numerics::Function& rising, std::string_view what) {
    if (const std::optional<double> mass = numerics::root_near(guess, rising)) return *mass;
    throw NoResult(fmt::format("no {} was found in a search from {:.4g}", what, guess));
}

/// Where the search starts, and in which direction lambda falls.
CriticalMass first_guess(const Problem& problem, const Input& varied) {
    const double vev = 1 / std::sqrt(std::sqrt(2.0) * static_cast<double>(problem.inputs[known().GF]));
    if (is_top(varied)) return {&varied, 0.695 * vev, 0, 1};
    if (&varied == &known().MH) return {&varied, 0.52 * vev, 0, -1};
    const sm::Edition& edition = *problem.edition;
    for (const Real value : {problem.inputs[varied], edition.quoted[varied], edition.other_forms[varied],
                             edition.inputs[sm::quantity_of(varied)]}) {
        if (value <= 0) continue;
        const auto guess = static_cast<double>(value);
        const bool falls =
            minimum_at(problem, varied, 1.001 * guess).lambda < minimum_at(problem, varied, guess).lambda;
        return {&varied, guess, 0, falls ? 1 : -1};
    }
    throw NoResult(fmt::format("{} has no positive value from which to search", varied.name));
}

}  // namespace

Problem with_input(Problem problem, const Input& form, Real value) {
    problem.edition->set(problem.inputs, form, value, problem.matching.method);
    return problem;
}

CriticalMass critical_mass(const Problem& problem, const Input& varied) {
    const CriticalMass guess = first_guess(problem, varied);
    const std::string what = fmt::format("critical {}", varied.name);
    std::map<double, Profile::Minimum> minima;
    const auto rising = [&](double mass) {
        return -guess.danger * (minima[mass] = minimum_at(problem, varied, mass)).lambda;
    };
    const double mass = mass_near(guess.mass, rising, what);
    const Profile::Minimum minimum = minima.contains(mass) ? minima.at(mass) : minimum_at(problem, varied, mass);
    if (!minimum.is_stationary || std::abs(minimum.lambda) > 1e-5) {
        throw NoResult(fmt::format("there is no {}: lambda and its beta function do not vanish together below {:g} GeV",
                                   what, highest_scale));
    }
    return {&varied, mass, std::exp(minimum.ln_mu), guess.danger};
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

double last_stable(const Problem& problem, const CriticalMass& critical) {
    if (critical.scale <= planck_mass) return critical.mass;
    const auto rising = [&](double mass) {
        return -critical.danger * profile_at(problem, *critical.varied, mass, planck_mass).minimum().lambda;
    };
    return mass_near(critical.mass, rising, fmt::format("last stable {}", critical.varied->name));
}

double first_unstable(const Problem& problem, const CriticalMass& critical) {
    // The rate goes as exp(-1/|lambda|); this function of it is bounded, and close to linear in the mass.
    constexpr double ceiling = 300;
    const auto rising = [&](double mass) {
        const std::optional<double> rate = log10_decay_rate(profile_at(problem, *critical.varied, mass, planck_mass));
        if (!rate) return -1.0 * critical.danger;
        const double decays = std::min(*rate + std::log10(vacuum_value("light_cone_volume")), ceiling - 1);
        return critical.danger * decays / (ceiling - decays);
    };
    return mass_near((1 + 0.04 * critical.danger) * critical.mass, rising,
                     fmt::format("{} of instability", critical.varied->name));
}

}  // namespace matchrun::analysis
