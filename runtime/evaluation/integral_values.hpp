// The integrals of a plan at a point. It keeps its work for a next call with the same masses.
#pragma once
#include "evaluation/plan.hpp"

namespace matchrun::evaluation {

template <class T>
using IntegralValues = std::vector<integrals::Value<T>>;

/// Nothing unless quick_one_loop() serves them all.
std::optional<IntegralValues<Real>> quick_integrals(std::span<const Plan::IntegralStep> steps,
                                                    std::span<const Real> point);

/// For long double, Wide and Extended.
template <class T>
class SeriesIntegrals {
public:
    /// Takes its work off `effort`, even if that was done by an earlier call, which so has no effect on a result.
    [[nodiscard]] IntegralValues<T> at(std::span<const Plan::IntegralStep> steps, std::span<const T> point,
                                       integrals::Effort& effort);
    [[nodiscard]] IntegralValues<T> at(std::span<const Plan::IntegralStep> steps, std::span<const T> point) {
        integrals::Effort unlimited;
        return at(steps, point, unlimited);
    }

private:
    IntegralValues<T> through_two_loops(std::vector<integrals::Request<T>> requests, T Q2, integrals::Effort& effort);

    std::vector<integrals::Request<T>> requests_;
    integrals::Effort effort_;
    std::optional<integrals::Batch<T>> batch_;
};

}  // namespace matchrun::evaluation
