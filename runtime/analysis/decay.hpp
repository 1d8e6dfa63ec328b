// The decay rate of the vacuum at one loop: arXiv:1803.03902, with the gauge modes of arXiv:2406.05180.
#pragma once
#include "analysis/profile.hpp"

namespace matchrun::analysis {

/// The volume of our past light cone, 0.15/H0^4, in Gyr Gpc^3.
inline constexpr double light_cone_volume = 190;

/// Per Gyr and Gpc^3. Absent if no bounce lies below the cut-off and within the reach of the loop expansion.
std::optional<double> log10_decay_rate(const Profile& profile);

}  // namespace matchrun::analysis
