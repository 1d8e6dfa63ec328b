#include "evaluation/integral_values.hpp"

#include <algorithm>

#include "integrals/one_loop.hpp"
#include "tables/vacuum_tables.hpp"

namespace matchrun::evaluation {

std::optional<IntegralValues<Real>> quick_integrals(std::span<const Plan::IntegralStep> steps,
                                                    std::span<const Real> point) {
    static const Index scale = variable("Q2");
    const Real Q2 = point[scale];
    IntegralValues<Real> values;
    for (const auto& [slot, table, any_kind, at] : steps) {
        const auto* kind = std::get_if<integrals::Kind>(&any_kind);
        const auto value = kind != nullptr
                               ? integrals::quick_one_loop(*kind, point[at[0]], point[at[1]], point[at.back()], Q2)
                               : std::nullopt;
        if (!value) return std::nullopt;
        values.reserve(steps.size());
        values.push_back(*value);
    }
    return values;
}

template <class T>
IntegralValues<T> SeriesIntegrals<T>::at(std::span<const Plan::IntegralStep> steps, std::span<const T> point,
                                         integrals::Effort& effort) {
    static const Index scale = variable("Q2");
    const T Q2 = point[scale];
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
                          effort.cut_off == effort_.cut_off &&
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

}  // namespace matchrun::evaluation
