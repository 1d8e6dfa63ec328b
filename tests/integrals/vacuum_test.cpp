// The three-loop vacuum integrals. MATCHRUN_TEST_SCALE multiplies the points, and adds the slow rows of the table.
#include <matchrun/errors.hpp>
#include <random>
#include <set>

#include "support/expectations.hpp"
#include "support/table.hpp"
#include "tables/vacuum_data.hpp"
#include "tables/vacuum_tables.hpp"

namespace matchrun::vacuum {
namespace {

using testing::Row, testing::throws;

int test_scale() {
    const char* text = std::getenv("MATCHRUN_TEST_SCALE");
    return text == nullptr ? 1 : std::stoi(text);
}

template <class R>
std::vector<BasicIntegralValue<R>> evaluated(const std::vector<Request<R>>& requests, R Q2) {
    if constexpr (std::is_same_v<R, Wide>) {
        return evaluate_vacuum_wide(requests, Q2);
    } else {
        return evaluate_vacuum(requests, Q2);
    }
}

/// What errors are measured against: the larger of the value and the natural size.
template <class R>
double size_of(const Request<R>& request, R value) {
    return std::max(std::pow(magnitude(largest_mass(request)), dimension(request.kind)), magnitude(value));
}

WideVacuumIntegral widened(const VacuumIntegral& request) {
    WideVacuumIntegral wide{request.kind, {}};
    std::ranges::copy(request.masses, wide.masses.begin());
    return wide;
}

template <class R>
void check_table(double tolerance, int every_nth_h) {
    std::map<std::string, std::vector<Row>> by_scale;
    for (int count = 0; const Row& row : testing::read_table("integrals/vacuum.tsv")) {
        if (row.text("function") != "H" || count++ % every_nth_h == 0) by_scale[row.text("Q2")].push_back(row);
    }
    double worst = 0;
    for (const auto& [Q2, rows] : by_scale) {
        std::vector<Request<R>> requests;
        for (const Row& row : rows) {
            requests.push_back({kind_named(row.text("function")).value(), {0, 0, 0, 0, 0, 0}});
            for (int i = 0; const std::string& mass : testing::split(row.text("masses"), ','))
                requests.back().masses[i++] = static_cast<R>(Wide::parse(mass.c_str()));
        }
        const auto values = evaluated(requests, static_cast<R>(Wide::parse(Q2.c_str())));
        for (std::size_t i = 0; i < rows.size(); ++i) {
            const double error = magnitude(Wide(values[i].re) - Wide::parse(rows[i].text("value").c_str()));
            const double size = size_of(requests[i], values[i].re);
            EXPECT_LE(error, tolerance * size) << rows[i].line;
            // With 53 bits the rounding of the arguments shows, and the tables' estimates are large.
            const bool is_short = std::is_same_v<R, Real> && testing::finest > 0;
            EXPECT_LE(error, magnitude(values[i].error) + rows[i].real("abs_err") + (is_short ? 1e-15 * size : 0))
                << rows[i].line;
            EXPECT_LE(magnitude(values[i].error), (is_short ? testing::after_cancelling(tolerance) : tolerance) * size)
                << rows[i].line;
            worst = std::max(worst, error / size);
        }
    }
    std::cout << "largest error: " << worst << "\n";
}

TEST(Vacuum, TheTableInLongDouble) { check_table<Real>(static_cast<double>(testing::attainable(1e-15)), 1); }
TEST(Vacuum, TheTableInWide) { check_table<Wide>(1e-27, test_scale() > 1 ? 1 : 15); }

/// Masses up to 1e6 apart. A fifth are zero, and a fifth repeat another.
class RandomMasses {
public:
    VacuumIntegral draw(Kind kind) {
        VacuumIntegral request{kind, {}};
        do {
            for (int i = 0; i < mass_count(kind); ++i) {
                const auto choice = random_() % 5;
                request.masses[i] =
                    choice == 0 ? 0 : (choice == 1 && i > 0 ? request.masses[random_() % i] : positive());
            }
        } while (divergence(request) != nullptr || largest_mass(request) == 0);
        return request;
    }

    Real positive() { return std::pow(1e6L, std::ldexp(static_cast<Real>(random_()), -64)); }

