#include <matchrun/matchrun.hpp>

#include "support/expectations.hpp"

namespace matchrun::testing {
namespace {

constexpr Real Mt = 173;

StrongCoupling world_average() { return {0.118L, Scale(91.1876L), 5}; }

TEST(Qcd, TheFlavoursChangeExactlyAtTheThreshold) {
    for (const Real scale : {Mt / 2, Mt, 2 * Mt}) {
        const std::vector<Threshold> top{{6, Mt, Scale(scale)}};
        EXPECT_EQ(run_alphas(world_average(), Scale(scale * (1 - 1e-12L)), top).nf, 5);
        EXPECT_EQ(run_alphas(world_average(), Scale(scale), top).nf, 6);
        EXPECT_EQ(run_alphas(world_average(), Scale(scale * (1 + 1e-12L)), top).nf, 6);
    }
}

TEST(Qcd, AMassCrossesSeveralThresholdsInOneCallOrInThree) {
    const std::vector<Threshold> thresholds{{5, 4.78L, Scale(4.78L)}, {6, Mt, Scale(Mt)}};
    const RunningMass start{1.1L, {0.3L, Scale(2), 4}};
    const RunningMass direct = run_mass(start, Scale(1000), thresholds);
    RunningMass stepwise = start;
    for (const Real mu : {50, 500, 1000}) stepwise = run_mass(stepwise, Scale(mu), thresholds);
    EXPECT_EQ(direct.coupling.nf, 6);
    EXPECT_TRUE(close_to(stepwise.mass, direct.mass, 1e-15));

    // Up and down are inverse series, so the way back differs by the first omitted order.
    const RunningMass back = run_mass(direct, Scale(2), thresholds);
    EXPECT_EQ(back.coupling.nf, 4);
    EXPECT_TRUE(close_to(back.mass, start.mass, 1e-4));
}

// From a strong coupling the equations are integrated in steps, and from a weak one by quadrature.
TEST(Qcd, StepsAndQuadratureAgree) {
    for (int loops = 1; loops <= 5; ++loops) {
        for (const int nf : {0, 3, 5, 6, 8}) {
            const RunningMass strong{1, {0.6L, Scale(1), nf}};
            const RunningMass direct = run_mass(strong, Scale(1e19), {}, {loops});
            for (const Real mu : {1.5L, 2.0L, 3.0L, 10.0L, 1e5L}) {
                const RunningMass weak = run_mass(strong, Scale(mu), {}, {loops});
                const RunningMass up = run_mass(weak, Scale(1e19), {}, {loops});
                EXPECT_TRUE(close_to(up.mass, direct.mass, 1e-16)) << loops << ' ' << nf << ' ' << mu;
                EXPECT_TRUE(close_to(up.coupling.alphas, direct.coupling.alphas, 1e-16));
                EXPECT_TRUE(close_to(run_mass(up, Scale(mu), {}, {loops}).mass, weak.mass, 1e-15));
            }
        }
    }
}

TEST(Qcd, TheDecouplingScaleShowsLessAtEachOrder) {
    for (const MassScheme scheme : {MassScheme::Pole, MassScheme::MSbar}) {
        const auto spread = [&](int loops) {
            std::vector<Real> found;
            for (const Real scale : {Mt / 2, Mt, 2 * Mt}) {
                found.push_back(
                    run_alphas(world_average(), Scale(1000), {{6, Mt, Scale(scale), scheme}}, {loops}).alphas);
            }
            return std::ranges::max(found) - std::ranges::min(found);
        };
        for (int loops = 2; loops <= 5; ++loops) EXPECT_LT(spread(loops), spread(loops - 1) / 2) << loops;
    }
}

TEST(Qcd, TheLandauPoleIsWhereOneLoopPutsIt) {
    const StrongCoupling start = world_average();
    try {
        FAIL() << run_alphas(start, Scale(0.01L), {}, {.loops = 1}).alphas;
    } catch (const LandauPole& pole) {
        EXPECT_TRUE(
            close_to(pole.scale(), start.mu.gev() * std::exp(-6 * std::acos(-1.0L) / (23 * start.alphas)), 1e-9));
    }
}

TEST(Qcd, RefusesWhatItCannotDo) {
    const StrongCoupling start = world_average();
    EXPECT_TRUE(throws<InvalidInput>([&] { return run_alphas(start, Scale(10), {}, {.loops = 6}); }, "loops = 6"));
    EXPECT_TRUE(throws<InvalidInput>([&] { return run_alphas(start, Scale(10), {{3, 1, Scale(1)}}); }, "nf = 5"));
    EXPECT_TRUE(throws<InvalidInput>([&] { return running_mass_from_pole(-1, start); }, "mass = -1"));
}

}  // namespace
}  // namespace matchrun::testing
