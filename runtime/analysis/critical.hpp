// The masses at which the vacuum changes its verdict, for a problem from prepared_for_variation().
#pragma once
#include "standard_model/problem.hpp"

namespace matchrun::analysis {

/// Where lambda = beta_lambda = 0.
struct CriticalMass {
    const sm::Input* varied;  ///< Mt or MH
    double mass;
    double scale;
};

/// It does not depend on the value that `problem` has for the varied mass. @throws NoResult
CriticalMass critical_mass(const sm::Problem& problem, const sm::Input& varied);

/// Follows a critical mass, if there is one, to slightly different problems; mostly with a single matching.
class NearbyCriticalMass {
public:
    NearbyCriticalMass(const sm::Problem& problem, const std::optional<CriticalMass>& central);

    std::optional<Real> operator()(const sm::Problem& problem) const;

private:
    std::optional<CriticalMass> central_;
    double slope_ = 0;  ///< of the minimum of lambda
};

/// The largest top mass at which lambda stays positive up to the Planck mass. @throws NoResult
double stable_top_mass(const sm::Problem& problem, const CriticalMass& critical);

/// The top mass at which one decay is expected in our past light cone. @throws NoResult
double unstable_top_mass(const sm::Problem& problem, double critical_top_mass);

}  // namespace matchrun::analysis
