#include <gtest/gtest.h>

#include <random>

#include "algebra/graph.hpp"
#include "emit/program.hpp"
#include "generator/source.hpp"

namespace mrgen::testing {
namespace {

/// Of the formula f[1].
Program program_of(const std::string& entries) {
    const Graph graph = build_graph(Library({source(entries)}));
    return compile(std::get<KernelNode>(graph.nodes.at("f[1]")).terms, graph.constants);
}

long double execute(const Program& program, long double x, long double y) {
    using Op = Instruction::Op;
    std::vector<long double> r;
    for (const auto& [op, left, right] : program.instructions) {
        if (op == Op::Variable) r.push_back(program.variables[left] == "x" ? x : y);
        if (op == Op::Constant)
            r.push_back(static_cast<long double>(program.constants[left][0]) + program.constants[left][1]);
        if (op == Op::Add) r.push_back(r[left] + r[right]);
        if (op == Op::Subtract) r.push_back(r[left] - r[right]);
        if (op == Op::Multiply) r.push_back(r[left] * r[right]);
        if (op == Op::Negate) r.push_back(-r[left]);
        if (op == Op::Invert) r.push_back(1 / r[left]);
    }
    long double sum = 0;
    for (const int output : program.outputs) sum += r[output];
    return sum;
}

struct Sample {
    std::string text;
    long double value;  ///< at x = sample_x, y = sample_y
};
constexpr long double sample_x = 1.375;
constexpr long double sample_y = -0.625;

Sample random_expression(std::mt19937& random, int depth) {
    if (depth == 0) {
        const unsigned n = random() % 9 + 1;
        return std::vector<Sample>{
            {"x", sample_x}, {"y", sample_y}, {std::to_string(n) + "/7", n / 7.0L}}[random() % 3];
    }
    const Sample a = random_expression(random, depth - 1);
    const Sample b = random_expression(random, depth - 1);
    return std::vector<Sample>{{"(" + a.text + ") + (" + b.text + ")", a.value + b.value},
                               {"-(" + a.text + ") - (" + b.text + ")", -a.value - b.value},
                               {"(" + a.text + ")*(" + b.text + ")", a.value * b.value},
                               {"(" + a.text + ")/(y - 2*x)^2", a.value / std::pow(sample_y - 2 * sample_x, 2)},
                               {"(" + a.text + ")*x^(-3)", a.value / std::pow(sample_x, 3)}}[random() % 5];
}

TEST(Generate, AFactorOfNumeratorAndDenominatorCancels) {
    const Program program = program_of(entry("f", "(x^3 - 3*x*y^2 + 2*y^3)/(x*y*(x - y)^2*(x + y))"));
    EXPECT_EQ(program.divisors.size(), 1);
    EXPECT_EQ(execute(program, 2, 2), 0.375);
}

TEST(Generate, AKernelComputesItsExpression) {
    std::mt19937 random(7);
    for (int trial = 0; trial < 300; ++trial) {
        const Sample sample = random_expression(random, 4);
        const long double found = execute(program_of(entry("f", sample.text)), sample_x, sample_y);
        EXPECT_LT(std::abs(found - sample.value), 1e-16L * (1 + std::abs(sample.value))) << sample.text;
    }
}

TEST(Generate, ConstantsHaveAllTheirDigits) {
    const long double found = execute(program_of(entry("f", "x*(Pi^2/6 + zeta(3) + 10^25/3^50)")), 1, 0);
    EXPECT_LT(
        std::abs(found - (1.64493406684822643647L + 1.20205690315959428540L + 1e25L / 717897987691852588770249.0L)),
        4e-18L);
}

TEST(Generate, HornerFormAndSharingSaveOperations) {
    EXPECT_LE(program_of(entry("f", "2 + 3*x + 5*x^2 + 7*x^3 + 11*x^4")).operations(), 8);
    const int one = program_of(entry("f", "A(x)*(2 + 3*x + 5*x^2 + 7*y)")).operations();
    EXPECT_LE(program_of(entry("f", "(A(x) + 4*A(y))*(2 + 3*x + 5*x^2 + 7*y)")).operations(), one + 1);
}

TEST(Generate, EqualExpressionsGiveEqualKernels) {
    const auto kernel = [](const std::string& value) {
        return generate({source(entry("f", value))}).at("kernels/0/f.cpp");
    };
    EXPECT_EQ(kernel("(x + y)^2/(x - y)"), kernel("-(y*y + 2*y*x + x^2)/(y - x)"));
    EXPECT_EQ(kernel("D(x^3*log(x), x)"), kernel("x^2*(1 + 3*log(x))"));
    EXPECT_EQ(kernel("D(A(x), x)"), kernel("1 + A(x)/x"));
}

TEST(Generate, AFormulaOfOrderNFollowsItsReferences) {
    const Library library({source(entry("g", "x") + entry("g", "y", "2") + entry("f", "2*g[n]", "n"))});
    EXPECT_TRUE(library.formulas().contains("f[2]"));
    EXPECT_FALSE(library.formulas().contains("f[3]"));
}

TEST(Generate, AnEditChangesOnlyTheFilesThatDependOnIt) {
    const auto with = [](const std::string& value) {
        return generate({source(entry("f", value), "f.formula"), source(entry("g", "y*f[1]"), "g.formula")});
    };
    const Output before = with("2*x");
    const Output after = with("3*x");
    EXPECT_NE(before.at("kernels/0/f.cpp"), after.at("kernels/0/f.cpp"));
    EXPECT_EQ(before.at("kernels/0/g.cpp"), after.at("kernels/0/g.cpp"));
}

}  // namespace
}  // namespace mrgen::testing
