#include "evaluation/evaluator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <matchrun/errors.hpp>

#include "core/lane_math.hpp"
#include "evaluation/error_model.hpp"

namespace matchrun::evaluation {
namespace {

using kernels::Node;

/// It has no initial values, since the x87 unit is slow to store them.
template <class T>
struct Slot {
    T re, im;
    double size, error;
    const kernels::Condition* broken;
    T hidden_im;  ///< of a kernel; only a node of the type Complex hands it on
};

template <class T>
class Evaluation {
public:
    Evaluation(const Plan& plan, std::span<const T> point)
        : plan_(plan),
          point_(point),
          slots_(new Slot<T>[plan.steps().size()]),
          coefficients_(new T[plan.most_outputs()]),
          sizes_(plan.most_outputs()) {}

    std::vector<Estimate<T>> run(const IntegralValues<T>& integrals) {
        for (std::size_t i = 0; const auto& [re, im, error] : integrals) {
            slots_[plan_.integrals()[i++].slot] = {re, im, size_of(re) + size_of(im), size_of(error), nullptr, T(0)};
        }
        for (std::size_t i = 0; const Plan::Step& step : plan_.steps()) {
            if (step.node->type == Node::Type::Kernel) {
                slots_[i] = kernel(step);
            } else if (step.node->type != Node::Type::Integral) {
                slots_[i] = function(step.node->type, slots_[*plan_.inputs(step)]);
            }
            ++i;
        }
        std::vector<Estimate<T>> results;
        results.reserve(plan_.results().size());
        for (const Index index : plan_.results()) {
            const Slot<T>& slot = slots_[index];
            const T im = plan_.steps()[index].node->is_complex ? slot.hidden_im : T(0);
            const bool finite = math::isfinite(slot.re + im) && std::isfinite(slot.error);
            results.push_back({finite ? slot.re : T(0), finite ? slot.error : unbounded,
                               slot.broken == nullptr ? "" : slot.broken->text, finite ? im : T(0)});
        }
        return results;
    }

private:
    /// The constants of a kernel have 47 digits.
    const double epsilon = std::max(static_cast<double>(math::epsilon<T>()), 1e-47);

    [[nodiscard]] Slot<T> function(Node::Type type, const Slot<T>& argument) const {
        const T x = argument.re;
        if (type == Node::Type::Complex)
            return {
                x,   argument.hidden_im, argument.size + size_of(argument.hidden_im), argument.error, argument.broken,
                T(0)};
        const auto [value, error] = function_of(type, x, argument.error, epsilon);
        return {value, T(0), size_of(value), error, argument.broken, T(0)};
    }

    [[nodiscard]] const kernels::Condition* broken_condition(const Node& node, const Index* inputs) const {
        const Index* subject = inputs + node.inputs.size();
        for (const kernels::Condition& condition : node.conditions) {
            if (!holds(condition, slots_[*subject++].re)) return &condition;
        }
        for (std::size_t i = 0; i < node.inputs.size(); ++i) {
            if (slots_[inputs[i]].broken != nullptr) return slots_[inputs[i]].broken;
        }
        return nullptr;
    }

    [[nodiscard]] double error_near_poles(const kernels::Code& code) const {
        double error = 0;
        const Index* terms = code.divided.data();
        for (int k = 0; k < code.denominators; ++k, terms += 1 + *terms) {
            const double closeness = size_of(coefficients_[code.terms + k]);
            if (closeness >= close_to_zero) continue;
            // Extended has no infinity that would show it otherwise.
            if (closeness == 0) return unbounded;
            for (int i = 1; i <= *terms; ++i) error += sizes_[terms[i]] * std::min(1 / closeness, most_roundings);
        }
        return epsilon * error;
    }

