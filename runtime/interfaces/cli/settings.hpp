// The flags that several commands share. Each reader adds what it settled on to the echo.
#pragma once
#include <matchrun/matching.hpp>
#include <matchrun/running.hpp>

#include "interfaces/cli/arguments.hpp"
#include "interfaces/cli/report.hpp"

namespace matchrun::cli {

Flag preset_flag();
Preset read_preset(const Arguments& arguments);

Flag variant_flag();
Variants read_variants(const Arguments& arguments, Echo& echo);

/// The preset and the measured quantities.
Flags input_flags();
Inputs read_inputs(const Arguments& arguments, Echo& echo);

Flags order_flags();
MatchingOrder read_order(const Arguments& arguments, Echo& echo);

/// Those of the inputs and the order, and the scale, the method for alpha and the variants.
Flags matching_flags();
MatchingOptions read_matching(const Arguments& arguments, const Inputs& inputs, Echo& echo);

Flags running_flags();
RunningOptions read_running(const Arguments& arguments, const Variants& variants, Echo& echo);

/// MS-bar parameters that the user gives, at --mu.
Flag start_flag();
Parameters read_start(const Arguments& arguments, Echo& echo);

struct Boundary {
    Parameters parameters;
    Variants variants;
};

/// Where a running starts: at --start if that is given, otherwise at the result of a matching.
Boundary read_boundary(const Arguments& arguments, Echo& echo);

}  // namespace matchrun::cli
