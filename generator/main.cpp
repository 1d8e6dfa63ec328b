#include <CLI/CLI.hpp>
#include <iostream>

#include "emit/generate.hpp"

namespace {

constexpr int bad_input = 2;

int run(int argc, char** argv) {
    CLI::App app("Turns matchrun's formula files into C++ kernels.", "mrgen");
    app.set_version_flag("--version", "mrgen " MATCHRUN_VERSION);
    app.footer("Example:\n  mrgen generate formulas my_formulas -o kernels");
    app.require_subcommand(1);

    std::vector<std::string> folders;
    std::string destination;
    CLI::App* generate = app.add_subcommand("generate", "Write the kernels, the catalogue and the manifest");
    generate->add_option("DIR", folders, "Folders of *.formula files")->required();
    generate->add_option("-o,--output", destination, "The folder to write to")->required();
    try {
        app.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
        return app.exit(error) == 0 ? 0 : bad_input;
    }

    const mrgen::Output output = mrgen::generate(mrgen::read_folders({folders.begin(), folders.end()}));
    const int written = mrgen::write_changed(output, destination);
    std::cerr << "mrgen: " << written << " of " << output.size() << " files changed\n";
    return 0;
}

}  // namespace

int main(int argc, char** argv) {
    try {
        return run(argc, argv);
    } catch (const mrgen::SourceError& error) {
        std::cerr << error.what() << '\n';
    } catch (const std::exception& error) {
        std::cerr << "mrgen: error: " << error.what() << '\n';
    }
    return bad_input;
}
