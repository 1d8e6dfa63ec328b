#include "evaluation/integral_values.hpp"

namespace matchrun::evaluation {
namespace {

using Steps = std::span<const Plan::IntegralStep>;

template <class T>
std::vector<integrals::Request<T>> requests(Steps steps, std::span<const T> point) {
    std::vector<integrals::Request<T>> all;
    all.reserve(steps.size());
    for (const Plan::IntegralStep& step : steps) {
        integrals::Request<T> request{step.kind, {}, point[step.arguments.back()]};
        request.masses.fill(T(0));
        for (std::size_t i = 0; i + 1 < step.arguments.size(); ++i)
            request.masses[i] = point[step.arguments[i]];
        all.push_back(request);
    }
    return all;
}

std::vector<Plan::IntegralStep> without_table(Steps steps, const tables::Tables& tables) {
    std::vector<Plan::IntegralStep> others;
    for (const Plan::IntegralStep& step : steps) {
        if (!tables.has(step.table)) others.push_back(step);
    }
    return others;
}

}  // namespace

template <class T>
SeriesIntegrals<T>::SeriesIntegrals(Steps steps, std::span<const T> point)
    : count_(steps.size()), batch_(requests(steps, point)) {}

template <class T>
IntegralValues<T> SeriesIntegrals<T>::at_scale(T Q2) const {
    IntegralValues<T> values(count_);
    batch_.at_scale(Q2, values);
    return values;
}

template class SeriesIntegrals<Real>;
template class SeriesIntegrals<Wide>;

TableIntegrals::TableIntegrals(Steps steps, std::span<const Real> point, tables::Tables tables)
    : steps_(steps), tables_(std::move(tables)), others_(without_table(steps, tables_), point) {}

IntegralValues<double> TableIntegrals::at_scale(Real Q2) {
    tables_.set_scale(Q2);
    const IntegralValues<Real> others = others_.at_scale(Q2);
    auto other = others.begin();
    IntegralValues<double> values(steps_.size());
    for (std::size_t i = 0; i < steps_.size(); ++i) {
        if (tables_.has(steps_[i].table)) {
            values[i] = tables_.value(steps_[i].table);
        } else {
            const auto [re, im, error] = *other++;
            const Real rounding = math::epsilon<double>() * (std::abs(re) + std::abs(im));
            values[i] = {static_cast<double>(re), static_cast<double>(im),
                         static_cast<double>(error + rounding)};
        }
    }
    return values;
}

}  // namespace matchrun::evaluation
