// Points from CSV or TSV, as spreadsheets and scripts save them.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstring>
#include <deque>
#include <filesystem>
#include <matchrun/scan.hpp>

#include "core/checks.hpp"
#include "io/csv.hpp"
#include "io/keys.hpp"
#include "io/lines.hpp"
#include "io/numbers.hpp"
#include "io/stored_scan.hpp"
#include "io/table_header.hpp"

namespace matchrun {
namespace {

using io::Header, io::Line;

constexpr std::size_t most_lines_above_header = 1000;
constexpr std::size_t most_candidates = 50;

bool is_blank(const std::string& cell) { return io::trimmed(cell).empty(); }

/// Such as #N/A, #DIV/0! or #WERT!.
bool is_spreadsheet_error(std::string_view cell) {
    return cell == "#N/A" || cell == "#NV" || cell == "#N/D" ||
           (cell.size() > 3 && cell.size() < 12 && cell.find_first_of("!?") == cell.size() - 1 &&
            cell.find_first_of(" abcdefghijklmnopqrstuvwxyz") == std::string_view::npos);
}

class TableFile : public PointSource {
public:
    TableFile(std::unique_ptr<std::istream> owned, std::istream& stream, const std::string& name,
              const std::vector<std::string>& keep, io::Vocabulary vocabulary)
        : owned_(std::move(owned)), name_(name), vocabulary_(std::move(vocabulary)), lines_(stream, name, longest_row) {
        find_header();
        if (io::is_scan_header(header_.names)) keep_points_of_scan();
        sort_columns(keep);
    }

    std::optional<ScanPoint> next() override {
        while (const std::optional<Line> line = next_line()) {
            if (is_comment(*line)) {
                check_comment(*line);
                continue;
            }
            const std::vector<std::string> cells = record_from(*line);
            if (holds_no_point(cells)) continue;
            ScanPoint point = point_of(cells, line->number);
            if (point.fault.empty() || header_.numbers_in(cells) > 0 || !is_header_again(*line)) return point;
        }
        return std::nullopt;
    }

private:
    std::optional<Line> read_line() {
        std::optional<std::string> text = lines_.next();
        return text ? std::optional(Line{std::move(*text), lines_.number()}) : std::nullopt;
    }

    std::optional<Line> next_line() {
        if (read_ahead_.empty()) return read_line();
        Line line = std::move(read_ahead_.front());
        read_ahead_.pop_front();
        return line;
    }

    void find_header() {
        std::vector<Header> candidates;
        std::optional<Line> first_row;
        std::size_t bytes = 0;
        for (; !first_row && lines_.number() < most_lines_above_header && bytes < 4 * longest_row;) {
            const std::optional<Line> line = read_line();
            if (!line) break;
            bytes += read_ahead_.emplace_back(*line).text.size();
            const auto is_its_row = [&](const Header& header) {
                return header.numbers_in(io::cells_of(line->text, header.separator).cells) > 0;
            };
            if (!line->starts_with_hash() && std::ranges::any_of(candidates, is_its_row)) first_row = line;
            if (Header header = io::as_header(*line, vocabulary_); !first_row && header.inputs > 0) {
                if (candidates.size() == most_candidates) candidates.erase(candidates.begin());
                candidates.push_back(std::move(header));
            }
        }
        if (candidates.empty()) refuse_without_header(bytes);
        header_ = io::header_among(candidates, first_row, name_);
        bool is_doubtful = header_.line.starts_with_hash() && candidates.size() > 1;
        for (; read_ahead_.front().number < header_.line.number; read_ahead_.pop_front())
            is_doubtful = is_doubtful || (!read_ahead_.front().is_blank() && !read_ahead_.front().starts_with_hash());
        read_ahead_.pop_front();
        last_line_ahead_ = first_row ? first_row->number : 0;
        if (is_doubtful)
            notes.push_back(fmt::format("{}: the header is line {}; other text above the rows is not used", name_,
                                        header_.line.number));
    }

