// The five-propagator integral M.
#pragma once
#include "integrals/system.hpp"

namespace matchrun::integrals {

template <class R>
class Kite {
public:
    /// Adds to the system what the equation needs.
    Kite(System<R>& system, std::array<R, 5> masses);

    [[nodiscard]] bool diverges() const;
    void advance(Disc<R>& disc);
    [[nodiscard]] Estimate<R> read(Disc<R>& disc) const;

private:
    enum class Form { Generic, EqualCuts, ThreeZeros, Massless };

    /// One two-particle cut (x,z), with x <= z, and the lines (y,u) of the other that meet x and z.
    struct Side {
        const Line<R>*x, *y, *z, *u;
        const Bubble<R>*cut, *other;
        const Sunrise<R>*with_x, *with_z;    // (x,u,v) and (z,y,v)
        const Insertion<R>* on_z = nullptr;  // U(x,z,u,v)
        const Insertion<R>* on_x = nullptr;  // U(z,x,y,v)
    };

    Side make_side(R x, R y, R z, R u);
    void add_insertions(Side& side);
    Series<R> cut_term(Disc<R>& disc, const Side& side, const Series<R>& H) const;
    Series<R> generic_slope(Disc<R>& disc) const;
    Series<R> equal_cuts_slope(Disc<R>& disc);
    Series<R> three_zeros_slope(Disc<R>& disc) const;

    System<R>& system_;
    const Line<R>& v_;
    Form form_ = Form::Generic;
    std::array<Side, 2> sides_;
    Tracked<R> vacuum_;            // I(x,y,v) + I(z,u,v)
    Tracked<R> over_leading_;      // 1 over the leading coefficient of Delta
    std::vector<Point<R>> roots_;  // of Delta
    CutFunction<R> M_, tbar_;
    bool settled_ = false;  // further steps towards a threshold would add more error than value
};

}  // namespace matchrun::integrals
