// One reader for each format of a single point. The text is UTF-8, and each line ends in '\n'.
#pragma once
#include "io/card.hpp"

namespace matchrun::io {

Card read_json(const std::string& text, const std::string& name);
Card read_toml(const std::string& text, const std::string& name);
Card read_slha(const std::string& text, const std::string& name, Method method);
Card read_csv(const std::string& text, const std::string& name, Method method);
Card read_smdr(const std::string& text, const std::string& name, Method method);

/// The rows of a scan's JSON as CSV. @throws InvalidInput
std::string scan_as_csv(const std::string& json, const std::string& name);

std::string place_of(const std::string& name, std::size_t line);

/// 1.0D+02 becomes 1.0e+02, for the parsers that know no Fortran. Strings are left alone.
std::string with_plain_exponents(std::string text);

}  // namespace matchrun::io
