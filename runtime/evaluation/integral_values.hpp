// The integrals of a plan at a point. Both classes keep their work for a next call with the same masses.
#pragma once
#include "evaluation/plan.hpp"
#include "tables/tables.hpp"

namespace matchrun::evaluation {

template <class T>
using IntegralValues = std::vector<integrals::Value<T>>;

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

/// In double. Those that have no table come from the series.
class TableIntegrals {
public:
    /// Nothing outside the box.
    [[nodiscard]] std::optional<IntegralValues<double>> at(std::span<const Plan::IntegralStep> steps,
                                                           std::span<const Real> point);

private:
    tables::SquaredMasses masses_{};
    std::optional<tables::Tables> tables_;
    SeriesIntegrals<Real> others_;
};

}  // namespace matchrun::evaluation
