// The system (7) for a sunrise of three massive lines.
#pragma once
#include "integrals/series.hpp"
#include "integrals/vacuum.hpp"

namespace matchrun::integrals {

/// The unknowns are S and, for each line, its mass times its T. The system has four poles mu^2, with
/// mu = m0 +- m1 +- m2; the bits of a pole's number are its minus signs. Pole 0 is the threshold.
template <class R>
class MassiveSunrise {
public:
    using Unknowns = std::array<Series<R>, 4>;

    /// The masses must be in rising order.
    MassiveSunrise(const std::array<const Line<R>*, 3>& lines, const Tracked<R>& vacuum, R s);

    void add_singularities(Singularities<R>& singularities) const;
    [[nodiscard]] R threshold() const { return pole_[0]; }

    Unknowns advance(Disc<R>& disc);

private:
    template <class T>
    struct Constants;
    using Fine = lanes::For<R>;
    using Vector = std::array<Term<Fine>, 4>;

    [[nodiscard]] bool is_swallowed(int pole) const { return pole >= 3 - swallowed_ && pole <= 2; }
    void expand_about_zero(const Disc<R>& disc, const Series<R>& swallowed_term, Unknowns& unknowns) const;
    void iterate_about_zero(Disc<R>& disc, Unknowns& unknowns) const;
    void expand(const Disc<R>& disc, const Point<R>& centre, Term<Fine> h, const Vector* slope,
                Unknowns& unknowns) const;
    void step_and_expand(const Disc<R>& disc, Unknowns& unknowns);
    void propagate_errors(const Disc<R>& disc, Unknowns& unknowns);

    std::array<R, 3> mass_;
    std::array<R, 4> mu_, pole_;
    std::array<R, 4> offset_;  // the part of each W that is constant
    std::array<R, 4> source_;  // the constants outside the sum over the poles
    Tracked<R> vacuum_;
    int swallowed_ = 0;  // how many poles lie so near s = 0 that the first disc holds them
    Vector state_;
    double rounding_ = 0;  // variances: of one evaluation of W, of W so far, and of the masses times T
    double variance_of_w_ = 0;
    double variance_of_t_ = 0;
};

}  // namespace matchrun::integrals
