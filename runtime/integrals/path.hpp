// A chain of discs from s = 0 to the point that is asked for, past the singularities of a set of equations.
#pragma once
#include <vector>

#include "integrals/tracked.hpp"

namespace matchrun::integrals {

/// A point of the s plane, held as a sum so that its distance from the anchor may be below the rounding.
template <class R>
struct Point {
    R anchor;
    Complex<R> offset{R(0)};

    friend Complex<R> operator-(const Point& a, const Point& b) {
        return (a.anchor - b.anchor) + (a.offset - b.offset);
    }
};

template <class R>
struct Singularities {
    std::vector<R> massless;            ///< thresholds of at most one massive line, which have only logarithms
    std::vector<R> massive;             ///< the other thresholds
    std::vector<R> stepped;             ///< those of them whose functions reach the centre of a span by a step
    std::vector<R> apparent;            ///< singular for an equation but not for its solution
    std::vector<R> swallowed;           ///< the same, but harmless inside the first disc
    std::vector<Point<R>> removable;    ///< zeros of a denominator, singular only on other sheets
    std::vector<Point<R>> logarithmic;  ///< singular for the factors of the logarithms of a last disc
};

enum class Shape {
    First,  ///< centred on s = 0
    Step,   ///< entered at t = 0, left at t = 1
    Span,   ///< entered at t = 1, left at t = -1: twice the way, but each solution must be matched
    Last,   ///< centred on a massless threshold, entered at t = 1
};

/// One disc, on which s = centre + h t.
template <class R>
struct Leg {
    Shape shape;
    Point<R> centre;
    Complex<R> h;
    Complex<R> exit;   ///< t where the path leaves
    double tolerance;  ///< the relative error of a series, and the unit of the variances
    int terms;
    int precise_terms;  ///< the later terms are so small that double holds them

    [[nodiscard]] bool enters_at_one() const { return shape == Shape::Span || shape == Shape::Last; }
    [[nodiscard]] bool is_regular() const { return shape == Shape::Step || shape == Shape::Span; }
};

constexpr int max_terms = 136;

/// How near a path comes to a massive threshold at s, relative to s. The values change like its square root.
constexpr double distance_left(double tolerance) { return std::max(1e-6 * squared(tolerance), 1e-66); }

/// Roots up to this far out, in units of |h|, count as lying on the rim of a disc.
constexpr double rim = 1.02;

/// The largest of the masses and |s| must be near 1. If s is a massive threshold, the path ends just before.
/// @throws PrecisionLoss  the singularities lie too many orders of magnitude apart
template <class R>
std::vector<Leg<R>> plan_path(const Singularities<R>& singularities, R s, double tolerance);

}  // namespace matchrun::integrals
