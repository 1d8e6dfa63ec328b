#pragma once

namespace matchrun::ode {

/// A point on a solution, which starts at time 0.
template <class State>
struct Position {
    using T = typename State::value_type;

    T time;
    State y;
    State slope;
    T step = 1;  ///< the size to try next
    int steps_taken = 0;
};

}  // namespace matchrun::ode
