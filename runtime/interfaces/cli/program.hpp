#pragma once
#include <matchrun/scan.hpp>

namespace matchrun::cli {

enum ExitStatus { Done = 0, Failed = 1, BadInput = 2, NoResultHere = 3 };

/// All of `matchrun WORDS...`: results go to the standard output, notes and errors to the standard error.
ExitStatus run_program(std::vector<std::string> words);

/// For Console::start_rows: draws a progress bar on a terminal, and ends the scan after a signal.
std::function<bool(const ScanProgress&)> watch_rows(std::optional<std::size_t> total, bool to_file);

}  // namespace matchrun::cli
