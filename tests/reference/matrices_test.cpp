// Yukawa matrices against another integrator, and against their symmetries.
#include <matchrun/matchrun.hpp>
#include <random>

#include "support/expectations.hpp"
#include "support/table.hpp"
#include "theory/matrix.hpp"

namespace matchrun::testing {
namespace {

using theory::product;

Parameters parameters_in(const Row& row) {
    const auto x = [&](const char* name) { return row.real(name); };
    return {
        x("mu"),
        x("gp") / std::sqrt(0.6L),
        x("g2"),
        x("gs"),
        x("yt"),
        x("yb"),
        x("ytau"),
        x("lambda"),
        x("mphi"),
        {},
        {},
        LightFlavours{x("yu"), x("yc"), x("yd"), x("ys"), x("ye"), x("ymu"), x("s12"), x("s23"), x("s13"), x("delta")}};
}

Parameters start_of(const std::string& point) {
    for (const Row& row : read_table("flavour/matrix_trajectories.tsv")) {
        if (row.text("point") == point) return parameters_in(row);
    }
    throw std::runtime_error("no point " + point);
}

std::map<std::string, Real> values_of(const Parameters& p) {
    const LightFlavours f = p.flavour.value_or(LightFlavours{});
    return {{"g1", p.g1},
            {"g2", p.g2},
            {"gs", p.gs},
            {"yt", p.yt},
            {"yb", p.yb},
            {"ytau", p.ytau},
            {"lambda", p.lambda},
            {"mphi", p.mphi},
            {"yu", f.yu},
            {"yc", f.yc},
            {"yd", f.yd},
            {"ys", f.ys},
            {"ye", f.ye},
            {"ymu", f.ymu},
            {"s12", f.s12.value_or(-1)},
            {"s23", f.s23.value_or(-1)},
            {"s13", f.s13.value_or(-1)},
            {"delta", f.delta.value_or(-1)}};
}

void expect_same(const Parameters& found, const Parameters& expected, Real tolerance, const std::string& context = {}) {
    for (const auto& [name, value] : values_of(expected)) {
        const Real unit = name == "lambda" || name == "delta" ? 1 : 0;
        EXPECT_TRUE(close_to(values_of(found).at(name), value, tolerance, unit)) << name << " " << context;
    }
}

FlavourMatrix random_unitary(std::mt19937& random) {
    std::uniform_real_distribution<double> uniform(0, 1);
    const LightFlavours angles{
        .s12 = uniform(random), .s23 = uniform(random), .s13 = uniform(random), .delta = 6 * uniform(random)};
    FlavourMatrix matrix = ckm_matrix({.flavour = angles});
    for (auto& row : matrix) {
        for (const std::complex<Real> phase = std::polar<Real>(1, 6 * uniform(random)); auto& entry : row)
            entry *= phase;
    }
    return matrix;
}

YukawaMatrices rotated(const YukawaMatrices& y, std::mt19937& random) {
    const FlavourMatrix left = random_unitary(random);
    const auto turned = [&](const FlavourMatrix& from_left, const FlavourMatrix& matrix) {
        return product(product(from_left, matrix), random_unitary(random));
    };
    return {turned(left, y.up), turned(left, y.down), turned(random_unitary(random), y.lepton)};
}

TEST(Matrices, FollowTheTrajectoriesOfAnotherIntegrator) {
    Parameters start;
    for (const Row& row : read_table("flavour/matrix_trajectories.tsv")) {
        if (row.text("row") == "start") start = parameters_in(row);
        const Parameters expected = parameters_in(row);
        expect_same(run(start, Scale(expected.mu), {.orders = rg_orders_up_to(row.integer("loops"))}), expected, 1e-11L,
                    row.line);
    }
}

TEST(Matrices, WithoutLightFlavoursTheyAreOneGeneration) {
    Parameters plain = match(default_inputs(Method::Best), {.method = Method::Best}).parameters, tiny = plain;
    tiny.flavour = {1e-14L, 1e-12L, 1e-14L, 1e-12L, 1e-14L, 1e-12L, 1e-12L, 1e-12L, 1e-12L, 1};
    for (const Real mu : {50.0L, 1e8L, planck_mass}) {
        const Trajectory found = run(tiny, std::vector{Scale(mu)}), expected = run(plain, std::vector{Scale(mu)});
        for (const auto part : {&Trajectory::parameters, &Trajectory::derivatives}) {
            Parameters third = (found.*part)[0];
            const Parameters& scalar = (expected.*part)[0];
            third.flavour.reset();
            expect_same(third, scalar, part == &Trajectory::parameters ? 1e-14L : after_cancelling(1e-9L));
            EXPECT_TRUE(close_to(*third.v_landau, *scalar.v_landau, 1e-13L));
            EXPECT_TRUE(close_to(third.v.value_or(1), scalar.v.value_or(1), 1e-12L));
        }
    }
}

TEST(Matrices, NoRotationOfTheFlavoursChangesACouplingOrAnAngle) {
    std::mt19937 random(18);
    for (const char* point : {"M1", "M2"}) {
        const Parameters start = start_of(point), end = run(start, Scale(1e8));
        for (int draw = 0; draw < 20; ++draw) {
            const Parameters turned = with_matrices(start, rotated(yukawa_matrices(start), random));
            expect_same(turned, start, after_cancelling(1e-12L), point);
            if (draw < 3) expect_same(run(turned, Scale(1e8)), end, after_cancelling(1e-12L), point);
        }
    }
}

TEST(Matrices, TheWayBackAndTheDerivativesAgreeWithTheWayUp) {
    const Parameters start = start_of("M2");
    expect_same(run(run(start, Scale(1e8)), Scale(start.mu)), start, 1e-13L);
    constexpr Real step = 1e-4L;
    const Trajectory path =
        run(start, {Scale(1e4L), Scale(1e4L * std::exp(step / 2)), Scale(1e4L * std::exp(-step / 2))});
    for (const auto& [name, slope] : values_of(path.derivatives[0]))
        EXPECT_TRUE(close_to((values_of(path.parameters[1])[name] - values_of(path.parameters[2])[name]) / (2 * step),
                             slope, 1e-8L))
            << name;
    std::vector<Scale> many;
    for (int i = 1; i <= 30; ++i) many.emplace_back(std::pow(1.5L, i) * start.mu);
    expect_same(run(start, many).parameters[17], run(start, many[17]), 1e-13L);
}

TEST(Matrices, DegenerateCouplingsHaveNoAnglesButRunRight) {
    std::mt19937 random(7);
    Parameters start = start_of("M2");
    start.flavour->yd = start.flavour->ys;
    EXPECT_FALSE(run(start, Scale(start.mu)).flavour->s12);
    EXPECT_TRUE(throws<NoResult>([&] { return ckm_matrix(run(start, Scale(start.mu))); }, "degenerate"));
    const Parameters end = run(start, Scale(1e8));
    ASSERT_TRUE(end.flavour->s12);  // the up-type couplings split the two
    expect_same(run(with_matrices(start, rotated(yukawa_matrices(start), random)), Scale(1e8)), end, 1e-11L);

    const FlavourMatrix democratic{{{0.1, 0.1, 0.1}, {0.1, 0.1, 0.1}, {0.1, 0.1, 0.1}}};
    const Parameters rank_one = run(with_matrices(start, rotated({democratic, democratic, {}}, random)), Scale(1e8));
    EXPECT_EQ(rank_one.flavour->yc + rank_one.flavour->ys + rank_one.ytau, 0);
    EXPECT_FALSE(rank_one.flavour->s23);
    const Parameters scalar =
        run({start.mu, start.g1, start.g2, start.gs, 3 * Real(0.1), 3 * Real(0.1), 0, start.lambda, start.mphi},
            Scale(1e8));
    EXPECT_TRUE(close_to(rank_one.yb, scalar.yb, 1e-13L));
}

TEST(Matrices, AZeroCouplingOrAngleStaysZero) {
    Parameters start = start_of("M1");
    start.flavour->yu = 0;
    start.flavour->s23 = start.flavour->s13 = 0;
    const LightFlavours end = *run(start, Scale(1e10)).flavour;
    EXPECT_EQ(end.yu + *end.s23 + *end.s13, 0);
    EXPECT_TRUE(close_to(*end.s12, *start.flavour->s12, 1e-5L));
    EXPECT_FALSE(end.delta);
}

TEST(Matrices, ATextureThatPermutesTheGenerationsKeepsItsMixing) {
    const FlavourMatrix up{{{0.1, 0, 0}, {0, 0.3, 0}, {0, 0, 0.7}}};
    std::array<std::size_t, 3> rows{0, 1, 2};
    do {
        FlavourMatrix down{};
        for (std::size_t j = 0; j < 3; ++j) down[rows[j]][j] = 0.1L * (j + 1);
        const FlavourMatrix ckm = ckm_matrix(with_matrices({}, {up, down, {}}));
        for (std::size_t j = 0; j < 3; ++j) EXPECT_TRUE(close_to(std::abs(ckm[rows[j]][j]), 1, 1e-15L));
    } while (std::ranges::next_permutation(rows).found);
}

TEST(Matrices, WhatIsNoMatrixIsRefusedByName) {
    const Parameters good = start_of("M1");
    const auto refused = [&](const auto& change, const std::string& words) {
        Parameters start = good;
        change(*start.flavour);
        return throws<InvalidInput>([&] { return run(start, Scale(1e3)); }, words);
    };
    EXPECT_TRUE(refused([](LightFlavours& f) { f.s23 = 1.5L; }, "s23 = 1.5 is a sine"));
    EXPECT_TRUE(refused([](LightFlavours& f) { f.delta = NAN; }, "delta = nan must be finite"));
    EXPECT_TRUE(refused([](LightFlavours& f) { f.yd = 0.001L; }, "yd = 0.001 must not exceed ys"));
    EXPECT_TRUE(refused([](LightFlavours& f) { f.ye = -1; }, "ye = -1"));
    EXPECT_TRUE(throws<InvalidInput>([&] { return run(good, Scale(1e3), {.generations = 2}); }, "generations = 2"));
    YukawaMatrices broken = yukawa_matrices(good);
    broken.down[1][2] = INFINITY;
    EXPECT_TRUE(throws<InvalidInput>([&] { return with_matrices(good, broken); }, "Yd has inf+0i in row 2, column 3"));
    Parameters strong = good;
    strong.yt = 2;
    EXPECT_THROW(static_cast<void>(run(strong, Scale(1e16))), LandauPole);
}

}  // namespace
}  // namespace matchrun::testing
