// The derivatives K and J of G, as integrals of two bubbles over a Euclidean P = p^2: Eqs. (1) and (2) of
// README.md. The scale is Q2 = 1, and no mass in a bubble may exceed it.
#pragma once
#include <map>

#include "vacuum/cubic.hpp"
#include "vacuum/grid.hpp"

namespace matchrun::vacuum {

template <class R>
class Dotted {
public:
    /// `low` is the least mass other than 0 that will be asked for.
    Dotted(double low, double tolerance);

    /// -dG(w,u,z,v,y)/du, for u > 0.
    Number<R> K(R w, R u, R z, R v, R y);
    /// -dG(w,u,z,v,y)/dw, for w > 0.
    Number<R> J(R w, R u, R z, R v, R y);

    /// So far, in the units of integrals::Effort.
    [[nodiscard]] double work() const;

private:
    struct Point : Node<R> {
        bool is_far;  ///< P > 1
        R N;          ///< ln(1 + P)
        R excess;     ///< N - L, at a far point
        R share;      ///< P/(1 + P)
    };
    /// `lead` is what remains at large P. At a far point, rest = value - lead keeps its relative accuracy.
    struct Sample {
        R value, lead, rest;
    };
    using Samples = std::vector<Sample>;
    struct Bubble {
        Samples B;
        Samples heavy, light;  ///< P C, with the dot on that line
    };

    const Bubble& bubble(R x, R y);
    Number<R> integral(const Samples& f, const Samples& g, R w, int power);

    double error_;  ///< of a sum, relative to the sum of the sizes of its terms
    std::vector<Point> points_;
    std::map<std::array<R, 2>, Bubble> bubbles_;
    std::map<std::array<R, 5>, Number<R>> known_;
    int integrals_ = 0;
};

}  // namespace matchrun::vacuum
