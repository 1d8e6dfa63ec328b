// The output of a scan as the input of another.
#pragma once
#include <istream>
#include <matchrun/settings.hpp>
#include <memory>

#include "io/card.hpp"

namespace matchrun::io {

bool is_scan_header(const std::vector<std::string>& names);

/// The file, or for the JSON of a scan its rows as CSV. @throws InvalidInput
std::unique_ptr<std::istream> open_table(const std::string& path);

/// The settings and options of the scan that wrote the file; nothing for any other file.
/// @throws InvalidInput  its rows have different settings
std::optional<Card> settings_of_scan(const std::string& path);

/// For the column of settings: with %20 for a blank, and likewise for what else would break a word there.
std::string as_word(std::string_view value);

}  // namespace matchrun::io
