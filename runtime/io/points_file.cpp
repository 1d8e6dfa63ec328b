// Points from CSV or TSV, as spreadsheets and scripts save them.
#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <filesystem>
#include <matchrun/scan.hpp>

#include "core/checks.hpp"
#include "io/csv.hpp"
#include "io/keys.hpp"
#include "io/lines.hpp"
#include "io/numbers.hpp"

namespace matchrun {
namespace {

constexpr std::size_t most_lines_above_header = 1000;
constexpr std::size_t most_columns = 10'000;

struct Line {
    std::string text;
    std::size_t number;
};

bool is_blank(const std::string& cell) { return io::trimmed(cell).empty(); }
bool is_comment(std::string_view line) { return io::trimmed(line).starts_with('#'); }

struct Header {
    std::size_t line = 0;
    char separator = ';';  ///< with one column, a comma is then a decimal one
    std::vector<std::string> names = {};
    std::vector<std::string> keys = {};  ///< empty for a column that is no input
    std::size_t inputs = 0;
    bool is_commented = false;
};

/// The line as a header, with the separator that gives the most inputs. NumPy puts "# " before it.
Header as_header(const Line& line) {
    const bool commented = is_comment(line.text);
    const std::string_view text = commented ? io::trimmed(line.text).substr(1) : std::string_view(line.text);
    Header best;
    for (const char separator : {';', '\t', ',', '|', ' '}) {
        if (separator == ' ' && text.find_first_of(";,|") != std::string_view::npos) continue;
        Header header{line.number, separator, io::cells_of(text, separator).cells, {}, 0, commented};
        while (!header.names.empty() && is_blank(header.names.back())) header.names.pop_back();
        if (header.names.size() > most_columns) continue;
        for (const std::string& name : header.names) {
            const std::string key = io::known_key(name);
            header.keys.push_back(io::is_number_key(key) ? key : "");
            // A misspelt input marks a header too, which is then refused with advice.
            const bool meant = separator != ' ' && !io::plainly_meant_key(name).empty();
            header.inputs += io::is_number_key(key) || meant ? 1 : 0;
        }
        if (header.inputs > best.inputs) best = header;
    }
    return best;
}

std::string number_text(std::string_view cell) {
    return io::with_decimal_point(io::without_unit(cell.substr(0, cell.find('#'))));
}

bool is_data(const Line& line, const Header& header) {
    if (header.inputs == 0 || is_comment(line.text)) return false;
    const std::vector<std::string> cells = io::cells_of(line.text, header.separator).cells;
    for (std::size_t i = 0; i < std::min(cells.size(), header.keys.size()); ++i) {
        if (!header.keys[i].empty() && io::try_number(number_text(cells[i]))) return true;
    }
    return false;
}

class TableFile : public PointSource {
public:
    TableFile(std::unique_ptr<std::istream> owned, std::istream& stream, const std::string& name,
              const std::vector<std::string>& keep)
        : owned_(std::move(owned)), name_(name), lines_(stream, name, longest_row) {
        find_header();
        sort_columns(keep);
    }

