#pragma once
#include <matchrun/parameters.hpp>

#include "interfaces/cli/json.hpp"

namespace matchrun::cli {

/// mu, g1, gp, g2, gs, yt, yb, ytau, lambda, mphi, v
Json::Object to_json(const Parameters& parameters);

/// A line for each member: its key, its value, and what that key means.
std::string explained(const Json::Object& members);

}  // namespace matchrun::cli
