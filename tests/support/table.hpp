// Reads the tab-separated reference tables in tests/data.
#pragma once
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

namespace matchrun::testing {

inline std::vector<std::string> split(const std::string& text, char separator) {
    std::vector<std::string> parts;
    std::istringstream stream(text);
    for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
    return parts;
}

struct Row {
    std::map<std::string, std::string> cells;
    std::string line;  ///< for failure messages

    [[nodiscard]] const std::string& text(const std::string& column) const { return cells.at(column); }
    [[nodiscard]] long double real(const std::string& column) const { return std::stold(text(column)); }
    [[nodiscard]] int integer(const std::string& column) const { return std::stoi(text(column)); }
};

/// `name` is relative to tests/data, or to the folder MATCHRUN_TEST_DATA if that holds such a file.
inline std::vector<Row> read_table(const std::string& name) {
    std::filesystem::path path = std::filesystem::path(MATCHRUN_TEST_DATA_DIR) / name;
    const char* other = std::getenv("MATCHRUN_TEST_DATA");
    if (other != nullptr && exists(std::filesystem::path(other) / name)) {
        path = std::filesystem::path(other) / name;
    }
    std::ifstream file(path);
    std::vector<std::string> columns;
    std::vector<Row> rows;
    for (std::string line; std::getline(file, line);) {
        if (line.empty() || line[0] == '#') continue;
        std::vector<std::string> cells = split(line, '\t');
        if (columns.empty()) {
            columns = cells;
            continue;
        }
        cells.resize(columns.size());
        Row& row = rows.emplace_back(Row{{}, line});
        for (std::size_t i = 0; i < columns.size(); ++i) row.cells[columns[i]] = cells[i];
    }
    if (rows.empty()) throw std::runtime_error("no rows in " + path.string());
    return rows;
}

}  // namespace matchrun::testing
