// The decay rate of the vacuum at one loop: arXiv:1803.03902, with the gauge modes of arXiv:2406.05180.
#pragma once
#include "analysis/profile.hpp"

namespace matchrun::analysis {

/// One of formulas/sm/vacuum.theory.
const declared::Constant& vacuum_constant(std::string_view name);
inline double vacuum_value(std::string_view name) { return static_cast<double>(vacuum_constant(name).value); }

/// Per Gyr and Gpc^3. Absent if no bounce lies below the cut-off and within the reach of the loop expansion.
std::optional<double> log10_decay_rate(const Profile& profile);

}  // namespace matchrun::analysis
