// Values from elsewhere, and the public interface.
#include <gtest/gtest.h>

#include <iomanip>
#include <matchrun/errors.hpp>
#include <matchrun/polylog.hpp>

#include "integrals/support.hpp"
#include "support/expectations.hpp"

namespace matchrun::integrals {
namespace {

template <class R>
void check_table(double tolerance, double standard_model_tolerance, bool whole_batches) {
    std::map<std::pair<std::string, std::string>, std::vector<testing::Row>> groups;
    for (const testing::Row& row : testing::read_table("integrals/values.tsv")) {
        groups[{row.text("Q2"), whole_batches ? "" : row.line}].push_back(row);
    }
    double worst = 0, worst_standard_model = 0;
    for (const auto& [key, rows] : groups) {
        std::vector<Request<R>> requests;
        for (const testing::Row& row : rows) requests.push_back(request_of<R>(row));
        const std::vector<Value<R>> values = BasicIntegralBatch<R>(requests).at(static_cast<R>(parse_wide(key.first)));
        for (std::size_t i = 0; const testing::Row& row : rows) {
            const double size = size_of(requests[i], values[i]), own_error = row.real("abs_err");
            const double error = distance(values[i++], {parse_wide(row.text("re")), parse_wide(row.text("im"))});
            const bool standard_model = row.text("kind").starts_with("sm_");
            EXPECT_LE(error, std::max(own_error, size * (standard_model ? standard_model_tolerance : tolerance)))
                << row.line;
            double& record = standard_model ? worst_standard_model : worst;
            if (error > own_error) record = std::max(record, error / size);
        }
    }
    fmt::print("worst error beyond the row's own: {:.2g}; Standard Model {:.2g}\n", worst, worst_standard_model);
}

TEST(IntegralTable, OneAtATime) { check_table<Real>(1e-14, 1e-15, false); }
TEST(IntegralTable, InBatches) { check_table<Real>(1e-14, 1e-15, true); }
TEST(IntegralTable, Wide) { check_table<Wide>(1e-25, 1e-25, true); }

// Known closed forms, such as pi^2 ln 2 - 3 zeta(3)/2 for the first, evaluated with mpmath.
TEST(IntegralTable, ClosedFormsToThirtyDigits) {
    const auto expect = [](const WideIntegral& integral, const char* re, const char* im) {
        const Value<Wide> value = evaluate_wide(integral, 1);
        const double error = distance(value, {Wide::parse(re), Wide::parse(im)});
        EXPECT_LE(error, 1e-29 * size_of(integral, value)) << describe(integral);
        EXPECT_LE(error, 10 * magnitude(value.error)) << describe(integral);
    };
    expect({Kind::M, {0, 1, 1, 0, 1}, 1}, "5.03800310911772511674787191168692109", "0.0");
    expect({Kind::M, {0, 0, 0, 0, 0}, 3}, "-2.40411380631918857079947632302289998", "0.0");
    expect({Kind::S, {0, 0, 0}, 3}, "3.22708156699783546290713214461621144", "4.71238898038468985769396507491925433");
    expect({Kind::U, {0, 0, 0, 0}, 3}, "-2.12716458614271739468109164878096972",
           "5.97338566554617705395410956602042301");
    expect({Kind::I, {0, 0, 3}, 0}, "-7.65355190975489412781144276417697021", "0.0");
    expect({Kind::S, {0, 3, 3}, 0}, "-5.43749941842042963678839452847778929", "0.0");
}

// With an unstable line y, the closed form of U(0,y,z,u) in TSIL 1.46 takes a wrong branch: it is not real
// even below all thresholds. These values are TSIL's for x = 1e-6 and 1e-8, which it finds by Runge-Kutta steps.
TEST(IntegralTable, AMasslessLineIsTheLimitOfALightOne) {
    const auto value = [](Kind kind, Real s) {
        return evaluate({kind, {0, 11.81640625L, 0.390625L, 0.5625L}, s}, 5.75L);
    };
    EXPECT_LE(distance(value(Kind::U, 1), {2.1789752178504922, 0}), 1e-5);
    EXPECT_LE(distance(value(Kind::U, 24.814453125L), {0.6233141626551286, 4.4105407285611555}), 1e-5);
    EXPECT_LE(distance(value(Kind::V, 24.814453125L), {-0.2212338082552683, 0.0196625154772666}), 1e-8);
}

// Im U = Im B(0,y;s) Re B(z,u;y) - P Int dt Im B(z,u;t) Im B(0,t;s)/(pi (t - y)), and V = -dU/dy; by mpmath.
TEST(IntegralTable, AnUnstableLineObeysTheDispersionRelation) {
    const auto imaginary_part = [](Kind kind) {
        return evaluate({kind, {0, 11.81640625L, 0.390625L, 0.5625L}, 24.814453125L}, 5.75L).im;
    };
    EXPECT_LE(std::abs(imaginary_part(Kind::U) - 4.410537038380238427L), 1e-15);
    EXPECT_LE(std::abs(imaginary_part(Kind::V) - 0.019662518760769619L), 1e-16);
}

template <class Exception>
std::string message_of(const Integral& integral, Real Q2 = 1) {
    try {
        return fmt::format("no error but {}", evaluate(integral, Q2).re);
    } catch (const Exception& error) {
        return error.what();
    }
}

TEST(IntegralInterface, ADivergenceNamesTheIntegralAndItsCause) {
    EXPECT_EQ(message_of<Singularity>({Kind::T, {0, 1, 2}, 3}),
              "T(0, 1, 2; 3) diverges: its first mass is 0; Tbar is finite there");
    const std::vector<Integral> divergent{
        {Kind::B, {0, 0}, 0},          {Kind::Beps, {0, 0}, 0},       {Kind::Tbar, {1, 0, 0}, 0},
        {Kind::U, {0, 0, 1, 2}, 0},    {Kind::V, {1, 0, 1, 2}, 3},    {Kind::V, {1, 4, 1, 2}, 9},
        {Kind::V, {0, 3, 1, 2}, 3},    {Kind::M, {0, 1, 0, 2, 3}, 0}, {Kind::M, {1, 1, 1, 1, 0}, 4},
        {Kind::M, {0, 0, 1, 1, 0}, 1}, {Kind::M, {1, 1, 4, 4, 0}, 9}};
    for (const Integral& integral : divergent) {
        EXPECT_TRUE(message_of<Singularity>(integral).starts_with(describe(integral) + " diverges: "))
            << message_of<Singularity>(integral);
    }
}

TEST(IntegralInterface, BadArgumentsAreRefused) {
    EXPECT_EQ(message_of<InvalidInput>({Kind::B, {1, -2}, 3}), "B(1, -2; 3): the squared mass -2 must not be negative");
    EXPECT_EQ(message_of<InvalidInput>({Kind::B, {1, 2, 5}, 3}), "B(1, 2; 3): the mass 5 is surplus: it takes 2");
    EXPECT_EQ(message_of<InvalidInput>({Kind::A, {1}}, 0), "Q2 = 0 must be between 1e-150 and 1e150");
    for (const Real bad : {std::nanl(""), HUGE_VALL, 1e200L, 1e-200L}) {
        EXPECT_THROW((void)evaluate({Kind::S, {1, bad, 1}, 1}, 1), InvalidInput);
        EXPECT_THROW((void)evaluate({Kind::S, {1, 1, 1}, bad}, 1), InvalidInput);
    }
    EXPECT_THROW((void)evaluate({Kind::A, {1}}, std::nanl("")), InvalidInput);
    EXPECT_TRUE(IntegralBatch(std::vector<Integral>{}).at(1).empty());
}

TEST(IntegralInterface, OneBatchServesEveryScale) {
    const std::vector<Integral> integrals = matching_requests<Real>(6400, 8300, 15600, 30000);
    const IntegralBatch batch(integrals);
    const std::vector<IntegralValue> moved = batch.at(5);
    // The same ratios to the scale, reached by moving the masses instead.
    const std::vector<IntegralValue> direct = IntegralBatch(matching_requests<Real>(1280, 1660, 3120, 6000)).at(1);
    for (std::size_t i = 0; i < integrals.size(); ++i) {
        const Wide factor = std::pow(5.0L, dimension(integrals[i].kind));
        EXPECT_LE(distance(moved[i], number(direct[i]) * factor),
                  testing::attainable(1e-15) * size_of(integrals[i], moved[i]))
            << describe(integrals[i]);
    }
}

TEST(Polylog, Table) {
    for (const testing::Row& row : testing::read_table("integrals/polylog.tsv")) {
        const Wide x = parse_wide(row.text("x")), y = parse_wide(row.text("y"));
        const Complex<Wide> expected(parse_wide(row.text("re")), parse_wide(row.text("im")));
        const bool second = row.text("n") == "2";
        const std::complex<Real> z(static_cast<Real>(x), static_cast<Real>(y.high()));
        const std::complex<Real> value = second ? li2(z) : li3(z);
        const WideComplex wide = second ? li2(WideComplex{x, y}) : li3(WideComplex{x, y});
        const double size = magnitude(abs(expected));
        EXPECT_LE(distance<Real>({value.real(), value.imag(), 0}, expected), testing::attainable(1e-18) * size)
            << row.line;
        EXPECT_LE(distance<Wide>({wide.re, wide.im, 0}, expected), 1e-30 * size) << row.line;
        if (y != 0) continue;
        EXPECT_EQ(second ? li2(z.real()) : li3(z.real()), value.real()) << row.line;
        EXPECT_EQ(second ? li2(x) : li3(x), wide.re) << row.line;
    }
    EXPECT_THROW((void)li2(std::nanl("")), InvalidInput);
    EXPECT_THROW((void)li3(std::complex<Real>(1, HUGE_VALL)), InvalidInput);
}

std::string text_of(Wide x, int digits) {
    std::ostringstream text;
    text << std::setprecision(digits) << x;
    return text.str();
}

TEST(WideType, TextAndFunctions) {
    EXPECT_EQ(text_of(math::sqrt(Wide(2)), 30), "1.41421356237309504880168872421e+00");
    EXPECT_EQ(text_of(math::exp(Wide(1)), 30), "2.71828182845904523536028747135e+00");
    EXPECT_EQ(text_of(math::log(Wide(10)), 30), "2.30258509299404568401799145468e+00");
    EXPECT_EQ(text_of(math::atan2(Wide(0), Wide(-1)), 30), "3.14159265358979323846264338328e+00");
    EXPECT_EQ(text_of(Wide::parse("-0.00123456789012345678901234567891E+250"), 30),
              "-1.23456789012345678901234567891e+247");
    EXPECT_EQ(text_of(Wide::parse("999.96"), 4), "1.000e+03");
    EXPECT_EQ(Wide::parse("+1.5e3"), Wide(1500));
    EXPECT_EQ(Wide::parse("19.140625"), Wide(19.140625));
    for (const char* bad : {"", "1 ", "1e", "0x10", "nan", "inf", "1e999", "+-1"}) {
        EXPECT_THROW((void)Wide::parse(bad), InvalidInput) << bad;
    }
}

}  // namespace
}  // namespace matchrun::integrals
