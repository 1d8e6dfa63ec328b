// Undoes what editors, mail and other systems do to a text.
#pragma once
#include <string>
#include <string_view>

#include "syntax/source_error.hpp"

namespace matchrun::syntax {

/// UTF-8 without a byte order mark, with LF line ends, and with typographic spaces and minus signs in ASCII.
/// @throws SourceError  the text is too long, or no text
std::string clean_text(std::string_view text, const Location& start);

}  // namespace matchrun::syntax
