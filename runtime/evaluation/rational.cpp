#include "evaluation/rational.hpp"

#include <fmt/core.h>

#include <matchrun/errors.hpp>

namespace matchrun::evaluation {

template <class T>
RationalEvaluator<T>::RationalEvaluator(std::span<const Index> formulas, const Variants& variants, const Point& point)
    : plan_(formulas, variants),
      point_(point.values().begin(), point.values().end()),
      slots_(plan_.steps().size()),
      coefficients_(plan_.most_outputs()) {
    plan_.check_variables(point);
    plain_.reserve(plan_.steps().size());
    for (const Plan::Step& step : plan_.steps()) {
        const kernels::Node& node = *step.node;
        if (node.type != kernels::Node::Type::Kernel || !node.conditions.empty()) {
            throw Error(fmt::format(
                "{} cannot stand in a beta function, which is a rational function without requirements", node.name));
        }
        const kernels::Code& code = *node.code;
        const bool is_plain = code.terms == 1 && code.denominators == 0 && code.factors[0] == 0;
        const std::size_t slot = plain_.size() + composite_.size();
        (is_plain ? plain_ : composite_).push_back({code.function<T>(), node.variables.data(), slot});
    }
}

template <class T>
void RationalEvaluator<T>::evaluate() {
    for (const auto& [function, variables, slot] : plain_) function(point_.data(), variables, &slots_[slot]);
    for (const auto& [function, variables, slot] : composite_) {
        function(point_.data(), variables, coefficients_.data());
        const Plan::Step& step = plan_.steps()[slot];
        const Index* inputs = plan_.inputs(step);
        const Index* factors = step.node->code->factors.data();
        T sum = 0;
        for (int term = 0; term < step.node->code->terms; ++term, factors += 1 + *factors) {
            T product = coefficients_[term];
            for (int k = 1; k <= *factors; ++k) product *= slots_[inputs[factors[k]]];
            sum += product;
        }
        slots_[slot] = sum;
    }
}

template class RationalEvaluator<double>;
template class RationalEvaluator<long double>;

}  // namespace matchrun::evaluation
