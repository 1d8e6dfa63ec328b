// The tables in tests/data/thresholds.
#include <matchrun/matching.hpp>

#include "support/coefficient.hpp"
#include "support/expectations.hpp"
#include "support/table.hpp"

namespace matchrun::testing {
namespace {

Real tolerance(const Row& row, bool two_loops) {
    return std::max(two_loops ? 1e-11L : 1e-13L, 10 * row.real("rel_err"));
}

Coefficients coefficients_for(const Row& row) {
    return coefficients(row.text("scheme") == "OS" ? Scheme::OnShell : Scheme::MSbar,
                        {row.real("MW"), row.real("MZ"), row.real("MH"), row.real("Mt"), row.real("Mb")},
                        Scale(row.real("mu")), {.tags = {row.integer("nL"), row.integer("nH"), row.integer("boson")}});
}

TEST(Thresholds, CoefficientsAgreeWithMrOnceItsFaultsAreRepaired) {
    std::map<std::string, Coefficients> known;
    for (const Row& row : read_table("thresholds/coefficients.tsv")) {
        const std::string key = row.text("point") + row.text("scheme") + row.text("nL") + row.text("nH");
        if (!known.contains(key)) known[key] = coefficients_for(row);
        const Order order{row.integer("i"), row.integer("j")};
        const Coefficient& ours =
            find(known[key], row.text("quantity"), row.text("particle") == "-" ? "" : row.text("particle"), order);
        ASSERT_TRUE(ours.value) << row.line;
        EXPECT_TRUE(close_to(*ours.value, row.real("value"), tolerance(row, order.i > 0 && order.i + order.j > 1), 1))
            << row.line;
    }
}

Matched matched_for(const Row& row) {
    const Inputs inputs{.MW = row.real("MW"),
                        .MZ = row.real("MZ"),
                        .MH = row.real("MH"),
                        .Mt = row.real("Mt"),
                        .Mb = row.real("Mb"),
                        .GF = row.real("GF"),
                        .alphas_mu = row.real("alpha_s")};
    MatchingOptions options{.mu = Scale(row.real("mu")),
                            .alpha = row.text("method") == "AlphaSolve" ? AlphaMethod::Solve : AlphaMethod::Series};
    for (int bit = 0; const Order order : {Order{0, 1}, {1, 0}, {0, 2}, {1, 1}, {2, 0}, {0, 3}, {0, 4}}) {
        if ((row.integer("mask") >> bit++ & 1) == 0) options.order.without.push_back(order);
    }
    return match(inputs, options);
}

TEST(Thresholds, ParametersAgreeWithMrOnceItsFaultsAreRepaired) {
    for (const Row& row : read_table("thresholds/p2ms.tsv")) {
        const Matched matched = matched_for(row);
        const Parameters& p = matched.parameters;
        const std::map<std::string, Real> ours{
            {"alpha", matched.alpha}, {"g1", p.g1},     {"g2", p.g2}, {"gs", p.gs}, {"yt", p.yt}, {"yb", p.yb},
            {"lambda", p.lambda},     {"mphi", p.mphi}, {"v", *p.v}};
        EXPECT_TRUE(close_to(ours.at(row.text("quantity")), row.real("value"), tolerance(row, row.integer("mask") > 3)))
            << row.line;
    }
}

}  // namespace
}  // namespace matchrun::testing
