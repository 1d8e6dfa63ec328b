// With all couplings scaled by epsilon, what a truncated series leaves out shrinks as the first omitted order.
#include <matchrun/matchrun.hpp>

#include "support/coefficient.hpp"
#include "support/expectations.hpp"

namespace matchrun::testing {
namespace {

/// The bottom is so light that its powers, which two-loop terms drop, do not show.
Inputs weakly_coupled(Real epsilon, Real MH) {
    return {
        .MW = 80, .MZ = 91, .MH = MH, .Mt = 173, .Mb = 1e-9L, .GF = 1.166e-5L * epsilon, .alphas_mu = 0.108L * epsilon};
}

/// Each remainder falls by 2^power when epsilon is halved.
template <class Remainders>
void expect_order(const Remainders& remainders, int power) {
    const std::vector<Real> larger = remainders(1.0L / 512);
    const std::vector<Real> smaller = remainders(1.0L / 1024);
    for (std::size_t i = 0; i < larger.size(); ++i) {
        EXPECT_NEAR(std::log2(larger[i] / smaller[i]), power, 0.05) << "remainder " << i << " is " << smaller[i];
    }
}

class Loops : public ::testing::TestWithParam<std::tuple<int, Real, AlphaMethod>> {
protected:
    static int loops() { return std::get<0>(GetParam()); }
    static Inputs inputs(Real epsilon) { return weakly_coupled(epsilon, std::get<1>(GetParam())); }
    static MatchingOptions options(Real mu) { return {Scale(mu), {loops(), loops()}, std::get<2>(GetParam())}; }
};

TEST_P(Loops, PolesUndoMatch) {
    const auto remainders = [](Real epsilon) {
        const Inputs in = inputs(epsilon);
        const Poles back = poles(match(in, options(120)).parameters, options(120).order);
        const Masses& m = back.masses;
        return std::vector{m.W / in.MW - 1, m.Z / in.MZ - 1, m.H / in.MH - 1,
                           m.t / in.Mt - 1, m.b / in.Mb - 1, back.GF / in.GF - 1};
    };
    expect_order(remainders, loops() + 1);
}

TEST_P(Loops, MatchingAtAnotherScaleEqualsRunning) {
    const auto remainders = [](Real epsilon) {
        Inputs in = inputs(epsilon);
        const Parameters ran = run(match(in, options(100)).parameters, Scale(300), {.tolerance = 1e-18L});
        in.alphas_mu = ran.gs * ran.gs / (4 * std::acos(-1.0L));
        const Parameters direct = match(in, options(300)).parameters;
        std::vector<Real> differences{*direct.v / *ran.v - 1};
        for (const auto member : {&Parameters::g1, &Parameters::g2, &Parameters::yt, &Parameters::yb,
                                  &Parameters::lambda, &Parameters::mphi}) {
            differences.push_back(direct.*member / ran.*member - 1);
        }
        return differences;
    };
    expect_order(remainders, loops() + 1);
}

INSTANTIATE_TEST_SUITE_P(Series, Loops,
                         ::testing::Combine(::testing::Values(1, 2), ::testing::Values(125, 250),
                                            ::testing::Values(AlphaMethod::Solve, AlphaMethod::Series)));

TEST(Tags, BosonMultipliesTheTermWithoutFermionLoops) {
    const auto with = [](Tags tags) { return coefficients(Scheme::OnShell, paper_masses, Scale(173), {tags}); };
    const Coefficients whole = with({2, 1, 1});
    const Coefficients fermionic = with({2, 1, 0});
    const Coefficients bosonic = with({0, 0, 1});
    for (std::size_t i = 0; i < whole.list.size(); ++i) {
        if (whole.list[i].order.i == 0) continue;
        EXPECT_TRUE(close_to(*fermionic.list[i].value + *bosonic.list[i].value, *whole.list[i].value, 1e-14, 1e3))
            << label(whole.list[i]);
    }
}

TEST(Scaling, CoefficientsDependOnRatiosOnly) {
    const Coefficients small = coefficients(Scheme::OnShell, paper_masses, Scale(173));
    const Coefficients large = coefficients(Scheme::OnShell, {8e4, 91e3, 125e3, 173e3, 4400}, Scale(173e3));
    for (std::size_t i = 0; i < small.list.size(); ++i) {
        EXPECT_TRUE(close_to(*large.list[i].value, *small.list[i].value, 1e-11, 1)) << label(small.list[i]);
    }
}

}  // namespace
}  // namespace matchrun::testing
