#include "syntax/encoding.hpp"

#include <algorithm>
#include <array>

#include "syntax/fields.hpp"

namespace matchrun::syntax {
namespace {

std::string from_utf16(std::string_view bytes, bool is_big_endian) {
    std::string text;
    for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
        const auto byte = [&](bool first) { return static_cast<unsigned char>(bytes[first ? i : i + 1]); };
        const unsigned unit = byte(is_big_endian) * 256U + byte(!is_big_endian);
        if (unit >= 0x800) text += static_cast<char>(0xE0 | unit >> 12);
        if (unit >= 0x80) text += static_cast<char>((unit >= 0x800 ? 0x80 : 0xC0) | (unit >> 6 & 0x3F));
        text += static_cast<char>(unit >= 0x80 ? 0x80 | (unit & 0x3F) : unit);
    }
    return text;
}

constexpr std::array<std::pair<std::string_view, std::string_view>, 10> substitutes{{
    {"\r\n", "\n"},
    {"\r", "\n"},
    {"\f", " "},
    {"\x1A", ""},  // the end of a DOS file
    {"\uFEFF", ""},
    {"\u200B", ""},
    {"\u00A0", " "},
    {"\u2009", " "},
    {"\u202F", " "},
    {"\u2212", "-"},
}};

}  // namespace

std::string clean_text(std::string_view text, const Location& start) {
    if (text.size() > max_file_size) {
        throw SourceError(start, "a file has at most " + std::to_string(max_file_size >> 20) + " MiB");
    }
    std::string converted;
    if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF")) {
        converted = from_utf16(text, text[0] == '\xFE');
        text = converted;
    }
    std::string clean;
    while (!text.empty()) {
        if (text[0] == '\0') {
            throw SourceError({start.file, start.line + static_cast<int>(std::ranges::count(clean, '\n'))},
                              "this line has a zero byte; save the file as plain text in UTF-8");
        }
        const auto* found = text[0] >= ' ' && text[0] <= '~'
                                ? substitutes.end()
                                : std::ranges::find_if(substitutes, [&](auto& s) { return text.starts_with(s.first); });
        clean += found == substitutes.end() ? text.substr(0, 1) : found->second;
        text.remove_prefix(found == substitutes.end() ? 1 : found->first.size());
    }
    return clean;
}

}  // namespace matchrun::syntax
