// A command is its options and a function to a report. The program and Python both call these; none holds physics.
#pragma once
#include <matchrun/scan.hpp>

#include "commands/arguments.hpp"
#include "io/records.hpp"
#include "io/report.hpp"

namespace matchrun::commands {

using io::Field, io::Option, io::Options, io::Record, io::Report, io::Request, io::Value;
using io::operator+;

/// What the caller lends to a command that writes its rows as it goes.
struct Console {
    io::Format format = io::Python;
    std::istream* in = nullptr;
    std::ostream* out = nullptr;
    std::function<void(const Notes&)> warn = {};  ///< at once, instead of through the report
    /// Is told the number of rows, if that is known, and whether they go to a file. Gives ScanOutput::on_row.
    std::function<decltype(ScanOutput::on_row)(std::optional<std::size_t>, bool)> start_rows = {};
};

struct Call {
    const Arguments& arguments;
    Request request;  ///< from the settings among the options. The report repeats it as the command leaves it
    const Console& console;
};

struct Command {
    std::string name;
    std::string summary;
    std::vector<std::string> examples;  ///< what follows the command's name
    Options options;
    void (*run)(Call& call, Report& report);
    std::vector<std::string> formats = {"table", "json", "csv"};
    std::vector<Assignment> presumed = {};  ///< settings that hold unless a flag says otherwise
};

const std::vector<Command>& all_commands();

/// With a `request`, the settings among the arguments are not read.
Report execute(const Command& command, Arguments arguments, const Console& console,
               std::optional<Request> request = {});

/// The inputs, the scale, `start` if wanted, the orders, the method for alpha and the variants.
Options matching_options(bool with_start = false);
/// For a command that uses the orders of the matching beyond the matching itself.
inline void allow_orders_with_start(Options& options) {
    for (Option& option : options) {
        if (option.needs == Option::Needs::Matching) option.needs = Option::Needs::Nothing;
    }
}
inline Options running_options() { return io::settings({"rg_loops", "generations", "tolerance"}); }
inline Options model_options() {
    return io::settings(
        {"model", "model_file", "model_hash", "set", "model_loops", "threshold_loops", "threshold_factor"});
}
inline Options uncertainty_options() { return io::settings({"uncertainty", "error", "monte_carlo", "seed"}); }

inline constexpr const char* start_example =
    "--mu 173 --start gp=0.358,g2=0.648,gs=1.167,yt=0.937,yb=0.016,ytau=0.01,lambda=0.126,mphi=131.6";

/// For a command that has no settings.
Option replay_option();

/// A setting as an option that its command reads itself.
Option own(std::string_view key, const std::string& help = {});

/// As io::scale_in(), with the masses of the option `preset`.
Scale scale_of(const Arguments& arguments, std::string_view name, std::string_view text);
std::optional<Scale> scale_of(const Arguments& arguments, const std::string& key);

/// The inputs of the option `preset`, with the bottom's pole mass.
sm::Measurements preset_with_pole_masses(const Arguments& arguments);

/// Raises the tolerance to the finest that the analysis of stability works with.
void limit_tolerance(Request& request);

/// The one scale of `to`, if there is one. `purpose` names what cannot take several.
std::optional<Scale> single_scale(const Request& request, std::string_view purpose);

}  // namespace matchrun::commands
