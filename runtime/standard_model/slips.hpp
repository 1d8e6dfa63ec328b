// Values that are valid, but likely not what the user meant.
#pragma once
#include "standard_model/inputs.hpp"

namespace matchrun::sm {

/// @throws InvalidInput  a value is plainly in another unit
void look_for_slips(const Measurements& inputs, Notes& notes);

/// In a value that a user gives in place of the edition's.
void look_for_slips(const Input& form, Real value, const Edition& edition, Notes& notes);

/// In MS-bar parameters that a user gives.
void look_for_slips(const State& start, Notes& notes);

}  // namespace matchrun::sm
