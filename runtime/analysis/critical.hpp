// The masses, or other inputs, at which the vacuum changes its verdict, for a problem from prepared_for_variation().
#pragma once
#include "standard_model/problem.hpp"

namespace matchrun::analysis {

/// Where lambda = beta_lambda = 0.
struct CriticalMass {
    const sm::Input* varied;
    double mass;
    double scale;
    int danger = 1;  ///< the sign of a change that lowers lambda
};

/// Without the warnings of Problem::set().
sm::Problem with_input(sm::Problem problem, const sm::Input& form, Real value);

/// For Mt and MH, it does not depend on the value that `problem` has for that. @throws NoResult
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

/// The last value at which lambda stays positive up to the Planck mass. @throws NoResult
double last_stable(const sm::Problem& problem, const CriticalMass& critical);

/// The value at which one decay is expected in our past light cone. @throws NoResult
double first_unstable(const sm::Problem& problem, const CriticalMass& critical);

}  // namespace matchrun::analysis
