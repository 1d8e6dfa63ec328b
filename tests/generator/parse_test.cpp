#include "generator/source.hpp"
#include "support/expectations.hpp"

namespace mrgen::testing {
namespace {

using matchrun::testing::throws;

auto refused(const std::string& entries, const std::string& message) {
    return throws<SourceError>([&] { return generate({source(entries)}); }, message);
}

TEST(Parse, AFaultInAValueIsReportedWithItsPlace) {
    const std::vector<std::pair<std::string, std::string>> faults{
        {"x + z", "f.formula:7:12: error: undeclared name 'z'"},
        {"x + 0.5", "f.formula:7:12: error: "},
        {"1e3", "f.formula:7:8: error: "},
        {"x^-2 + y", "f.formula:7:10: error: sign directly after '^'"},
        {"x*-y", "f.formula:7:10: error: sign directly after '*'"},
        {"x^2^3", "f.formula:7:11: error: chained powers"},
        {"x**2", "f.formula:7:10: error: a power is written"},
        {"x y", "f.formula:7:10: error: expected an operator"},
        {"(x + y", "f.formula:7:14: error: expected ')'"},
        {"sin(x)", "f.formula:7:8: error: unknown function 'sin'"},
        {"B(x, y)", "f.formula:7:8: error: B takes 2 argument(s), then ';' and s"},
        {"A(x + y)", "f.formula:7:8: error: "},
        {"1/(x - x)", "division by zero"},
        {"1/A(x)", "stands in a denominator"},
        {"x\n  + g[1]", "f.formula:8:5: error: unknown formula g[1]"},
        {"f[1]", "circular reference"},
        {std::string(101, '(') + "x" + std::string(101, ')'), "nested over 100 deep"}};
    for (const auto& [value, message] : faults) EXPECT_TRUE(refused(entry("f", value), message)) << value;
}

TEST(Parse, AFaultInTheFieldsIsReportedWithItsPlace) {
    EXPECT_TRUE(refused(entry("f", "x") + entry("f", "y"),
                        "f.formula:8:1: error: duplicate formula f[1]; it is first defined at f.formula:2:1"));
    EXPECT_TRUE(refused(entry("f", "x") + "value: y\n", "f.formula:8:1: error: duplicate field 'value'"));
    EXPECT_TRUE(refused(entry("f", "x") + "colour: red\n", "f.formula:8:1: error: unknown field 'colour'"));
    EXPECT_TRUE(refused(entry("f", "x") + "variant: other\n", "no formula f[1] for this variant to replace"));
    EXPECT_TRUE(refused("name: f\norder: 1\n", "f.formula:2:1: error: this formula lacks 'variables:'"));
}

TEST(Parse, TheFormatVersionIsChecked) {
    EXPECT_TRUE(throws<SourceError>([] { return parse_formula_file("format: 2\n", "f"); },
                                    "f:1:9: error: format 2 is not known"));
    EXPECT_TRUE(
        throws<SourceError>([] { return parse_formula_file(entry("f", "x"), "f"); }, "starts with 'format: 1'"));
}

TEST(Parse, TheHashIgnoresLayoutButNotContent) {
    const auto hash = [](const std::string& value) { return source(entry("f", value)).formulas[0].hash; };
    EXPECT_EQ(hash("x + 2*y"), hash("x  # a remark\r\n\t+2 * y"));
    EXPECT_NE(hash("x + 2*y"), hash("x + 3*y"));
}

}  // namespace
}  // namespace mrgen::testing
