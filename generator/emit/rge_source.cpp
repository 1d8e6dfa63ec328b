#include "emit/rge_source.hpp"

#include <fmt/format.h>

#include <array>
#include <sstream>

namespace mrgen {
namespace {

constexpr int loops = 3;

struct Function {
    std::string_view name;
    std::string_view formula;
    int h_per_loop;
    std::string_view factor = {};
    std::string_view replacements = {};
};

constexpr std::array<Function, 9> functions{
    {{"beta[a1]", "rg.a1", 2},
     {"beta[a2]", "rg.a2", 2},
     {"beta[as]", "rg.as", 2},
     {"beta[at]", "rg.at", 2},
     {"beta[ab]", "rg.ab", 2},
     {"beta[atau]", "rg.atau", 2},
     {"beta[alam]", "rg.alam", 1},
     {"gamma[mphi]", "rg.ln_m2", 1, "1/2*"},
     {"gamma[HH]", "rg.ln_Phi", 1, "-2*", " /. {xiW -> 1 - xiW, xiB -> 1 - xiB}"}}};

constexpr std::string_view opening = R"((* Written by mrgen. Edit the formula files instead.

   The Standard Model's renormalisation-group functions at three loops, with t = Log[mu^2]:
     beta[x] = dx/dt;  gamma[mphi] = dLog[mphi]/dt;  gamma[HH] = -2 dLog[Phi]/dt for the Higgs field Phi.
   a1, a2, as, at, ab, atau are 5/3 g'^2, g^2, gs^2, yt^2, yb^2, ytau^2, and alam is lambda, all over 16 Pi^2.
   NG counts generations. xiW = xiB = 0 is Feynman gauge, and 1 is Landau gauge.
   As in mr, a loop costs h^2 in the gauge and Yukawa couplings, and h in the other functions. *)
)";

constexpr std::string_view closing = R"(
beta[mphi] = mphi*gamma[mphi];

CouplingsWithMphi = {a1, a2, as, at, ab, atau, alam, mphi};

SMSubs = {NG -> 3};

(* The equations for NDSolve, in the variable t. *)
RGE[t_] := Thread[
  D[Through[CouplingsWithMphi[t]], t] ==
    (Map[beta, CouplingsWithMphi] /. Prepend[Thread[CouplingsWithMphi -> Through[CouplingsWithMphi[t]]], h -> 1])];
)";

/// A variable, Pi, or a constant such as zeta(3).
std::string symbol_text(const std::string& name) {
    const std::size_t bracket = name.find('(');
    if (bracket == std::string::npos) return name;
    const std::map<std::string, std::string> heads{
        {"zeta", "Zeta"}, {"Li", "PolyLog"}, {"log", "Log"}, {"sqrt", "Sqrt"}};
    return fmt::format("{}[{}]", heads.at(name.substr(0, bracket)),
                       name.substr(bracket + 1, name.size() - bracket - 2));
}

std::string polynomial_text(const Polynomial& polynomial) {
    std::ostringstream text;
    for (const auto& [monomial, coefficient] : polynomial) {
        text << (coefficient.is_negative() ? "\n    - " : "\n    + ") << GiNaC::abs(coefficient);
        for (const auto& [name, exponent] : monomial) {
            text << '*' << symbol_text(name);
            if (exponent != 1) text << '^' << exponent;
        }
    }
    return text.str();
}

/// The node's default variant, with the formulas that it refers to written out.
std::string node_text(const Graph& graph, const std::string& name) {
    const Node& node = graph.nodes.at(name);
    if (const auto* choice = std::get_if<ChoiceNode>(&node)) return node_text(graph, choice->at(""));
    const auto* kernel = std::get_if<KernelNode>(&node);
    if (kernel == nullptr) throw std::domain_error("rge.m: " + name + " cannot stand in a beta function");
    std::string text;
    for (const Term& term : kernel->terms) {
        std::string factors;
        for (const auto& [input, power] : term.inputs)
            factors += fmt::format("*({})^{}", node_text(graph, input), power);
        for (const auto& [divisor, power] : term.denominator)
            factors += fmt::format("/({})^{}", polynomial_text(divisor), power);
        const std::string numerator = polynomial_text(term.numerator);
        text += factors.empty() ? numerator : fmt::format("\n    + ({}){}", numerator, factors);
    }
    return text.empty() ? "0" : text;
}

}  // namespace

std::optional<std::string> rge_source(const Graph& graph) {
    std::string text(opening);
    for (const Function& function : functions) {
        text += fmt::format("\n{} = {}(", function.name, function.factor);
        for (int order = 1; order <= loops; ++order) {
            const std::string label = formula_label(std::string(function.formula), {order});
            if (!graph.nodes.contains(label)) return std::nullopt;
            text += fmt::format("\n  + h^{}*({})", order * function.h_per_loop, node_text(graph, label));
        }
        text += fmt::format("){};\n", function.replacements);
    }
    return text + std::string(closing);
}

}  // namespace mrgen
