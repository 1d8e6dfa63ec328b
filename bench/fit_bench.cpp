// A fit by the method best, beside SMDR's if that is installed. Every call gets new masses.
#include <benchmark/benchmark.h>

#include <matchrun/matchrun.hpp>

#include "standard_model/series.hpp"

#ifdef MATCHRUN_HAVE_SMDR
#include <smdr.h>
#endif

namespace {

using namespace matchrun;

void fit(benchmark::State& state, Real mu) {
    Inputs inputs = default_inputs(Method::Best);
    for ([[maybe_unused]] auto pass : state) {
        inputs.MH += 1e-7L;
        inputs.Mt += 1e-7L;
        benchmark::DoNotOptimize(match(inputs, {.mu = Scale(mu), .method = Method::Best}));
    }
}
BENCHMARK_CAPTURE(fit, at_80_GeV, 80)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(fit, at_Mt, 172.6L)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(fit, at_350_GeV, 350)->Unit(benchmark::kMicrosecond);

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
/// With the PDG's light fermions, and to SMDR's default tolerance. It also fits those masses, and predicts MW.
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
