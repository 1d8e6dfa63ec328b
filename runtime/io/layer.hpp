// The assignments of one file, or of the flags, in one spelling and free of contradictions.
#pragma once
#include <matchrun/errors.hpp>
#include <matchrun/settings.hpp>

#include "theory/theory.hpp"

namespace matchrun::io {

/// By key. The parts of `error`, `set` and `start` have keys of their own, such as "error.Mt" and "start.g1".
using Layer = std::map<std::string, Assignment>;

/// @throws InvalidInput  a key is unknown, or two contradict each other
Layer layer_of(const std::vector<Assignment>& assignments);

/// @throws InvalidInput  with the names that a start can have
[[noreturn]] void refuse_start(const std::string& item, const theory::Theory& theory);

/// Lets `later` win, in whichever form it gives a quantity. Its W mass also ends an earlier choice of ew_input.
void overlay(Layer& earlier, const Layer& later);

/// Calls `action`, and puts the assignment's place before the message of an InvalidInput.
template <class Action>
void at_place(const Assignment& assignment, const Action& action) {
    try {
        action();
    } catch (const InvalidInput& error) {
        if (assignment.place.empty()) throw;
        throw InvalidInput(assignment.place + ": " + error.what());
    }
}

}  // namespace matchrun::io
