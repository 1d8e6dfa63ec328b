// The lines of a text file, in any usual encoding.
#pragma once
#include <fstream>
#include <optional>
#include <string>

namespace matchrun::io {

/// @throws InvalidInput  with the reason
std::ifstream open_for_reading(const std::string& path);

/// Reads UTF-8, UTF-16 or Windows-1252, with any line ends, and gives UTF-8.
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
