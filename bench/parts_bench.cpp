// The parts of a two-loop matching on their own: tables, series and kernels.
#include <benchmark/benchmark.h>

#include "evaluation/evaluator.hpp"
#include "evaluation/tabulated.hpp"

namespace {

using namespace matchrun;
using namespace matchrun::evaluation;

Plan two_loop_plan() {
    std::vector<Index> formulas;
    for (const char* name : {"y.OS.W", "y.OS.Z", "y.OS.H", "y.OS.t", "y.OS.b", "dr.OS"}) {
        formulas.push_back(formula(name, {1, 1}));
        formulas.push_back(formula(name, {2, 0}));
    }
    return {formulas, {}};
}

Point measured_point() {
    return {{"w", 6457}, {"z", 8309}, {"h", 15675}, {"t", 29780}, {"b", 23}, {"Q2", 29780}, {"nL", 2}, {"nH", 1}};
}

/// The tables and all kernels, for one point and for four.
void in_double(benchmark::State& state) {
    const Plan plan = two_loop_plan();
    const Tabulated tabulated(plan);
    std::vector<Point> points(state.range(0), measured_point());
    for ([[maybe_unused]] auto pass : state) {
        for (Point& point : points) point[variable("h")] += 1e-6L;
        benchmark::DoNotOptimize(tabulated.at(plan, points));
    }
}
BENCHMARK(in_double)->Arg(1)->Arg(lane_count);

void series(benchmark::State& state) {
    const Plan plan = two_loop_plan();
    Point point = measured_point();
    for ([[maybe_unused]] auto pass : state) {
        point[variable("h")] += 1e-6L;
        benchmark::DoNotOptimize(SeriesIntegrals<Real>().at(plan.integrals(), point.values()));
    }
    state.counters["integrals"] = static_cast<double>(plan.integrals().size());
}
BENCHMARK(series);

template <class T>
void two_loop_kernels(benchmark::State& state) {
    const Plan plan = two_loop_plan();
    const Point measured = measured_point();
    std::vector<T> point(measured.values().begin(), measured.values().end());
    const IntegralValues<T> integrals(plan.integrals().size(), {T(1), T(1), T(0)});
    for ([[maybe_unused]] auto pass : state) {
        point[variable("h")] += T(1e-6);
        benchmark::DoNotOptimize(evaluate<T>(plan, point, integrals));
    }
}
BENCHMARK_TEMPLATE(two_loop_kernels, Real);
BENCHMARK_TEMPLATE(two_loop_kernels, Wide);

}  // namespace
