// Each theory's equations, fused for each number of loops into one program for the couplings and one for the rest.
#pragma once
#include "emit/program.hpp"

namespace mrgen {

struct System {
    std::string name;
    std::vector<std::string> nodes;  ///< one for each output
    Program program;
    std::string part;  ///< as kernels::Terms spells it
};

/// The generated file that holds them.
inline constexpr const char* systems_unit = "kernels/systems";

std::vector<System> systems_of(const Library& library, const Graph& graph);

}  // namespace mrgen
