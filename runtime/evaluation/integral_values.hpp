// The integrals of a plan at one set of masses, and then at any scale for little more.
#pragma once
#include "evaluation/plan.hpp"
#include "tables/tables.hpp"

namespace matchrun::evaluation {

template <class T>
using IntegralValues = std::vector<integrals::Value<T>>;

/// For long double and Wide.
template <class T>
class SeriesIntegrals {
public:
    SeriesIntegrals(std::span<const Plan::IntegralStep> steps, std::span<const T> point);
    [[nodiscard]] IntegralValues<T> at_scale(T Q2) const;

private:
    std::size_t count_;
    integrals::Batch<T> batch_;
};

/// In double. Those that have no table come from the series.
class TableIntegrals {
public:
    TableIntegrals(std::span<const Plan::IntegralStep> steps, std::span<const Real> point,
                   tables::Tables tables);
    [[nodiscard]] IntegralValues<double> at_scale(Real Q2);

private:
    std::span<const Plan::IntegralStep> steps_;
    tables::Tables tables_;
    SeriesIntegrals<Real> others_;
};

}  // namespace matchrun::evaluation
