// The two-particle cut and the one-loop functions on it. Equations are numbered as in README.md.
#pragma once
#include "integrals/series.hpp"
#include "integrals/vacuum.hpp"

namespace matchrun::integrals {

/// Moves a singular point that only rounding keeps from s on to s.
template <class R>
R snapped(R point, R s, R largest_mass) {
    const double rounding = 4 * magnitude(math::epsilon<R>() * largest_mass) * std::sqrt(magnitude(point));
    return magnitude(point - s) <= rounding ? s : point;
}

/// ln(-h - i0) for the first disc: the logarithm of -s there, less that of t.
template <class R>
Complex<R> log_of_minus_step(const Disc<R>& disc) {
    const Complex<R> h = disc.leg().h;
    return {math::log(abs(h)), math::atan2(math::abs(h.im), h.re) - math::pi<R>()};
}

/// The initial value c0 + c1 l + c2 l^2, with l = ln(-h), of a function that has a massless cut.
template <class R>
Estimate<R> logarithmic_start(const Disc<R>& disc, const Polynomial<R>& c) {
    const Complex<R> l = log_of_minus_step(disc);
    const double size = rough_norm(l);
    return {c.constant.value + l * (c.linear.value + l * c.quadratic.value),
            c.constant.variance() + size * (c.linear.variance() + size * c.quadratic.variance())};
}

/// A function F whose equation gives s F.
template <class R>
struct CutFunction {
    Estimate<R> state;
    Series<R> times_s;
};

/// B(x,y), and the operator O of its cut.
template <class R>
class Bubble {
public:
    /// `light` must not be the heavier.
    Bubble(const Line<R>& light_line, const Line<R>& heavy_line, R s);

    void advance(Disc<R>& disc);

    /// Solves O[F] = g on this disc.
    void solve(Disc<R>& disc, const Series<R>& g, CutFunction<R>& function) const;

    /// a / D
    Series<R> over_kallen(Disc<R>& disc, const Series<R>& a) const;

    /// Whether this is the first disc and the cut starts at its centre.
    [[nodiscard]] bool starts_on(const Disc<R>& disc) const {
        return heavy.massless() && disc.leg().shape == Shape::First;
    }

    void advance_beps(Disc<R>& disc, CutFunction<R>& beps) const;

    /// -dB/dy, where y is one of the two lines.
    void advance_slope(Disc<R>& disc, const Line<R>& y, CutFunction<R>& slope) const;

    const Line<R>& light;
    const Line<R>& heavy;
    R low, high;  ///< the pseudo-threshold and the threshold
    Series<R> sB, B;

private:
    CutFunction<R> own_;
};

}  // namespace matchrun::integrals
