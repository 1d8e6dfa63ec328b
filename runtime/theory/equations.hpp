// A theory's equations as a system for numerics::Stepper.
#pragma once
#include "numerics/hermite.hpp"
#include "theory/slopes.hpp"

namespace matchrun::theory {

/// The unknowns are those of Slopes, and last d ln mu^2/d time. For double and long double.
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
    [[nodiscard]] const std::optional<MatrixEquations<T>>& matrices() const { return slopes_.matrices(); }

    void slope(const Vector& y, Vector& slopes);
    [[nodiscard]] T error_ratio(const Position& from, const Position& to, const Vector& error) const;
    [[nodiscard]] T longest_step(const Position& from) const;
    /// Whether a coupling far beyond perturbation theory slows down on its way to a pole: a false fixed point.
    [[nodiscard]] bool is_held_by_truncation(const Position& from, const Position& to) const;
    [[nodiscard]] Real scale(const Position& at) const;
    [[nodiscard]] const Parameter& largest_coupling(const Position& at) const {
        return theory::largest_coupling(theory_, at.y);
    }

private:
    const Theory& theory_;
    std::vector<int> orders_;
    std::optional<Vev> vev_;
    Real mu0_;
    T tolerance_ = 0;
    T acceleration_ = 0;  ///< d ln(d ln mu^2/d time)/d time
    Slopes<T> slopes_;
};

}  // namespace matchrun::theory
