#pragma once
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "parse/folders.hpp"

namespace mrgen {

/// File contents by relative path.
using Output = std::map<std::string, std::string>;

/// A C++ file for each formula file, one for arguments, catalogue.cpp, theories.cpp, integrals.txt, manifest.tsv and,
/// if the Standard Model's beta functions are among the formulas, rge.m. @throws SourceError
Output generate(const std::vector<SourceFile>& files);

/// Writes the file whole, or not at all.
void replace_file(const std::filesystem::path& path, const std::string& text);

/// Leaves files that would not change untouched, so that they are not compiled again, and removes kernels
/// whose source is gone. Returns the number written.
int write_changed(const Output& output, const std::filesystem::path& folder);

}  // namespace mrgen
