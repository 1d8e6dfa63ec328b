#include "evaluation/integral_values.hpp"

#include <algorithm>

namespace matchrun::evaluation {

template <class T>
IntegralValues<T> SeriesIntegrals<T>::at(std::span<const Plan::IntegralStep> steps, std::span<const T> point,
                                         integrals::Effort& effort) {
    if (steps.empty()) return {};
    std::vector<integrals::Request<T>> requests;
    requests.reserve(steps.size());
    for (const auto& [slot, table, kind, arguments] : steps) {
        integrals::Request<T> request{kind, {}, point[arguments.back()]};
        request.masses.fill(T(0));
        for (std::size_t i = 0; i + 1 < arguments.size(); ++i) request.masses[i] = point[arguments[i]];
        requests.push_back(request);
    }
    const bool is_known = requests == requests_ && effort.repeats_in_extended == effort_.repeats_in_extended &&
                          batch_->work() < std::min(effort.most_work, effort_.most_work);
    if (!is_known) {
        batch_ = integrals::Batch<T>(requests, effort);
        requests_ = std::move(requests);
        effort_ = effort;
    }
    effort.most_work -= batch_->work();
    IntegralValues<T> values(steps.size());
    batch_->at_scale(point[variable("Q2")], values);
    return values;
}

template class SeriesIntegrals<Real>;
template class SeriesIntegrals<Wide>;
template class SeriesIntegrals<Extended>;

std::optional<IntegralValues<double>> TableIntegrals::at(std::span<const Plan::IntegralStep> steps,
                                                         std::span<const Real> point) {
    tables::SquaredMasses masses{};
    std::ranges::transform(tables::mass_names, masses.begin(),
                           [&](std::string_view name) { return point[variable(name)]; });
    if (masses != masses_) {
        tables_ = tables::Tables::at(masses);
        masses_ = masses;
    }
    if (!tables_) return std::nullopt;
    tables_->set_scale(point[variable("Q2")]);

    IntegralValues<double> values(steps.size());
    std::vector<Plan::IntegralStep> others;
    std::vector<std::size_t> places;
    for (std::size_t i = 0; i < steps.size(); ++i) {
        if (tables_->has(steps[i].table)) {
            values[i] = tables_->value(steps[i].table);
        } else {
            others.push_back(steps[i]);
            places.push_back(i);
        }
    }
    for (std::size_t k = 0; const auto& [re, im, error] : others_.at(others, point)) {
        const Real rounding = math::epsilon<double>() * (std::abs(re) + std::abs(im));
        values[places[k++]] = {static_cast<double>(re), static_cast<double>(im), static_cast<double>(error + rounding)};
    }
    return values;
}

}  // namespace matchrun::evaluation
