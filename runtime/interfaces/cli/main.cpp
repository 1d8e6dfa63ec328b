#include <unistd.h>

#include <iostream>

#include "interfaces/cli/program.hpp"

namespace {

constexpr const char* no_python_package =
    "matchrun plot: error: plots need the Python package; run 'pip install .' in matchrun's source folder";

// The first entry of sys.path is the current folder, which may hold anything named matchrun.
constexpr const char* start_python_package = R"(
import importlib.util, runpy, sys
sys.path[:] = filter(None, sys.path)
message = sys.argv.pop(1)
runpy.run_module("matchrun", run_name="__main__") if importlib.util.find_spec("matchrun") else sys.exit(message)
)";

/// Returns only if there is no Python.
int hand_over_to_python(int argc, char** argv) {
    std::vector<const char*> words{"python3", "-c", start_python_package, no_python_package};
    words.insert(words.end(), argv + 1, argv + argc + 1);
    execvp(words[0], const_cast<char**>(words.data()));
    std::cerr << no_python_package << '\n';
    return matchrun::cli::Failed;
}

}  // namespace

int main(int argc, char** argv) {
    if (argc > 1 && std::string_view(argv[1]) == "plot") return hand_over_to_python(argc, argv);
    return matchrun::cli::run_program({argv + 1, argv + argc});
}
