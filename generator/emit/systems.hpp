// Each theory's equations, fused into one program for each number of loops.
#pragma once
#include "emit/program.hpp"

namespace mrgen {

struct System {
    std::string name;
    std::vector<std::string> nodes;  ///< one for each output
    Program program;
    int loops;
};

/// The generated file that holds them.
inline constexpr const char* systems_unit = "kernels/systems";

std::vector<System> systems_of(const Library& library, const Graph& graph);

}  // namespace mrgen
