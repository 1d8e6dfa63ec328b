// The vacuum integrals, which are the initial values of all the others. The scale is Q2 = 1.
#pragma once
#include <array>
#include <map>

#include "integrals/tracked.hpp"

namespace matchrun::integrals {

/// Puts two or three masses in rising order.
template <class R>
void order(R& x, R& y) {
    if (y < x) std::swap(x, y);
}

template <class R>
void order(R& x, R& y, R& z) {
    order(x, y);
    order(y, z);
    order(x, y);
}

/// A propagator.
template <class R>
struct Line {
    R x = 0;  ///< the squared mass
    R mass = 0;
    Tracked<R> L;  ///< ln x, or 0 if the line is massless
    Tracked<R> A;

    Line() = default;
    explicit Line(R squared_mass);

    [[nodiscard]] bool massless() const { return x == R(0); }
    [[nodiscard]] Tracked<R> Aeps() const;
    friend bool operator==(const Line& a, const Line& b) { return a.x == b.x; }
    friend bool operator<(const Line& a, const Line& b) { return a.x < b.x; }
};

/// B(x,y) at s = 0, for x <= y and y > 0.
template <class R>
Tracked<R> vacuum_bubble(const Line<R>& light, const Line<R>& heavy);

/// [y T(y,0,z) - z T(z,0,y)] / (y - z) at s = 0, for y <= z and z > 0.
template <class R>
Tracked<R> vacuum_splitting(const Line<R>& light, const Line<R>& heavy);

/// Remembers the lines and the values of I, which many integrals of one point share.
template <class R>
class Vacuum {
public:
    const Line<R>& line(R x) { return lines_.try_emplace(x, x).first->second; }

    /// I(x,y,z), in the closed form of Ford, Jack and Jones, hep-ph/0111190.
    Tracked<R> sunrise(R x, R y, R z);

private:
    std::map<R, Line<R>> lines_;
    std::map<std::array<R, 3>, Tracked<R>> sunrises_;
};

}  // namespace matchrun::integrals
