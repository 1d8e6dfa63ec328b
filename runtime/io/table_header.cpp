#include "io/table_header.hpp"

#include <fmt/format.h>

#include "io/csv.hpp"
#include "io/keys.hpp"
#include "io/numbers.hpp"

namespace matchrun::io {
namespace {

/// Where blanks part the columns, "Mt [GeV]" and "Mt / GeV" are still one name.
std::vector<std::string> with_units_attached(const std::vector<std::string>& words) {
    std::vector<std::string> names;
    for (const std::string& word : words) {
        const auto count = [&](char c) { return std::ranges::count(names.back(), c); };
        const bool is_unit = word.find_first_of("[(/") == 0 || lower_case(word).starts_with("gev") ||
                             lower_case(word) == "mev" || lower_case(word) == "tev";
        if (!names.empty() && (is_unit || count('[') + count('(') > count(']') + count(')'))) {
            names.back() += " " + word;
        } else {
            names.push_back(word);
        }
    }
    return names;
}

std::vector<std::string> cells_under(const Header& header, const Line& row) {
    std::vector<std::string> cells = cells_of(row.text, header.separator).cells;
    while (cells.size() > header.names.size() && cells.back().empty()) cells.pop_back();
    return cells;
}

/// R's write.table puts a name in quotes before each row, and nothing above it.
void allow_for_row_names(Header& header, const Line& row) {
    const std::vector<std::string> cells = cells_under(header, row);
    if (!header.line.text.starts_with('"') || !row.text.starts_with('"') || cells.size() != header.names.size() + 1)
        return;
    const bool is_name =
        header.separator != ',' || cells[0] == "1" || (!header.keys[0].empty() && !try_number(cells[0]));
    if (!is_name) return;  // the further cell may come from a decimal comma
    header.names.emplace(header.names.begin());
    header.keys.emplace(header.keys.begin());
}

}  // namespace

std::string number_text(std::string_view cell, std::string_view key) {
    return with_decimal_point(without_unit(cell.substr(0, cell.find('#', cell.find_first_not_of('#'))), key));
}

std::size_t Header::numbers_in(const std::vector<std::string>& cells) const {
    std::size_t count = 0;
    for (std::size_t i = 0; i < std::min(cells.size(), keys.size()); ++i)
        count += !keys[i].empty() && try_number(with_error_apart(number_text(cells[i], keys[i])).value) ? 1 : 0;
    return count;
}

bool Header::contradicts(const Header& earlier) const {
    for (std::size_t i = 0; i < std::min(keys.size(), earlier.keys.size()); ++i) {
        if (!keys[i].empty() && keys[i] != earlier.keys[i] && keys[i] != known_key(earlier.names[i])) return true;
    }
    return false;
}

Header as_header(const Line& line, const Vocabulary& vocabulary) {
    std::string_view text = line.text;
    if (line.starts_with_hash()) text.remove_prefix(std::min(text.find_first_not_of('#', text.find('#')), text.size()));
    Header best;
    for (const char separator : {';', '\t', ',', '|', ' '}) {
        if (separator == ' ' && text.find_first_of(";,|") != std::string_view::npos) continue;
        Header header{line, separator, cells_of(text, separator).cells};
        while (!header.names.empty() && trimmed(header.names.back()).empty()) header.names.pop_back();
        if (header.names.size() > most_columns) continue;
        if (separator == ' ') header.names = with_units_attached(header.names);
        for (const std::string& name : header.names) {
            const std::string& key = header.keys.emplace_back(vocabulary.key_of(name));
            // A misspelt input marks a header too, which is then refused with advice.
            const bool meant = separator != ' ' && !plainly_meant_key(name, vocabulary.method).empty();
            header.inputs += !key.empty() || meant ? 1 : 0;
        }
        if (header.inputs > best.inputs) best = header;
    }
    return best;
}

Header header_among(const std::vector<Header>& candidates, const std::optional<Line>& first_row,
                    const std::string& name) {
    const auto rank = [&](const Header& header) {
        const auto cells = first_row ? cells_under(header, *first_row) : std::vector<std::string>{};
        const bool is_comment = header.line.starts_with_hash();
        return std::tuple(cells.size() == header.names.size(), !is_comment, header.numbers_in(cells) >= header.inputs,
                          is_comment ? header.inputs : 0);
    };
    Header best = *std::ranges::max_element(candidates.rbegin(), candidates.rend(), {}, rank);
    for (const Header& other : candidates) {
        if (!std::get<0>(rank(best)) || rank(other) != rank(best) || other.inputs < best.inputs) continue;
        if (!other.contradicts(best)) continue;
        throw InvalidInput(fmt::format("{}:{}: this line and line {} could both be the header; remove one", name,
                                       other.line.number, best.line.number));
    }
    if (first_row) allow_for_row_names(best, *first_row);
    return best;
}

}  // namespace matchrun::io
