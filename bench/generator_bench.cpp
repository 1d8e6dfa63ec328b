// From the formula files to the text of all kernels.
#include <benchmark/benchmark.h>

#include "emit/generate.hpp"

namespace {

void generation(benchmark::State& state) {
    for ([[maybe_unused]] auto pass : state) {
        benchmark::DoNotOptimize(mrgen::generate(mrgen::read_folders({MATCHRUN_FORMULAS_DIR})));
    }
}
BENCHMARK(generation)->Unit(benchmark::kMillisecond);

}  // namespace