    [[noreturn]] void refuse_without_header(std::size_t bytes) const {
        for (const Line& line : read_ahead_) {
            if (std::ranges::count_if(line.text, [](char c) { return std::strchr(",;|\t ", c) != nullptr; }) >=
                std::ptrdiff_t{io::most_columns})
                throw InvalidInput(
                    fmt::format("{}:{}: more columns than the limit of {}", name_, line.number, io::most_columns));
        }
        const bool is_cut = lines_.number() >= most_lines_above_header || bytes >= 4 * longest_row;
        throw InvalidInput(fmt::format(
            "{}: no header names an input{}; the first line should be like Mt,MH,alphas, with a point in each row",
            name_, is_cut ? fmt::format(" within the limit of {} lines and 4 MiB", most_lines_above_header) : ""));
    }

    /// Of an earlier scan, the results are found anew. A Breit-Wigner mass is there as a pole mass too.
    void keep_points_of_scan() {
        const std::size_t used = std::ranges::find(header_.names, "g1") - header_.names.begin() - 1;
        for (std::size_t i = 0; i < used; ++i) {
            const std::string& name = header_.names[i];
            const bool was_converted =
                name.ends_with("_bw") && std::ranges::count(header_.names, name.substr(0, name.size() - 3)) > 0;
            if (header_.keys[i] != "mu" && (header_.keys[i] != name || was_converted)) header_.keys[i].clear();
            // A result has the name of these inputs.
            const std::string rest = name.starts_with("input_") ? name.substr(name.find('_') + 1) : "";
            if (io::is_number_key(rest, vocabulary_.method) &&
                (rest == "mu" || sm::has_twin(*sm::variable_named(rest))))
                header_.keys[i] = rest;
            if (vocabulary_.is_of_model(rest)) header_.keys[i] = rest;
        }
        header_.keys.resize(used);
    }

    void check_text_column(const std::string& name) const {
        const std::string place = fmt::format("{}:{}: the column '{}'", name_, header_.line.number, io::excerpt(name));
        const std::string key = io::known_key(name);
        const std::string meant = io::plainly_meant_key(name, vocabulary_.method);
        const std::string_view remedy = "To pass it through as text, name it in --keep";
        if (key.ends_with("_loops") || key == "preset" || key == "method" || key == "variant" || key == "generations")
            throw InvalidInput(fmt::format("{} cannot vary in a scan; give it as a flag. {}", place, remedy));
        for (const std::string& own : vocabulary_.of_model) {
            if (io::simplified(own) == io::simplified(name))
                throw InvalidInput(fmt::format("{} is no input; did you mean '{}'? {}", place, own, remedy));
        }
        if (!meant.empty())
            throw InvalidInput(fmt::format("{} is no input; did you mean '{}'? {}", place, meant, remedy));
    }

    void sort_columns(const std::vector<std::string>& keep) {
        for (const std::string& name : keep) {
            if (std::ranges::count(header_.names, name) == 0)
                throw InvalidInput(fmt::format("keep: {} has no column '{}'", name_, io::excerpt(name)));
        }
        for (std::size_t i = 0; i < header_.keys.size(); ++i) {
            const std::string& name = header_.names[i];
            std::string& key = header_.keys[i];
            if (std::ranges::count(keep, name) > 0) {
                key.clear();
            } else if (key.empty()) {
                if (header_.keys.size() == header_.names.size()) check_text_column(name);
            } else if (std::ranges::count(keys, key) > 0) {
                throw InvalidInput(fmt::format("{}:{}: two columns give {}", name_, header_.line.number, key));
            }
            if (key.empty()) {
                text_columns.push_back(name.empty() ? fmt::format("column_{}", i + 1) : name);
            } else {
                keys.push_back(key);
                // Where blanks part the columns, a name of two words would shift those behind it.
                needed_cells_ = header_.separator == ' ' && !text_columns.empty() ? header_.names.size() : i + 1;
            }
        }
        if (keys.empty()) throw InvalidInput(name_ + ": no column is left as an input");
        if (!text_columns.empty()) {
            notes.push_back(fmt::format("{}: these columns are no inputs, and pass through as text: {}", name_,
                                        io::excerpt(fmt::format("{}", fmt::join(text_columns, ", ")))));
        }
        for (const std::string& name : text_columns) {
            if (std::ranges::count(keep, name) == 0 && !io::is_number_key(io::known_key(name), vocabulary_.method) &&
                io::is_number_key(io::known_key(name)))
                notes.push_back(
                    fmt::format("{}: the column '{}' is an input of the method best only", name_, io::excerpt(name)));
        }
    }

