#include "io/csv.hpp"

#include <algorithm>

namespace matchrun::io {
namespace {

/// Moves what follows an opening quote from `rest` to `cell`, and returns whether a quote closes it.
bool take_quoted(std::string_view& rest, std::string& cell) {
    for (std::size_t quote = 0; (quote = rest.find('"')) != std::string_view::npos; cell += '"') {
        cell += rest.substr(0, quote);
        const bool is_doubled = rest.substr(quote).starts_with("\"\"");
        rest.remove_prefix(quote + (is_doubled ? 2 : 1));
        if (!is_doubled) return true;
    }
    cell += rest;
    rest = {};
    return false;
}

}  // namespace

Cells cells_of(std::string_view line, char separator) {
    const std::string separators = separator == ' ' ? " \t" : std::string(1, separator);
    const std::string_view padding = separator == '\t' ? " " : " \t";
    std::string_view rest = separator == ' ' ? trimmed(line) : line;
    for (Cells found;;) {
        std::string& cell = found.cells.emplace_back();
        rest.remove_prefix(std::min(rest.find_first_not_of(padding), rest.size()));
        if (rest.starts_with('"')) found.is_open = !take_quoted(rest = rest.substr(1), cell);
        const std::size_t end = rest.find_first_of(separators);
        cell += trimmed(rest.substr(0, end));
        if (end == std::string_view::npos) return found;
        rest.remove_prefix(end + 1);
    }
}

std::string csv_text(std::string_view text) {
    // Some spreadsheets split at semicolons or tabs.
    const auto is_special = [](char c) {
        return c == ',' || c == ';' || c == '\t' || c == '"' || c == '\r' || c == '\n';
    };
    if (std::ranges::none_of(text, is_special)) return std::string(text);
    std::string field = "\"";
    for (std::size_t quote = 0; (quote = text.find('"')) != std::string_view::npos; text.remove_prefix(quote + 1))
        (field += text.substr(0, quote + 1)) += '"';
    return (field += text) += '"';
}

}  // namespace matchrun::io
