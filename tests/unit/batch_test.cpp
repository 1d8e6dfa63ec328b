// Many points at once: the bits of single points, in any company and in any host.
#include <sys/wait.h>
#include <unistd.h>

#include <matchrun/matchrun.hpp>
#include <random>
#include <thread>

#include "support/expectations.hpp"

namespace matchrun::testing {
namespace {

std::vector<Real> numbers(const Parameters& p) { return {p.g1, p.g2, p.gs, p.yt, p.yb, p.ytau, p.lambda, p.mphi}; }

/// On both sides of Mt = MW + MZ, on it, outside the tables, with each form of the bottom, and some without a result.
std::vector<Inputs> mixed_points(Method method, int count) {
    std::mt19937 random(5);
    std::uniform_real_distribution<double> part(0, 1);
    std::vector<Inputs> points(count, default_inputs(method));
    for (int i = 0; i < count; ++i) {
        Inputs& in = points[i];
        in.Mt = 168 + 8 * part(random);
        in.MH = i == 6 && method == Method::Paper ? 150 : 122 + 6 * part(random);
        if (i % 5 == 3) set_input(in, "Mb", 4.78L);
        if (i % 7 == 2) in.Mtau = 0;
        if (i == 9 && method == Method::Paper) in.Mt = in.MW + in.MZ;
        if (i % 11 == 4) in.GF = -1;
    }
    return points;
}

void expect_the_bits_of_single_points(const MatchingOptions& options, int count, int threads) {
    const std::vector<Inputs> points = mixed_points(options.method, count);
    const std::vector<MatchOutcome> outcomes = match_all(points, options, threads);
    for (int i = 0; i < count; ++i) {
        ASSERT_EQ(outcomes[i].matched.has_value(), points[i].GF > 0) << i;
        if (!outcomes[i].matched) continue;
        const Matched alone = match(points[i], options);
        EXPECT_EQ(numbers(outcomes[i].matched->parameters), numbers(alone.parameters)) << i;
        EXPECT_EQ(outcomes[i].matched->notes, alone.notes) << i;
    }
}

TEST(Batch, HasTheBitsOfSinglePoints) {
    for (const int threads : {1, 3}) {
        expect_the_bits_of_single_points({}, 23, threads);
        expect_the_bits_of_single_points({.mu = Scale(200), .order = {.ew_loops = 1}}, 14, threads);
        expect_the_bits_of_single_points({.method = Method::Best}, 7, threads);
    }
}

TEST(Batch, OfAScanHasThemToo) {
    std::vector<std::vector<Real>> points(1100);
    for (std::size_t i = 0; i < points.size(); ++i) points[i] = {170 + 0.004L * i};
    const std::vector<ScanResult> rows = scan({}, {"Mt"}, points, {.to = Scale(1e10)});
    for (std::size_t i = 0; i < points.size(); i += 37) {
        Inputs inputs = default_inputs();
        inputs.Mt = points[i][0];
        EXPECT_EQ(numbers(*rows[i].parameters), numbers(run(match(inputs).parameters, Scale(1e10))));
    }
}

TEST(Batch, RunsOnTheThreadsOfAHost) {
    std::thread other([] { expect_the_bits_of_single_points({}, 6, 2); });
    expect_the_bits_of_single_points({}, 6, 2);
    other.join();
}

TEST(Batch, RunsAfterAFork) {
    const std::vector points(16, default_inputs());
    const Real yt = match_all(points, {}, 2).back().matched->parameters.yt;
    const pid_t child = fork();
    if (child == 0) {
        alarm(60);
        _exit(match_all(points, {}, 2).back().matched->parameters.yt == yt ? 0 : 1);
    }
    int status = -1;
    ASSERT_EQ(waitpid(child, &status, 0), child);
    EXPECT_EQ(status, 0);
}

TEST(Jacobian, GivesTheChangeOfEachResult) {
    Settings settings, moved;
    constexpr Real step = 1e-4L;
    moved.inputs.Mt += step;
    const auto slope = [&](const auto& result) { return (result(moved) - result(settings)) / step; };
    const auto at = [](const Settings& s) { return match(s.inputs).parameters; };
    EXPECT_TRUE(close_to(jacobian(settings)("yt", "Mt"), slope([&](const Settings& s) { return at(s).yt; }), 1e-6));
    const auto high = [&](const Settings& s) { return run(at(s), Scale(1e12)).lambda; };
    EXPECT_TRUE(close_to(jacobians(settings, {Scale(1e3), Scale(1e12)})[1]("lambda", "Mt"), slope(high), 1e-5));
    const auto critical = [](const Settings& s) { return *stability(s).critical_MH; };
    EXPECT_TRUE(close_to(stability_jacobian(settings)("critical_MH", "Mt"), slope(critical), 2e-2));
    EXPECT_TRUE(
        throws<InvalidInput>([&] { return jacobian(settings)("yt", "mass"); }, "no derivative of 'yt' by 'mass'"));
}

TEST(Stability, CanLeaveOutTheCriticalMasses) {
    const Stability quick = stability({.critical_masses = false}), whole = stability();
    EXPECT_FALSE(quick.critical_Mt || quick.critical_MH);
    EXPECT_EQ(quick.log10_decay_rate, whole.log10_decay_rate);
}

}  // namespace
}  // namespace matchrun::testing