    /// A label such as "#BP1" starts a row, and so does the error value of a spreadsheet.
    [[nodiscard]] bool is_comment(const Line& line) const {
        if (!line.starts_with_hash()) return false;
        const std::vector<std::string> cells = io::cells_of(line.text, header_.separator).cells;
        const bool is_label = header_.keys[0].empty() && cells[0].size() > 1 && cells[0].find_first_of(" #", 1) != 1 &&
                              (header_.numbers_in(cells) > 0 || io::try_number(cells[0].substr(1)));
        return cells.size() != header_.names.size() || !(is_label || is_spreadsheet_error(cells[0]));
    }

    void check_comment(const Line& line) {
        const std::string_view text = io::trimmed(line.text).substr(1);
        const std::vector<std::string> cells = io::cells_of(text, header_.separator).cells;
        if (cells.size() >= needed_cells_ && cells.size() <= header_.names.size() && header_.numbers_in(cells) > 0) {
            note_once("rows that start with '#' are left out", line.number);
        } else if (line.number > last_line_ahead_) {
            static_cast<void>(is_header_again(line));
        }
    }

    /// @throws InvalidInput  it is a header with other columns
    [[nodiscard]] bool is_header_again(const Line& line) const {
        const Header other = io::as_header(line, vocabulary_);
        const bool is_header = other.inputs >= std::min<std::size_t>(2, header_.inputs) &&
                               (other.names.size() == header_.names.size() || other.inputs == other.names.size());
        if (is_header && other.contradicts(header_)) {
            throw InvalidInput(
                fmt::format("{}:{}: a second header, with other columns than line {}; split the file here", name_,
                            line.number, header_.line.number));
        }
        return other.names == header_.names;
    }

    void note_once(const std::string& text, std::size_t line) {
        const auto is_it = [&](const std::string& note) { return note.ends_with(text); };
        if (std::ranges::none_of(notes, is_it))
            notes.push_back(fmt::format("{}:{}: from here on, {}", name_, line, text));
    }

    /// A quoted field may go on in the next lines.
    std::vector<std::string> record_from(Line line) {
        io::Cells fields = io::cells_of(line.text, header_.separator);
        for (int more = 0; fields.is_open; ++more) {
            const std::optional<Line> further = next_line();
            if (!further || line.text.size() > longest_row || more == 1000)
                throw InvalidInput(fmt::format("{}:{}: a quote is never closed", name_, line.number));
            line.text += '\n' + further->text;
            if (further->text.find('"') != std::string::npos) fields = io::cells_of(line.text, header_.separator);
        }
        return fields.cells;
    }

    /// An empty row, or a row of units.
    [[nodiscard]] bool holds_no_point(const std::vector<std::string>& cells) const {
        const auto is_filler = [](const std::string& cell) {
            return io::simplified(cell).empty() || io::simplified(cell) == "gev^2";
        };
        const auto is_unit = [](const std::string& cell) {
            return io::lower_case(cell).find("gev") != std::string::npos;
        };
        return std::ranges::all_of(cells, is_blank) ||
               (std::ranges::all_of(cells, is_filler) && std::ranges::any_of(cells, is_unit));
    }

    void check_length(const std::vector<std::string>& cells) const {
        const std::size_t columns = header_.names.size();
        if (cells.size() >= needed_cells_ &&
            std::all_of(cells.begin() + std::min(columns, cells.size()), cells.end(), is_blank))
            return;
        const bool may_be_commas = header_.separator == ',' && cells.size() > columns;
        throw InvalidInput(
            fmt::format("the row has {} fields, but the header has {}{}", cells.size(), columns,
                        may_be_commas ? "; is there a decimal comma, or a comma in unquoted text?" : ""));
    }

