#include "evaluation/integral_values.hpp"

#include <algorithm>

#include "tables/vacuum_tables.hpp"

namespace matchrun::evaluation {

template <class T>
IntegralValues<T> SeriesIntegrals<T>::at(std::span<const Plan::IntegralStep> steps, std::span<const T> point,
                                         integrals::Effort& effort) {
    if (steps.empty()) return {};
    std::vector<integrals::Request<T>> lower;
    std::vector<vacuum::Request<T>> three_loop;
    lower.reserve(steps.size());
    for (const auto& [slot, table, kind, arguments] : steps) {
        T* masses = nullptr;
        if (const auto* of_lower = std::get_if<integrals::Kind>(&kind)) {
            lower.push_back({*of_lower, {0, 0, 0, 0, 0}, point[arguments.back()]});
            masses = lower.back().masses.data();
        } else {
            three_loop.push_back({std::get<vacuum::Kind>(kind), {0, 0, 0, 0, 0, 0}});
            masses = three_loop.back().masses.data();
        }
        for (std::size_t i = 0; i + 1 < arguments.size(); ++i) masses[i] = point[arguments[i]];
    }
    const T Q2 = point[variable("Q2")];
    IntegralValues<T> first = through_two_loops(std::move(lower), Q2, effort);
    if (three_loop.empty()) return first;
    const IntegralValues<T> second = tables::vacuum_values<T>(three_loop, Q2, effort);
    IntegralValues<T> values;
    values.reserve(steps.size());
    for (std::size_t i = 0, k = 0; const Plan::IntegralStep& step : steps)
        values.push_back(std::holds_alternative<integrals::Kind>(step.kind) ? first[i++] : second[k++]);
    return values;
}

template <class T>
IntegralValues<T> SeriesIntegrals<T>::through_two_loops(std::vector<integrals::Request<T>> requests, T Q2,
                                                        integrals::Effort& effort) {
    if (requests.empty()) return {};
    const bool is_known = requests == requests_ && effort.repeats_in_extended == effort_.repeats_in_extended &&
                          batch_->work() < std::min(effort.most_work, effort_.most_work);
    if (!is_known) {
        batch_ = integrals::Batch<T>(requests, effort);
        requests_ = std::move(requests);
        effort_ = effort;
    }
    effort.most_work -= batch_->work();
    IntegralValues<T> values(requests_.size());
    batch_->at_scale(Q2, values);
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
