#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>
#include <fstream>

#include "model/model.hpp"

namespace matchrun::model {

const std::map<std::string, std::string_view>& embedded_texts() {
    static const std::map<std::string, std::string_view> texts{
#include <embedded.inc>
    };
    return texts;
}

std::vector<std::string> shipped_models() {
    std::vector<std::string> names;
    for (const auto& entry : embedded_texts()) {
        if (entry.first.ends_with(".model")) names.push_back(entry.first.substr(0, entry.first.find('.')));
    }
    return names;
}

std::string bytes_of(const std::string& path, std::size_t largest) {
    std::error_code missing;
    std::ifstream file(path, std::ios::binary);
    if (!file || std::filesystem::is_directory(path, missing))
        throw InvalidInput(fmt::format("cannot read the file '{}'", path));
    std::string bytes;
    for (std::array<char, 1 << 16> block{}; file && bytes.size() <= largest;)
        bytes.append(block.data(), file.read(block.data(), block.size()).gcount());
    if (file.bad()) throw InvalidInput(fmt::format("cannot read the file '{}' to its end", path));
    return bytes.substr(0, largest + 1);
}

std::shared_ptr<const Model> load(const std::string& name_or_path) {
    if (const auto shipped = embedded_texts().find(name_or_path + ".model"); shipped != embedded_texts().end())
        return std::make_shared<const Model>(shipped->second, "");
    if (std::error_code missing; !std::filesystem::exists(name_or_path, missing)) {
        throw InvalidInput(fmt::format("the model '{}' is neither a file nor one of: {}", name_or_path,
                                       fmt::join(shipped_models(), ", ")));
    }
    return std::make_shared<const Model>(bytes_of(name_or_path, largest_model_file), name_or_path);
}

}  // namespace matchrun::model
