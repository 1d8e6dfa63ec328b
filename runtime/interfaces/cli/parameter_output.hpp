#pragma once
#include <matchrun/uncertainty.hpp>

#include "interfaces/cli/json.hpp"

namespace matchrun::cli {

/// mu, g1, gp, g2, gs, yt, yb, ytau, lambda, mphi, v
Json::Object to_json(const Parameters& parameters);

/// A line for each member: its key, its value, and what that key means.
std::string explained(const Json::Object& members);

/// "uncertainty" and "correlation", keyed as `values`. Of these, the scale mu is fixed and has no error.
Json::Object to_json(const ErrorBudget& budget, const Json::Object& values, const Settings& settings);

/// For CSV: NAME_experimental and NAME_theory for each of `values` that is in the budget.
Json::Object error_columns(const ErrorBudget& budget, const Json::Object& values);

/// A line for each of `values` that has an error, with each input's share.
std::string error_table(const ErrorBudget& budget, const Json::Object& values);
std::string correlation_table(const ErrorBudget& budget);
std::string method_text(const Settings& settings);

}  // namespace matchrun::cli
