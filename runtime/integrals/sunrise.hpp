// The sunrise S with its three T, and the functions whose equations have it as their source.
#pragma once
#include <optional>

#include "integrals/bubble.hpp"
#include "integrals/massive_sunrise.hpp"

namespace matchrun::integrals {

template <class R>
class Sunrise {
public:
    /// The masses must be in rising order. If the first is 0, `bubble` is that of the other two.
    Sunrise(const std::array<const Line<R>*, 3>& sorted_lines, const Bubble<R>* heavy_pair, const Tracked<R>& vacuum,
            R s);

    void advance(Disc<R>& disc);

    /// x T(x,.,.) for one of the lines.
    [[nodiscard]] const Series<R>& t(const Line<R>& line) const {
        return t_[line == *lines[0] ? 0 : line == *lines[1] ? 1 : 2];
    }

    /// Tbar(0,y,z), if the first line is massless.
    void advance_tbar(Disc<R>& disc, CutFunction<R>& tbar) const;

    std::array<const Line<R>*, 3> lines;
    const Bubble<R>* bubble;
    std::optional<MassiveSunrise<R>> massive;
    Series<R> S, G;

private:
    void advance_massless(Disc<R>& disc);
    void advance_massive(Disc<R>& disc);

    std::array<Series<R>, 3> t_;
    Tracked<R> bubble_at_zero_;
    Estimate<R> g_state_, s_state_, slope_state_, split_state_;
};

/// U(x,y,z,u), with z <= u.
template <class R>
struct Insertion {
    const Line<R>&x, &y, &z, &u;
    const Bubble<R>& cut;
    const Sunrise<R>& sunrise;
    Tracked<R> vacuum;  ///< I(y,z,u)
    CutFunction<R> U{};

    void advance(Disc<R>& disc);

    /// V, given T(y,z,u) at s = 0.
    void advance_slope(Disc<R>& disc, const Tracked<R>& vacuum_slope, CutFunction<R>& V) const;
};

}  // namespace matchrun::integrals
