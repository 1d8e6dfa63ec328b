// The integrals of one two-loop matching, and beside them TSIL if it is installed. Every call gets new masses.
#include <benchmark/benchmark.h>

#include <ctime>
#include <matchrun/polylog.hpp>
#include <matchrun/vacuum_integrals.hpp>

#include "integrals/support.hpp"

#ifdef MATCHRUN_HAVE_TSIL
#include <tsil.h>
#undef I
#endif

namespace {

using namespace matchrun;

template <class R>
class Masses {
public:
    Masses(double MH, double Mt) : h_(MH * MH), t_(Mt * Mt) {}

    std::vector<BasicIntegral<R>> next() {
        w_ += 1e-7;
        h_ += 1e-5;
        t_ += 1e-5;
        return integrals::matching_requests<R>(w_, 91.1876 * 91.1876, h_, t_);
    }

    [[nodiscard]] R scale() const { return t_; }

private:
    R w_ = 80.385 * 80.385, h_, t_;
};

template <class R>
void matching_integrals(benchmark::State& state, Masses<R> masses) {
    for ([[maybe_unused]] auto pass : state) {
        state.PauseTiming();
        const std::vector<BasicIntegral<R>> wanted = masses.next();
        state.ResumeTiming();
        benchmark::DoNotOptimize(BasicIntegralBatch<R>(wanted).at(masses.scale()));
    }
}
BENCHMARK_CAPTURE(matching_integrals, measured_masses, Masses<Real>(125.7, 173.21))->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(matching_integrals, other_masses, Masses<Real>(200, 150))->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(matching_integrals, wide, Masses<Wide>(125.7, 173.21))->Unit(benchmark::kMillisecond);

void further_scale(benchmark::State& state) {
    const IntegralBatch batch(Masses<Real>(200, 150).next());
    Real Q2 = 1e4;
    for ([[maybe_unused]] auto pass : state) benchmark::DoNotOptimize(batch.at(Q2 += 1));
}
BENCHMARK(further_scale)->Unit(benchmark::kMicrosecond);

void three_loops(benchmark::State& state, const VacuumIntegral& integral) {
    for ([[maybe_unused]] auto pass : state) benchmark::DoNotOptimize(evaluate_vacuum({integral}, 1));
}
BENCHMARK_CAPTURE(three_loops, tabulated, {VacuumKind::H, {1, 1, 2, 1, 2, 2}})->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(three_loops, G, {VacuumKind::G, {1, 2, 3, 4, 5}})->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(three_loops, H, {VacuumKind::H, {1, 2, 3, 4, 5, 6}})->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(three_loops, H_with_zero, {VacuumKind::H, {0, 2, 3, 4, 5, 6}})->Unit(benchmark::kMicrosecond);

void three_loops_wide(benchmark::State& state, const WideVacuumIntegral& integral) {
    for ([[maybe_unused]] auto pass : state) benchmark::DoNotOptimize(evaluate_vacuum_wide({integral}, 1));
}
BENCHMARK_CAPTURE(three_loops_wide, G, {VacuumKind::G, {1, 2, 3, 4, 5, 0}})->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(three_loops_wide, H, {VacuumKind::H, {1, 2, 3, 4, 5, 6}})->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(three_loops_wide, H_with_zero, {VacuumKind::H, {0, 2, 3, 4, 5, 6}})->Unit(benchmark::kMillisecond);

void complex_li3(benchmark::State& state) {
    std::complex<Real> z(0.3L, 0.6L);
    for ([[maybe_unused]] auto pass : state) benchmark::DoNotOptimize(li3(z += 1e-12L));
}
BENCHMARK(complex_li3);

#ifdef MATCHRUN_HAVE_TSIL
// TSIL is charged only for the M, whose runs yield nearly all the other integrals. We are charged for all.
void beside_tsil(benchmark::State& state, Masses<Real> masses) {
    TSIL_WarnsOff();
    constexpr int repeats = 20;  // of ours for each of TSIL's, so that both get a warm cache
    double ours = 0, theirs = 0, worst = 0;
    for ([[maybe_unused]] auto pass : state) {
        std::vector<Integral> wanted;
        std::vector<IntegralValue> values;
        for (int i = 0; i < repeats; ++i) {
            wanted = masses.next();
            const std::clock_t start = std::clock();
            values = IntegralBatch(wanted).at(masses.scale());
            ours += static_cast<double>(std::clock() - start) / repeats;
        }
        const std::clock_t start = std::clock();
        for (std::size_t i = 0; i < wanted.size(); ++i) {
            if (wanted[i].kind != IntegralKind::M) continue;
            const auto [x, y, z, u, v] = wanted[i].masses;
            TSIL_DATA data;
            TSIL_SetParameters(&data, x, y, z, u, v, masses.scale());
            TSIL_Evaluate(&data, wanted[i].s);
            const TSIL_COMPLEX M = TSIL_GetFunction(&data, "M");
            const double difference = integrals::distance(values[i], {__real__ M, __imag__ M});
            worst = std::max(worst, difference / integrals::size_of(wanted[i], values[i]));
        }
        theirs += static_cast<double>(std::clock() - start);
    }
    const double to_ms = 1e3 / CLOCKS_PER_SEC / static_cast<double>(state.iterations());
    state.SetLabel(fmt::format("TSIL {:.0f} ms, matchrun {:.2f} ms: {:.0f} times faster; M differ by {:.1g} at most",
                               theirs * to_ms, ours * to_ms, theirs / ours, worst));
}
BENCHMARK_CAPTURE(beside_tsil, measured_masses, Masses<Real>(125.7, 173.21))
    ->Iterations(3)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(beside_tsil, other_masses, Masses<Real>(200, 150))->Iterations(3)->Unit(benchmark::kMillisecond);
#endif

}  // namespace
