#include <matchrun/matchrun.hpp>
#include <thread>

#include "support/coefficient.hpp"
#include "support/expectations.hpp"

namespace matchrun::testing {
namespace {

Inputs paper_with(Real Inputs::*member, Real value) {
    Inputs inputs = preset("paper").inputs;
    inputs.*member = value;
    return inputs;
}

std::vector<Real> numbers(const Parameters& p) { return {p.g1, p.g2, p.gs, p.yt, p.yb, p.lambda, p.mphi, *p.v}; }

const std::vector<std::pair<std::string, Real Inputs::*>>& measured() {
    static const std::vector<std::pair<std::string, Real Inputs::*>> members{
        {"MW", &Inputs::MW}, {"MZ", &Inputs::MZ}, {"MH", &Inputs::MH},        {"Mt", &Inputs::Mt},
        {"Mb", &Inputs::Mb}, {"GF", &Inputs::GF}, {"alphas", &Inputs::alphas}};
    return members;
}

TEST(Matching, RefusesEachBadInputByName) {
    for (const auto& input : measured()) {
        for (const Real bad : {-1.0L, std::nanl(""), HUGE_VALL}) {
            EXPECT_TRUE(
                throws<InvalidInput>([&] { return match(paper_with(input.second, bad)); }, input.first + " = "));
        }
    }
    EXPECT_TRUE(throws<InvalidInput>([] { return match(paper_with(&Inputs::MW, 91.1876L)); }, "must be below MZ"));
}

TEST(Matching, RefusesOrdersAndVariantsThatWeLack) {
    const Inputs in = default_inputs();
    EXPECT_TRUE(throws<InvalidInput>([&] { return match(in, {.order = {.ew_loops = 3}}); }, "ew-loops = 3"));
    EXPECT_TRUE(throws<InvalidInput>([&] { return match(in, {.order = {.qcd_loops = 5}}); }, "qcd-loops = 5"));
    EXPECT_TRUE(throws<InvalidInput>([&] { return match(in, {.order = {.without = {{3, 3}}}}); }, "(3, 3)"));
    EXPECT_TRUE(throws<InvalidInput>([&] { return match(in, {.variants = {"papre"}}); }, "papre"));
    EXPECT_TRUE(throws<InvalidInput>(
        [&] {
            return match(in, {.variants = {"zoller", "bednyakov_pikelner"}});
        },
        "choose one"));
}

TEST(Matching, EachInputAndEachOrderMovesTheResult) {
    const Inputs paper = preset("paper").inputs;
    const std::vector<Real> base = numbers(match(paper).parameters);
    for (const auto& [name, member] : measured()) {
        EXPECT_NE(numbers(match(paper_with(member, paper.*member * 1.001L)).parameters), base) << name;
    }
    for (const Order order : {Order{1, 0}, {1, 1}, {2, 0}, {0, 1}, {0, 2}, {0, 3}, {0, 4}}) {
        EXPECT_NE(numbers(match(paper, {.order = {.without = {order}}}).parameters), base);
    }
}

TEST(Matching, SingleOrdersCanBeAdded) {
    const Inputs paper = preset("paper").inputs;
    const auto at = [&](const MatchingOrder& order) { return numbers(match(paper, {.order = order}).parameters); };
    EXPECT_EQ(at({.ew_loops = 1, .with = {{1, 1}}}), at({.without = {{2, 0}}}));
    EXPECT_EQ(at({.with = {{1, 1}, {1, 1}}}), at({}));
    EXPECT_TRUE(throws<InvalidInput>([&] { return at({.with = {{7, 7}}}); }, "(7, 7) cannot be added"));
    EXPECT_TRUE(throws<InvalidInput>([&] { return at({.without = {{1, 1}}, .with = {{1, 1}}}); }, "both"));
}

TEST(Matching, TheStrongCouplingHasSixFlavoursBelowTheTopToo) {
    const Inputs in = preset("paper").inputs;
    const Real gs = match(in, {.mu = Scale(120)}).parameters.gs;
    const StrongCoupling at_top = run_alphas({in.alphas, Scale(in.MZ), 5}, Scale(in.Mt), {{6, in.Mt, Scale(in.Mt)}});
    ASSERT_EQ(at_top.nf, 6);
    EXPECT_TRUE(close_to(gs * gs / (4 * std::acos(-1.0L)), run_alphas(at_top, Scale(120)).alphas, 1e-15));
}

TEST(Matching, TheMatchingScaleShowsLessAtHigherOrders) {
    const auto spread = [](Real Parameters::*member, int ew_loops) {
        std::vector<Real> found;
        for (const Real mu : {91, 173, 500}) {
            found.push_back(run(match(default_inputs(), {Scale(mu), {ew_loops}}).parameters, Scale(1000)).*member);
        }
        return std::ranges::max(found) - std::ranges::min(found);
    };
    for (const auto member : {&Parameters::g1, &Parameters::g2, &Parameters::yt, &Parameters::lambda}) {
        EXPECT_LT(spread(member, 2), spread(member, 1));
    }
}

TEST(Matching, SeveralScalesGiveTheBitsOfSingleOnes) {
    const std::vector scales{Scale(100), Scale(173), Scale(400)};
    Inputs far_off = default_inputs();
    far_off.MH = 200;
    for (const Inputs& in : {default_inputs(), far_off, paper_with(&Inputs::Mt, 150)}) {
        for (std::size_t i = 0; const Matched& matched : match_at_scales(in, scales)) {
            EXPECT_EQ(numbers(matched.parameters), numbers(match(in, {.mu = scales[i++]}).parameters));
        }
    }
}

TEST(Matching, AStrongCouplingGivenAtMuRunsToTheOtherScales) {
    Inputs in = preset("paper").inputs;
    const std::vector scales{Scale(120), Scale(300)};
    const std::vector<Matched> from_MZ = match_at_scales(in, scales);
    in.alphas_mu = std::pow(from_MZ[0].parameters.gs, 2) / (4 * std::acos(-1.0L));
    const Parameters found = match_at_scales(in, scales, {.mu = scales[0]})[1].parameters;
    EXPECT_TRUE(close_to(found.gs, from_MZ[1].parameters.gs, 1e-15));
    EXPECT_TRUE(close_to(found.yt, from_MZ[1].parameters.yt, 1e-15));
}

TEST(Matching, ThreadsGiveTheBitsOfASerialRun) {
    std::array<Parameters, 2> found;
    const auto match_at = [](Real mu) { return match(default_inputs(), {.mu = Scale(mu)}).parameters; };
    std::thread other([&] { found[0] = match_at(100); });
    found[1] = match_at(300);
    other.join();
    EXPECT_EQ(numbers(found[0]), numbers(match_at(100)));
    EXPECT_EQ(numbers(found[1]), numbers(match_at(300)));
}

TEST(Matching, ABatchGoesOnPastABadPoint) {
    const std::vector points{paper_with(&Inputs::Mt, 170), paper_with(&Inputs::Mt, -1), paper_with(&Inputs::Mt, 175)};
    const std::vector<MatchOutcome> outcomes = match_all(points, {}, 2);
    EXPECT_EQ(numbers(outcomes[0].matched->parameters), numbers(match(points[0]).parameters));
    EXPECT_EQ(numbers(outcomes[2].matched->parameters), numbers(match(points[2]).parameters));
    EXPECT_FALSE(outcomes[1].matched);
    EXPECT_THROW(std::rethrow_exception(outcomes[1].error), InvalidInput);
}

TEST(Matching, WarnsOfLikelySlips) {
    EXPECT_TRUE(match(default_inputs()).notes.empty());
    EXPECT_TRUE(mentions(match(paper_with(&Inputs::Mb, 4.18L)).notes, "looks like the running mass"));
    EXPECT_TRUE(mentions(match(default_inputs(), {.mu = Scale(91 * 91), .order = {1, 1}}).notes, "not squared"));
}

TEST(Matching, AMasslessBottomHasNoYukawaCoupling) {
    const Parameters p = match(paper_with(&Inputs::Mb, 0)).parameters;
    EXPECT_EQ(p.yb, 0);
    EXPECT_EQ(poles(p).masses.b, 0);
}

TEST(Coefficients, WhatDoesNotExistIsAbsentWithANote) {
    const Coefficients two_tops =
        coefficients(Scheme::OnShell, paper_masses, Scale(173), {.tags = {.nH = 2}, .ew_loops = 1});
    EXPECT_FALSE(find(two_tops, "x", "t", {0, 4}).value);
    EXPECT_TRUE(find(two_tops, "x", "t", {0, 3}).value);
    EXPECT_TRUE(mentions(two_tops.notes, "nh in {1}"));

    const Coefficients massless = coefficients(Scheme::OnShell, {80, 91, 125, 173, 0}, Scale(173), {.ew_loops = 1});
    EXPECT_FALSE(find(massless, "y", "b", {1, 0}).value);
    EXPECT_TRUE(find(massless, "y", "t", {1, 0}).value);
    EXPECT_TRUE(mentions(massless.notes, "Mb = 0"));
}

}  // namespace
}  // namespace matchrun::testing