    Real value_of(const std::string& key, const std::string& cell, std::size_t line) {
        if (is_blank(cell)) throw InvalidInput(key + " is empty");
        // Only a scale can be meant both ways.
        const std::size_t mark = cell.find_first_of(header_.separator == ';' ? ",." : ",");
        if (key == "mu" && mark != std::string::npos && cell.size() == mark + 4) {
            if (header_.separator != ';')
                throw InvalidInput(
                    fmt::format("mu = '{}' may have a decimal comma or a thousands separator", io::excerpt(cell)));
            note_once("a mark before three digits of mu is read as a decimal one, not as a thousands separator", line);
        }
        const auto [value, error] = io::with_error_apart(io::number_text(cell, key));
        if (!error.empty()) note_once("an error beside a value is not used", line);
        return io::parse_number(key, io::with_decimal_point(value));
    }

    ScanPoint point_of(const std::vector<std::string>& cells, std::size_t line) {
        ScanPoint point;
        const auto guarded = [&](const auto& action) {
            try {
                action();
            } catch (const InvalidInput& error) {
                if (point.fault.empty()) point.fault = fmt::format("line {}: {}", line, error.what());
            }
        };
        guarded([&] { check_length(cells); });
        const bool aligned = point.fault.empty();
        for (std::size_t i = 0; i < header_.keys.size(); ++i) {
            if (header_.keys[i].empty()) {
                point.texts.push_back(i < cells.size() ? cells[i] : "");
                continue;
            }
            point.values.push_back(std::numeric_limits<Real>::quiet_NaN());
            if (aligned) guarded([&] { point.values.back() = value_of(header_.keys[i], cells[i], line); });
        }
        return point;
    }

    std::unique_ptr<std::istream> owned_;
    std::string name_;
    io::Vocabulary vocabulary_;
    io::LineReader lines_;
    std::deque<Line> read_ahead_;
    Header header_;
    std::size_t needed_cells_ = 0;
    std::size_t last_line_ahead_ = 0;  ///< the lines up to here were candidates for the header
};

std::unique_ptr<PointSource> opened(const std::string& path, const std::vector<std::string>& keep,
                                    const io::Vocabulary& vocabulary) {
    std::unique_ptr<std::istream> file = io::open_table(path);
    std::istream& stream = *file;
    return std::make_unique<TableFile>(std::move(file), stream, path, keep, vocabulary);
}

}  // namespace

std::unique_ptr<PointSource> stream_points(std::istream& stream, const std::string& name,
                                           const std::vector<std::string>& keep, Method method,
                                           const std::vector<std::string>& of_model) {
    return std::make_unique<TableFile>(nullptr, stream, name, keep, io::Vocabulary{method, of_model});
}

std::unique_ptr<PointSource> stream_points(std::istream& stream, const std::string& name,
                                           const std::vector<std::string>& keep) {
    return stream_points(stream, name, keep, Method::Paper);
}

std::unique_ptr<PointSource> file_points(const std::string& path, const std::vector<std::string>& keep) {
    return file_points(path, keep, Method::Paper);
}

std::unique_ptr<PointSource> file_points(const std::string& path, const std::vector<std::string>& keep, Method method,
                                         const std::vector<std::string>& of_model) {
    constexpr std::uintmax_t largest_counted = std::uintmax_t{64} << 20;
    std::unique_ptr<PointSource> source = opened(path, keep, {method, of_model});
    std::error_code no_regular_file;
    if (std::filesystem::file_size(path, no_regular_file) > largest_counted || no_regular_file) return source;
    // A first pass gives the size, and finds a broken file before any work is done.
    std::size_t count = 0;
    const std::unique_ptr<PointSource> pass = opened(path, keep, {method, of_model});
    while (pass->next()) ++count;
    source->notes = pass->notes;
    if (count == 0) throw InvalidInput(path + " has a header, but no row");
    source->size = count;
    return source;
}

}  // namespace matchrun
