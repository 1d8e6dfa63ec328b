#pragma once
#include <iosfwd>
#include <string>
#include <vector>

namespace matchrun::cli {

enum ExitStatus { Done = 0, Failed = 1, BadInput = 2, NoResultHere = 3 };

/// All of `matchrun WORDS...`: results go to `out`, notes and errors to `err`.
ExitStatus run_program(std::vector<std::string> words, std::ostream& out, std::ostream& err);

}  // namespace matchrun::cli