    Slot<T> kernel(const Plan::Step& step) {
        const Node& node = *step.node;
        const Index* inputs = plan_.inputs(step);
        const kernels::Code& code = *node.code;
        code(point_.data(), node.variables, coefficients_.get());
        T sum = 0, sum_im = 0;
        double total_error = 0;
        const Index* factors = code.factors.data();
        for (int term = 0; term < code.terms; ++term, factors += 1 + *factors) {
            T re = coefficients_[term];
            sizes_[term] = 0;
            if (re == T(0)) continue;  // also where a tag removes an integral that diverges
            T im = 0;
            double size = size_of(re);
            double error = roundings_per_term * epsilon * size;
            for (int i = 1; i <= *factors; ++i) {
                const Slot<T>& factor = slots_[inputs[factors[i]]];
                const T product = i == 1 ? re * factor.re : re * factor.re - im * factor.im;
                im = i == 1 ? re * factor.im : re * factor.im + im * factor.re;
                re = product;
                error = error * factor.size + size * factor.error;
                size *= factor.size;
            }
            sum += re;
            sum_im += im;
            total_error += error;
            sizes_[term] = size;
        }
        total_error += error_near_poles(code) * (step.has_three_loops ? caution_at_three_loops : 1);
        return {sum, T(0), size_of(sum), total_error, broken_condition(node, inputs), sum_im};
    }

    const Plan& plan_;
    std::span<const T> point_;
    std::unique_ptr<Slot<T>[]> slots_;
    std::unique_ptr<T[]> coefficients_;
    Scratch<double> sizes_;  ///< of the terms of the kernel at hand
};

}  // namespace

template <class T>
std::vector<Estimate<T>> evaluate(const Plan& plan, std::span<const T> point, const IntegralValues<T>& integrals) {
    return Evaluation<T>(plan, point).run(integrals);
}

template std::vector<Estimate<Real>> evaluate(const Plan&, std::span<const Real>, const IntegralValues<Real>&);
template std::vector<Estimate<Wide>> evaluate(const Plan&, std::span<const Wide>, const IntegralValues<Wide>&);
template std::vector<Estimate<Extended>> evaluate(const Plan&, std::span<const Extended>,
                                                  const IntegralValues<Extended>&);

template <class T>
std::vector<Estimate<T>> evaluate(const Plan& plan, std::span<const T> point) {
    return evaluate(plan, point, SeriesIntegrals<T>().at(plan.integrals(), point));
}

template std::vector<Estimate<Real>> evaluate(const Plan&, std::span<const Real>);
template std::vector<Estimate<Wide>> evaluate(const Plan&, std::span<const Wide>);
template std::vector<Estimate<Extended>> evaluate(const Plan&, std::span<const Extended>);

std::vector<Estimate<double>> roughly(const Plan& plan, const Point& point) {
    std::vector<Estimate<double>> found;
    if (plan.integrals().empty()) {
        const Scratch<double> narrow(point.values().size());
        for (const Plan::Step& step : plan.steps()) {
            for (const Index index : step.node->variables) narrow[index] = static_cast<double>(point[index]);
        }
        return Evaluation<double>(plan, {narrow.data(), point.values().size()}).run({});
    }
    for (const auto& [value, error, broken_rule, im] : evaluate(plan, point.values()))
        found.push_back({static_cast<double>(value), error, broken_rule, static_cast<double>(im)});
    return found;
}

template <class T>
static std::vector<Real> checked(const Plan& plan, const std::vector<Estimate<T>>& estimates) {
    std::vector<Real> found;
    found.reserve(estimates.size());
    for (const auto& [value, error, broken_rule, im] : estimates) {
        if (!broken_rule.empty()) throw InvalidInput(std::string(broken_rule));
        if (error == unbounded)
            throw NoResult(fmt::format("{} is not finite here", plan.steps()[plan.results()[found.size()]].node->name));
        found.push_back(value);
    }
    return found;
}

std::vector<Real> values(std::span<const Index> formulas, const Point& point, const Variants& variants) {
    const Plan plan(formulas, variants);
    plan.check_variables(point);
    return checked(plan, evaluate(plan, point.values()));
}

std::vector<Real> rough_values(const Plan& plan, const Point& point) { return checked(plan, roughly(plan, point)); }

}  // namespace matchrun::evaluation
