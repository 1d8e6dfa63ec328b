// Prints the CPU seconds per point of one batch, on one thread: batch_timer match|scan|single COUNT OFFSET.
// bench/python_bench.py gives the same points to the Python package.
#include <cstdio>
#include <ctime>
#include <matchrun/matchrun.hpp>

namespace {

using namespace matchrun;

double seconds_per_point(const std::string& task, int count, double offset) {
    const Settings settings;
    std::vector<Inputs> inputs(count, settings.inputs);
    std::vector<std::vector<Real>> points(count);
    for (int i = 0; i < count; ++i) {
        inputs[i].Mt = 170 + offset + 5.0 * i / count;
        inputs[i].MH = 127 + offset - 4.0 * i / count;
        points[i] = {inputs[i].Mt, inputs[i].MH};
    }
    const auto work = [&] {
        if (task == "single") {
            for (const Inputs& point : inputs) static_cast<void>(match(point));
            return inputs.size();
        }
        return task == "match" ? match_all(inputs, {}, 1).size()
                               : scan(settings, {"Mt", "MH"}, points, {.stability = true, .threads = 1}).size();
    };
    static_cast<void>(stability(match(settings.inputs).parameters));  // what is set up once does not count
    const std::clock_t start = std::clock();
    const auto done = static_cast<double>(work());
    return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC / done;
}

}  // namespace

int main(int argc, char** argv) try {
    if (argc != 4) throw std::invalid_argument("usage: batch_timer match|scan|single COUNT OFFSET");
    std::printf("%.6e\n", seconds_per_point(argv[1], std::stoi(argv[2]), std::stod(argv[3])));
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
