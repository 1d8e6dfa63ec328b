// The kernels of the derived three-loop terms, as the fit evaluates them.
#include "standard_model/corrections.hpp"
#include "support/expectations.hpp"
#include "support/table.hpp"

namespace matchrun::testing {
namespace {

/// In units of (yt^2/(16 pi^2))^i, at t = 1. The tolerance is the fit's.
Real term(std::string_view series, Order order, Real x, Real L = 0) {
    const Real W = 0.5L, Z = 0.5625L, yukawa = Z * Z / (2 * W * W * (Z * Z - W * W));
    const auto unit = static_cast<double>(1 / (std::pow(6e-4L, order.i) * std::pow(1e-2L, order.j)));
    const double tolerance = finest > 0 ? 2e-12 : 1e-14;
    const evaluation::TargetSet set =
        sm::prepared({{evaluation::formula(series, {order.i, order.j}), tolerance, unit, true}}, {}, true);
    evaluation::PrecisionLadder ladder;
    Notes notes;
    const evaluation::Evaluated found =
        sm::corrections({&set, {{W, Z, std::sqrt(x), 1, 0}}, Scale(std::exp(-L / 2))}, ladder, notes)[0];
    EXPECT_TRUE(found.meets(set.targets[0], tolerance)) << series << " at " << x;
    return found.value / std::pow(yukawa, order.i);
}

TEST(ThreeLoops, TheFermiConstantIsSmdrs) {
    for (const Row& row : read_table("best/fermi_three_loops.tsv")) {
        const Order order{row.text("order")[0] - '0', row.text("order")[2] - '0'};
        const Real tolerance = order.i == 3 ? 3e-9L : 1e-12L;
        EXPECT_TRUE(close_to(term("dr.L", order, row.real("x"), row.real("L")), row.real("value"), tolerance))
            << row.line;
    }
}

TEST(ThreeLoops, TheOnShellRhoParameterIsThePublishedOne) {
    const auto rho = [](int j) {
        return -(term("drgl.L", {1, j}, 1) + term("xgl.L.Z", {1, j}, 1)) / 1.5L / std::pow(4, j);
    };
    // M/m(m) with five light flavours, in powers of alpha_s/pi
    const Real pi2 = 9.8696044010893586188L, first = 4 / 3.0L;
    const Real second =
        307 / 32.0L + pi2 / 3 + pi2 * std::log(2.0L) / 9 - 1.2020569031595942854L / 6 - 5 * (71 / 144.0L + pi2 / 18);
    // hep-ph/9502291 has alpha_s(M) where we have alpha_s(m), which shows only at the next order.
    EXPECT_NEAR(rho(2) - 2 * first * rho(1) + 3 * first * first - 2 * second, -14.594, 5e-4);
}

/// Against the polynomial through twelve points that are far enough from the pole to lose no digit that matters.
TEST(ThreeLoops, RemovablePolesGiveTheRightValueAtEveryDistance) {
    for (const Real pole : {1, 2, 3, 4}) {
        for (const char* series : {"dr.L", "x.L.W", "x.L.Z", "x.L.m2"}) {
            for (const Order order : {Order{2, 1}, Order{3, 0}}) {
                std::map<Real, Real> far;
                for (int k = -6; k < 6; ++k) {
                    const Real distance = 0.04L * (k < 0 ? k : k + 1);
                    far[distance] = term(series, order, pole * (1 + distance), -0.3L);
                }
                std::vector<Real> distances{0};
                for (Real d = 0.03L; d > 1e-19L; d /= d > 1e-4L ? 1.7L : 30) distances.insert(distances.end(), {d, -d});
                for (const Real distance : distances) {
                    Real expected = 0;
                    for (auto [node, value] : far) {
                        for (const auto& other : far)
                            value *= other.first == node ? 1 : (distance - other.first) / (node - other.first);
                        expected += value;
                    }
                    EXPECT_TRUE(close_to(term(series, order, pole * (1 + distance), -0.3L), expected,
                                         after_cancelling(1e-9L), 100))
                        << series << order.i << " at " << pole << " + " << distance;
                }
            }
        }
    }
}

}  // namespace
}  // namespace matchrun::testing
