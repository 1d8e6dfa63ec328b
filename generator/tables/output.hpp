#pragma once
#include <filesystem>
#include <fstream>

namespace matchrun::tables {

/// The file appears whole or not at all.
inline void write_whole(const std::filesystem::path& path, const std::string& text) {
    const std::filesystem::path partial = path.string() + ".partial";
    std::ofstream file(partial);
    file << text;
    file.close();
    if (!file) throw std::runtime_error("cannot write " + partial.string());
    rename(partial, path);
}

}  // namespace matchrun::tables
