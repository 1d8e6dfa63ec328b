// Text as people and their programs write it.
#pragma once
#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

namespace matchrun::io {

/// Whether a byte of UTF-8 continues a character.
inline bool is_continuation(char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U; }

/// Without blanks, tabs and no-break spaces at its ends.
std::string_view trimmed(std::string_view text);
std::string lower_case(std::string_view text);
/// Each part is trimmed. Empty parts are kept.
std::vector<std::string> split(std::string_view text, char separator);
std::vector<std::string> words_of(std::string_view text);
/// Short enough for a message, and without control characters.
std::string excerpt(std::string_view text);
/// The number of letters to insert, delete, change or swap.
std::size_t edit_distance(std::string_view a, std::string_view b);

}  // namespace matchrun::io
