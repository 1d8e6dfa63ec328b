// Matching and running through the public interface. Every call gets new masses.
#include <benchmark/benchmark.h>

#include <matchrun/matchrun.hpp>

namespace {

using namespace matchrun;

void matching(benchmark::State& state, Real MH, Real Mt, int ew_loops) {
    Inputs inputs = default_inputs();
    inputs.MH = MH;
    inputs.Mt = Mt;
    for ([[maybe_unused]] auto pass : state) {
        inputs.MW += 1e-9L;
        inputs.MH += 1e-7L;
        inputs.Mt += 1e-7L;
        benchmark::DoNotOptimize(match(inputs, {.order = {.ew_loops = ew_loops}}));
    }
}
BENCHMARK_CAPTURE(matching, one_loop, 125, 173, 1)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(matching, measured_masses, 125, 173, 2)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(matching, other_masses, 200, 150, 2)->Unit(benchmark::kMicrosecond);

void running(benchmark::State& state, int loops, int scale_count) {
    Parameters start = match(default_inputs()).parameters;
    std::vector<Scale> scales;
    for (int i = 1; i <= scale_count; ++i)
        scales.emplace_back(start.mu * std::pow(1e19L / start.mu, Real(i) / scale_count));
    const RunningOptions options{.orders = rg_orders_up_to(loops), .tolerance = 1e-12L};
    for ([[maybe_unused]] auto pass : state) {
        start.yt += 1e-10L;
        benchmark::DoNotOptimize(run(start, scales, options));
    }
}
BENCHMARK_CAPTURE(running, three_loops, 3, 1)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(running, three_loops_1000_scales, 3, 1000)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(running, five_loops, 5, 1)->Unit(benchmark::kMicrosecond);

}  // namespace
