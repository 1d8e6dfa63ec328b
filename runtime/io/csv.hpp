// The cells of a line of CSV or TSV.
#pragma once
#include "io/text.hpp"

namespace matchrun::io {

struct Cells {
    std::vector<std::string> cells;
    bool is_open = false;  ///< the line ends inside quotes
};

/// A quote counts only at the start of a cell. The separator ' ' stands for any run of blanks.
Cells cells_of(std::string_view line, char separator);

/// Quoted if need be.
std::string csv_text(std::string_view text);

}  // namespace matchrun::io
