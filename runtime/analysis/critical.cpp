#include "analysis/critical.hpp"

#include <gsl/gsl_roots.h>

#include <algorithm>
#include <functional>
#include <memory>

#include "analysis/decay.hpp"
#include "evaluation/checks.hpp"

namespace matchrun::analysis {
namespace {

/// The condition knows no cut-off, so the minimum of lambda is followed well past the Planck mass.
constexpr Real highest_scale = 1e30L;
constexpr double mass_tolerance = 1e-8;  // relative

const char* name_of(Varied varied) { return varied == Varied::Top ? "Mt" : "MH"; }

Profile profile_at(const Settings& settings, Varied varied, double mass, Real highest) {
    Inputs inputs = settings.inputs;
    set_input(inputs, name_of(varied), mass);
    return {match(inputs, settings.matching).parameters, settings.running, highest};
}

Profile::Minimum minimum_at(const Settings& settings, Varied varied, double mass) {
    return profile_at(settings, varied, mass, highest_scale).minimum();
}

/// Remembers its values, which GSL asks for again, and keeps exceptions out of GSL's frames.
class Mismatch {
public:
    explicit Mismatch(std::function<double(double)> function) : function_(std::move(function)) {}

    double operator()(double x) {
        const auto known = values_.find(x);
        return known != values_.end() ? known->second : values_[x] = function_(x);
    }

    double root_between(double low, double high) {
        gsl_function function{guarded, this};
        const std::unique_ptr<gsl_root_fsolver, void (*)(gsl_root_fsolver*)> solver(
            gsl_root_fsolver_alloc(gsl_root_fsolver_brent), gsl_root_fsolver_free);
        gsl_root_fsolver_set(solver.get(), &function, low, high);
        for (int pass = 0; pass < 100 && !error_; ++pass) {
            const double previous = gsl_root_fsolver_root(solver.get());
            gsl_root_fsolver_iterate(solver.get());
            const double root = gsl_root_fsolver_root(solver.get());
            const double width = gsl_root_fsolver_x_upper(solver.get()) - gsl_root_fsolver_x_lower(solver.get());
            if (width < mass_tolerance * root || (pass > 2 && std::abs(root - previous) < mass_tolerance * root)) break;
        }
        if (error_) std::rethrow_exception(error_);
        return gsl_root_fsolver_root(solver.get());
    }

private:
    static double guarded(double x, void* data) {
        auto& self = *static_cast<Mismatch*>(data);
        try {
            return self(x);
        } catch (...) {
            self.error_ = std::current_exception();
            return 0;
        }
    }

    std::function<double(double)> function_;
    std::map<double, double> values_;
    std::exception_ptr error_;
};

/// The zero of a function that rises with the mass. The steps towards it overshoot the secant a little.
double root_from(double mass, std::function<double(double)> rising, std::string_view what) {
    constexpr double longest_step = 0.12;
    Mismatch mismatch(std::move(rising));
    const double direction = mismatch(mass) < 0 ? 1 : -1;
    double step = 0.005;
    for (int pass = 0; pass < 30; ++pass) {
        const double next = mass * (1 + direction * step);
        const double before = mismatch(mass);
        const double after = mismatch(next);
        if (before * after <= 0) return mismatch.root_between(std::min(mass, next), std::max(mass, next));
        const bool approaches = std::abs(after) < std::abs(before);
        step = approaches ? std::clamp(1.2 * step * after / (before - after), 0.002, longest_step) : longest_step;
        mass = next;
    }
    throw NoResult(fmt::format("no {} was found between the weak scale and {:.4g} GeV", what, mass));
}

}  // namespace

CriticalMass critical_mass(const Settings& settings, Varied varied) {
    const bool top = varied == Varied::Top;
    const double vev = 1 / std::sqrt(std::sqrt(2.0) * static_cast<double>(settings.inputs.GF));
    const std::string what = fmt::format("critical {}", name_of(varied));
    std::map<double, Profile::Minimum> minima;
    const auto rising = [&](double mass) {
        const double lambda = (minima[mass] = minimum_at(settings, varied, mass)).lambda;
        return top ? -lambda : lambda;
    };
    const double mass = root_from((top ? 0.695 : 0.52) * vev, rising, what);
    const Profile::Minimum minimum = minima.contains(mass) ? minima.at(mass) : minimum_at(settings, varied, mass);
    if (!minimum.is_stationary || std::abs(minimum.lambda) > 1e-5) {
        throw NoResult(fmt::format("there is no {}: lambda and its beta function do not vanish together below {:g} GeV",
                                   what, highest_scale));
    }
    return {varied, mass, std::exp(minimum.ln_mu)};
}

NearbyCriticalMass::NearbyCriticalMass(const Settings& settings, const CriticalMass& central)
    : central_(central),
      slope_(minimum_at(settings, central.varied, central.mass * (1 + 2e-4)).lambda / (2e-4 * central.mass)) {}

double NearbyCriticalMass::operator()(const Settings& settings) const {
    // What is left after a step is about a hundredth of it.
    constexpr double last_step = 7e-4;
    double mass = central_.mass;
    for (int pass = 0; pass < 8; ++pass) {
        const double step = minimum_at(settings, central_.varied, mass).lambda / slope_;
        if (std::abs(step) > 0.1 * mass) break;
        mass -= step;
        if (std::abs(step) < last_step * mass) return mass;
    }
    return critical_mass(settings, central_.varied).mass;
}

double unstable_top_mass(const Settings& settings, double critical_top_mass) {
    // The rate goes as exp(-1/|lambda|); this function of it is bounded, and close to linear in the mass.
    constexpr double ceiling = 300;
    const auto rising = [&](double mass) {
        const std::optional<double> rate = log10_decay_rate(profile_at(settings, Varied::Top, mass, planck_mass));
        if (!rate) return -1.0;
        const double decays = std::min(*rate + std::log10(light_cone_volume), ceiling - 1);
        return decays / (ceiling - decays);
    };
    return root_from(1.04 * critical_top_mass, rising, "Mt of instability");
}

}  // namespace matchrun::analysis
