#include <matchrun/matchrun.hpp>
#include <random>

#include "support/expectations.hpp"

namespace matchrun::testing {
namespace {

const Real pi = std::acos(-1.0L);
constexpr Parameters at_top{173, 0.4626L, 0.6478L, 1.1666L, 0.9369L, 0.0155L, 0.01L, 0.1260L, 131.6L};

std::vector<Real> numbers(const Parameters& p) { return {p.g1, p.g2, p.gs, p.yt, p.yb, p.ytau, p.lambda, p.mphi}; }

TEST(Run, AResultDoesNotDependOnTheOtherScalesAsked) {
    const Trajectory all = run(at_top, {Scale(1000), Scale(50), Scale(1e15), Scale(1000), Scale(173)});
    EXPECT_EQ(numbers(all.parameters[0]), numbers(all.parameters[3]));
    EXPECT_EQ(numbers(all.parameters[2]), numbers(run(at_top, Scale(1e15))));
    EXPECT_EQ(numbers(all.parameters[4]), numbers(at_top));
    EXPECT_LT(all.derivatives[1].gs, 0);
    EXPECT_GT(all.derivatives[1].g1, 0);
}

TEST(Run, ThereAndBackReturnsToTheStart) {
    std::mt19937 random(1);
    std::uniform_real_distribution<double> factor(0.9, 1.05);
    std::uniform_real_distribution<double> decades(1, 19);
    for (int trial = 0; trial < 10; ++trial) {
        Parameters start = at_top;
        for (const auto member : {&Parameters::g1, &Parameters::gs, &Parameters::yt, &Parameters::lambda})
            start.*member *= factor(random);
        const std::vector<Real> back = numbers(run(run(start, Scale(std::pow(10, decades(random)))), Scale(start.mu)));
        for (std::size_t i = 0; i < back.size(); ++i) EXPECT_TRUE(close_to(back[i], numbers(start)[i], 1e-11));
    }
}

TEST(Run, TheToleranceIsMet) {
    const Parameters exact = run(at_top, Scale(planck_mass), {.tolerance = 1e-18L});
    for (const Real tolerance : {1e-4L, 1e-7L, 1e-10L, 1e-13L, 1e-16L}) {
        const Parameters rough = run(at_top, Scale(planck_mass), {.tolerance = tolerance});
        EXPECT_TRUE(close_to(rough.yt, exact.yt, 10 * tolerance));
        EXPECT_TRUE(close_to(rough.lambda, exact.lambda, tolerance, 1));
    }
}

/// Below 1e-15 the other rule takes the steps, so each is a check of the other.
TEST(Run, TheTwoRulesAgreeFromAnyStart) {
    std::mt19937 random(2);
    std::uniform_real_distribution<double> factor(0.7, 1.15), decades(0.5, 25);
    for (int trial = 0; trial < 30; ++trial) {
        Parameters start = at_top;
        for (const auto member :
             {&Parameters::g1, &Parameters::g2, &Parameters::gs, &Parameters::yt, &Parameters::lambda})
            start.*member *= factor(random);
        if (trial % 3 == 0) start = run(at_top, Scale(std::pow(10, decades(random))));
        const Scale to(std::pow(10, decades(random)));
        RunningOptions options{.orders = rg_orders_up_to(1 + trial % 5), .tolerance = 1e-17L};
        try {
            const Parameters exact = run(start, to, options);
            for (const Real tolerance : {1e-8L, 1e-12L, 1e-15L}) {
                options.tolerance = tolerance;
                const Parameters found = run(start, to, options);
                for (const auto member : {&Parameters::g1, &Parameters::gs, &Parameters::yt, &Parameters::yb})
                    EXPECT_TRUE(close_to(found.*member, exact.*member, 10 * tolerance)) << trial;
                EXPECT_TRUE(close_to(found.lambda, exact.lambda, 30 * tolerance, 0.1)) << trial;
                EXPECT_EQ(found.v.has_value(), exact.v.has_value()) << trial;
            }
        } catch (const LandauPole&) {
            options.tolerance = 1e-15L;
            EXPECT_THROW(static_cast<void>(run(start, to, options)), LandauPole) << trial;
        }
    }
}

TEST(Run, InterpolatedScalesMeetTheToleranceToo) {
    std::vector<Scale> scales;
    for (Real mu = 5; mu < 1e19L; mu *= mu < 200 ? 1.1L : 1.7L) scales.emplace_back(mu);
    for (const auto& [tolerance, v_order] : {std::pair{1e-6L, 4}, {1e-12L, 4}, {1e-12L, 2}, {1e-15L, 4}}) {
        RunningOptions options{.tolerance = tolerance};
        options.orders.v = v_order;
        const Trajectory all = run(at_top, scales, options);
        options.tolerance = 1e-17L;
        for (std::size_t i = 0; i < scales.size(); i += 17) {
            const Trajectory one = run(at_top, std::vector{scales[i]}, options);
            EXPECT_TRUE(close_to(all.parameters[i].gs, one.parameters[0].gs, tolerance));
            EXPECT_TRUE(close_to(all.parameters[i].lambda, one.parameters[0].lambda, tolerance, 1));
            EXPECT_TRUE(close_to(all.parameters[i].v.value_or(0), one.parameters[0].v.value_or(0), 100 * tolerance));
            EXPECT_TRUE(close_to(all.derivatives[i].yt, one.derivatives[0].yt, 10 * tolerance, 1));
        }
    }
}

TEST(Run, WithOnlyTheStrongCouplingItIsQcd) {
    const Parameters start{.mu = 173, .gs = 1.2L, .yt = 2e-12L, .yb = 1e-12L};
    for (int loops = 1; loops <= 5; ++loops) {
        const Parameters end = run(start, Scale(1e6), {.orders = rg_orders_up_to(loops)});
        const RunningMass qcd =
            run_mass({start.yt, {start.gs * start.gs / (4 * pi), Scale(173), 6}}, Scale(1e6), {}, {loops});
        EXPECT_TRUE(close_to(end.yb / end.yt, 0.5, 1e-14));
        EXPECT_TRUE(close_to(end.gs * end.gs / (4 * pi), qcd.coupling.alphas, 1e-12));
        EXPECT_TRUE(close_to(end.yt, qcd.mass, 1e-12));
    }
}

TEST(Run, TheVevStaysTheTreeLevelMinimum) {
    for (int loops = 1; loops <= 3; ++loops) {
        const Parameters end = run(at_top, Scale(1e7), {.orders = rg_orders_up_to(loops)});
        EXPECT_TRUE(close_to(*end.v, end.mphi / std::sqrt(2 * end.lambda), 1e-11));
    }
}

TEST(Run, PastTheZeroOfLambdaOnlyTheVevIsAbsent) {
    for (const int v_order : {0, 2, 4}) {
        RunningOptions options;
        options.orders.v = v_order;
        const Trajectory all = run(at_top, {Scale(1e8), Scale(1e15), Scale(1e40)}, options);
        EXPECT_TRUE(all.parameters[0].v);
        EXPECT_LT(all.parameters[1].lambda, 0);
        EXPECT_FALSE(all.parameters[1].v);
        EXPECT_GT(all.parameters[2].lambda, 0);
        EXPECT_FALSE(all.parameters[2].v);
    }
}

TEST(Run, ALandauPoleNamesItsCouplingAndScale) {
    try {
        FAIL() << run(at_top, Scale(1e50), {.orders = {1, -1, -1, -1, -1, -1, -1, 0, 0}}).g1;
    } catch (const LandauPole& pole) {
        EXPECT_TRUE(close_to(pole.scale(), 173 * std::exp(80 * pi * pi / (41 * at_top.g1 * at_top.g1)), 1e-8));
        EXPECT_TRUE(mentions({pole.what()}, "g1"));
    }
}

TEST(Run, AFalseFixedPointIsALandauPole) {
    for (int loops = 1; loops <= 5; ++loops) {
        const auto too_far = [&] { return run(at_top, Scale(1e60), {rg_orders_up_to(loops)}); };
        EXPECT_TRUE(throws<LandauPole>(too_far, "diverges at mu")) << loops;
    }
}

TEST(Run, RefusesBadInputByName) {
    const Scale to(1000);
    Parameters bad = at_top;
    bad.yt = std::nanl("");
    EXPECT_TRUE(throws<InvalidInput>([&] { return run(bad, to); }, "yt = nan"));
    EXPECT_TRUE(throws<InvalidInput>(
        [&] {
            return run(at_top, to, {.orders = {4, 4, 5, 5, 5, 4, 4, 3, 4}});
        },
        "atau = 4"));
    EXPECT_TRUE(throws<InvalidInput>([&] { return run(at_top, to, {.tolerance = 0}); }, "tolerance = 0"));
    EXPECT_TRUE(throws<InvalidInput>([] { return rg_orders_up_to(6); }, "rg-loops = 6"));
    EXPECT_TRUE(throws<InvalidInput>([] { return Scale(0); }, "mu = 0"));
}

TEST(Run, WarnsIfG1LooksLikeHypercharge) {
    Parameters slip = at_top;
    slip.g1 = 0.358L;
    EXPECT_TRUE(mentions(run(slip, std::vector{Scale(1000)}).notes, "looks like g'"));
}

}  // namespace
}  // namespace matchrun::testing
