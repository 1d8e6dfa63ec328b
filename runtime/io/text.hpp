// Text as people and their programs write it.
#pragma once
#include <fstream>
#include <matchrun/scale.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace matchrun::io {

/// Without blanks, tabs and no-break spaces at its ends.
std::string_view trimmed(std::string_view text);
std::string lower_case(std::string_view text);
/// Each part is trimmed. Empty parts are kept.
std::vector<std::string> split(std::string_view text, char separator);
std::vector<std::string> words_of(std::string_view text);
/// Short enough for a message, and without control characters.
std::string excerpt(std::string_view text);
/// The number of letters to insert, delete, change or swap.
std::size_t edit_distance(std::string_view a, std::string_view b);

/// Also takes the exponents of Fortran (1D2) and Mathematica (1*^2), and a Unicode minus.
std::optional<Real> try_number(std::string_view text);
/// These throw InvalidInput with `name`.
Real parse_number(std::string_view name, std::string_view text);
int parse_integer(std::string_view name, std::string_view text);
/// A number, or "planck".
Scale parse_scale(std::string_view name, std::string_view text);
/// "172,5" becomes "172.5". What is then no number stays as it was.
std::string with_decimal_point(std::string_view text);

/// The shortest text that reads back as the same number. @throws Error  it is not finite
std::string exact_text(Real value);
std::string json_string(std::string_view text);
/// Quoted if need be.
std::string csv_text(std::string_view text);

/// @throws InvalidInput  with the reason
std::ifstream open_for_reading(const std::string& path);

/// Reads UTF-8, UTF-16 or Latin-1, with any line ends, and gives UTF-8.
class LineReader {
public:
    LineReader(std::istream& stream, std::string name, std::size_t longest_line);

    /// @throws InvalidInput  the line is too long, or the file is not text
    std::optional<std::string> next();
    /// Of the line last read, from 1.
    [[nodiscard]] std::size_t number() const { return number_; }

private:
    enum class Encoding { Bytes, Utf16Little, Utf16Big };

    int next_byte();
    int next_unit();

    std::streambuf& buffer_;
    std::string name_;
    std::size_t longest_line_;
    std::string head_;  ///< read to find the encoding, and not yet used
    Encoding encoding_ = Encoding::Bytes;
    bool after_carriage_return_ = false;
    std::size_t number_ = 0;
};

}  // namespace matchrun::io
