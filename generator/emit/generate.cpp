#include "emit/generate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <sstream>

#include "emit/catalogue_source.hpp"
#include "emit/kernel_source.hpp"
#include "emit/rge_source.hpp"
#include "emit/theory_source.hpp"

namespace mrgen {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view banner = "// Written by mrgen. Edit the formula files instead.\n";

std::string content_of(const fs::path& path) {
    std::ostringstream text;
    text << std::ifstream(path, std::ios::binary).rdbuf();
    return text.str();
}

}  // namespace

Output generate(const std::vector<SourceFile>& files) {
    const Library library(files);
    const Graph graph = build_graph(library);

    std::map<std::string, std::string> units{{arguments_unit, ""}, {systems_unit, ""}};
    for (const SourceFile& file : files) {
        if (!file.formulas.empty()) units[unit_name(file)];
    }
    std::map<std::string, Program> programs;
    for (const auto& [name, node] : graph.nodes) {
        const auto* kernel = std::get_if<KernelNode>(&node);
        if (kernel == nullptr) continue;
        try {
            programs[name] = compile(kernel->terms, graph.constants);
        } catch (const std::range_error& fault) {
            throw std::range_error(fmt::format("in {}: {}", name, fault.what()));
        }
        units[kernel->unit] += kernel_source(name, *kernel, programs[name]);
    }
    const std::vector<System> systems = systems_of(library, graph);
    for (const System& system : systems) units[systems_unit] += system_source(system);

    Output output;
    for (const auto& [unit, kernels] : units) {
        output[unit + ".cpp"] = fmt::format(
            "{}#include \"core/kernel.hpp\"\n\nnamespace matchrun::kernels {{\n\n{}}}  // namespace "
            "matchrun::kernels\n",
            banner, kernels);
    }
    output["catalogue.cpp"] = std::string(banner) + catalogue_source(library, graph, programs, systems);
    output["theories.cpp"] = std::string(banner) + theory_source(library);
    output["integrals.txt"] = integral_list(graph);
    output["manifest.tsv"] = manifest(library, programs);
    if (const std::optional<std::string> text = rge_source(graph)) output["rge.m"] = *text;
    return output;
}

void replace_file(const fs::path& path, const std::string& text) {
    create_directories(path.parent_path());
    const fs::path partial = path.string() + ".partial";
    std::ofstream file(partial, std::ios::binary);
    file << text;
    file.close();
    if (!file) {
        fs::remove(partial);
        throw std::runtime_error("cannot write " + path.string());
    }
    rename(partial, path);
}

int write_changed(const Output& output, const fs::path& folder) {
    int written = 0;
    for (const auto& [path, text] : output) {
        if (content_of(folder / path) == text) continue;
        replace_file(folder / path, text);
        ++written;
    }
    if (!exists(folder / "kernels")) return written;
    std::vector<fs::path> stale;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder / "kernels")) {
        if (entry.path().extension() == ".cpp" &&
            !output.contains(entry.path().lexically_relative(folder).generic_string()) &&
            content_of(entry.path()).starts_with(banner)) {
            stale.push_back(entry.path());
        }
    }
    for (const fs::path& path : stale) fs::remove(path);
    return written;
}

}  // namespace mrgen
