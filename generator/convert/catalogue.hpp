// The formulas as web pages, typeset in the browser by KaTeX.
#pragma once
#include <filesystem>
#include <vector>

#include "audit/audit.hpp"
#include "emit/generate.hpp"

namespace mrgen::convert {

/// An index, and a page for each name. They load KaTeX from a folder katex/ beside them.
Output catalogue(const std::vector<SourceFile>& files, const Library& library, const audit::Report& report);

/// Copies what the pages need from KaTeX's folder, if it is there. Returns whether the pages have it now.
bool copy_katex(const std::filesystem::path& katex, const std::filesystem::path& pages);

}  // namespace mrgen::convert
