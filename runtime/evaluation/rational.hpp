// For inner loops: formulas without integrals, functions or requirements; no error bound and no allocation.
#pragma once
#include "evaluation/plan.hpp"

namespace matchrun::evaluation {

/// For double and long double.
template <class T>
class RationalEvaluator {
public:
    /// The variables start with the values of `point`. @throws Error  a formula is not of that kind
    RationalEvaluator(std::span<const Index> formulas, const Variants& variants, const Point& point);

    T& variable(Index index) { return point_[index]; }
    void evaluate();
    [[nodiscard]] T result(std::size_t formula) const { return slots_[plan_.results()[formula]]; }

private:
    struct Call {
        kernels::Function<T> function;
        const Index* variables;
        std::size_t slot;
    };

    Plan plan_;
    std::vector<Call> plain_, composite_;  ///< a plain kernel has one term without factors, which is its value
    std::vector<T> point_;
    std::vector<T> slots_;
    std::vector<T> coefficients_;
};

}  // namespace matchrun::evaluation
