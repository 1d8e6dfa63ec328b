// Carries out a plan at a point.
#pragma once
#include "evaluation/integral_values.hpp"

namespace matchrun::evaluation {

template <class T>
struct Estimate {
    T value;
    double error;                  ///< infinite if the value could not be computed
    std::string_view broken_rule;  ///< not empty if the point is outside the formula's domain
    T im = 0;                      ///< of a complex formula
};

/// The value of each formula of the plan, with a first-order bound on its error.
template <class T>
std::vector<Estimate<T>> evaluate(const Plan& plan, std::span<const T> point, const IntegralValues<T>& integrals);

/// The same, with the integrals from the series.
template <class T>
std::vector<Estimate<T>> evaluate(const Plan& plan, std::span<const T> point);

/// The same in double if the plan has no integral. That serves the coefficients of a small correction.
std::vector<Estimate<double>> roughly(const Plan& plan, const Point& point);

/// The values of formulas that do not cancel many digits.
/// @throws InvalidInput  the point is outside the domain of one
/// @throws NoResult      one is not finite
std::vector<Real> values(std::span<const Index> formulas, const Point& point, const Variants& variants);
/// The same by roughly().
std::vector<Real> rough_values(const Plan& plan, const Point& point);

}  // namespace matchrun::evaluation
