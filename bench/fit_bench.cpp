// A fit by the method best, beside SMDR's if that is installed. Every call gets new masses.
#include <benchmark/benchmark.h>

#include <matchrun/matchrun.hpp>

#include "standard_model/series.hpp"

#ifdef MATCHRUN_HAVE_SMDR
#include <smdr.h>
#endif

namespace {

using namespace matchrun;

void fit(benchmark::State& state, Real mu, bool from_w, Flavours flavour) {
    Inputs inputs = default_inputs(Method::Best);
    if (from_w) inputs.MW_bw = 80.3625L;
    for ([[maybe_unused]] auto pass : state) {
        inputs.MH += 1e-7L;
        inputs.Mt += 1e-7L;
        benchmark::DoNotOptimize(match(inputs, {.mu = Scale(mu), .method = Method::Best, .flavour = flavour}));
    }
}
BENCHMARK_CAPTURE(fit, all_flavours, 172.6L, false, Flavours::All)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(fit, from_alpha, 172.6L, false, Flavours::Third)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(fit, from_MW, 172.6L, true, Flavours::Third)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(fit, from_MW_at_80_GeV, 80, true, Flavours::Third)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(fit, from_MW_at_350_GeV, 350, true, Flavours::Third)->Unit(benchmark::kMicrosecond);

void fit_batch(benchmark::State& state) {
    std::vector<Inputs> points(400, default_inputs(Method::Best));
    for (int serial = 0; [[maybe_unused]] auto pass : state) {
        for (Inputs& point : points) point.Mt = 172 + 1e-4L * (++serial % 10'000);
        benchmark::DoNotOptimize(match_all(points, {.method = Method::Best, .flavour = Flavours::All}, 1));
    }
    state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(points.size()));
}
BENCHMARK(fit_batch)->Unit(benchmark::kMillisecond);

/// All that `matchrun table` computes.
void table(benchmark::State& state) {
    const Settings settings = read_settings({{"flavour", "all"}, {"to", "MZ,Mt,1e3,1e10,1e16,planck"}});
    for ([[maybe_unused]] auto pass : state) {
        benchmark::DoNotOptimize(run(starting_point(settings).parameters, settings.to));
        benchmark::DoNotOptimize(uncertainties(settings, settings.to));
    }
}
BENCHMARK(table)->Unit(benchmark::kMillisecond);

/// The series of one pass of a fit that have electroweak three-loop terms: W, Z, Higgs, G_F and the minimum.
void observables(benchmark::State& state, const MatchingOrder& order) {
    const sm::SeriesSet series({&sm::relation("loops_at_running_masses")}, order, {}, true, Method::Best);
    evaluation::PrecisionLadder ladder;
    for (sm::LoopMasses masses{{79.85L, 91.27L, 123.9L, 162.3L, 2.7L}, 1.74L}; [[maybe_unused]] auto pass : state) {
        masses.H += 1e-7L;
        Notes notes;
        benchmark::DoNotOptimize(series.at(masses, Scale(172.6L), ladder, notes));
    }
}
BENCHMARK_CAPTURE(observables, two_loops, {2})->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(observables, three_loops, {})->Unit(benchmark::kMicrosecond);

#ifdef MATCHRUN_HAVE_SMDR
/// The same as fit/all_flavours but for the CKM matrix, and to SMDR's default tolerance.
void fit_by_smdr(benchmark::State& state) {
    const Inputs in = default_inputs(Method::Best);
    for ([[maybe_unused]] auto pass : state) {
        SMDR_Fit_Inputs(in.Mt, in.alphas, 1 / 137.035999L, in.GF, *in.MZ_bw, in.MH, in.Mt, *in.mb_msbar, 1.273L,
                        0.0935L, 0.0047L, 0.00216L, in.Mtau, 0.1056583755L, 0.00051099895L, 0.02783L, 1e-12L);
    }
}
BENCHMARK(fit_by_smdr)->Iterations(1)->Unit(benchmark::kSecond);
#endif

}  // namespace
