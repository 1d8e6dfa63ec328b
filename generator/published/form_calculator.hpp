// The arithmetic and the conditions of FORM's preprocessor.
#pragma once
#include <optional>
#include <string>
#include <string_view>

namespace mrgen::published::form {

/// Of whole numbers, with + - * / % ^ and brackets. None if the text is anything else.
std::optional<long> calculate(std::string_view text);

/// The truth of what follows #if. None if it is not understood.
std::optional<bool> decide(std::string_view condition);

std::string_view trimmed(std::string_view text);

}  // namespace mrgen::published::form
