// The two-particle thresholds at which two-loop coefficients diverge.
#pragma once
#include <matchrun/coefficients.hpp>
#include <string_view>

namespace matchrun::thresholds {

/// Adds a warning for each such threshold that the masses are close to.
void warn_near_thresholds(const Masses& masses, std::vector<std::string>& notes);

/// Whether the masses lie exactly on a threshold of the particle to which the formula belongs.
bool is_on_its_threshold(std::string_view formula, const Masses& masses);

/// Reports a formula that has no usable value: a Singularity on a threshold, otherwise a PrecisionLoss.
[[noreturn]] void refuse(std::string_view formula, const Masses& masses);

}  // namespace matchrun::thresholds
