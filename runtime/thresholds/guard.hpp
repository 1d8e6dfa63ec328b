// Evaluates threshold coefficients to a stated accuracy, whatever cancels.
#pragma once
#include <matchrun/coefficients.hpp>

#include "evaluation/plan.hpp"

namespace matchrun::thresholds {

struct Target {
    evaluation::Index formula;
    double tolerance;  ///< relative to the larger of the value and `unit`
    double unit = 1;
};

struct Guarded {
    Real value;
    Real error;
    std::string_view broken_rule;  ///< not empty if the coefficient does not exist here
};

/// Tries long double, then the wide type, and then, for masses on a surface where a denominator vanishes,
/// interpolation across it.
class Guard {
public:
    Guard(std::vector<Target> targets, Variants variants);

    /// One result for each target. @throws Singularity, PrecisionLoss
    [[nodiscard]] std::vector<Guarded> operator()(const Masses& masses, Scale mu, int nL, int nH) const;

private:
    std::vector<Target> targets_;
    Variants variants_;
    evaluation::Plan plan_;
};

/// @throws InvalidInput  a mass is out of range. The message names it with a capital M for a pole mass
void check_masses(const Masses& masses, Scheme scheme);

}  // namespace matchrun::thresholds
