// Carries out a plan at a point.
#pragma once
#include "evaluation/plan.hpp"

namespace matchrun::evaluation {

template <class T>
struct Estimate {
    T value;
    double error;                  ///< infinite if the value could not be computed
    std::string_view broken_rule;  ///< not empty if the point is outside the formula's domain
};

/// The value of each formula of the plan, with a first-order bound on its error. For long double and Wide.
template <class T>
std::vector<Estimate<T>> evaluate(const Plan& plan, std::span<const T> point);

/// The values of formulas that do not cancel many digits.
/// @throws InvalidInput  the point is outside the domain of one
/// @throws NoResult      one is not finite
std::vector<Real> values(std::span<const Index> formulas, const Point& point, const Variants& variants);

/// For inner loops: formulas without integrals, functions or conditions; no error bound and no allocation.
class RationalEvaluator {
public:
    /// @throws Error  a formula is not of that kind
    RationalEvaluator(std::span<const Index> formulas, const Variants& variants, const Point& example);

    void evaluate(const Point& point);
    [[nodiscard]] Real result(std::size_t formula) const { return slots_[plan_.results()[formula]]; }

private:
    Plan plan_;
    std::vector<Real> slots_;
    std::vector<Real> coefficients_;
};

}  // namespace matchrun::evaluation
