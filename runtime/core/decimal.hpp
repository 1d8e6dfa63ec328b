// Decimal text of a Real, in any locale. Not every standard library's from_chars and to_chars take a long double.
#pragma once
#include <matchrun/real.hpp>
#include <string>
#include <string_view>
#include <system_error>

namespace matchrun {

/// As from_chars, but all of the text must be the number.
std::errc read_decimal(std::string_view text, Real& value);

/// Appends the shortest text that reads back as this finite number.
void append_decimal(std::string& text, Real value);

}  // namespace matchrun
