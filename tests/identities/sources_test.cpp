// The kernels, and what export and import make of each formula, against the evaluation of the source with CLN.
#include <cln/float.h>
#include <cln/rational.h>
#include <gtest/gtest.h>

#include "convert/convert.hpp"
#include "evaluation/evaluator.hpp"
#include "interpret/evaluate.hpp"

namespace mrgen {
namespace {

using interpret::Real;
using matchrun::Wide;

/// Each value is exact as a double, and the point is inside the domain of every formula.
const std::map<std::string, double>& usual_values() {
    static const std::map<std::string, double> values{
        {"w", 6461},  {"z", 8317},  {"h", 15661}, {"t", 29789},  {"b", 23},  {"Q2", 19001},
        {"nL", 2},    {"nH", 1},    {"nl", 4},    {"nh", 1},     {"nf", 5},  {"NG", 3},
        {"x", 100.5}, {"r", 0.125}, {"tau", 3},   {"m2", 20011}, {"s", 9001}};
    return values;
}

double value_of(const std::string& variable) {
    const auto found = usual_values().find(variable);
    return found != usual_values().end() ? found->second
                                         : (1 + std::stoi(hash_of(variable).substr(13), nullptr, 16)) / 4096.0;
}

Real exact(double x) { return cln::rational(cln::cl_DF(x)); }
Real exact(Wide x) { return exact(double(x)) + exact(double(x - Wide(double(x)))); }

class Sources : public testing::Test {
protected:
    Real evaluated(const Library& in, const std::string& label, const std::string& variant) {
        interpret::Point point;
        for (const std::string& name : in.variables(label)) point[name] = exact(value_of(name));
        interpret::Interpreter interpreter(in, *functions);
        interpreter.use({{variant}});
        return cln::realpart(interpreter.value(label, point).constant());
    }

    static double distance(const Real& found, const Real& expected) {
        return cln::double_approx(cln::abs(cln::rational(found) - cln::rational(expected)));
    }

    Library library{read_folders({MATCHRUN_TEST_DATA_DIR "/../../formulas"})};
    std::unique_ptr<interpret::Functions> functions = interpret::numeric_functions(60);
};

TEST_F(Sources, EveryKernelHasTheValueOfItsSource) {
    namespace evaluation = matchrun::evaluation;
    std::vector<long double> point;
    for (const std::string_view name : matchrun::kernels::catalogue().variables) {
        point.push_back(name == "0" ? 0 : value_of(std::string(name)));
    }
    const std::vector<Wide> wide_point(point.begin(), point.end());
    std::map<std::string, std::vector<const matchrun::kernels::Formula*>> by_variant;
    for (const auto& formula : matchrun::kernels::catalogue().formulas)
        by_variant[std::string(formula.variant)].push_back(&formula);

    std::size_t compared = 0;
    for (const auto& [variant, formulas] : by_variant) {
        std::vector<evaluation::Index> nodes;
        for (const auto* formula : formulas) nodes.push_back(formula->node);
        const evaluation::Plan plan(nodes, variant.empty() ? matchrun::Variants{} : matchrun::Variants{variant});
        const auto narrow = evaluation::evaluate<long double>(plan, point);
        const auto wide = evaluation::evaluate<Wide>(plan, wide_point);
        for (std::size_t i = 0; i < formulas.size(); ++i) {
            const std::string label(formulas[i]->label.substr(0, formulas[i]->label.find('@')));
            if (!library.formulas().contains(label) || !library.formulas().at(label).contains(variant))
                continue;  // a user's
            const Real expected = evaluated(library, label, variant);
            const double size = cln::double_approx(cln::abs(expected));
            EXPECT_LE(distance(exact(wide[i].value), expected), 1e-23 * size) << formulas[i]->label;
            EXPECT_LE(distance(exact(Wide(narrow[i].value)), expected), 1e-11 * size) << formulas[i]->label;
            ++compared;
        }
    }
    EXPECT_EQ(compared, library.definitions().size());
}

class RoundTrip : public Sources, public testing::WithParamInterface<Syntax> {};

TEST_P(RoundTrip, ExportThenImportChangesNoFormula) {
    for (const Definition* definition : library.definitions()) {
        const Formula& before = definition->formula;
        // The full two-loop series take seconds each, so all but one of them wait for tests/slow.
        const bool is_long = before.order == Order{2, 0} && before.name.find("gl.") == std::string::npos;
        if (is_long && before.name != "dr.OS" && std::getenv("MATCHRUN_THOROUGH") == nullptr) continue;
        SCOPED_TRACE(before.label());
        const std::string exported = convert::export_formula(library, before.label(), {GetParam()});
        std::vector<Formula> formulas =
            parse_formula_file(convert::import_formula({exported, "exported", GetParam()}, {}), "imported");
        Formula& after = formulas.back();
        EXPECT_EQ(after.label(), before.label());
        EXPECT_EQ(std::tie(after.variables, after.origin, after.source),
                  std::tie(before.variables, before.origin, before.source));
        EXPECT_EQ(after.requirements.size(), before.requirements.size());
        after.variant.clear();
        const Real expected = evaluated(library, after.label(), before.variant);
        const Real found = evaluated(Library({{0, "imported", formulas}}), after.label(), "");
        EXPECT_LE(distance(found, expected), 1e-25 * cln::double_approx(cln::abs(expected)));
    }
}

INSTANTIATE_TEST_SUITE_P(Each, RoundTrip, testing::Values(Syntax::Wolfram, Syntax::Form),
                         [](const auto& each) { return each.param == Syntax::Form ? "Form" : "Wolfram"; });

}  // namespace
}  // namespace mrgen
