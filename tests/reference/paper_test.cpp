// The nine numbers that arXiv:1601.08143 prints.
#include "support/coefficient.hpp"
#include "support/expectations.hpp"

namespace matchrun::testing {
namespace {

void expect_printed_numbers(const Coefficients& all) {
    EXPECT_TRUE(close_to(*find(all, "x", "W", {1, 0}).value, 185.3545315192623037L, 1e-13));
    EXPECT_TRUE(close_to(*find(all, "x", "W", {1, 1}).value, 563.188663413438646L, 1e-13));
    EXPECT_TRUE(close_to(*find(all, "x", "t", {1, 0}).value, 108.36879199119430404L, 1e-13));
    EXPECT_TRUE(close_to(*find(all, "x", "t", {1, 1}).value, -412.09726673991774271L, 1e-13));
    EXPECT_TRUE(close_to(*find(all, "x", "t", {2, 0}).value, -13725.00152946124629L, 1e-13));
    EXPECT_TRUE(close_to(*find(all, "y", "t", {1, 0}).value, 2.1032409021919717513L, 1e-13));
    EXPECT_TRUE(close_to(*find(all, "y", "t", {1, 1}).value, -79.271276023543769118L, 1e-13));
    // The paper has -19207.766, with one integral that had lost its digits; see docs/coming-from-mr.md.
    EXPECT_TRUE(close_to(*find(all, "x", "W", {2, 0}).value, -19205.34976909833L, 1e-12));
}

TEST(Paper, ItsVariantGivesThePrintedNumbers) {
    const Coefficients all = coefficients(Scheme::OnShell, paper_masses, Scale(173), {.variants = {"paper"}});
    expect_printed_numbers(all);
    EXPECT_TRUE(close_to(*find(all, "y", "t", {2, 0}).value, 685.749556148969868L, 1e-12));
}

TEST(Paper, TheDefaultDiffersInTheFermiConstantOnly) {
    const Coefficients all = coefficients(Scheme::OnShell, paper_masses, Scale(173));
    expect_printed_numbers(all);
    EXPECT_TRUE(close_to(*find(all, "y", "t", {2, 0}).value, 598.5326871314195L, 1e-12));
}

}  // namespace
}  // namespace matchrun::testing
