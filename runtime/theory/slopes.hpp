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
        from_formulas(y, rate, slopes);
        if (added_) {
            for (std::size_t i = 0; i < sums_.size(); ++i) added_->set(i, y + i);
            added_->multiply();
            for (std::size_t i = 0; i < sums_.size(); ++i) added_->add(i, &rate, slopes + i);
        }
        if constexpr (std::is_floating_point_v<T>) {
            if (matrices_) matrices_->slope(y, terms_, rate, slopes);
        }
        if (running_vev_) {
            const auto [slot, quartic] = *running_vev_;
            slopes[slot] = y[quartic] == 0 ? T{} : slopes[slot] + slopes[quartic] / (2 * y[quartic]);
        }
    }

    /// The first part of that, which is all of a scalar coupling's slope but a model's additions.
    MATCHRUN_INLINE void from_formulas(const T* y, const T& rate, T* slopes) {
        for (const auto& [slot, variable, is_root] : variables_)
            terms_.variable(variable) = is_root ? y[slot] * y[slot] : y[slot];
        if constexpr (std::is_floating_point_v<T>) {
            if (matrices_) matrices_->set_traces(y, terms_);
        }
        terms_.evaluate();
        const bool has_passive = overlap(terms_.renewed(), kernels::Terms::Passive);
        for (std::size_t i = 0; i < sums_.size(); ++i) {
            const auto [first, end, form] = sums_[i];
            T sum{};
            if (form < Form::Passive || has_passive) {
                for (std::size_t term = first; term < end; ++term) sum += terms_.result(term);
            }
            if (form == Form::Root) sum = y[i] == 0 ? T{} : sum / (2 * y[i]);
            slopes[i] = form == Form::PassiveSquare ? sum * rate / 2 : sum * rate;
        }
    }

private:
    /// What the formulas of a parameter give the slope of: its unknown, or the square of that.
    enum class Form : std::uint8_t { Plain, Root, Passive, PassiveSquare };
    struct Sum {
        std::uint16_t first = 0, end = 0;  ///< among the formulas
        Form form = Form::Plain;
    };
    struct Variable {
        Index slot, in_formulas;
        bool is_root;
    };

    /// Also sets up `sums_` and `matrices_`.
    std::vector<Index> formulas_for(const State& start, const std::vector<int>& orders);

    std::span<const Parameter> parameters_;
    std::optional<Vev> running_vev_;
    std::vector<Variable> variables_;
    std::vector<Sum> sums_;
    std::optional<AddedTerms<T>> added_;
    std::optional<MatrixEquations<Scalar<T>>> matrices_;
    evaluation::RationalEvaluator<T> terms_;
};

}  // namespace matchrun::theory
