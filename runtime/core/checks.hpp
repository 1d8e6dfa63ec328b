// Checks of arguments. Each throws InvalidInput with the name, the value and the rule.
#pragma once
#include <fmt/format.h>

#include <cmath>
#include <matchrun/errors.hpp>
#include <string_view>

namespace matchrun {

inline void require_finite(std::string_view name, Real value) {
    if (!std::isfinite(value)) throw InvalidInput(fmt::format("{} = {:.10g} must be finite", name, value));
}

inline void require_positive(std::string_view name, Real value) {
    require_finite(name, value);
    if (value <= 0) throw InvalidInput(fmt::format("{} = {:.10g} must be positive", name, value));
}

inline void require_non_negative(std::string_view name, Real value) {
    require_finite(name, value);
    if (value < 0) throw InvalidInput(fmt::format("{} = {:.10g} must not be negative", name, value));
}

inline void require_within(std::string_view name, int value, int lowest, int highest) {
    if (value < lowest || value > highest) {
        throw InvalidInput(fmt::format("{} = {} is not available; choose from {} to {}", name, value, lowest, highest));
    }
}

}  // namespace matchrun
