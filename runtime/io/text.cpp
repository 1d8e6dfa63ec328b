#include "io/text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <filesystem>
#include <numeric>
#include <utility>

#include "evaluation/checks.hpp"

namespace matchrun::io {
namespace {

constexpr int end_of_file = std::char_traits<char>::eof();

bool is_continuation(char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U; }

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

/// In the syntax of from_chars.
std::string plain_number(std::string_view text) {
    std::string digits(trimmed(text));
    if (const std::size_t minus = digits.find("\u2212"); minus != std::string::npos) digits.replace(minus, 3, "-");
    if (const std::size_t power = digits.find("*^"); power != std::string::npos) digits.replace(power, 2, "e");
    if (const std::size_t fortran = digits.find_first_of("dD"); fortran != std::string::npos) digits[fortran] = 'e';
    if (digits.starts_with('+') && !digits.starts_with("+-")) digits.erase(0, 1);
    return digits;
}

template <class Number>
std::errc convert(const std::string& digits, Number& value) {
    const auto [end, fault] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    return end == digits.data() + digits.size() ? fault : std::errc::invalid_argument;
}

template <class Number>
Number parse(std::string_view name, std::string_view text, std::string_view kind) {
    Number value{};
    const std::errc fault = convert(plain_number(text), value);
    if (fault == std::errc{}) return value;
    if (fault == std::errc::result_out_of_range)
        throw InvalidInput(fmt::format("{} = {} is out of range", name, excerpt(text)));
    const bool has_comma = text.find(',') != std::string_view::npos;
    throw InvalidInput(fmt::format("{} = '{}' is not {}{}", name, excerpt(text), kind,
                                   has_comma ? "; write a decimal point, and no thousands separator" : ""));
}

}  // namespace

std::string_view trimmed(std::string_view text) {
    constexpr std::array<std::string_view, 6> blanks{" ", "\t", "\u00A0", "\u202F", "\u200B", "\uFEFF"};
    for (std::size_t before = 0; before != text.size();) {
        before = text.size();
        for (const std::string_view blank : blanks) {
            while (text.starts_with(blank)) text.remove_prefix(blank.size());
            while (text.ends_with(blank)) text.remove_suffix(blank.size());
        }
    }
    return text;
}

std::string lower_case(std::string_view text) {
    std::string lower(text);
    for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    return lower;
}

std::vector<std::string> split(std::string_view text, char separator) {
    std::vector<std::string> parts;
    for (std::size_t start = 0; start <= text.size();) {
        const std::size_t end = std::min(text.find(separator, start), text.size());
        parts.emplace_back(trimmed(text.substr(start, end - start)));
        start = end + 1;
    }
    return parts;
}

std::vector<std::string> words_of(std::string_view text) {
    std::vector<std::string> words;
    for (std::size_t start = text.find_first_not_of(" \t"); start != std::string_view::npos;) {
        const std::size_t end = text.find_first_of(" \t", start);
        words.emplace_back(text.substr(start, end - start));
        start = text.find_first_not_of(" \t", end);
    }
    return words;
}

std::string excerpt(std::string_view text) {
    std::size_t length = std::min<std::size_t>(text.size(), 60);
    while (length > 0 && length < text.size() && is_continuation(text[length])) --length;
    std::string shown(text.substr(0, length));
    std::ranges::replace_if(
        shown, [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
    return length < text.size() ? shown + "..." : shown;
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> older;
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (std::size_t i = 1; i <= a.size(); ++i) {
        std::vector<std::size_t> next(row.size(), i);
        for (std::size_t j = 1; j <= b.size(); ++j) {
            next[j] = std::min({row[j] + 1, next[j - 1] + 1, row[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                next[j] = std::min(next[j], older[j - 2] + 1);
        }
        older = std::exchange(row, std::move(next));
    }
    return row.back();
}

std::optional<Real> try_number(std::string_view text) {
    Real value = 0;
    const bool read = convert(plain_number(text), value) == std::errc{};
    return read && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

Real parse_number(std::string_view name, std::string_view text) {
    const auto value = parse<Real>(name, text, "a number");
    require_finite(name, value);
    return value;
}

int parse_integer(std::string_view name, std::string_view text) {
    const std::optional<Real> number = try_number(text);  // 2.0 and 1e4 are integers too
    if (number && std::abs(*number) < 2e9L && *number == std::trunc(*number)) return static_cast<int>(*number);
    return parse<int>(name, text, "an integer");
}

Scale parse_scale(std::string_view name, std::string_view text) {
    const Real mu = lower_case(trimmed(text)) == "planck" ? planck_mass : parse_number(name, text);
    require_positive(name, mu);
    return Scale(mu);
}

std::string with_decimal_point(std::string_view text) {
    std::string changed(text);
    std::ranges::replace(changed, ',', '.');
    return changed == text || try_number(changed) ? changed : std::string(text);
}

std::string exact_text(Real value) {
    if (!std::isfinite(value)) throw Error("a result is not finite");
    std::array<char, 64> buffer{};
    const bool plain = value == 0 || (std::abs(value) >= 1e-4L && std::abs(value) < 1e6L);
    const auto notation = plain ? std::chars_format::fixed : std::chars_format::scientific;
    return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, notation).ptr};
}

std::string json_string(std::string_view text) {
    std::string literal = "\"";
    for (const char c : text) {
        if (c == '"' || c == '\\') literal += '\\';
        literal += static_cast<unsigned char>(c) < ' ' ? fmt::format("\\u{:04x}", int{c}) : std::string(1, c);
    }
    return literal + '"';
}

std::string csv_text(std::string_view text) {
    // Some spreadsheets split at semicolons or tabs.
    if (text.find_first_of(",;\t\"\r\n") == std::string_view::npos) return std::string(text);
    std::string field = "\"";
    for (const char c : text) field.append(c == '"' ? 2 : 1, c);
    return field + '"';
}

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
    return is_utf8(bytes) ? bytes : from_utf16(units);  // Latin-1 is the first 256 code points
}

}  // namespace matchrun::io
