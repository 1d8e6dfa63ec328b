#pragma once
#include <matchrun/real.hpp>

#include "core/scalar.hpp"

namespace matchrun {

/// What divides alpha and alpha_s in every series.
inline constexpr Real four_pi = 4 * math::pi<Real>();

}  // namespace matchrun
