#include "io/lines.hpp"

#include <array>
#include <filesystem>

#include "core/checks.hpp"
#include "io/text.hpp"

namespace matchrun::io {
namespace {

constexpr int end_of_file = std::char_traits<char>::eof();

bool is_utf8(std::string_view text) {
    for (std::size_t i = 0; i < text.size();) {
        const auto lead = static_cast<unsigned char>(text[i++]);
        if (lead < 0x80) continue;
        if (lead < 0xC2 || lead > 0xF4) return false;
        for (int more = 1 + (lead >= 0xE0 ? 1 : 0) + (lead >= 0xF0 ? 1 : 0); more > 0; --more, ++i) {
            if (i == text.size() || !is_continuation(text[i])) return false;
        }
    }
    return true;
}

void append_utf8(std::string& text, unsigned code) {
    constexpr std::array<unsigned, 4> leads{0, 0xC0, 0xE0, 0xF0};
    const int more = (code >= 0x80 ? 1 : 0) + (code >= 0x800 ? 1 : 0) + (code >= 0x10000 ? 1 : 0);
    text += static_cast<char>(leads[more] | code >> (6 * more));
    for (int k = more - 1; k >= 0; --k) text += static_cast<char>(0x80U | (code >> (6 * k) & 0x3FU));
}

std::string from_utf16(const std::u16string& units) {
    std::string text;
    for (std::size_t i = 0; i < units.size(); ++i) {
        unsigned code = units[i];
        if (code >> 10 == 0x36 && i + 1 < units.size() && units[i + 1] >> 10 == 0x37)
            code = 0x10000 + ((code & 0x3FFU) << 10 | (units[++i] & 0x3FFU));
        append_utf8(text, code >> 11 == 0x1B ? 0xFFFD : code);
    }
    return text;
}

}  // namespace

std::ifstream open_for_reading(const std::string& path) {
    std::error_code ignored;
    if (std::filesystem::is_directory(path, ignored)) throw InvalidInput(path + " is a folder, not a file");
    std::ifstream file(path, std::ios::binary);
    if (!file) throw InvalidInput(fmt::format("cannot read {}: {}", path, std::generic_category().message(errno)));
    return file;
}

LineReader::LineReader(std::istream& stream, std::string name, std::size_t longest_line)
    : buffer_(*stream.rdbuf()), name_(std::move(name)), longest_line_(longest_line), head_(4, '\0') {
    head_.resize(buffer_.sgetn(head_.data(), 4));
    if (head_ == "PK\3\4" || head_ == "\xD0\xCF\x11\xE0")
        throw InvalidInput(name_ + " is a workbook or an archive; save it as CSV, or unpack it");
    if (head_.starts_with("\x1F\x8B")) throw InvalidInput(name_ + " is compressed; unpack it");
    const bool two = head_.size() >= 2;
    if (head_.starts_with("\xFF\xFE") || (two && head_[0] != 0 && head_[1] == 0)) encoding_ = Encoding::Utf16Little;
    if (head_.starts_with("\xFE\xFF") || (two && head_[0] == 0 && head_[1] != 0)) encoding_ = Encoding::Utf16Big;
}

int LineReader::next_byte() {
    if (head_.empty()) return buffer_.sbumpc();
    const auto byte = static_cast<unsigned char>(head_.front());
    head_.erase(0, 1);
    return byte;
}

int LineReader::next_unit() {
    const int first = next_byte();
    if (encoding_ == Encoding::Bytes || first == end_of_file) return first;
    const int second = next_byte();
    if (second == end_of_file) return second;
    return encoding_ == Encoding::Utf16Little ? first | second << 8 : first << 8 | second;
}

std::optional<std::string> LineReader::next() {
    constexpr int dos_end_of_file = 0x1A;
    int unit = next_unit();
    if (after_carriage_return_ && unit == '\n') unit = next_unit();
    if (unit == end_of_file) return std::nullopt;
    ++number_;
    std::u16string units;
    for (; unit != end_of_file && unit != '\n' && unit != '\r'; unit = next_unit()) {
        if (unit == 0) throw InvalidInput(fmt::format("{}:{}: a zero byte; this is not a text file", name_, number_));
        if (units.size() == longest_line_) {
            throw InvalidInput(
                fmt::format("{}:{}: the line is longer than the limit of {} bytes", name_, number_, longest_line_));
        }
        if (unit != dos_end_of_file) units += static_cast<char16_t>(unit);
    }
    after_carriage_return_ = unit == '\r';
    if (encoding_ == Encoding::Bytes && units.starts_with(u"\xEF\xBB\xBF")) units.erase(0, 3);
    if (units.starts_with(u'\uFEFF')) units.erase(0, 1);
    if (encoding_ != Encoding::Bytes) return from_utf16(units);
    std::string bytes(units.begin(), units.end());
    if (is_utf8(bytes)) return bytes;
    // Windows-1252 is Latin-1, the first 256 code points, with these in place of its control characters.
    constexpr std::u16string_view from_0x80 = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
    for (char16_t& c : units) c = c >= 0x80 && c < 0xA0 ? from_0x80[c - 0x80] : c;
    return from_utf16(units);
}

}  // namespace matchrun::io