    std::optional<ScanPoint> next() override {
        while (const std::optional<Line> line = next_line()) {
            if (is_comment(line->text) && !starts_with_numbered_label(line->text)) continue;
            const std::vector<std::string> cells = record_from(*line);
            if (!holds_no_point(cells)) return point_of(cells, line->number);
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

    /// The header is the last line before the data that names inputs, since a title may name some too.
    void find_header() {
        std::size_t first_text = 0;
        for (std::size_t bytes = 0; lines_.number() < most_lines_above_header && bytes < 4 * longest_row;) {
            const std::optional<Line> line = read_line();
            if (!line) break;
            bytes += line->text.size();
            read_ahead_.push_back(*line);
            if (is_data(*line, header_)) break;
            if (first_text == 0 && !is_blank(line->text) && !is_comment(line->text)) first_text = line->number;
            const Header header = as_header(*line);
            if (header.inputs == 0 || (header.is_commented && header_.inputs > 0 && !header_.is_commented)) continue;
            header_ = header;
            read_ahead_.clear();
        }
        if (header_.inputs == 0) {
            throw InvalidInput(
                fmt::format("{}: no header names an input; the first line should be like Mt,MH,alphas, with "
                            "a point in each row",
                            name_));
        }
        if (first_text != 0 && first_text < header_.line)
            notes.push_back(
                fmt::format("{}: the header is line {}; the text above it is not used", name_, header_.line));
    }

    void check_text_column(const std::string& name) const {
        const std::string place = fmt::format("{}:{}: the column '{}'", name_, header_.line, io::excerpt(name));
        const std::string key = io::known_key(name);
        const std::string meant = io::plainly_meant_key(name);
        const std::string_view remedy = "To pass it through as text, name it in --keep";
        if (key.ends_with("_loops") || key == "preset" || key == "variant" || key == "generations")
            throw InvalidInput(fmt::format("{} cannot vary in a scan; give it as a flag. {}", place, remedy));
        if (!meant.empty())
            throw InvalidInput(fmt::format("{} is no input; did you mean '{}'? {}", place, meant, remedy));
    }

    void sort_columns(const std::vector<std::string>& keep) {
        for (const std::string& name : keep) {
            if (std::ranges::count(header_.names, name) == 0)
                throw InvalidInput(fmt::format("keep: {} has no column '{}'", name_, io::excerpt(name)));
        }
        for (std::size_t i = 0; i < header_.names.size(); ++i) {
            const std::string& name = header_.names[i];
            std::string& key = header_.keys[i];
            if (std::ranges::count(keep, name) > 0) {
                key.clear();
            } else if (key.empty()) {
                check_text_column(name);
            } else if (std::ranges::count(keys, key) > 0) {
                throw InvalidInput(fmt::format("{}:{}: two columns give {}", name_, header_.line, key));
            }
            if (key.empty()) {
                text_columns.push_back(name.empty() ? fmt::format("column_{}", i + 1) : name);
            } else {
                keys.push_back(key);
                needed_cells_ = i + 1;
            }
        }
        if (keys.empty()) throw InvalidInput(name_ + ": no column is left as an input");
        if (!text_columns.empty()) {
            notes.push_back(fmt::format("{}: these columns are no inputs, and pass through as text: {}", name_,
                                        io::excerpt(fmt::format("{}", fmt::join(text_columns, ", ")))));
        }
    }

    /// Such as "#1,172.5", which is no comment.
    [[nodiscard]] bool starts_with_numbered_label(const std::string& text) const {
        const std::vector<std::string> cells = io::cells_of(text, header_.separator).cells;
        return header_.keys.front().empty() && cells.size() == header_.keys.size() && cells.front().size() > 1 &&
               io::try_number(cells.front().substr(1));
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

    /// An empty row, the header again, or a row of units.
    [[nodiscard]] bool holds_no_point(const std::vector<std::string>& cells) const {
        const auto is_filler = [](const std::string& cell) {
            return io::simplified(cell).empty() || io::simplified(cell) == "gev^2";
        };
        const auto is_unit = [](const std::string& cell) {
            return io::lower_case(cell).find("gev") != std::string::npos;
        };
        return std::ranges::all_of(cells, is_blank) ||
               (std::ranges::all_of(cells, is_filler) && std::ranges::any_of(cells, is_unit)) ||
               (cells.size() >= header_.names.size() &&
                std::equal(header_.names.begin(), header_.names.end(), cells.begin()));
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

    [[nodiscard]] Real value_of(const std::string& key, const std::string& cell) const {
        if (is_blank(cell)) throw InvalidInput(key + " is empty");
        // Only a scale can be meant both ways.
        const std::size_t comma = cell.find(',');
        if (key == "mu" && header_.separator != ';' && comma != std::string::npos && cell.size() == comma + 4)
            throw InvalidInput(
                fmt::format("mu = '{}' may have a decimal comma or a thousands separator", io::excerpt(cell)));
        return io::parse_number(key, number_text(cell));
    }

    [[nodiscard]] ScanPoint point_of(const std::vector<std::string>& cells, std::size_t line) const {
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
            if (aligned) guarded([&] { point.values.back() = value_of(header_.keys[i], cells[i]); });
        }
        return point;
    }

    std::unique_ptr<std::istream> owned_;
    std::string name_;
    io::LineReader lines_;
    std::deque<Line> read_ahead_;
    Header header_;
    std::size_t needed_cells_ = 0;
};

std::unique_ptr<PointSource> opened(const std::string& path, const std::vector<std::string>& keep) {
    auto file = std::make_unique<std::ifstream>(io::open_for_reading(path));
    std::istream& stream = *file;
    return std::make_unique<TableFile>(std::move(file), stream, path, keep);
}

}  // namespace

std::unique_ptr<PointSource> stream_points(std::istream& stream, const std::string& name,
                                           const std::vector<std::string>& keep) {
    return std::make_unique<TableFile>(nullptr, stream, name, keep);
}

std::unique_ptr<PointSource> file_points(const std::string& path, const std::vector<std::string>& keep) {
    constexpr std::uintmax_t largest_counted = std::uintmax_t{64} << 20;
    std::unique_ptr<PointSource> source = opened(path, keep);
    std::error_code no_regular_file;
    if (std::filesystem::file_size(path, no_regular_file) > largest_counted || no_regular_file) return source;
    // A first pass gives the size, and finds a broken file before any work is done.
    std::size_t count = 0;
    for (const std::unique_ptr<PointSource> pass = opened(path, keep); pass->next();) ++count;
    if (count == 0) throw InvalidInput(path + " has a header, but no row");
    source->size = count;
    return source;
}

}  // namespace matchrun
