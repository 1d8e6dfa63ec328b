// The flags that several commands share, and how the output repeats them.
#pragma once
#include <matchrun/settings.hpp>

#include "interfaces/cli/arguments.hpp"
#include "interfaces/cli/report.hpp"

namespace matchrun::cli {

/// Of the flag for a key of the settings.
std::string flag_name(std::string key);

Flag preset_flag();
/// With the bottom's pole mass, for the commands that do not match.
Preset read_preset(const Arguments& arguments);

Flag variant_flag();
Variants read_variants(const Arguments& arguments, Echo& echo);

Flag input_file_flag();
Flag start_flag();
Flags order_flags();
/// The inputs, the scale, the order, the method for alpha and the variants.
Flags matching_flags();
Flags running_flags();
Flag error_flag();
Flags uncertainty_flags();

/// What a file gives, but the command has no flag for, is dropped with a note.
Settings settings_of(const Arguments& arguments, const Flags& flags, Echo& echo);

/// Raises the tolerance to the finest that the analysis of stability works with.
void limit_tolerance(Settings& settings, Echo& echo);

/// `start`, or else the inputs and options of the matching; and the variants.
void echo_start(const Settings& settings, Echo& echo);
void echo_order(const Settings& settings, Echo& echo);
void echo_running(const Settings& settings, Echo& echo);
void echo_scales(const Settings& settings, Echo& echo);
void echo_errors(const Settings& settings, Echo& echo);
void echo_uncertainty(const Settings& settings, Echo& echo);

/// as_slha(), with the settings as comments.
std::string slha_document(const Settings& settings, const std::vector<Parameters>& parameters, Report& report);

}  // namespace matchrun::cli
