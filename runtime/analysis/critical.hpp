// The masses at which the vacuum changes its verdict. The settings are those of prepared_for_variation().
#pragma once
#include <matchrun/settings.hpp>

namespace matchrun::analysis {

enum class Varied { Top, Higgs };

/// Where lambda = beta_lambda = 0.
struct CriticalMass {
    Varied varied;
    double mass;
    double scale;
};

/// It does not depend on the value that `settings` has for the varied mass. @throws NoResult
CriticalMass critical_mass(const Settings& settings, Varied varied);

/// Follows a critical mass to slightly different settings, mostly with a single matching.
class NearbyCriticalMass {
public:
    NearbyCriticalMass(const Settings& settings, const CriticalMass& central);

    /// @throws NoResult
    double operator()(const Settings& settings) const;

private:
    CriticalMass central_;
    double slope_;  ///< of the minimum of lambda
};

/// The top mass at which one decay is expected in our past light cone. @throws NoResult
double unstable_top_mass(const Settings& settings, double critical_top_mass);

}  // namespace matchrun::analysis
