// Reads folders of formula and theory files, with their bibliographies.
#pragma once
#include <filesystem>
#include <string>
#include <vector>

#include "parse/formula_file.hpp"

namespace mrgen {

struct SourceFile {
    int folder = 0;    ///< the position of its folder on the command line
    std::string path;  ///< relative to that folder
    std::vector<Formula> formulas;
    std::vector<Field> declarations = {};  ///< of a theory file, which has no formulas
};

/// Stops just past the size limit, which the parser then reports.
std::string read_text(const std::filesystem::path& path);

/// Every *.formula and *.theory below the folders, in a fixed order. Each citation must be in a bibliography.bib.
std::vector<SourceFile> read_folders(const std::vector<std::filesystem::path>& folders);

}  // namespace mrgen
