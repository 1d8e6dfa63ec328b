// From the inputs as they are given to what the threshold corrections need.
#pragma once
#include <matchrun/matching.hpp>

namespace matchrun::thresholds {

/// All but the rules on pole masses, which check_masses() has. Likely slips go to `notes`.
/// @throws InvalidInput
void check_inputs(const Inputs& inputs, std::vector<std::string>& notes);

/// Five flavours up to Mt, where the top enters, and six from there to mu, even if that is below Mt.
Real six_flavour_alphas(const Inputs& inputs, Scale mu, const Variants& variants);

}  // namespace matchrun::thresholds
