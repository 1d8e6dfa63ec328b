// A set of functions whose equations close, solved together along one path.
#pragma once
#include <deque>

#include "integrals/sunrise.hpp"

namespace matchrun::integrals {

/// The largest of the squared masses and |s| must be near 1. The scale is Q2 = 1.
template <class R>
class System {
public:
    System(Vacuum<R>& shared, R at, double relative_error) : vacuum(shared), s(at), tolerance(relative_error) {}

    /// Each of these adds a function and those under it, unless it is there already.
    const Bubble<R>& bubble(R x, R y);
    const Sunrise<R>& sunrise(R x, R y, R z);
    const Insertion<R>& insertion(R x, R y, R z, R u);

    /// Goes to s, and calls `on_disc` on each disc once the series of all functions are made.
    /// The series of the final disc stay valid.
    template <class OnDisc>
    void run(Disc<R>& disc, OnDisc on_disc) {
        for (const Leg<R>& leg : plan_path(singularities, s, tolerance)) {
            disc.move_to(leg);
            for (Bubble<R>& function : bubbles) function.advance(disc);
            for (Sunrise<R>& function : sunrises) function.advance(disc);
            for (Insertion<R>& function : insertions) function.advance(disc);
            on_disc();
        }
    }

    /// How far from s, relative to its size, a threshold lies that is known only up to rounding; at most 1.
    [[nodiscard]] double distance_to_rounded_threshold(const Bubble<R>& cut) const;

    Vacuum<R>& vacuum;
    R s;
    double tolerance;
    Singularities<R> singularities;
    std::deque<Bubble<R>> bubbles;
    std::deque<Sunrise<R>> sunrises;
    std::deque<Insertion<R>> insertions;
};

}  // namespace matchrun::integrals
