#include "evaluation/rational.hpp"

#include <fmt/format.h>

#include <matchrun/errors.hpp>

namespace matchrun::evaluation {

using kernels::catalogue, kernels::Node;

template <class T>
RationalEvaluator<T>::RationalEvaluator(std::span<const Index> formulas, const Variants& variants, const Point& point)
    : point_(point.values().size()) {
    for (Index index = 0; index < point.values().size(); ++index) {
        if (point.has(index)) point_[index] = static_cast<Scalar<T>>(point[index]) - T{};
    }
    if (variants.empty() && find_systems(formulas, point)) return;
    systems_.clear();
    const Plan& plan = plan_.emplace(formulas, variants);
    plan.check_variables(point);
    for (const Plan::Step& step : plan.steps()) {
        const Node& node = *step.node;
        if ((node.type == Node::Type::Kernel && node.conditions.empty()) || node.type == Node::Type::Log ||
            node.type == Node::Type::Sqrt)
            continue;
        throw Error(
            fmt::format("{} cannot stand in a beta function, which has no integrals or requirements", node.name));
    }
    results_.assign(plan.results().begin(), plan.results().end());
    storage_ = Scratch<T>(plan.steps().size() + plan.most_outputs());
    slots_ = storage_.data();
}

template <class T>
bool RationalEvaluator<T>::find_systems(std::span<const Index> formulas, const Point& point) {
    results_.reserve(formulas.size());
    systems_.reserve(catalogue().systems.size());
    for (const Index formula : formulas) {
        const Node& node = catalogue().nodes[formula];
        if (node.system < 0) return false;
        const kernels::System* system = &catalogue().systems[node.system];
        auto known = std::ranges::find(systems_, system, [](const auto& entry) { return entry.first; });
        if (known == systems_.end()) {
            if (!std::ranges::all_of(system->variables, [&](Index index) { return point.has(index); })) return false;
            known = systems_.insert(known, {system, slot_count_});
            slot_count_ += system->code->terms;
        }
        results_.push_back(known->second + node.place);
    }
    storage_ = Scratch<T>(memories * slot_count_);
    slots_ = storage_.data();
    return true;
}

template <class T>
void RationalEvaluator<T>::apply(Node::Type function, const T& argument, T& value) {
    const auto of = [&](Scalar<T> x) {
        return x < 0 ? NAN : (function == Node::Type::Log ? std::log(x) : std::sqrt(x));
    };
    if constexpr (std::is_same_v<T, Lanes>) {
        for (std::size_t lane = 0; lane < lane_count; ++lane) value[lane] = of(argument[lane]);
    } else {
        value = of(argument);
    }
}

template class RationalEvaluator<double>;
template class RationalEvaluator<long double>;
template class RationalEvaluator<Lanes>;

}  // namespace matchrun::evaluation