    VacuumIntegral permuted(const VacuumIntegral& request) {
        VacuumIntegral other = request;
        const auto first = other.masses.begin();
        do {
            for (int i = mass_count(request.kind) - 1; i > 0; --i) std::swap(first[i], first[random_() % (i + 1)]);
        } while (least_order(request.kind, other.masses) != least_order(request.kind, request.masses));
        return other;
    }

private:
    std::mt19937_64 random_{1610};
};

TEST(Vacuum, RandomMassesKeepTheSymmetriesAndTheErrorEstimate) {
    RandomMasses random;
    double worst = 0;
    for (const Kind kind : {Kind::E, Kind::F, Kind::Fbar, Kind::G, Kind::H}) {
        for (int n = 0; n < (kind == Kind::H ? 4 : 60) * test_scale(); ++n) {
            const VacuumIntegral request = random.draw(kind), twin = random.permuted(request);
            const Real Q2 = random.positive();
            const IntegralValue narrow = evaluate_vacuum({request}, Q2)[0];
            const WideIntegralValue wide = evaluate_vacuum_wide({widened(twin)}, Q2)[0];
            const double error = magnitude(wide.re - narrow.re);
            EXPECT_LE(error, narrow.error) << describe(request) << " and " << describe(twin);
            EXPECT_LE(narrow.error, testing::after_cancelling(1e-15) * size_of(request, narrow.re))
                << describe(request);
            worst = std::max<double>(worst, error / narrow.error);
        }
    }
    std::cout << "largest error over its estimate: " << worst << "\n";
}

/// E is computed from F by its dimension, so this tests Eqs. (1) to (6) together.
TEST(Vacuum, FIsTheSlopeOfE) {
    RandomMasses random;
    for (int n = 0; n < 30 * test_scale(); ++n) {
        const WideVacuumIntegral F = widened(random.draw(Kind::F));
        const Wide step = F.masses[0] * 1e-7;
        std::vector<WideVacuumIntegral> requests{F, {Kind::E, F.masses}, {Kind::E, F.masses}};
        requests[1].masses[0] += step;
        requests[2].masses[0] -= step;
        const auto values = evaluate_vacuum_wide(requests, random.positive());
        const Wide slope = (values[1].re - values[2].re) / (2 * step);
        EXPECT_LE(magnitude(slope + values[0].re), 1e-13 * size_of(F, values[0].re)) << describe(F);
    }
}

TEST(Vacuum, TheTablesMeetTheQuadratureBetweenTheirNodes) {
    for (int n = 0; n < 2 * test_scale(); ++n) {
        const Real light = std::exp(-tables::widest_ratio * std::fmod(0.999L + n * 0.618L, 1.0L));
        std::vector<VacuumIntegral> requests;
        std::vector<WideVacuumIntegral> wide;
        std::set<int> places{-1};
        for (int code = 0; const int place : tables::vacuum_data().place_by_code) {
            VacuumIntegral request{static_cast<Kind>(code / tables::pattern_count), {}};
            for (int i = 5, rest = code++; i >= 0; --i, rest /= 3)
                request.masses[i] = std::array{0.0L, light, 1.0L}[rest % 3];
            if (!places.insert(place).second) continue;
            requests.push_back(request);
            wide.push_back(widened(request));
        }
        ASSERT_EQ(requests.size(), 154U);
        integrals::Effort none{.most_work = 0};
        double unlimited = math::infinity<double>();
        const auto found = tables::vacuum_values<Real>(requests, 2, none);
        const auto expected = integrate(wide, 1e-20, unlimited);
        for (std::size_t i = 0; i < requests.size(); ++i) {
            EXPECT_LE(magnitude(expected[i].at(math::log(Wide(2))).value - found[i].re), found[i].error)
                << describe(requests[i]);
            EXPECT_LE(found[i].error, testing::attainable(1e-16) * size_of(requests[i], found[i].re))
                << describe(requests[i]);
        }
    }
}

TEST(Vacuum, MassesFarApartOrAllZero) {
    const auto value = [](Kind kind, const std::array<Real, 6>& masses, Real Q2 = 1) {
        return evaluate_vacuum({{kind, masses}}, Q2)[0].re;
    };
    for (const Kind kind : {Kind::E, Kind::F, Kind::Fbar, Kind::G}) EXPECT_EQ(value(kind, {}), 0);
    for (const Real tiny : {1e-25L, 1e-100L}) {
        EXPECT_TRUE(
            testing::close_to(value(Kind::H, {tiny, tiny, 2, tiny, 1, 3}), value(Kind::H, {0, 0, 2, 0, 1, 3}), 1e-15L));
        const Real logarithm = std::log(tiny) * evaluate({IntegralKind::I, {1, 2, 3}}, 1).re;
        EXPECT_TRUE(
            testing::close_to(value(Kind::F, {tiny, 1, 2, 3}) + logarithm, value(Kind::Fbar, {0, 1, 2, 3}), 1e-15L));
    }
    EXPECT_TRUE(testing::close_to(value(Kind::E, {1e100L, 2e99L, 3e99L, 1e-100L}, 1e99L) / 1e198L,
                                  value(Kind::E, {10, 2, 3, 0}), 1e-15L));
}

TEST(Vacuum, WhatHasNoValueIsRefusedByName) {
    const auto call = [](Kind kind, const std::array<Real, 6>& masses, Real Q2 = 1) {
        return [=] { return evaluate_vacuum({{kind, masses}}, Q2); };
    };
    EXPECT_TRUE(
        throws<InvalidInput>(call(Kind::G, {1, -2, 3, 4, 5}), "G(1, -2, 3, 4, 5): the squared mass -2 must not"));
    EXPECT_TRUE(throws<InvalidInput>(call(Kind::E, {1, 2, 3, 4, 5}), "the mass 5 is surplus"));
    EXPECT_TRUE(throws<InvalidInput>(call(Kind::E, {NAN}), "between 1e-100 and 1e100"));
    EXPECT_TRUE(throws<InvalidInput>(call(Kind::E, {1}, 0), "Q2 = 0 must be"));
    EXPECT_TRUE(throws<Singularity>(call(Kind::F, {0, 1, 2, 3}), "F(0, 1, 2, 3) diverges"));
    EXPECT_TRUE(throws<Singularity>(call(Kind::H, {}), "H(0, 0, 0, 0, 0, 0) diverges"));
}

}  // namespace
}  // namespace matchrun::vacuum
