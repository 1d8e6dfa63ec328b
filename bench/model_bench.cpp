// A run with each shipped model beside the Standard Model's, and solve().
#include <benchmark/benchmark.h>

#include <matchrun/matchrun.hpp>

namespace {

using namespace matchrun;

Settings settings_for(const std::string& model, const std::string& method = "paper") {
    return read_settings({{"model", model}, {"method", method}});
}

/// From given parameters to the Planck mass. The argument is minus the logarithm of the tolerance.
void to_planck(benchmark::State& state, const std::string& model) {
    Settings settings = model.empty() ? Settings{} : settings_for(model);
    settings.start = match(settings.inputs).parameters;
    settings.running.tolerance = std::pow(10.0L, -state.range(0));
    const std::vector<Scale> scales{Scale(planck_mass)};
    for ([[maybe_unused]] auto pass : state) {
        settings.start->yt += 1e-10L;
        if (model.empty()) benchmark::DoNotOptimize(run(*settings.start, scales, settings.running));
        if (!model.empty()) benchmark::DoNotOptimize(run_model(settings, scales));
    }
}

void higgs_mass(benchmark::State& state, const std::string& method) {
    Settings settings = settings_for("mssm", method);
    settings.model->set = {{"M", 1e4}, {"tanb", 20}};
    for ([[maybe_unused]] auto pass : state) {
        settings.inputs.Mt += 1e-7L;
        benchmark::DoNotOptimize(solve(settings, {{"MH"}}));
    }
}

BENCHMARK_CAPTURE(to_planck, standard_model, "")->Arg(12)->Arg(15);
BENCHMARK_CAPTURE(to_planck, singlet, "singlet")->Arg(12)->Arg(15);
BENCHMARK_CAPTURE(to_planck, singlet_vev, "singlet_vev")->Arg(12)->Arg(15);
BENCHMARK_CAPTURE(to_planck, seesaw, "seesaw")->Arg(12)->Arg(15);
BENCHMARK_CAPTURE(to_planck, vectorlike, "vectorlike")->Arg(12)->Arg(15);
BENCHMARK_CAPTURE(to_planck, mssm, "mssm")->Arg(12)->Arg(15);
BENCHMARK_CAPTURE(higgs_mass, paper, "paper")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(higgs_mass, best, "best")->Unit(benchmark::kMillisecond);

}  // namespace
