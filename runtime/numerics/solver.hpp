// Every search for a root. What a function throws passes through.
#pragma once
#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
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
        if (std::abs(x / previous - 1) < std::max(tolerance, 8 * std::numeric_limits<Real>::epsilon())) return x;
    }
    return std::nullopt;
}

/// Seeks x = next(x) by Broyden's method, which starts as the plain iteration. The caller computes next(x).
class FixedPointSearch {
public:
    enum class Status { Open, Settled, Lost };

    FixedPointSearch(std::vector<Real> start, Real tolerance);

    [[nodiscard]] const std::vector<Real>& x() const { return x_; }
    /// It is settled if no member changes by more than `tolerance` times its starting value, and lost after 30 calls.
    Status take(const std::vector<Real>& next);

private:
    using Vector = std::vector<double>;
    [[nodiscard]] Vector step_for(const Vector& residual) const;

    std::vector<Real> x_;
    double tolerance_;
    Vector unit_, step_, residual_;
    std::vector<std::pair<Vector, Vector>> dyads_;  ///< the inverse Jacobian is 1 plus one from each step
};

/// Nothing where the function has no value.
using PartialMap = std::function<std::optional<std::vector<Real>>(const std::vector<Real>&)>;

/// A zero by Newton's method, which halves a step that leaves the domain or lengthens the next one. The unknowns
/// should be of the size 1; `noise` is that of f. Nothing if it does not converge.
std::optional<std::vector<Real>> zero_near(std::vector<Real> x, const PartialMap& f, Real noise);

/// Every zero that shows on a grid of that many intervals, in rising order: by a change of sign, beside a gap where f
/// is NaN, or in a dip towards zero. A jump is no zero.
std::vector<double> zeros_between(const Function& f, double low, double high, int intervals);

}  // namespace matchrun::numerics
