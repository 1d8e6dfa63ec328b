#include "parse/folders.hpp"

#include <algorithm>
#include <array>
#include <fstream>
#include <set>
#include <sstream>

namespace mrgen {
namespace {

namespace fs = std::filesystem;

/// The keys of lines such as "@misc{1601.08143,".
void add_bibliography_keys(const fs::path& path, std::set<std::string>& keys) {
    Location where{std::make_shared<const std::string>(path.string())};
    std::istringstream lines(read_text(path));
    for (std::string line; std::getline(lines, line); ++where.line) {
        if (!line.starts_with('@')) continue;
        const std::size_t open = line.find('{');
        const std::size_t comma = line.find(',', open);
        if (comma == std::string::npos) throw SourceError(where, "expected '@type{key,'");
        const std::string key = line.substr(open + 1, comma - open - 1);
        if (!keys.insert(key).second) throw SourceError(where, "duplicate bibliography key '" + key + "'");
    }
}

std::set<std::string> source_paths(const fs::path& folder) {
    if (!is_directory(folder)) throw std::runtime_error(folder.string() + " is not a folder");
    std::set<std::string> paths;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
        const fs::path ending = entry.path().extension();
        if (entry.is_regular_file() && (ending == ".formula" || ending == ".theory")) {
            paths.insert(entry.path().lexically_relative(folder).generic_string());
        }
    }
    if (paths.empty()) throw std::runtime_error(folder.string() + " holds no *.formula file");
    return paths;
}

}  // namespace

std::string read_text(const fs::path& path) {
    std::ifstream file(path, std::ios::binary);
    std::string text;
    for (std::array<char, 1 << 16> block{}; file && text.size() <= max_file_size;) {
        file.read(block.data(), block.size());
        text.append(block.data(), file.gcount());
    }
    if (!file && !file.eof()) throw std::runtime_error("cannot read " + path.string());
    return text;
}

std::vector<SourceFile> read_folders(const std::vector<fs::path>& folders) {
    std::set<std::string> keys;
    std::vector<SourceFile> files;
    for (int index = 0; const fs::path& folder : folders) {
        for (const std::string& path : source_paths(folder)) {
            const fs::path full = folder / path;
            SourceFile& file = files.emplace_back(SourceFile{index, path, {}});
            if (full.extension() == ".theory") {
                file.declarations = read_fields(read_text(full), full.string());
            } else {
                file.formulas = parse_formula_file(read_text(full), full.string());
            }
        }
        if (exists(folder / "bibliography.bib")) add_bibliography_keys(folder / "bibliography.bib", keys);
        ++index;
    }
    const auto check = [&](const std::vector<Citation>& citations) {
        for (const auto& [key, where] : citations) {
            if (!keys.contains(key)) throw SourceError(where, "'" + key + "' is not in bibliography.bib");
        }
    };
    for (const SourceFile& file : files) {
        for (const Formula& formula : file.formulas) check(formula.citations);
        for (const Field& field : file.declarations) {
            if (field.key == "source") check(read_citations(field));
        }
    }
    return files;
}

}  // namespace mrgen
