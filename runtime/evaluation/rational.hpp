// For inner loops: formulas without integrals or requirements; no error bound and no allocation.
#pragma once
#include "core/lane_math.hpp"
#include "evaluation/plan.hpp"

namespace matchrun::evaluation {

/// For double, long double and Lanes. Besides rational functions it takes logarithms and roots.
template <class T>
class RationalEvaluator {
public:
    /// The variables start with the values of `point`. @throws Error  a formula is not of that kind
    RationalEvaluator(std::span<const Index> formulas, const Variants& variants, const Point& point);

    T& variable(Index index) { return point_[index]; }
    [[nodiscard]] const T& result(std::size_t formula) const { return slots_[results_[formula]]; }

    /// An iteration may keep some terms from an earlier pass. It has a memory for each of
    /// its points, which starts with those terms at 0. Formulas that are not fused are always computed.
    static constexpr std::size_t memories = 4;
    void forget() { std::fill_n(storage_.data(), plan_ ? 0 : memories * slot_count_, T{}); }
    void select(std::size_t memory, kernels::Terms renewed) {
        slots_ = &storage_[plan_ ? 0 : memory * slot_count_];
        renewed_ = renewed;
    }
    [[nodiscard]] kernels::Terms renewed() const { return renewed_; }

    MATCHRUN_INLINE void evaluate() {
        for (const auto& [system, slot] : systems_) {
            if (overlap(system->part, renewed_)) (*system->code)(point_.data(), system->variables, &slots_[slot]);
        }
        for (std::size_t slot = 0; plan_ && slot < plan_->steps().size(); ++slot)
            compute(plan_->steps()[slot], slots_[slot]);
    }

private:
    /// Whether fused kernels give all the formulas.
    bool find_systems(std::span<const Index> formulas, const Point& point);

    MATCHRUN_INLINE void compute(const Plan::Step& step, T& value) {
        const kernels::Node& node = *step.node;
        const Index* inputs = plan_->inputs(step);
        if (node.type != kernels::Node::Type::Kernel) return apply(node.type, slots_[*inputs], value);
        T* coefficients = &slots_[plan_->steps().size()];
        (*node.code)(point_.data(), node.variables, coefficients);
        const Index* factors = node.code->factors.data();
        T sum{};
        for (int term = 0; term < node.code->terms; ++term, factors += 1 + *factors) {
            T product = coefficients[term];
            for (int k = 1; k <= *factors; ++k) product *= slots_[inputs[factors[k]]];
            sum += product;
        }
        value = sum;
    }

    static void apply(kernels::Node::Type function, const T& argument, T& value);

    std::vector<std::pair<const kernels::System*, std::size_t>> systems_;  ///< each with its first slot
    std::optional<Plan> plan_;                                             ///< in their place
    std::vector<Index> results_;
    Scratch<T> point_, storage_{0};
    T* slots_ = nullptr;
    std::size_t slot_count_ = 0;
    kernels::Terms renewed_ = kernels::Terms::All;
};

}  // namespace matchrun::evaluation
