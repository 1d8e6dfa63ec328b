// H, from its change as all masses rise together: Eq. (7) of README.md.
#pragma once
#include <vector>

#include "vacuum/cubic.hpp"

namespace matchrun::vacuum {

/// One for each set of masses, of which none may exceed 1. They share their nodes and bubbles.
/// The work is taken off `work_left`. Once that is spent, the errors are infinite.
template <class R>
std::vector<Cubic<R>> tetrahedra(const std::vector<std::array<R, 6>>& all, double tolerance, double& work_left);

}  // namespace matchrun::vacuum
