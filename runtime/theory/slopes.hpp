// The right-hand sides of a theory's equations.
#pragma once
#include "theory/matrix_equations.hpp"
#include "theory/run.hpp"

namespace matchrun::theory {

/// The vev v and the quartic lambda that drives it. ln v is singular at lambda = 0, but ln(v sqrt(lambda)) is not,
/// if the two run at the same order.
struct Vev {
    Index slot;
    Index quartic;

    /// Whether that equation keeps a pole, which the steps then cannot cross.
    [[nodiscard]] bool has_pole(const std::vector<int>& orders) const {
        return orders[slot] > 0 && orders[slot] != orders[quartic];
    }
};

std::optional<Vev> vev_of(const Theory& theory);

/// The size of a coupling's variable, from its unknown; 0 for any other parameter.
template <class T>
T strength(const Parameter& p, T unknown) {
    return p.runs_as_root() ? unknown * unknown : (p.is_coupling() ? std::abs(unknown) : 0);
}

template <class T>
const Parameter& largest_coupling(const Theory& theory, const std::vector<T>& unknowns) {
    const auto size = [&](const Parameter& p) { return p.is_coupling() ? strength(p, unknowns[p.slot]) : -1; };
    return *std::ranges::max_element(theory.scalars(), {}, size);
}

/// The strength of the couplings that drive one. It sets a floor for the size of a coupling that passes through zero.
template <class T>
T drive(const Theory& theory, const Parameter& p, const std::vector<T>& unknowns) {
    T sum = 0;
    for (const Index driver : p.driven_by) sum += strength(theory.parameters[driver], unknowns[driver]);
    return sum;
}

/// The unknowns are, by scalar parameter, its variable, the root of that, or else the change of its logarithm; then
/// those of the matrices, if the start has any. For double and long double; without matrices, for Lanes too.
template <class T>
class Slopes {
public:
    Slopes(const State& start, const Evolution& evolution);

    [[nodiscard]] const std::optional<MatrixEquations<Scalar<T>>>& matrices() const { return matrices_; }

    [[nodiscard]] evaluation::RationalEvaluator<T>& terms() { return terms_; }

    /// With respect to a time, by which ln mu^2 grows at that rate.
    MATCHRUN_INLINE void operator()(const T* y, const T& rate, T* slopes) {
        for (const auto& [slot, variable] : variables_)
            terms_.variable(variable) = parameters_[slot].runs_as_root() ? y[slot] * y[slot] : y[slot];
        if constexpr (std::is_floating_point_v<T>) {
            if (matrices_) matrices_->set_traces(y, terms_);
        }
        terms_.evaluate();
        for (std::size_t i = 0, term = 0; i < parameters_.size(); ++i) {
            T sum{};
            for (int loops = 0; loops < term_counts_[i]; ++loops) sum += terms_.result(term++);
            if (parameters_[i].runs_as_root()) sum = y[i] == 0 ? T{} : sum / (2 * y[i]);
            slopes[i] = parameters_[i].kind == Parameter::Kind::SquaredMass ? sum * rate / 2 : sum * rate;
        }
        if (added_) added_->add(y, rate, slopes);
        if constexpr (std::is_floating_point_v<T>) {
            if (matrices_) matrices_->slope(y, terms_, rate, slopes);
        }
        if (running_vev_) {
            const auto [slot, quartic] = *running_vev_;
            slopes[slot] = y[quartic] == 0 ? T{} : slopes[slot] + slopes[quartic] / (2 * y[quartic]);
        }
    }

private:
    /// Also sets up `term_counts_` and `matrices_`.
    std::vector<Index> formulas_for(const State& start, const std::vector<int>& orders);

    std::span<const Parameter> parameters_;
    std::optional<Vev> running_vev_;
    std::vector<std::pair<Index, Index>> variables_;  ///< of a parameter: its slot here, and in the formulas
    std::vector<int> term_counts_;
    std::optional<AddedTerms<T>> added_;
    std::optional<MatrixEquations<Scalar<T>>> matrices_;
    evaluation::RationalEvaluator<T> terms_;
};

}  // namespace matchrun::theory
