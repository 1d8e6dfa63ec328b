#include <algorithm>

#include "evaluation/checks.hpp"
#include "rg/equations.hpp"

namespace matchrun {

std::array<Real, 9> beta_functions(const std::array<Real, 7>& a, const RunningOptions& options) {
    using enum rg::Component;
    require_within("generations", options.generations, 1, 100);
    const rg::Orders orders = rg::checked_orders(options.orders);
    rg::Equations<Real>::State state{};
    state[Pace] = 1;
    for (std::size_t i = 0; i < a.size(); ++i) {
        require_finite("a coupling", a[i]);
        state[i] = orders[i] < 0 ? 0 : a[i];
    }
    const bool vev_runs = orders[LnVev] > 0;
    if (vev_runs && state[Alam] == 0) throw Singularity("the derivative of v diverges at lambda = 0");

    const auto all = rg::Equations<Real>(orders, options, 1).slope(state);
    std::array<Real, 9> slopes{};
    std::copy_n(all.begin(), slopes.size(), slopes.begin());
    if (vev_runs) slopes[LnVev] -= slopes[Alam] / (2 * state[Alam]);
    return slopes;
}

}  // namespace matchrun
