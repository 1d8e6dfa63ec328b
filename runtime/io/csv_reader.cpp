// One point from CSV or TSV: a table of one row, a key and its value in each row, or the output of a command.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <matchrun/scan.hpp>
#include <sstream>

#include "io/csv.hpp"
#include "io/keys.hpp"
#include "io/numbers.hpp"
#include "io/readers.hpp"

namespace matchrun::io {
namespace {

struct Row {
    std::vector<std::string> cells;
    std::string place;
};

std::vector<Row> rows_of(const std::string& text, const std::string& name, char separator) {
    std::vector<Row> rows;
    for (std::size_t number = 0; const std::string& line : split(text, '\n')) {
        Row row{cells_of(line, separator).cells, place_of(name, ++number)};
        const bool is_blank = std::ranges::all_of(row.cells, &std::string::empty);
        if (!is_blank && !line.starts_with('#') && !line.starts_with("sep=")) rows.push_back(std::move(row));
    }
    return rows;
}

Card read_one_row(const std::string& text, const std::string& name, Method method) {
    std::istringstream stream(text);
    const std::unique_ptr<PointSource> source = stream_points(stream, name, {}, method);
    const std::optional<ScanPoint> point = source->next();
    if (!point) throw InvalidInput(name + " has a header, but no row");
    if (source->next()) throw InvalidInput(name + " has more than one row; 'matchrun scan --points' takes many");
    if (!point->fault.empty()) throw InvalidInput(name + ": " + point->fault);
    Card card{{{}, source->notes}};
    for (std::size_t k = 0; k < source->keys.size(); ++k)
        card.assignments.push_back({source->keys[k], exact_text(point->values[k]), name});
    return card;
}

constexpr std::string_view input_prefix = "input_";

bool is_output(const std::vector<Row>& rows) {
    const auto has = [&](const char* column) { return std::ranges::count(rows[0].cells, column) > 0; };
    return rows.size() > 1 && (has("input_variant") || has("input_integral"));
}

/// Each row repeats the inputs, and has its own scale.
Card read_output(const std::vector<Row>& rows) {
    Output output;
    const std::vector<std::string>& names = rows[0].cells;
    for (std::size_t i = 0; i < names.size(); ++i) {
        const bool is_input = names[i].starts_with(input_prefix), is_scale = names[i] == "input_to";
        std::vector<std::string> column;
        for (const auto& [cells, place] : std::span(rows).subspan(1)) {
            if (cells.size() != names.size())
                throw InvalidInput(
                    fmt::format("{}: the row has {} fields, but the header has {}", place, cells.size(), names.size()));
            if (column.empty() || !is_input || (is_scale && names[0] == "mu" && try_number(cells[i]))) {
                column.push_back(cells[i]);
            } else if (cells[i] != column[0]) {
                throw InvalidInput(fmt::format("{}: {} is not that of the first row", place, excerpt(names[i])));
            }
        }
        if (!is_input) output.results[names[i]] = column;
        const std::string list = is_input ? fmt::format("{}", fmt::join(column, ",")) : "";
        if (!list.empty()) output.inputs.push_back({names[i].substr(input_prefix.size()), list, rows[1].place});
    }
    return card_of(std::move(output));
}

/// No row names an input beyond its first cell, and one has a key there and a number beside it.
bool has_pairs(const std::vector<Row>& rows) {
    const auto names_input = [](const std::string& cell) { return is_number_key(known_key(cell), Method::Paper); };
    const auto is_header = [&](const Row& row) {
        return std::any_of(row.cells.begin() + 1, row.cells.end(), names_input);
    };
    const auto is_pair = [](const Row& row) {
        return row.cells.size() > 1 && !known_key(row.cells[0]).empty() &&
               row.cells[1].find_first_of("0123456789.") == 0;
    };
    return std::ranges::none_of(rows, is_header) && std::ranges::any_of(rows, is_pair);
}

Card read_pairs(const std::vector<Row>& rows, char separator) {
    Card card;
    for (const Row& row : rows) {
        const auto& [cells, place] = row;
        const std::string value = cells.size() > 1 ? cells[1] : "";
        const std::string key = known_key(cells[0]);
        if (&row == rows.data() && key.empty() && value.find_first_of("0123456789") == std::string::npos) continue;
        for (const std::string& more : std::span(cells).subspan(std::min<std::size_t>(2, cells.size()))) {
            if (more.empty() || lower_case(more) == "gev") continue;
            if (separator == ',' && more.find_first_not_of("0123456789") == std::string::npos)
                throw InvalidInput(place + ": the row has more than a key and a value; is there a decimal comma?");
            card.notes.push_back(
                fmt::format("{}: '{}' is not used; only a key and its value are", place, excerpt(more)));
        }
        card.assignments.push_back({cells[0], is_number_key(key) ? with_decimal_point(value) : value, place});
    }
    return card;
}

}  // namespace

Card read_csv(const std::string& text, const std::string& name, Method method) {
    for (const char separator : {';', '\t', ','}) {
        const std::vector<Row> rows = rows_of(text, name, separator);
        if (is_output(rows)) return read_output(rows);
        if (has_pairs(rows)) return read_pairs(rows, separator);
    }
    return read_one_row(text, name, method);
}

}  // namespace matchrun::io
