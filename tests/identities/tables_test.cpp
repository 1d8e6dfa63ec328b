// The Chebyshev tables against the series from which they were made, at points that did not enter them.
#include <matchrun/matchrun.hpp>
#include <random>

#include "evaluation/integral_values.hpp"
#include "evaluation/tabulated.hpp"
#include "support/expectations.hpp"

namespace matchrun::testing {
namespace {

/// Inside the box, on its faces and corners, and at every distance from the top's threshold.
std::vector<Inputs> points_in_the_box(int count) {
    std::mt19937_64 random(20261225);
    const auto uniform = [&] { return std::ldexp(static_cast<Real>(random()), -64); };
    std::vector<Inputs> points(count, preset("paper").inputs);
    for (int i = 0; i < count; ++i) {
        const auto within = [&](tables::Mass mass) {
            const auto [low, high] = tables::box[mass];
            return i % 4 == 1 && uniform() < 0.7L ? (uniform() < 0.5L ? low : high) : low + (high - low) * uniform();
        };
        Inputs& in = points[i];
        in.MW = within(tables::w);
        in.MZ = within(tables::z);
        in.MH = within(tables::h);
        in.Mt = within(tables::t);
        if (i % 2 == 1) in.Mb = within(tables::b);
        if (i % 4 == 2) in.Mt = (in.MW + in.MZ) * (1 + (i / 4 % 3 - 1) * std::pow(10.0L, -2 - 14 * uniform()));
    }
    return points;
}

evaluation::Point squares(const Inputs& in, Real Q2) {
    return {
        {"w", in.MW * in.MW}, {"z", in.MZ * in.MZ}, {"h", in.MH * in.MH}, {"t", in.Mt * in.Mt}, {"b", in.Mb * in.Mb},
        {"Q2", Q2},           {"tau", 3},           {"m2", 15000},        {"s", 9000},          {"g", 700}};
}

evaluation::Plan every_integral() {
    std::vector<evaluation::Index> nodes;
    for (evaluation::Index i = 0; const kernels::Node& node : kernels::catalogue().nodes) {
        if (node.type == kernels::Node::Type::Integral) nodes.push_back(i);
        ++i;
    }
    return {nodes, {}};
}

Real largest_difference_from_the_series(const Inputs& in, Scale mu) {
    const Parameters tabulated = match(in, {.mu = mu}).parameters;
    const Parameters direct = match(in, {.mu = mu, .tables = false}).parameters;
    Real largest = std::abs(*tabulated.v / *direct.v - 1);
    for (const auto member :
         {&Parameters::g1, &Parameters::g2, &Parameters::yt, &Parameters::yb, &Parameters::lambda, &Parameters::mphi}) {
        largest = std::max(largest, std::abs(tabulated.*member / direct.*member - 1));
    }
    return largest;
}

TEST(Tables, GiveTheCouplingsOfTheSeries) {
    Real worst = 0;
    int differing = 0;
    for (int i = 0; const Inputs& in : points_in_the_box(1000)) {
        const Real largest = largest_difference_from_the_series(in, Scale(i++ % 3 == 0 ? in.MZ : in.Mt));
        EXPECT_LT(largest, attainable(1e-14)) << in.MW << " " << in.MZ << " " << in.MH << " " << in.Mt;
        worst = std::max(worst, largest);
        differing += largest > 0 ? 1 : 0;
    }
    EXPECT_GE(differing, finest > 0 ? 500 : 1000) << "the series answered in place of the tables";
    std::cout << "largest relative difference: " << worst << "\n";
}

TEST(Tables, ServeInPartOutsideTheBox) {
    std::mt19937_64 random(20270102);
    const auto between = [&](Real low, Real high) { return low + (high - low) * std::ldexp(Real(random()), -64); };
    for (int i = 0; i < 150; ++i) {
        Inputs in = preset("paper").inputs;
        if (i % 3 != 0) in.MH = between(60, 300);
        if (i % 3 != 1) in.Mt = between(100, 230);
        if (i % 10 == 0) in.MW = between(70, 85);
        EXPECT_LT(largest_difference_from_the_series(in, Scale(in.Mt)), attainable(1e-14))
            << in.MW << " " << in.MH << " " << in.Mt;
    }
}

TEST(Tables, KeepTheirErrorBounds) {
    const evaluation::Plan plan = every_integral();
    for (int i = 0; const Inputs& in : points_in_the_box(100)) {
        const evaluation::Point point = squares(in, std::pow(10.0L, 2 + i++ % 5));
        const auto tabulated = evaluation::Tabulated(plan).at(plan, {&point, 1})[0];
        ASSERT_EQ(tabulated.size(), plan.integrals().size());
        const auto direct = evaluation::SeriesIntegrals<Real>().at(plan.integrals(), point.values());
        for (std::size_t k = 0; k < direct.size(); ++k) {
            const auto [re, im, error] = tabulated[k];
            EXPECT_LE(std::hypot(re - direct[k].re, im - direct[k].im), error + direct[k].error)
                << plan.steps()[plan.integrals()[k].slot].node->name << " at Mt = " << in.Mt;
        }
    }
}

TEST(Tables, DoNotAnswerOutsideTheBox) {
    const evaluation::Plan plan = every_integral();
    for (const auto& [member, value] : {std::pair{&Inputs::MH, 110},
                                        {&Inputs::MH, 140},
                                        {&Inputs::Mt, 148},
                                        {&Inputs::Mt, 185},
                                        {&Inputs::MW, 77},
                                        {&Inputs::MZ, 95}}) {
        Inputs in = preset("paper").inputs;
        in.*member = value;
        const evaluation::Point point = squares(in, 1e4);
        EXPECT_TRUE(evaluation::Tabulated(plan).at(plan, {&point, 1})[0].empty()) << value;
    }
}

}  // namespace
}  // namespace matchrun::testing
