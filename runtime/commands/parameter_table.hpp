// The parameters as a paper prints them: a row for each, a column for each scale, and the errors in brackets.
#pragma once
#include "commands/command.hpp"

namespace matchrun::commands {

/// A record has the scale and the parameters. `budgets` is empty, or has one for each. For Table or Latex.
std::string parameter_table(const theory::Theory& theory, const std::vector<Record>& points,
                            const std::vector<ErrorBudget>& budgets, io::Format format);

}  // namespace matchrun::commands
