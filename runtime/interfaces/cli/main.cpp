#include <iostream>

#include "interfaces/cli/program.hpp"

int main(int argc, char** argv) {
    return matchrun::cli::run_program({argv + 1, argv + argc}, std::cout, std::cerr);
}
