#include "syntax/fields.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace matchrun::syntax {
namespace {

constexpr std::string_view blanks = " \t";

/// Takes it off `text`, with its end: LF, CR or both.
std::string_view take_line(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
    text.remove_prefix(line.size());
    const std::size_t feed = text.find_first_not_of('\r');
    text.remove_prefix(feed != std::string_view::npos && text[feed] == '\n' ? feed + 1 : (text.empty() ? 0 : 1));
    return line;
}

/// In a source, '#' may be part of an address or stand before a number, so a comment needs blanks around its '#'.
std::size_t start_of_comment(std::string_view line, bool in_source) {
    std::size_t mark = line.find('#');
    const auto is_blank = [&](std::size_t at) {
        return at >= line.size() || blanks.find(line[at]) != std::string::npos;
    };
    if (!in_source || mark == line.find_first_not_of(blanks)) return mark;
    while (mark != std::string_view::npos && !(is_blank(mark - 1) && is_blank(mark + 1)))
        mark = line.find('#', mark + 1);
    return mark;
}

/// A field starts with "key:" in the first column, and goes on through the indented lines below.
std::vector<Field> split_into_fields(std::string_view text, Location where) {
    if (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
    std::vector<Field> fields;
    for (; !text.empty(); ++where.line) {
        std::string_view line = take_line(text);
        const bool continues = line.find_first_of(blanks) == 0;
        const bool in_source =
            continues ? !fields.empty() && fields.back().key == "source" : line.starts_with("source:");
        line = line.substr(0, start_of_comment(line, in_source));
        line = line.substr(0, line.find_last_not_of(blanks) + 1);
        if (line.empty()) continue;
        std::size_t start = 0;
        if (!continues) {
            const std::size_t colon = line.find(':');
            if (colon == std::string_view::npos) {
                throw SourceError(where, "expected 'field: ...'; a line that continues a field is indented");
            }
            fields.push_back({std::string(line.substr(0, colon)), where, {}});
            start = colon + 1;
        } else if (fields.empty()) {
            throw SourceError(where, "an indented line must continue a field");
        }
        fields.back().fragments.push_back(
            {std::string(line.substr(start)), {where.file, where.line, static_cast<int>(start) + 1}});
    }
    return fields;
}

void check_version(const std::vector<Field>& fields, const Location& start, std::string_view kind) {
    if (fields.empty() || fields[0].key != "format") {
        throw SourceError(fields.empty() ? start : fields[0].where,
                          fmt::format("a {} file starts with 'format: {}'", kind, format_version));
    }
    TokenStream tokens(fields[0].fragments);
    const Token& version = tokens.expect(Token::Type::Integer, "a format version");
    if (version.text != std::to_string(format_version)) {
        throw SourceError(version.where, fmt::format("format {} is not known; this version reads format {}",
                                                     version.text, format_version));
    }
    tokens.expect_end();
}

std::string trimmed(const std::string& text) {
    const std::size_t first = text.find_first_not_of(blanks);
    return first == std::string::npos ? "" : text.substr(first, text.find_last_not_of(blanks) + 1 - first);
}

}  // namespace

std::vector<Field> read_fields(std::string_view text, const std::string& path, std::string_view kind,
                               std::size_t largest) {
    const Location start{std::make_shared<const std::string>(path)};
    if (text.size() > largest) {
        throw SourceError(start, fmt::format("a {} file has at most {} MiB", kind, largest >> 20));
    }
    std::vector<Field> fields = split_into_fields(text, start);
    check_version(fields, start, kind);
    return fields;
}

std::string hash_of(std::string_view text) {
    std::uint64_t hash = 0xcbf29ce484222325;
    for (const char c : text) hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001b3;
    return fmt::format("{:016x}", hash);
}

std::string read_word(const Field& field) {
    TokenStream tokens(field.fragments);
    std::string word = tokens.expect(Token::Type::Name, "a name").text;
    tokens.expect_end();
    return word;
}

std::string joined_text(const Field& field) {
    std::string text;
    for (const Fragment& fragment : field.fragments) text += " " + trimmed(fragment.text);
    return trimmed(text);
}

std::vector<Citation> read_citations(const Field& field) {
    std::vector<Citation> citations;
    for (const auto& [text, start] : field.fragments) {
        for (std::size_t open = text.find('['); open != std::string::npos; open = text.find('[', open + 1)) {
            if (open > 0 && blanks.find(text[open - 1]) == std::string_view::npos) continue;
            const Location where{start.file, start.line, start.column + static_cast<int>(open)};
            const std::size_t close = text.find(']', open);
            if (close == std::string::npos) throw SourceError(where, "this citation lacks its ']'");
            citations.push_back({text.substr(open + 1, close - open - 1), where});
            open = close;
        }
    }
    return citations;
}

Entry::Entry(std::span<const Field> fields, std::string kind, const std::vector<std::string_view>& known)
    : where_(fields.front().where), kind_(std::move(kind)) {
    for (const Field& field : fields) {
        if (std::ranges::count(known, field.key) == 0) {
            throw SourceError(field.where,
                              fmt::format("unknown field '{}'; the fields are: {}", field.key, fmt::join(known, ", ")));
        }
        if (!by_key_.emplace(field.key, &field).second) {
            throw SourceError(field.where, fmt::format("duplicate field '{}'", field.key));
        }
    }
}

const Field& Entry::operator[](const std::string& key) const {
    if (!has(key)) throw SourceError(where_, fmt::format("this {} lacks '{}:'", kind_, key));
    return *by_key_.at(key);
}

}  // namespace matchrun::syntax
