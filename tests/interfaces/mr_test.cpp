// mr.hpp: the calls that arXiv:1601.08143 shows, and their agreement with the library underneath.
#include "mr/mr.hpp"

#include <future>
#include <matchrun/matchrun.hpp>

#include "support/coefficient.hpp"
#include "support/expectations.hpp"
#include "support/table.hpp"

namespace mr {
namespace {

using matchrun::Scale;
using matchrun::Scheme;
using matchrun::testing::close_to;
using matchrun::testing::find;
using matchrun::testing::paper_masses;
using matchrun::testing::throws;
using std::invalid_argument;

constexpr Rt loop_factor = 16 * Pi * Pi;

OSinput paper() { return {4.4L, 80, 91, 125, 173}; }
OSinput pdg() { return {pdg2014::Mb, pdg2014::MW, pdg2014::MZ, pdg2014::MH, pdg2014::Mt}; }
P2MS<> at_top() { return {pdg(), pdg2014::Gf, AlphaS(pdg())(pdg2014::Mt), pdg2014::Mt, order::all}; }

template <class Action>
std::string stderr_of(const Action& action) {
    testing::internal::CaptureStderr();
    action();
    return testing::internal::GetCapturedStderr();
}

TEST(Mr, Inputs) {
    OSinput oi(4.4, 80.385, 91.1876, 125.7, 173.2);
    EXPECT_EQ(&oi.setMb(5).setMW(3).setMZ(5).setMH(7).setMt(9), &oi);
    EXPECT_EQ((SMCouplings{oi.Mb(), oi.MW(), oi.MZ(), oi.MH(), oi.Mt()}), (SMCouplings{5, 3, 5, 7, 9}));
    EXPECT_EQ((SMCouplings{oi.MMb(), oi.MMW(), oi.MMZ(), oi.MMH(), oi.MMt()}), (SMCouplings{25, 9, 25, 49, 81}));
    EXPECT_TRUE(close_to(oi.CW(), 0.6L, 1e-18L) && close_to(oi.SW(), 0.8L, 1e-18L));
    EXPECT_TRUE(close_to(oi.CCW(), 0.36L, 1e-18L) && close_to(oi.SSW(), 0.64L, 1e-18L));
    EXPECT_TRUE(paper() < oi && !(oi < oi));

    MSinput mi;
    mi = MSinput::fromMasses(4.4, 80.385, 91.1876, 125.7, 173.2);
    EXPECT_EQ(mi.setmt(2).mmt(), 4);
    EXPECT_TRUE(throws<std::logic_error>([&] { return mi.vev(); }, "masses alone"));
    mi = MSinput::fromCouplings(0.462L, 0.648L, 0.023L, 0.937L, 0.126L, 131.55L, 173.2L);
    EXPECT_TRUE(close_to(mi.vev(), 131.55L / std::sqrt(0.252L), 1e-18L));
    EXPECT_TRUE(close_to(mi.g(), 0.648L, 1e-18L) && close_to(mi.gp(), 0.462L * std::sqrt(0.6L), 1e-17L));
    EXPECT_TRUE(close_to(mi.mt() / mi.mb(), 937.0L / 23, 1e-18L) && close_to(mi.Q2(), 173.2L * 173.2L, 1e-18L));
    EXPECT_EQ(mi.mH(), 131.55L);
}

template <class Input>
void expect_x(const matchrun::Coefficients& all, const Input& input) {
    const MRt mu2 = 150 * 150;
    const std::map<std::string, BaseMass> classes{{"W", WW<Input>(input, mu2)},
                                                  {"Z", ZZ<Input>(input, mu2)},
                                                  {"H", HH<Input>(input, mu2)},
                                                  {"t", tt<Input>(input, mu2)},
                                                  {"b", bb<Input>(input, mu2)}};
    for (const auto& [name, c] : classes) {
        std::vector<std::pair<matchrun::Order, Rt>> ours{{{1, 0}, c.x10()}, {{1, 1}, c.x11()}, {{2, 0}, c.x20()}};
        if (name == "t" || name == "b") {
            ours.insert(ours.end(), {{{0, 1}, c.x01()}, {{0, 2}, c.x02()}, {{0, 3}, c.x03()}, {{0, 4}, c.x04()}});
        } else {
            EXPECT_EQ(c.x01(), 0);
        }
        for (const auto& [order, value] : ours) {
            EXPECT_TRUE(close_to(value, *find(all, "x", name, order).value, 1e-11L)) << name;
            EXPECT_EQ(c.x(order.i, order.j), value);
        }
    }
    const dr<Input> fermi(input, mu2);
    EXPECT_TRUE(close_to(fermi.dr10(), *find(all, "dr", "", {1, 0}).value, 1e-11L));
    EXPECT_TRUE(close_to(fermi.dr11(), *find(all, "dr", "", {1, 1}).value, 1e-11L));
    EXPECT_TRUE(close_to(fermi.dr20(), *find(all, "dr", "", {2, 0}).value, 1e-11L));
}

TEST(Mr, EachClassGivesItsOwnSeries) {
    expect_x(coefficients(Scheme::OnShell, paper_masses, Scale(150)), paper());
    expect_x(coefficients(Scheme::MSbar, paper_masses, Scale(150)), MSinput(4.4L, 80, 91, 125, 173));
}

TEST(Mr, TagsReachEveryQuantity) {
    const auto all = coefficients(Scheme::OnShell, paper_masses, Scale(173), {.tags = {3, 1, 0}});
    const auto expect = [&](const std::string& quantity, const std::string& particle, const SMCouplings& ours) {
        for (std::size_t i = 0; const matchrun::Order order : {matchrun::Order{1, 0}, {1, 1}, {2, 0}}) {
            EXPECT_TRUE(close_to(ours[i++], *find(all, quantity, particle, order).value, 1e-11L, 1)) << quantity;
        }
    };
    const tt<OS> t(paper(), 173 * 173);
    const dr<OS> r(paper(), 173 * 173);
    const alphaGF a(paper(), 173 * 173);
    expect("x", "t", {t.x10(3, 1, 0), t.x11(3, 1, 0), t.x20(3, 1, 0)});
    expect("y", "t", {t.y10(3, 1, 0), t.y11(3, 1, 0), t.y(2, 0, 3, 1, 0)});
    expect("xgl", "t", {t.xgl10(3, 1, 0), t.xgl11(3, 1, 0), t.xgl20(3, 1, 0)});
    expect("ygl", "t", {t.ygl10(3, 1, 0), t.ygl11(3, 1, 0), t.ygl20(3, 1, 0)});
    expect("dr", "", {r.dr10(3, 1, 0), r.dr11(3, 1, 0), r.dr20(3, 1, 0)});
    expect("drgl", "", {r.drgl10(3, 1, 0), r.drgl11(3, 1, 0), r.drgl20(3, 1, 0)});
    expect("alphaGF", "", {a.a10(3, 1, 0), a.a11(3, 1, 0), a.a20(3, 1, 0)});
    EXPECT_EQ((SMCouplings{t.y01(), t.y02(), t.y03(), t.y04()}), (SMCouplings{t.x01(), t.x02(), t.x03(), t.x04()}));
    EXPECT_NE(t.y(0, 3, 1), t.y03());
}

TEST(Mr, CopiesWorkOnSeveralThreads) {
    const tt<OS> top(paper(), 173 * 173);
    const ParametersSM<3, 3, 3, 3, 3, -1, 3, 3, 0> running(at_top());
    const auto work = [top, running] { return SMCouplings{top.x20(), running(1e20)[couplings::lam]}; };
    auto first = std::async(std::launch::async, work);
    auto second = std::async(std::launch::async, work);
    const SMCouplings here = work();
    EXPECT_TRUE(close_to(here[0], -13725.00152946124629L, 1e-12L));  // Sec. 4 of the paper
    EXPECT_EQ(first.get(), here);
    EXPECT_EQ(second.get(), here);
}

// The numbers are those of mr 1.4.
TEST(Mr, StrongCoupling) {
    const AlphaS aS(pdg(), pdg2014::asMZ, 4);
    EXPECT_NEAR(aS(1000), 0.0887795, 5e-8);
    EXPECT_NEAR(AlphaS()(1000), 0.0870696, 5e-8);
    EXPECT_EQ(AlphaS(pdg(), pdg2014::asMZ, 4, 5)(1000), AlphaS()(1000));
    const Rt five = run(pdg2014::asMZ, pdg2014::MZ, pdg2014::Mt);
    EXPECT_NEAR(run(as5nf2as6nf(pdg2014::Mt, pdg2014::Mt, five), pdg2014::Mt, 1000, 6), aS(1000), 1e-15);
    EXPECT_TRUE(throws<std::logic_error>([&] { return aS(4.18); }, "below Mb"));
    EXPECT_TRUE(throws<std::domain_error>([] { return run(0.1185, 91, 0.01); }, "GeV"));

    SMCouplings slope(1);
    BetaQCD(1, 5)({0.01L}, slope, 0);
    EXPECT_TRUE(close_to(slope[0], -23e-4L / 3, 1e-17L));
}

template <class Alpha>
std::map<std::string, Rt> matched_for(const matchrun::testing::Row& row) {
    const OSinput oi(row.real("Mb"), row.real("MW"), row.real("MZ"), row.real("MH"), row.real("Mt"));
    const auto mask = static_cast<unsigned>(row.integer("mask"));
    if (row.text("quantity") == "alpha") {
        return {{"alpha", Alpha(oi, 1e-8, row.real("GF"), row.real("alpha_s"), mask)(std::pow(row.real("mu"), 2))}};
    }
    const P2MS<Alpha> p(oi, row.real("GF"), row.real("alpha_s"), row.real("mu"), mask);
    return {{"g1", p.g1()}, {"g2", p.g2()},      {"gs", p.gs()},     {"yt", p.yt()},
            {"yb", p.yb()}, {"lambda", p.lam()}, {"mphi", p.mphi()}, {"v", p.vev()}};
}

TEST(Mr, MasksAgreeWithMr) {
    for (const auto& row : matchrun::testing::read_table("thresholds/p2ms.tsv")) {
        const auto ours = row.text("method") == "AlphaSolve" ? matched_for<AlphaSolve>(row) : matched_for<AlphaGF>(row);
        EXPECT_TRUE(
            close_to(ours.at(row.text("quantity")), row.real("value"), std::max(1e-11L, 10 * row.real("rel_err"))))
            << row.line;
    }
}

TEST(Mr, MatchingHasEveryView) {
    const OSinput oi = pdg();
    const AlphaS as(oi);
    const P2MS p(oi, pdg2014::Gf, as(oi.MZ()), oi.MZ(), order::all);
    EXPECT_EQ(p.runningCouplings(),
              (SMCouplings{p.g1(), p.g2(), p.gs(), p.yt(), p.yb(), 0, p.lam(), p.mphi(), p.vev()}));
    EXPECT_EQ(p.ai(), (SMCouplings{p.a1(), p.a2(), p.as(), p.at(), p.ab(), 0, p.alam(), p.mphi(), p.vev()}));
    EXPECT_TRUE(close_to(p.as(), pdg2014::asMZ / (4 * Pi), 1e-16L));
    EXPECT_TRUE(close_to(p.alam() * loop_factor, p.lam(), 1e-18L));
    EXPECT_TRUE(close_to(p.getMSpar().alpha(), AlphaSolve(oi)(oi.MMZ()), 1e-14L));
    EXPECT_EQ(P2MS<>(oi).yt(), P2MS<>(oi, pdg2014::Gf, pdg2014::asMZ, pdg2014::MZ, 63).yt());
    EXPECT_NE(P2MS<>(oi).yt(), p.yt());
}

TEST(Mr, RunningAgreesWithTheLibrary) {
    const P2MS<> m = at_top();
    const matchrun::Parameters start{m.scale(), m.g1(), m.g2(), m.gs(), m.yt(), m.yb(), 0, m.lam(), m.mphi()};
    const auto expect = [&](const SMCouplings& a, Rt mu, matchrun::RgOrders orders) {
        const matchrun::Parameters p = matchrun::run(start, Scale(mu), {.orders = orders, .tolerance = 1e-17L});
        const SMCouplings scaled{p.g1 * p.g1, p.g2 * p.g2, p.gs * p.gs, p.yt * p.yt, p.yb * p.yb, 0, p.lambda};
        for (std::size_t i = 0; i < scaled.size(); ++i) {
            const Rt unit = i == couplings::lam ? 0.01L : 0;  // lambda passes through zero
            EXPECT_TRUE(close_to(a[i] * loop_factor, scaled[i], 1e-12L, unit)) << i;
        }
        if (a.size() > couplings::mphi) {
            EXPECT_TRUE(close_to(a[couplings::mphi], p.mphi, 1e-12L));
        }
        if (orders.v > 0) {
            EXPECT_TRUE(close_to(a[couplings::vev], *p.v, 1e-12L));
        }
    };
    expect(ParametersSM<3, 3, 3, 3, 3, -1, 3, 3, 0>(m)(1e38L), 1e19L, {3, 3, 3, 3, 3, -1, 3, 3, 0});
    expect(CouplingsSM<3, 3, 4, 4, 4, -1, 3>(m, 3)(1e20L), 1e10L, {3, 3, 4, 4, 4, -1, 3, 0, 0});
    const ParametersSM<3, 3, 4, 4, 4, -1, 3, 3, 3> p(m.a1(), m.a2(), m.as(), m.at(), m.ab(), 0, m.alam(), m.mphi(),
                                                     m.vev(), m.scale() * m.scale());
    expect(p(1000), std::sqrt(1000.0L), {3, 3, 4, 4, 4, -1, 3, 3, 3});
    EXPECT_TRUE(throws<std::domain_error>([&] { return p(1e38L); }, "the vev runs only as far as mu = "));
}

TEST(Mr, OrdersFreezeAndRemove) {
    const SMCouplings a = CouplingsSM<-1, -1, 1, -1, -1, -1, -1>(1, 2, 0.01L, 4, 5, 6, 7, 100)(1e4);
    EXPECT_TRUE(close_to(a[couplings::gs], 0.01L / (1 + 0.07L * std::log(100.0L)), 1e-12L));
    EXPECT_EQ(a, (SMCouplings{1, 2, a[2], 4, 5, 6, 7}));
    const P2MS<> m = at_top();
    EXPECT_EQ((CouplingsSM<3, 3, 3, 0, 3, 3, 3>(m)(1e8)[couplings::yt]), m.at());
    EXPECT_NE((CouplingsSM<3, 3, 3, 0, 3, 3, 3>(m)(1e8)[2]), (CouplingsSM<3, 3, 3, -1, 3, 3, 3>(m)(1e8)[2]));
}

TEST(Mr, DerivativesHaveOneSignInBothDirections) {
    ParametersSM<3, 3, 3, 3, 3, -1, 3, 3, 3> p(at_top());
    p.setTolerance(1e-17L);
    for (const Rt mu2 : {1e3L, 1e8L}) {
        constexpr Rt step = 1e-5L;
        const auto [a, slope] = p.AandB(mu2);
        const SMCouplings above = p(mu2 * std::exp(step));
        const SMCouplings below = p(mu2 * std::exp(-step));
        for (std::size_t i = 0; i < 9; ++i)
            EXPECT_TRUE(close_to(slope[i], (above[i] - below[i]) / (2 * step), 1e-8L)) << i;
        EXPECT_TRUE(close_to(BetaSM::gamm2(a, 3), 2 * slope[7] / a[7], 1e-17L));
        EXPECT_TRUE(close_to(BetaSM::gamv(a, 3), slope[8] / a[8], 1e-17L));

        SMCouplings nine(9);
        SMCouplings seven(7);
        BetaSM(3, 3, 3, 3, 3, -1, 3, 3, 3)(a, nine, 0);
        BetaSMFull(3, 3, 3, 3, 3, -1, 3, 3, evolution::backward)(a, seven, 0);
        EXPECT_EQ(nine, slope);
        EXPECT_EQ(seven[couplings::lam], -slope[couplings::lam]);
    }
    EXPECT_EQ((CouplingsSM<3, 3, 3, 3, 3, 3, 3>(at_top()).AandB(1e6).second.size()), 7U);
}

TEST(Mr, Constants) {
    EXPECT_TRUE(close_to(Li2(1).real(), Zeta2, 1e-18L) && close_to(Li3(1).real(), Zeta3, 1e-18L));
    EXPECT_TRUE(close_to(4 * Li2(std::polar(1.0L, Pi / 3)).imag() / (9 * std::sqrt(3.0L)), S2, 1e-17L));
    EXPECT_TRUE(close_to(S1, Pi / csqrt(-3).imag(), 1e-18L));
    for (int n = 4; const Rt zeta : {Zeta4, Zeta5, Zeta6, Zeta7}) {
        Rt sum = 0;
        for (int k = 2000; k > 0; --k) sum += std::pow(Rt(k), -n);
        EXPECT_TRUE(close_to(zeta, sum + std::pow(2000.5L, 1 - n) / (n - 1), 1e-16L)) << n;
        ++n;
    }
    Rt li4 = 0;
    Rt li5 = 0;
    for (int k = 70; k > 0; --k) {
        li4 += std::pow(0.5L, k) / std::pow(Rt(k), 4);
        li5 += std::pow(0.5L, k) / std::pow(Rt(k), 5);
    }
    EXPECT_TRUE(close_to(a4, li4, 1e-18L) && close_to(a5, li5, 1e-18L));
}

TEST(Mr, BadInputIsNamed) {
    EXPECT_TRUE(throws<invalid_argument>([] { return WW<OS>(paper().setMW(95), 1e4); }, "MW"));
    EXPECT_TRUE(throws<invalid_argument>([] { return WW<OS>(paper(), -1); }, "mu^2"));
    EXPECT_TRUE(throws<invalid_argument>([] { return WW<OS>(paper(), 1e4).x(4, 0); }, "not available"));
    EXPECT_TRUE(throws<invalid_argument>([] { return ZZ<OS>(paper(), 1e4).xgl10(); }, "not available"));
    EXPECT_TRUE(throws<invalid_argument>([] { return bb<OS>(paper().setMb(0), 1e4).x10(); }, "Mb = 0"));
    EXPECT_TRUE(throws<std::domain_error>([] { return HH<OS>(paper().setMH(160), 1e4).y20(); }, "MH"));
    EXPECT_TRUE(throws<invalid_argument>([] { return P2MS<>(paper(), 1e-5, 0.1, 100, 128); }, "mask"));
    using Couplings = CouplingsSM<3, 3, 3, 3, 3, 3, 3>;
    EXPECT_TRUE(throws<invalid_argument>([] { return Couplings(0, -1, 0, 0, 0, 0, 0, 1e4); }, "a2"));
    EXPECT_TRUE(throws<invalid_argument>([] { return Couplings(at_top())(-1); }, "mu^2"));
    EXPECT_TRUE(throws<std::domain_error>([] { return Couplings(at_top())(1e-6); }, "GeV"));
}

TEST(Mr, OnlyWarningsOfScaleAreWrittenByDefault) {
    using Parameters = ParametersSM<3, 3, 4, 4, 4, -1, 3, 3, 3>;
    EXPECT_EQ(stderr_of([] { Parameters{at_top()}(1e6); }), "");
    // The paper's call, in which NG takes the place of mu^2.
    const auto without_scale = [] { return Parameters(1e-3, 2e-3, 8e-3, 5e-3, 0, 0, 8e-4, 131, 260, 3); };
    EXPECT_NE(stderr_of(without_scale).find("NG"), std::string::npos);
    const auto squared = [] { return P2MS<>(pdg(), pdg2014::Gf, 0.1, pdg().MMt(), order::x01); };
    EXPECT_NE(stderr_of(squared).find("not squared"), std::string::npos);

    loglevel = logINFO;
    EXPECT_NE(stderr_of(at_top).find("P2MS: Mb, MW"), std::string::npos);
    EXPECT_EQ(stderr_of([] { lout(logINFO) << "mass " << 5; }), "[INFO]:     mass 5\n");
    EXPECT_EQ(stderr_of([] { lout(logDEBUG) << "detail"; }), "");
    loglevel = logERROR;
}

TEST(Mr, BetaCoefficients) {
    // hep-ph/9701390 and arXiv:1606.08659 at nf = 5
    const BetaQCD five(5, 5);
    EXPECT_TRUE(close_to(five.b0(), 23.0L / 3, 1e-18L) && close_to(five.b1(), 116.0L / 3, 1e-18L));
    EXPECT_TRUE(close_to(five.b2(), 9769.0L / 54, 1e-17L));
    SMCouplings slope;
    five({1}, slope, 0);
    EXPECT_TRUE(close_to(five.b0() + five.b1() + five.b2() + five.b3() + five.b4(), -slope[0], 1e-17L));
    EXPECT_EQ(BetaQCD(4, 5).b3(), five.b3());
    EXPECT_EQ(BetaQCD(4, 5).b4(), 0);
    EXPECT_TRUE(close_to(BetaQCD(1, 1.5).b0(), 10, 1e-18L));
}

TEST(Mr, ObjectsWithoutInputAreAssignedLater) {
    tt<OS> top;
    EXPECT_TRUE(throws<std::logic_error>([&] { return top.x01(); }, "without masses"));
    EXPECT_TRUE(throws<std::logic_error>([] { return HH<MS>().Q(); }, "without masses"));
    EXPECT_TRUE(throws<std::logic_error>([] { return dr<OS>().dr10(); }, "without masses"));
    EXPECT_TRUE(throws<std::logic_error>([] { return alphaGF().a10(); }, "without masses"));
    top = tt<OS>(paper(), paper().MMt());
    top.init();
    EXPECT_TRUE(close_to(top.x01(), -16.0L / 3, 1e-18L));
    EXPECT_EQ((SMCouplings{top.xgl01(), top.ygl01(), top.xgl(0, 3)}), (SMCouplings{top.x01(), top.y01(), top.x03()}));

    bb<OS> bottom;
    bottom.init(25, 6400, 8281, 15625, 29929, 1e4);
    EXPECT_EQ(bottom.x10(), bb<OS>(OSinput(5, 80, 91, 125, 173), 1e4).x10());
}

using Complex = std::complex<Rt>;

/// By central differences, which are good to about 1e-12 here.
template <class Function>
Complex slope_of(const Function& f) {
    return (f(1e-6L) - f(-1e-6L)) / 2e-6L;
}

TEST(Mr, DottedIntegralsAreDerivatives) {
    for (const int power : {-2, -1, 0}) {
        const TsilSTU all(1, 2, 3, 5, 7, 30);
        const Complex dS = slope_of([&](Rt h) { return TsilST(1, 3 + h, 5, 7, 30).Suxv(power); });
        const Complex dU = slope_of([&](Rt h) { return TsilSTU(1, 2 + h, 3, 5, 7, 30).Uxzuv(power); });
        EXPECT_LT(std::abs(all.Tuxv(power) + dS), matchrun::testing::after_cancelling(1e-9L)) << power;
        EXPECT_LT(std::abs(all.Vxzuv(power) + dU), matchrun::testing::after_cancelling(1e-9L)) << power;
    }
}

TEST(Mr, IntegralsAtKnownPoints) {
    EXPECT_EQ(Tsil::A(2, 2), Complex(-2));
    EXPECT_LT(std::abs(Tsil::B(0, 0, 2, 2) - Complex(2, Pi)), 1e-17L);
    EXPECT_TRUE(close_to(Tsil(0, 0, 0, 0, 0, 1, -1).M().real(), 6 * Zeta3, 1e-17L));
    EXPECT_LT(std::abs(Tsil::I2(1, 2, 3, 7) - TsilST(1, 2, 3, 7, 0).Suxv(0)), 1e-15L);

    EXPECT_TRUE(throws<std::logic_error>([] { return TsilST(1, 2, 3, 7).Suxv(0); }, "evaluate(s)"));
    EXPECT_TRUE(throws<std::logic_error>([] { return TsilST(1, 2, 3, 7, 1).Svyz(0); }, "no mass y"));
    EXPECT_TRUE(throws<invalid_argument>([] { return TsilST(1, 2, 3, 7, 1).Suxv(1); }, "power of eps"));
    EXPECT_TRUE(throws<std::domain_error>([] { return TsilSTU(1, 4, 3, 5, 7, 1).Vxzuv(0); }, "V"));
}

}  // namespace
}  // namespace mr
