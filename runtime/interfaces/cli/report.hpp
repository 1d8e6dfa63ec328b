// A command's result, in the three formats.
#pragma once
#include <iosfwd>

#include "interfaces/cli/arguments.hpp"
#include "interfaces/cli/json.hpp"

namespace matchrun::cli {

enum class Format { Table, Json, Csv, Slha, Latex };

/// The first of `formats` is the default.
Flag format_flag(const std::vector<std::string>& formats);
Format format_of(const Arguments& arguments, const std::vector<std::string>& formats);

/// The inputs that were used, which every format repeats. The keys are the flags, with '_' for '-'.
struct Echo {
    struct Entry {
        std::string key;
        Json value;
        std::string scheme = {};  ///< what a number means, with its unit
    };
    std::vector<Entry> entries;
    std::vector<std::string> notes;  ///< warnings about them

    void add(std::string key, Json value, std::string scheme = {}) {
        entries.push_back({std::move(key), std::move(value), std::move(scheme)});
    }
};

struct Report {
    Echo inputs;
    Json::Object json;               ///< without the inputs and notes
    std::string table;               ///< likewise
    std::vector<Json::Object> rows;  ///< for CSV; all have the same keys
    std::vector<std::string> notes = {};
    std::string document = {};  ///< the whole output, in a format that only this command has
};

struct Console {
    std::ostream& out;
    std::ostream& err;
    Format format;

    void print(const Report& report) const;
    void warn(const std::vector<std::string>& notes) const;
};

/// Columns set flush left, two blanks apart and indented by two.
std::string aligned(const std::vector<std::vector<std::string>>& rows);

/// The same, with the first row's keys as the heading and numbers rounded to `digits`.
std::string tabulated(const std::vector<Json::Object>& rows, int digits);

/// For people: a number rounded to `digits`, and "-" for none.
std::string rounded(const Json& value, int digits);

/// One field of a CSV row, with all digits, and quoted if need be.
std::string csv_field(const Json& value);

}  // namespace matchrun::cli
