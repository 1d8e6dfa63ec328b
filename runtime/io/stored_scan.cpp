#include "io/stored_scan.hpp"

#include <fmt/format.h>

#include <charconv>
#include <filesystem>
#include <matchrun/errors.hpp>
#include <matchrun/scan.hpp>
#include <sstream>

#include "io/csv.hpp"
#include "io/lines.hpp"
#include "io/numbers.hpp"
#include "io/readers.hpp"

namespace matchrun::io {
namespace {

using Row = std::map<std::string, std::string>;

/// The columns do not say whether `to` was given.
bool is_at_matching_scale(Row& row) {
    if (row.contains("input_mu") || row.contains("Mt"))
        return row["mu"] == row[row.contains("input_mu") ? "input_mu" : "Mt"];
    const Real pole_over_running = try_number(row["mu"]).value_or(0) / try_number(row["mt_msbar"]).value_or(1);
    return pole_over_running >= 1 && pole_over_running < 1.1L && row["mu"].size() > 12;  // no number that one types
}

/// A quoted field may go on in the next lines.
std::optional<std::vector<std::string>> next_record(LineReader& lines) {
    std::optional<std::string> text = lines.next();
    while (text && std::ranges::count(*text, '"') % 2 != 0 && text->size() < longest_row) {
        const std::optional<std::string> more = lines.next();
        if (!more) break;
        *text += '\n' + *more;
    }
    return text ? std::optional(cells_of(*text, ',').cells) : std::nullopt;
}

std::string from_word(std::string word) {
    for (std::size_t at = 0; (at = word.find('%', at)) != std::string::npos; ++at) {
        unsigned code = 0;
        if (at + 2 < word.size() && std::from_chars(&word[at + 1], &word[at + 3], code, 16).ptr == &word[at + 3])
            word.replace(at, 3, 1, static_cast<char>(code));
    }
    return word;
}

std::vector<Assignment> assignments_in(const std::string& settings, const std::string& place) {
    std::vector<Assignment> all;
    for (const std::string& word : words_of(settings)) {
        const std::vector<std::string> sides = split(word, '=');
        if (!all.empty() && all.back().key == sides.front()) {
            all.back().value += "," + sides.back();
        } else {
            all.push_back({sides.front(), from_word(sides.back()), place});
        }
    }
    return all;
}

}  // namespace

std::string as_word(std::string_view value) {
    std::string word;
    for (const unsigned char c : value)
        word += c <= ' ' || c == '%' || c == '=' ? fmt::format("%{:02X}", c) : std::string(1, static_cast<char>(c));
    return word;
}

bool is_scan_header(const std::vector<std::string>& names) {
    const auto first_result = std::ranges::find(names, "g1");
    return first_result != names.end() && first_result != names.begin() && first_result[-1] == "mu" &&
           names.back() == "settings";
}

std::unique_ptr<std::istream> open_table(const std::string& path) {
    auto file = std::make_unique<std::ifstream>(open_for_reading(path));
    if (file->peek() != '{') return file;
    std::ostringstream json;
    json << file->rdbuf();
    return std::make_unique<std::istringstream>(scan_as_csv(json.str(), path));
}

std::optional<Card> settings_of_scan(const std::string& path) {
    std::error_code missing;
    if (!std::filesystem::is_regular_file(path, missing)) return std::nullopt;
    const std::unique_ptr<std::istream> file = open_table(path);
    LineReader lines(*file, path, longest_row);
    const std::vector<std::string> names = cells_of(lines.next().value_or(""), ',').cells;
    if (!is_scan_header(names)) return std::nullopt;
    std::optional<std::string> settings, to;
    for (Row row; const auto cells = next_record(lines);) {
        if (cells->size() != names.size()) continue;  // the reader of the points names it
        for (std::size_t i = 0; i < names.size(); ++i) row[names[i]] = (*cells)[i];
        if (!to && !row["mu"].empty() && !is_at_matching_scale(row)) to = row["mu"];
        if (settings.value_or(row["settings"]) != row["settings"])
            throw InvalidInput(place_of(path, lines.number()) + ": this row has other settings; split the file here");
        settings = row["settings"];
    }
    Card card{{assignments_in(settings.value_or(""), path), {}}};
    if (std::ranges::count(names, "alphas") > 0 && std::ranges::count(names, "MZ") > 0 &&
        std::ranges::count(card.assignments, "alphas_at", &Assignment::key) == 0)
        card.assignments.push_back({"alphas_at", "1", path});  // the settings leave out this value
    if (to) card.assignments.push_back({"to", *to, path});
    if (std::ranges::count(names, "verdict") > 0) card.own.push_back({"stability", ""});
    if (std::ranges::count(names, "critical_Mt") > 0) card.own.push_back({"critical", ""});
    return card;
}

}  // namespace matchrun::io
