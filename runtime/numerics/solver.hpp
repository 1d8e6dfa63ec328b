// Every search for a root. What a function throws passes through.
#pragma once
#include <cmath>
#include <functional>
#include <matchrun/real.hpp>
#include <optional>
#include <utility>
#include <vector>

namespace matchrun::numerics {

using Function = std::function<double(double)>;

/// By Brent's method from GSL; `f` must be finite and change sign. It ends when the bracket, or from the fourth
/// pass a step, is relatively smaller than its tolerance.
double root_between(const Function& f, double low, double high, double bracket_tolerance, double step_tolerance = 0);

/// The zero of a function that rises with its positive argument, to eight digits. Nothing if 30 steps find none.
std::optional<double> root_near(double guess, const Function& rising);

/// Where `holds` stops being true, between a point where it is and one where it is not. The result is on its side.
template <class Predicate>
double edge_between(double inside, double outside, const Predicate& holds, int halvings = 40) {
    for (int pass = 0; pass < halvings; ++pass) {
        const double middle = (inside + outside) / 2;
        (holds(middle) ? inside : outside) = middle;
    }
    return inside;
}

/// The x = next(x), by iteration. Nothing if that does not settle.
template <class Next>
std::optional<Real> fixed_point(Real x, const Next& next, Real tolerance) {
    for (int pass = 0; pass < 100; ++pass) {
        const Real previous = std::exchange(x, next(x));
        if (std::abs(x / previous - 1) < tolerance) return x;
    }
    return std::nullopt;
}

using Map = std::function<std::vector<Real>(const std::vector<Real>&)>;

/// Seeks x = next(x) by Broyden's method, which starts as the plain iteration. Whether, within 30 calls, the last one
/// changed no member by more than `tolerance` times its starting value.
bool settles(std::vector<Real> x, const Map& next, Real tolerance);

/// Nothing where the function has no value.
using PartialMap = std::function<std::optional<std::vector<Real>>(const std::vector<Real>&)>;

/// A zero by Newton's method, which halves a step that leaves the domain or lengthens the next one. The unknowns
/// should be of the size 1; `noise` is that of f. Nothing if it does not converge.
std::optional<std::vector<Real>> zero_near(std::vector<Real> x, const PartialMap& f, Real noise);

/// Every zero that shows on a grid of that many intervals, in rising order: by a change of sign, beside a gap where f
/// is NaN, or in a dip towards zero. A jump is no zero.
std::vector<double> zeros_between(const Function& f, double low, double high, int intervals);

}  // namespace matchrun::numerics
