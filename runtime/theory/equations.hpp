// A theory's equations as a system for numerics::Stepper, and their solution at a list of scales.
#pragma once
#include "numerics/hermite.hpp"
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

/// The unknowns are, by scalar parameter, its variable, the root of that, or else the change of its logarithm; then
/// those of the matrices, if the start has any; and last d ln mu^2/d time. For double and long double.
template <class T>
class Equations {
public:
    using Vector = std::vector<T>;
    using Position = numerics::Position<T>;

    Equations(const State& start, const Evolution& evolution);

    /// Time is ln(mu^2/mu0^2) on the way down. On the way up it is the logarithm of the distance from the pole of
    /// the fastest coupling: the others are close to powers of that distance, which makes interpolation a digit
    /// more accurate.
    void prepare(const Vector& start, bool upwards, T tolerance);
    [[nodiscard]] T time_at(T ln_mu2_ratio) const;
    [[nodiscard]] const std::optional<Vev>& vev() const { return vev_; }
    [[nodiscard]] const std::optional<MatrixEquations<T>>& matrices() const { return matrices_; }

    void slope(const Vector& y, Vector& slopes);
    [[nodiscard]] T error_ratio(const Position& from, const Position& to, const Vector& error) const;
    [[nodiscard]] T longest_step(const Position& from) const;
    /// Whether a coupling far beyond perturbation theory slows down on its way to a pole: a false fixed point.
    [[nodiscard]] bool is_held_by_truncation(const Position& from, const Position& to) const;
    [[nodiscard]] Real scale(const Position& at) const;
    [[nodiscard]] const Parameter& largest_coupling(const Position& at) const;

private:
    /// Also sets up `term_counts_` and `matrices_`.
    std::vector<Index> formulas_for(const State& start);

    const Theory& theory_;
    std::vector<int> orders_;
    std::optional<Vev> vev_;
    Real mu0_;
    T tolerance_ = 0;
    T acceleration_ = 0;                              ///< d ln(d ln mu^2/d time)/d time
    std::vector<std::pair<Index, Index>> variables_;  ///< of a parameter: its slot here, and in the formulas
    std::vector<int> term_counts_;
    std::optional<AddedTerms<T>> added_;
    std::optional<MatrixEquations<T>> matrices_;
    evaluation::RationalEvaluator<T> terms_;
};

template <class T>
struct Arrival {
    numerics::Position<T> position;
    bool has_vev;  ///< whether its quartic was positive all the way
};

/// Takes the index of a goal, and the solution there.
template <class T>
using Observer = std::function<void(std::size_t, const Arrival<T>&)>;

/// One integration in each direction; a goal is ln(mu^2/mu0^2). @throws LandauPole
template <class T>
void integrate(Equations<T>& equations, const std::vector<T>& start, const std::vector<T>& goals, T tolerance,
               const Observer<T>& observer);

}  // namespace matchrun::theory
