#include <fmt/format.h>
#include <fmt/ranges.h>

#include <matchrun/fit_formula.hpp>

#include "io/numbers.hpp"
#include "standard_model/inputs.hpp"

namespace matchrun {
namespace {

struct Notation {
    std::string (*symbol)(const std::string& name);
    std::string (*number)(Real value, int digits);
};

std::string plain_number(Real value, int digits) { return fmt::format("{:.{}g}", value, digits); }

std::string latex_number(Real value, int digits) {
    std::string text = plain_number(value, digits);
    const std::size_t exponent = text.find('e');
    if (exponent == std::string::npos) return text;
    return fmt::format("{} \\times 10^{{{}}}", text.substr(0, exponent), std::stoi(text.substr(exponent + 1)));
}

std::string latex_symbol(const std::string& name) {
    const std::span parameters = sm::theory().parameters;
    const auto found = std::ranges::find(parameters, name, &theory::Parameter::name);
    if (found != parameters.end()) return std::string(found->latex);
    const sm::Input* input = sm::variable_named(name);
    return std::string(input != nullptr ? input->latex : theory::named(sm::theory().derived, name).latex);
}

constexpr Notation plain{[](const std::string& name) { return name; }, plain_number};
constexpr Notation latex{latex_symbol, latex_number};
constexpr int value_digits = 8;
constexpr int slope_digits = 5;
constexpr int centre_digits = 9;

std::string term_text(const FitTerm& term, const Notation& in) {
    return fmt::format(" {} {} ({} - {})", term.slope < 0 ? '-' : '+', in.number(std::abs(term.slope), slope_digits),
                       in.symbol(term.input), in.number(term.centre, centre_digits));
}

/// With what the printed digits lose, and rounded up.
Real printed_accuracy(const FitFormula& formula, const FitFormulas& fit) {
    const auto loss = [](Real value, int digits) {
        return std::abs(io::parse_number("a term", plain_number(value, digits)) - value);
    };
    Real accuracy = formula.accuracy + loss(formula.value, value_digits);
    for (const FitTerm& term : formula.terms) {
        accuracy += std::abs(term.slope) * loss(term.centre, centre_digits);
        for (const NamedInput& input : fit.range)
            accuracy += input.name == term.input ? loss(term.slope, slope_digits) * input.error : 0;
    }
    return 1.05L * accuracy;
}

std::string head_text(const FitFormula& formula, const FitFormulas& fit, const Notation& in) {
    return fmt::format("{}({})", in.symbol(formula.quantity), fit.mu ? in.number(*fit.mu, 10) : in.symbol("Mt"));
}

}  // namespace

std::string as_text(const FitFormulas& fit) {
    std::string text = "MS-bar parameters; masses and scales in GeV\n";
    for (const FitFormula& formula : fit.formulas) {
        text += fmt::format("  {} = {}", head_text(formula, fit, plain), plain_number(formula.value, value_digits));
        for (const FitTerm& term : formula.terms) text += term_text(term, plain);
        text += fmt::format("\n      good to {:.2g} in the range", printed_accuracy(formula, fit));
        text += formula.theory ? fmt::format("; theory error {:.2g}\n", *formula.theory) : "\n";
    }
    text += "\nRange of validity, for all inputs at once\n";
    for (const NamedInput& input : fit.range) {
        text += fmt::format("  {:9} {:<14} +- {:<8.3g} {}\n", input.name, plain_number(input.value, centre_digits),
                            input.error, input.scheme);
    }
    return text;
}

std::string as_latex(const FitFormulas& fit) {
    std::vector<std::string> lines, accuracies, ranges;
    for (const FitFormula& formula : fit.formulas) {
        std::string line =
            fmt::format("  {} &= {}", head_text(formula, fit, latex), latex_number(formula.value, value_digits));
        if (formula.theory) line += fmt::format(" \\pm ({})_\\text{{th}}", latex_number(*formula.theory, 2));
        for (std::size_t k = 0; k < formula.terms.size(); ++k)
            line += (k % 2 == 0 ? " \\\\\n    &\\quad" : "") + term_text(formula.terms[k], latex);
        lines.push_back(line);
        accuracies.push_back(fmt::format("${}$ for ${}$", latex_number(printed_accuracy(formula, fit), 2),
                                         latex_symbol(formula.quantity)));
    }
    ranges.reserve(fit.range.size());
    for (const NamedInput& input : fit.range) {
        ranges.push_back(fmt::format("${} = {} \\pm {}$", latex_symbol(input.name),
                                     latex_number(input.value, centre_digits), latex_number(input.error, 3)));
    }
    return fmt::format(
        "\\begin{{align*}}\n{}\n\\end{{align*}}\nMasses and scales are in GeV, and a capital $M$ marks a pole mass.\n"
        "These are valid for\n{},\nwhere they are good to\n{}.\n",
        fmt::join(lines, " \\\\\n"), fmt::join(ranges, ",\n"), fmt::join(accuracies, ",\n"));
}

}  // namespace matchrun
