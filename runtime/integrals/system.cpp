#include "integrals/system.hpp"

namespace matchrun::integrals {
namespace {

template <class R>
bool has_exact_threshold(const Bubble<R>& cut) {
    if (cut.light.massless() || cut.light == cut.heavy) return true;
    using Fine = Wider<R>;
    const Fine a = static_cast<double>(cut.light.mass), b = static_cast<double>(cut.heavy.mass);
    return a * a == Fine(cut.light.x) && b * b == Fine(cut.heavy.x) && (a + b) * (a + b) == Fine(cut.high);
}

}  // namespace

template <class R>
const Bubble<R>& System<R>::bubble(R x, R y) {
    order(x, y);
    for (const Bubble<R>& known : bubbles) {
        if (known.light.x == x && known.heavy.x == y) return known;
    }
    const Bubble<R>& added = bubbles.emplace_back(vacuum.line(x), vacuum.line(y), s);
    (x == R(0) ? singularities.massless : singularities.massive).push_back(added.high);
    return added;
}

template <class R>
const Sunrise<R>& System<R>::sunrise(R x, R y, R z) {
    order(x, y, z);
    const std::array<R, 3> masses{x, y, z};
    const std::array lines{&vacuum.line(masses[0]), &vacuum.line(masses[1]), &vacuum.line(masses[2])};
    for (const Sunrise<R>& known : sunrises) {
        if (known.lines == lines) return known;
    }
    const Bubble<R>* heavy_pair = masses[0] == R(0) ? &bubble(masses[1], masses[2]) : nullptr;
    const Sunrise<R>& added = sunrises.emplace_back(lines, heavy_pair, vacuum.sunrise(x, y, z), s);
    if (added.massive) added.massive->add_singularities(singularities);
    return added;
}

template <class R>
const Insertion<R>& System<R>::insertion(R x, R y, R z, R u) {
    order(z, u);
    for (const Insertion<R>& known : insertions) {
        if (known.x.x == x && known.y.x == y && known.z.x == z && known.u.x == u) return known;
    }
    // The discontinuity across the cut (x,0,0) is singular where the two masses add up to that of x.
    if (u == R(0) && y < x) singularities.logarithmic.push_back({bubble(x, y).low});
    return insertions.emplace_back(Insertion<R>{vacuum.line(x), vacuum.line(y), vacuum.line(z), vacuum.line(u),
                                                bubble(x, y), sunrise(x, z, u), vacuum.sunrise(y, z, u)});
}

template <class R>
double System<R>::distance_to_rounded_threshold(const Bubble<R>& cut) const {
    const double gap = magnitude(cut.high - s), size = magnitude(cut.high);
    if (gap >= size || has_exact_threshold(cut)) return 1;
    return std::max(gap / size, magnitude(math::epsilon<R>()));
}

template class System<long double>;
template class System<Wide>;
template class System<Extended>;

}  // namespace matchrun::integrals
