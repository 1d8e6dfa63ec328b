// E, F, Fbar and G from K and J: Eqs. (3) to (6) of README.md. No mass may exceed 1.
#pragma once
#include "integrals/vacuum.hpp"
#include "vacuum/dotted.hpp"

namespace matchrun::vacuum {

template <class R>
class Algebra {
public:
    using C = Cubic<R>;

    /// As for Dotted.
    Algebra(double low, double tolerance) : dotted_(low, tolerance) {}

    C I(R x, R y, R z);
    C G(R w, R u, R z, R v, R y);
    /// For u = 0 it takes ln(u) as 0, which drops out of Fbar and E.
    C F(R u, R v, R y, R z);
    C Fbar(R u, R v, R y, R z) { return F(u, v, y, z) + ln(u) * I(v, y, z); }
    C E(std::array<R, 4> masses);
    /// ln(x/Q2)
    C ln(R x);

    [[nodiscard]] double work() const { return dotted_.work(); }

private:
    C A(R x) { return x * (ln(x) - 1); }
    C uK(R w, R u, R z, R v, R y) { return u > R(0) ? u * C(dotted_.K(w, u, z, v, y)) : C(); }

    Dotted<R> dotted_;
    integrals::Vacuum<R> two_loops_;
};

}  // namespace matchrun::vacuum
