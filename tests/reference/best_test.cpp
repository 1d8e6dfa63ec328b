// The method best against SMDR, term by term, and against itself.
#include <complex>
#include <matchrun/matchrun.hpp>
#include <numbers>
#include <random>

#include "support/expectations.hpp"
#include "support/table.hpp"

namespace matchrun::testing {
namespace {

const MatchingOptions best{.method = Method::Best};

Parameters point_named(const std::string& name) {
    static const std::vector<Row> rows = read_table("best/points.tsv");
    const Row& row = *std::ranges::find(rows, name, [](const Row& r) { return r.text("point"); });
    return {row.real("Q"),
            row.real("gp") / std::sqrt(0.6L),
            row.real("g2"),
            row.real("gs"),
            row.real("yt"),
            row.real("yb"),
            row.real("ytau"),
            row.real("lambda"),
            0,
            {},
            row.real("v")};
}

MatchingOrder order_of(const std::string& terms) {
    MatchingOrder order{0, 0};
    for (const std::string& term : split(terms, '+')) {
        if (term == "all" || term == "3loops") {
            order = {};
        } else if (term != "00") {
            order.with.push_back({term[0] - '0', term[1] - '0'});
        }
    }
    return order;
}

/// As the table has them.
std::pair<Real, Real> mass_and_width(const PolesAndWidths& p, const std::string& quantity) {
    const auto root = [](Real mass, Real quoted, Real width) {
        const std::complex<Real> pole = mass * std::sqrt(std::complex<Real>(1, -width / quoted));
        return std::pair(pole.real(), -2 * pole.imag());
    };
    const std::map<std::string, std::pair<Real, Real>> all{{"W", root(p.masses.W, p.MW_bw, p.widths.W)},
                                                           {"Z", root(p.masses.Z, p.MZ_bw, p.widths.Z)},
                                                           {"W_bw", {p.MW_bw, p.widths.W}},
                                                           {"Z_bw", {p.MZ_bw, p.widths.Z}},
                                                           {"H", {p.masses.H, p.widths.H}},
                                                           {"t", {p.masses.t, p.widths.t}}};
    return all.at(quantity);
}

TEST(Best, GivesTheObservablesOfSmdr) {
    for (const Row& row : read_table("best/observables.tsv")) {
        const std::string &terms = row.text("terms"), &quantity = row.text("quantity");
        const auto has = [&](const char* term) { return terms.find(term) != std::string::npos; };
        const Parameters at = point_named(row.text("point"));
        const PolesAndWidths found = poles_and_widths(at, order_of(terms));
        // SMDR rounds the top's four-loop term, and the rows "all" rest on fits.
        const Real tolerance = has("all") ? (quantity == "Z" ? 5e-9L : 2e-9L) : (has("04") ? 1e-8L : 1e-10L);
        if (quantity == "GF") {
            const Real constant =
                std::pow(3 * at.g2 * at.g2 / (16 * std::pow(std::numbers::pi_v<Real>, 2) * *at.v_landau), 2) /
                std::sqrt(2.0L);
            EXPECT_TRUE(close_to(found.GF, row.real("value") + (has("20") ? constant : 0), tolerance)) << row.line;
            continue;
        }
        const auto [mass, width] = mass_and_width(found, quantity);
        EXPECT_TRUE(close_to(mass, row.real("value"), tolerance)) << row.line;
        EXPECT_TRUE(close_to(width, row.real("width"), tolerance, mass / 10)) << row.line;
    }
}

TEST(Best, GivesTheMinimumOfSmdr) {
    for (const Row& row : read_table("best/minimum.tsv")) {
        const bool is_full = row.text("terms").starts_with("3loops");
        if (is_full && !row.text("point").ends_with('t')) continue;
        const Real mphi = poles_and_widths(point_named(row.text("point")), order_of(row.text("terms"))).mphi;
        // Our three-loop terms have no gauge couplings.
        EXPECT_TRUE(close_to(-mphi * mphi / 2, row.real("m2"), is_full ? 1e-4L : 1e-10L)) << row.line;
    }
}

TEST(Best, PolesUndoMatch) {
    std::mt19937_64 random(1604);
    const auto between = [&](Real low, Real high) {
        return low + (high - low) * std::ldexp(static_cast<Real>(random()), -64);
    };
    Real worst = 0;
    for (int i = 0; i < 1000; ++i) {
        const bool is_quoted = i % 2 == 0;
        Inputs in = default_inputs();
        set_input(in, is_quoted ? "MW_bw" : "MW", between(80.2L, 80.5L));
        set_input(in, is_quoted ? "MZ_bw" : "MZ", between(91.0L, 91.3L));
        in.MH = between(122, 129);
        in.Mt = between(170, 176);
        in.alphas = between(0.115L, 0.121L);
        in.GF *= between(0.999L, 1.001L);
        if (i % 5 == 0) set_input(in, "Mb", between(4.5L, 5));
        Parameters matched =
            match(in, {.mu = Scale(80 * std::pow(350 / 80.0L, between(0, 1))), .method = Method::Best}).parameters;
        const Real mphi = matched.mphi, vev = *matched.v_landau;
        if (i % 3 == 0) matched.v_landau.reset();
        const PolesAndWidths back = poles_and_widths(matched);
        for (const Real ratio :
             {is_quoted ? back.MW_bw / *in.MW_bw : back.masses.W / in.MW,
              is_quoted ? back.MZ_bw / *in.MZ_bw : back.masses.Z / in.MZ, back.masses.H / in.MH, back.masses.t / in.Mt,
              back.GF / in.GF, back.mphi / mphi, back.v_landau / vev, in.Mb > 0 ? back.masses.b / in.Mb : 1})
            worst = std::max(worst, std::abs(ratio - 1));
    }
    EXPECT_LT(worst, 1e-11);
    std::cout << "largest relative difference: " << worst << "\n";
}

TEST(Best, TheTablesServeAtEveryUsualScale) {
    for (const Real mu : {80.0L, 120.0L, 172.6L, 250.0L, 350.0L}) {
        const auto with = [&](bool tables) {
            return match(default_inputs(Method::Best), {.mu = Scale(mu), .tables = tables, .method = Method::Best})
                .parameters;
        };
        const Parameters tabulated = with(true), direct = with(false);
        int differing = 0;
        for (const auto member :
             {&Parameters::g1, &Parameters::g2, &Parameters::yt, &Parameters::lambda, &Parameters::mphi}) {
            EXPECT_TRUE(close_to(tabulated.*member, direct.*member, 1e-13L)) << mu;
            differing += tabulated.*member != direct.*member ? 1 : 0;
        }
        // The series would give the same bits. By chance some may round alike, and with 53 bits all may.
        EXPECT_GE(differing, finest > 0 ? 0 : 2) << mu;
    }
}

/// The pole masses and G_F that SMDR finds for P1, at its scales: 160 GeV for the bosons.
Inputs inputs_of_smdr() {
    const auto root_of_real_part = [](Real mass, Real width) { return std::sqrt(mass * mass - width * width / 4); };
    Inputs in = default_inputs(Method::Best);
    set_input(in, "MW", root_of_real_part(80.328798428L, 2.0889L));
    set_input(in, "MZ", root_of_real_part(91.161957556L, 2.4963L));
    set_input(in, "alphas_mu", std::pow(point_named("P1").gs, 2) / (4 * std::numbers::pi_v<Real>));
    std::tie(in.MH, in.Mt, in.GF) = std::tuple(125.20003728L, 172.4L, 1.1663782e-5L);
    return in;
}

std::map<std::string, Real> by_name(const Parameters& p) {
    return {{"g1", p.g1},    {"g2", p.g2}, {"yt", p.yt}, {"lambda", p.lambda}, {"v_landau", *p.v_landau},
            {"mphi", p.mphi}};
}

TEST(Best, TheFitIsCloseToSmdrs) {
    const auto found = by_name(match(inputs_of_smdr(), best).parameters);
    for (const auto& [name, expected] : by_name(point_named("P1"))) {
        if (name == "mphi") continue;
        EXPECT_TRUE(close_to(found.at(name), expected, 6e-5L)) << name;
        std::cout << name << ": " << found.at(name) / expected - 1 << "\n";
    }
}

TEST(Best, TheFitHardlyDependsOnItsScale) {
    Inputs in = inputs_of_smdr();
    const Parameters central = match(in, best).parameters;
    std::map<std::string, std::pair<Real, Real>> largest;
    for (const Row& row : read_table("best/scale.tsv")) {
        const Scale mu(row.real("Q"));
        set_input(in, "alphas_mu", std::pow(run(central, mu).gs, 2) / (4 * std::numbers::pi_v<Real>));
        const auto found = by_name(run(match(in, {.mu = mu, .method = Method::Best}).parameters, Scale(172.4L)));
        for (const auto& [name, value] : by_name(central)) {
            auto& [ours, expected] = largest[name];
            ours = std::max(ours, std::abs(found.at(name) / value - 1));
            expected = std::max(expected, std::abs(row.real(name)));
        }
    }
    for (const auto& [name, changes] : largest) {
        EXPECT_LE(changes.first, 1.1L * changes.second) << name;
        std::cout << name << ": " << changes.first << "\n";
    }
}

TEST(Best, TheLandauVevRunsAsAFitFindsIt) {
    const Inputs in = default_inputs(Method::Best);
    const Parameters ran = run(match(in, best).parameters, Scale(300));
    const Parameters found = match(in, {.mu = Scale(300), .method = Method::Best}).parameters;
    EXPECT_TRUE(close_to(*ran.v_landau, *found.v_landau, 1e-5L));
    EXPECT_FALSE(run(match(default_inputs()).parameters, Scale(300)).v_landau);
}

TEST(Best, SaysWhereItEnds) {
    Inputs in = default_inputs(Method::Best);
    EXPECT_TRUE(throws<InvalidInput>([&] { return match(in); }, "MZ_bw needs the method best"));
    in.MH = 200;
    EXPECT_TRUE(close_to(match(in, best).parameters.lambda, 0.33L, 0.1L));
    in.MH = 400;
    EXPECT_TRUE(throws<NoResult>([&] { return match(in, best); }, "requires h/t < 4"));
    EXPECT_GT(match(in, {.order = {2}, .method = Method::Best}).parameters.lambda, 1);
    in.MH = 5000;
    EXPECT_TRUE(
        throws<NoResult>([&] { return match(in, {.order = {1}, .method = Method::Best}); }, "the method paper"));
    EXPECT_TRUE(throws<InvalidInput>([] { return resolved({3}); }, "take the method best"));
    EXPECT_TRUE(throws<InvalidInput>([] { return resolved({.with = {{2, 2}}}, Method::Best); }, "no such term"));
}

}  // namespace
}  // namespace matchrun::testing
