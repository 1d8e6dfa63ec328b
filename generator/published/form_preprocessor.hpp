// FORM's preprocessor: its variables, conditionals, loops, procedures and included files.
#pragma once
#include "published/reading.hpp"

namespace mrgen::published::form {

/// A statement without its ';', or the end of a module such as ".sort".
struct Source {
    std::string text;
    Location start;
    std::optional<Refusal> refusal = {};  ///< for an instruction that is not followed
};

/// Of a log, only the results that FORM printed. @throws SourceError  it is not known which lines would be read
std::vector<Source> preprocess(const Request& request);

std::string lower_case(std::string_view text);

}  // namespace mrgen::published::form
