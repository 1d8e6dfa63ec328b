// GoogleTest compares in double; these keep the digits of a long double.
#pragma once
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <sstream>

namespace matchrun::testing {

/// The difference is at most `tolerance` times the larger of |expected| and `unit`.
inline ::testing::AssertionResult close_to(long double actual, long double expected, long double tolerance,
                                           long double unit = 0) {
    const long double size = std::max(std::abs(expected), unit);
    if (std::abs(actual - expected) <= tolerance * size) return ::testing::AssertionSuccess();
    std::ostringstream text;
    text << std::setprecision(20) << actual << " is not " << expected << std::setprecision(2) << ": off by "
         << std::abs(actual - expected) / size << ", over " << tolerance;
    return ::testing::AssertionFailure() << text.str();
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
