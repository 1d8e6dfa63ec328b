// A fault in a theory file is reported with its place.
#include "generator/source.hpp"
#include "support/expectations.hpp"

namespace mrgen::testing {
namespace {

using matchrun::testing::throws;

const std::string coupling = "parameter: g\nmeaning: a coupling\nkind: gauge\nvariable: x\nequation: f\n";
const std::string mass = "input: MX\nmeaning: a mass\n";

std::string generated(const std::string& entries) {
    const SourceFile theory{0, "t.theory", {}, read_fields("format: 1\ntheory: t\n" + entries, "t.theory")};
    return generate({source(entry("f", "x^2")), theory}).at("theories.cpp");
}

TEST(TheoryFile, ARelationIsComputedAsItIsWritten) {
    const std::string text =
        generated(coupling + mass + "relation: r\nsource: none\nvalue: g = 2*MX^2/(3*hypot(MX, mu))\n");
    EXPECT_NE(text.find("return (1*2.0L*x[2]*x[2]/((1*3.0L*std::hypot(x[2], x[1]))));"), std::string::npos) << text;
}

TEST(TheoryFile, APresetTakesTheDefaultOfAnInputThatItLacks) {
    const std::string text = generated(mass + "default: 1.5 +- 2e-1\npreset: p\nsource: none\n");
    EXPECT_NE(text.find("{0, 1.5L, 2e-1L, "), std::string::npos) << text;
}

TEST(TheoryFile, FaultsAreNamed) {
    const std::string relation = "relation: r\nsource: none\nvalue: ";
    const std::vector<std::pair<std::string, std::string>> cases{
        {coupling + coupling, "t.theory:8:1: error: the theory t has 'g' already"},
        {"parameter: g\nmeaning: m\nkind: odd\n", "t.theory:5:1: error: 'kind:' is one of"},
        {"parameter: g\nmeaning: m\nkind: gauge\nvariable: x\n", "lacks 'equation:'"},
        {"parameter: g\nmeaning: m\nkind: mass\nequation: h\n", "unknown formula h"},
        {"parameter: g\nmeaning: m\nkind: mass\nequation: f\nvariable: x\n", "has no 'variable:'"},
        {coupling + "colour: red\n", "unknown field 'colour'"},
        {coupling + "driven by: y\n", "'y' is not one of"},
        {mass + "form of: N\n", "'N' is not one of"},
        {mass + "preset: p\nsource: none\n", "has 0 values for MX"},
        {mass + "preset: p\nsource: none\nvalues: MX = 1 GeV\n", "is not of the form NAME = 1.5 +- 0.1"},
        {"constant: c\nsource: none\nvalue: 1;2\n", "is not of the form"},
        {"input: M\nmeaning: a mass\n", "'M' is a reserved name"},
        {"series: nothing\n", "unknown formula nothing"},
        {mass + relation + "y = z; z = MX\n", "undeclared name 'z'"},
        {mass + relation + "y = f[2]\n", "unknown formula f[2]"},
        {mass + relation + "y = Li2(MX)\n", "put it into a formula"},
        {mass + relation + "y = MX\npositive: z\n", "'z' is not one of"},
        {"theory: other\n", "a file has one theory"}};
    for (const auto& fault : cases)
        EXPECT_TRUE(throws<SourceError>([&] { return generated(fault.first); }, fault.second));
}

TEST(FormulaFile, AnyLineEndsWillDoAndASourceMayHaveAHash) {
    for (const std::string end : {"\n", "\r\n", "\r"}) {
        std::string text;
        for (const char* line : {"format: 1", "name: f # comment", "order: 1", "variables: x", "origin: by hand",
                                 "source: #3 of a.html#b # comment", "value: x #comment", "  + 1"})
            text += line + end;
        const Formula formula = parse_formula_file(text, "f").at(0);
        EXPECT_EQ(formula.source, "#3 of a.html#b");
        EXPECT_EQ(formula.hash, hash_of("x + 1"));
    }
}

}  // namespace
}  // namespace mrgen::testing
