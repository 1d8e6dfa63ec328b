// Prints a kernel as C++.
#pragma once
#include <string>
#include <vector>

#include "emit/systems.hpp"

namespace mrgen {

/// The name in C++ of a node's code. It depends on the node's name alone, so other edits leave it as it is.
std::string code_name(const std::string& node);

/// The nodes that a kernel reads, in the order in which its code numbers them.
std::vector<std::string> input_names(const KernelNode& kernel);

/// The definition of a matchrun::kernels::Code, for each scalar type.
std::string kernel_source(const std::string& node, const KernelNode& kernel, const Program& program);
/// The same for a system, in the types of an integration.
std::string system_source(const System& system);

}  // namespace mrgen
