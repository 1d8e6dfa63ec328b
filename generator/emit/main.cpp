// What the build runs in place of `mrgen generate`: mrgen_kernels OUTPUT FOLDER...
#include <iostream>

#include "emit/generate.hpp"

int main(int argc, char** argv) {
    try {
        if (argc < 3) throw std::invalid_argument("usage: mrgen_kernels OUTPUT FOLDER...");
        mrgen::write_changed(mrgen::generate(mrgen::read_folders({argv + 2, argv + argc})), argv[1]);
        return 0;
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
    }
    return 2;
}
