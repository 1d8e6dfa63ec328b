#pragma once
#include <exception>
#include <iosfwd>
#include <string>
#include <vector>

namespace matchrun::cli {

enum ExitStatus { Done = 0, Failed = 1, BadInput = 2, NoResultHere = 3 };

/// All of `matchrun WORDS...`: results go to `out`, notes and errors to `err`. If the command throws, `cause`
/// receives the exception.
ExitStatus run_program(std::vector<std::string> words, std::ostream& out, std::ostream& err,
                       std::exception_ptr* cause = nullptr);

}  // namespace matchrun::cli
