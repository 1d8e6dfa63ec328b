// The commands of the program. Each has a file of its own, and holds no physics.
#pragma once
#include "interfaces/cli/arguments.hpp"
#include "interfaces/cli/report.hpp"

namespace matchrun::cli {

struct Command {
    std::string name;
    std::string summary;
    std::vector<std::string> examples;  ///< what follows the command's name
    Flags flags;
    void (*run)(const Arguments& arguments, const Console& console);
    std::vector<std::string> formats = {"table", "json", "csv"};
};

Command match_command();
Command run_command();
Command stability_command();
Command boundary_command();
Command scan_command();
Command fit_formula_command();
Command poles_command();
Command coefficients_command();
Command alphas_command();
Command integral_command();
Command formulas_command();

}  // namespace matchrun::cli
