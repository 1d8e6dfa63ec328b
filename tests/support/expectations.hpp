// GoogleTest compares in double; these keep the digits of a long double.
#pragma once
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace matchrun::testing {

/// The finest relative accuracy that the manual promises where long double is a double.
inline constexpr long double finest = std::numeric_limits<long double>::digits < 64 ? 1e-13L : 0;

inline long double attainable(long double tolerance) { return std::max(tolerance, finest); }

/// For a result whose terms cancel, and that so loses two digits more in such a type.
inline long double after_cancelling(long double tolerance) {
    return finest > 0 ? 100 * attainable(tolerance) : tolerance;
}

/// The difference is at most `tolerance` times the larger of |expected| and `unit`.
inline ::testing::AssertionResult close_to(long double actual, long double expected, long double tolerance,
                                           long double unit = 0) {
    const long double size = std::max(std::abs(expected), unit);
    if (std::abs(actual - expected) <= attainable(tolerance) * size) return ::testing::AssertionSuccess();
    return ::testing::AssertionFailure() << fmt::format("{:.20g} is not {:.20g}: off by {:.2g}, over {:.2g}", actual,
                                                        expected, std::abs(actual - expected) / size, tolerance);
}

/// The action throws a Fault whose message contains `words`.
template <class Fault, class Action>
::testing::AssertionResult throws(const Action& action, const std::string& words) {
    try {
        static_cast<void>(action());
    } catch (const Fault& fault) {
        if (std::string(fault.what()).find(words) != std::string::npos) return ::testing::AssertionSuccess();
        return ::testing::AssertionFailure() << "the message '" << fault.what() << "' lacks '" << words << "'";
    }
    return ::testing::AssertionFailure() << "nothing was thrown for '" << words << "'";
}

inline bool mentions(const std::vector<std::string>& notes, const std::string& words) {
    return std::any_of(notes.begin(), notes.end(),
                       [&](const std::string& note) { return note.find(words) != std::string::npos; });
}

}  // namespace matchrun::testing
