// Matching and running through the public interface. Every call gets new masses.
#include <benchmark/benchmark.h>

#include <chrono>
#include <matchrun/matchrun.hpp>
#include <sstream>

namespace {

using namespace matchrun;

Inputs inputs_at(const char* preset_name, Real MH, Real Mt) {
    Inputs inputs = preset(preset_name).inputs;
    inputs.MH = MH;
    inputs.Mt = Mt;
    return inputs;
}

const Inputs& moved(Inputs& inputs) {
    inputs.MW += 1e-9L;
    inputs.MH += 1e-7L;
    inputs.Mt += 1e-7L;
    return inputs;
}

void matching(benchmark::State& state, Inputs inputs, const MatchingOptions& options) {
    for ([[maybe_unused]] auto pass : state) benchmark::DoNotOptimize(match(moved(inputs), options));
}
BENCHMARK_CAPTURE(matching, one_loop, inputs_at("paper", 125, 173), {.order = {.ew_loops = 1}});
BENCHMARK_CAPTURE(matching, in_the_box, inputs_at("paper", 125, 173), {});
BENCHMARK_CAPTURE(matching, in_the_box_from_mb_and_tau, default_inputs(), {});
BENCHMARK_CAPTURE(matching, in_the_box_without_tables, inputs_at("paper", 125, 173), {.tables = false});
BENCHMARK_CAPTURE(matching, outside_the_box, inputs_at("paper", 200, 150), {});

void matching_outside_the_box_at_scales(benchmark::State& state) {
    Inputs inputs = inputs_at("paper", 200, 150);
    std::vector<Scale> scales;
    scales.reserve(state.range(0));
    for (int i = 0; i < state.range(0); ++i) scales.emplace_back(150 + 10 * i);
    for ([[maybe_unused]] auto pass : state) benchmark::DoNotOptimize(match_at_scales(moved(inputs), scales));
}
BENCHMARK(matching_outside_the_box_at_scales)->Arg(1)->Arg(21);

std::vector<Inputs> points_in_the_box(std::size_t count) {
    Inputs inputs = inputs_at("paper", 125, 173);
    std::vector<Inputs> points(count);
    for (Inputs& point : points) point = moved(inputs);
    return points;
}

void batch(benchmark::State& state) {
    const std::vector<Inputs> points = points_in_the_box(state.range(0));
    for ([[maybe_unused]] auto pass : state) benchmark::DoNotOptimize(match_all(points, {}, 1));
    state.SetItemsProcessed(state.iterations() * state.range(0));
}
BENCHMARK(batch)->Arg(10'000)->Arg(100'000)->Unit(benchmark::kMillisecond);

/// The best of alternating rounds, so that some of each kind meet a quiet machine.
void batch_on_two_threads(benchmark::State& state) {
    const std::vector<Inputs> points = points_in_the_box(2000);
    const auto seconds_with = [&](int threads) {
        const auto start = std::chrono::steady_clock::now();
        benchmark::DoNotOptimize(match_all(points, {}, threads));
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    };
    double one = HUGE_VAL;
    double two = HUGE_VAL;
    for ([[maybe_unused]] auto pass : state) {
        one = std::min(one, seconds_with(1));
        two = std::min(two, seconds_with(2));
    }
    state.counters["speed_up"] = one / two;
}
BENCHMARK(batch_on_two_threads)->Iterations(100)->Unit(benchmark::kMillisecond);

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
BENCHMARK_CAPTURE(running, three_loops, 3, 1);
BENCHMARK_CAPTURE(running, three_loops_1000_scales, 3, 1000);
BENCHMARK_CAPTURE(running, five_loops, 5, 1);

void stability_analysis(benchmark::State& state, bool uncertainty) {
    Settings settings{.uncertainty = uncertainty};
    for ([[maybe_unused]] auto pass : state) {
        settings.inputs.Mt += 1e-7L;
        benchmark::DoNotOptimize(stability(settings));
    }
}
BENCHMARK_CAPTURE(stability_analysis, with_critical_masses, false)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(stability_analysis, with_uncertainty, true)->Unit(benchmark::kMillisecond);

/// The CPU time is that of all threads, and includes the formatting of the rows.
void scan_100_by_100(benchmark::State& state, const char* top, const char* higgs) {
    for ([[maybe_unused]] auto pass : state) {
        std::ostringstream rows;
        benchmark::DoNotOptimize(scan_to_stream({}, *grid_points({top, higgs}), {.stability = true}, rows));
    }
}
BENCHMARK_CAPTURE(scan_100_by_100, measured_masses, "Mt=168:178:100", "MH=120:130:100")
    ->Unit(benchmark::kSecond)
    ->MeasureProcessCPUTime();

}  // namespace
