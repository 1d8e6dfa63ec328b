// Which line of a table is its header, and what that says of the columns.
#pragma once
#include <matchrun/inputs.hpp>
#include <optional>

#include "io/keys.hpp"
#include "io/text.hpp"

namespace matchrun::io {

inline constexpr std::size_t most_columns = 10'000;

struct Line {
    std::string text;
    std::size_t number;

    [[nodiscard]] bool is_blank() const { return trimmed(text).empty(); }
    [[nodiscard]] bool starts_with_hash() const { return trimmed(text).starts_with('#'); }
};

struct Header {
    Line line = {"", 0};
    char separator = ';';  ///< with one column, a comma is then a decimal one
    std::vector<std::string> names = {};
    std::vector<std::string> keys = {};  ///< empty for a column that is no input
    std::size_t inputs = 0;

    /// How many of a row's inputs are numbers.
    [[nodiscard]] std::size_t numbers_in(const std::vector<std::string>& cells) const;
    /// Whether it names an input where `earlier` has another column.
    [[nodiscard]] bool contradicts(const Header& earlier) const;
};

/// The line as a header, with the separator that gives the most inputs. NumPy puts "# " before it.
Header as_header(const Line& line, const Vocabulary& vocabulary);

/// Of the lines that name inputs, the one that suits the first row. A title or a comment may name some too.
/// @throws InvalidInput  two suit it equally well
Header header_among(const std::vector<Header>& candidates, const std::optional<Line>& first_row,
                    const std::string& name);

/// The number in a cell of that input, without a unit or a comment, and with a decimal point.
std::string number_text(std::string_view cell, std::string_view key);

}  // namespace matchrun::io
