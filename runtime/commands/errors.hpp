// An error budget in each format. Of its quantities, these show those that are among `values`, or all if that is empty.
#pragma once
#include "commands/command.hpp"

namespace matchrun::commands {

/// Those of the results with errors that are not among `shown`.
Record further_results(const std::vector<std::pair<std::string, std::optional<Real>>>& results, const Record& shown);

/// For JSON and Python: "uncertainty" and "correlation". The scale mu is fixed, and has no error.
Record error_record(const ErrorBudget& budget, const Record& values, const sm::Problem& problem);

/// For CSV: NAME_experimental and NAME_theory.
Record error_columns(const ErrorBudget& budget, const Record& values);

/// Of the experimental errors: a record for each quantity, with an entry for each.
Record covariance_record(const ErrorBudget& budget, const Record& values);

/// A line for each value that has an error, with each input's share.
std::string error_table(const ErrorBudget& budget, const Record& values);
std::string correlation_table(const ErrorBudget& budget);
std::string method_text(const sm::Problem& problem);

}  // namespace matchrun::commands
