// What a command finds, and the one writer for each format.
#pragma once
#include <exception>

#include "core/note.hpp"
#include "io/value.hpp"

namespace matchrun::io {

enum Format : unsigned { Table = 1, Json = 2, Csv = 4, Slha = 8, Latex = 16, Python = 32 };
inline constexpr unsigned Data = Json | Csv | Python, Usual = Table | Data;

struct Section {
    std::string key;    ///< in JSON and Python; without one, the fields of a record stand at the top
    std::string title;  ///< in a table
    /// A record; or a list of them, one for each row; or a text, which is written as it is. In CSV the sections
    /// stand side by side.
    Value content;
    unsigned formats = Usual;
    int digits = 10;  ///< in a table
};

struct Report {
    std::vector<Section> sections = {};
    Record inputs = {};                    ///< all that the result depends on, which every format repeats
    std::vector<std::string> varied = {};  ///< settings that the command varies, and that are not repeated
    Notes notes = {};
    bool is_written = false;          ///< by the command itself, row by row
    std::exception_ptr failure = {};  ///< that ends the program once the sections are written

    void add_text(std::string text, unsigned formats = Table) {
        sections.push_back({"", "", std::move(text), formats});
    }
    /// The sections for that format, as one record.
    [[nodiscard]] Record merged(Format format) const;
};

/// Of any format but Python.
std::string text_of(const Report& report, Format format);

/// Columns set flush left, two blanks apart and indented by two.
std::string aligned(const std::vector<std::vector<std::string>>& rows);

}  // namespace matchrun::io
