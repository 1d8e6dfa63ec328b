#include "convert/printer.hpp"

#include <algorithm>
#include <map>
#include <span>

namespace mrgen::convert {
namespace {

using Type = Expression::Type;

std::span<const Expression> parts(const Expression& expression, Type list) {
    return expression.type == list ? std::span(expression.operands) : std::span(&expression, 1);
}

bool is_negation(const Expression& term) { return term.type == Type::Negation; }
const Expression& unsigned_part(const Expression& term) { return is_negation(term) ? term.operands[0] : term; }
bool is_divisor(const Expression& factor) { return factor.type == Type::Power && factor.exponent == -1; }

std::string translated(const std::map<std::string, std::string>& names, const std::string& name) {
    const auto found = names.find(name);
    return found == names.end() ? name : found->second;
}

class Printer {
public:
    virtual ~Printer() = default;
    [[nodiscard]] virtual std::string product(const Expression& expression) const = 0;

    [[nodiscard]] std::vector<std::string> terms(const Expression& expression) const {
        std::vector<std::string> texts;
        for (const Expression& term : parts(expression, Type::Sum)) {
            texts.push_back((is_negation(term) ? "- " : "+ ") + product(unsigned_part(term)));
        }
        return texts;
    }

    [[nodiscard]] std::string sum(const Expression& expression) const {
        std::string text;
        for (const std::string& term : terms(expression)) {
            text += text.empty() ? (term[0] == '-' ? "-" : "") + term.substr(2) : " " + term;
        }
        return text;
    }

    [[nodiscard]] std::string arguments(const Expression& call, bool semicolon) const {
        std::string text;
        for (std::size_t i = 0; i < call.operands.size(); ++i) {
            const bool is_momentum =
                call.type == Type::Integral && takes_momentum(call.text) && i + 1 == call.operands.size();
            if (i > 0) text += is_momentum && semicolon ? "; " : ", ";
            text += sum(call.operands[i]);
        }
        return text;
    }
};

class CodePrinter : public Printer {
public:
    explicit CodePrinter(Syntax syntax) : syntax_(syntax) {}

    [[nodiscard]] std::string product(const Expression& expression) const override {
        std::string text;
        for (const Expression& factor : parts(expression, Type::Product)) {
            if (is_divisor(factor)) {
                text += (text.empty() ? "1/" : "/") + power(factor.operands[0]);
            } else {
                text += (text.empty() ? "" : "*") + power(factor);
            }
        }
        return text;
    }

private:
    [[nodiscard]] std::string power(const Expression& expression) const {
        if (expression.type != Type::Power) return atom(expression);
        const std::string exponent = std::to_string(expression.exponent);
        return atom(expression.operands[0]) + "^" + (expression.exponent < 0 ? "(" + exponent + ")" : exponent);
    }

    [[nodiscard]] std::string atom(const Expression& expression) const {
        switch (expression.type) {
            case Type::Variable:
                if (syntax_ != Syntax::Ginac && expression.text.find('_') != std::string::npos) {
                    throw std::invalid_argument("the name " + expression.text + " cannot be exported: it has a '_'");
                }
                return expression.text;
            case Type::Integer:
                return expression.text;
            case Type::Decimal: {  // the others would read its error as a factor
                const Decimal figure(expression.text);
                if (syntax_ == Syntax::Ginac) return expression.text;
                return "(" + figure.digits + "/10^" + std::to_string(figure.places) + ")";
            }
            case Type::Pi:
                return "Pi";
            case Type::Function:
            case Type::Integral:
                return call(expression);
            case Type::Reference:
                return formula_label(expression.text, expression.order);
            case Type::Derivative:
                throw std::logic_error("a derivative must be expanded before it is printed");
            default:
                return "(" + sum(expression) + ")";
        }
    }

    [[nodiscard]] std::string call(const Expression& expression) const {
        const std::string inside = arguments(expression, syntax_ == Syntax::Ginac);
        if (syntax_ != Syntax::Wolfram) return expression.text + "(" + inside + ")";
        static const std::map<std::string, std::string> names{
            {"log[", "Log["},        {"sqrt[", "Sqrt["}, {"zeta[", "Zeta["}, {"Li[", "PolyLog["},
            {"Li2[", "PolyLog[2, "}, {"I[", "I2["},      {"E[", "E3["}};
        return translated(names, expression.text + "[") + inside + "]";
    }

    Syntax syntax_;
};

class LatexPrinter : public Printer {
public:
    /// Functions and long sums stand behind the fraction, where a line can break.
    [[nodiscard]] std::string product(const Expression& expression) const override {
        std::vector<const Expression*> factors;
        for (const Expression& factor : parts(expression, Type::Product)) factors.push_back(&factor);
        std::ranges::stable_sort(factors, {}, [](const Expression* factor) {
            return factor->type == Type::Integer || factor->type == Type::Decimal ? 0 : (has_call(*factor) ? 2 : 1);
        });
        const auto divisors =
            std::ranges::count_if(factors, [](const Expression* factor) { return is_divisor(*factor); });
        const bool is_fraction = divisors > 0;
        std::string above;
        std::string below;
        std::string behind;
        for (const Expression* factor : factors) {
            if (is_divisor(*factor)) {
                append(below, divisors == 1 ? sum(factor->operands[0]) : power(factor->operands[0]));
            } else {
                const std::string text = power(*factor);
                append(is_fraction && text.size() < longest_unbroken && !has_call(*factor) ? above : behind, text);
            }
        }
        return is_fraction ? "\\frac{" + (above.empty() ? "1" : above) + "}{" + below + "}" + behind : behind;
    }

private:
    static constexpr std::size_t longest_unbroken = 60;

    static void append(std::string& product, const std::string& factor) {
        const bool is_number = std::isdigit(static_cast<unsigned char>(factor[0])) != 0;
        product += (product.empty() ? "" : (is_number ? " \\cdot " : "\\,")) + factor;
    }

    static bool has_call(const Expression& factor) {
        const Type type = (factor.type == Type::Power ? factor.operands[0] : factor).type;
        return type == Type::Function || type == Type::Integral || type == Type::Reference || type == Type::Derivative;
    }

    static std::string bracketed(const std::string& text) {
        if (text.size() < longest_unbroken) return "\\left(" + text + "\\right)";
        return text.find("\\frac") == std::string::npos ? "\\bigl(" + text + "\\bigr)" : "\\biggl(" + text + "\\biggr)";
    }

    static std::string variable(const std::string& name) {
        static const std::map<std::string, std::string> names{
            {"a1", "a_1"},       {"a2", "a_2"},          {"as", "a_s"},  {"at", "a_t"},     {"ab", "a_b"},
            {"atau", "a_\\tau"}, {"alam", "a_\\lambda"}, {"NG", "n_G"},  {"nL", "n_L"},     {"nH", "n_H"},
            {"nf", "n_f"},       {"nl", "n_l"},          {"nh", "n_h"},  {"xiW", "\\xi_W"}, {"xiB", "\\xi_B"},
            {"Q2", "{\\mu^2}"},  {"tau", "\\tau"},       {"m2", "{m^2}"}};
        return names.contains(name) || name.size() == 1 ? translated(names, name)
                                                        : "\\mathit{" + latex_escaped(name) + "}";
    }

    [[nodiscard]] std::string power(const Expression& expression) const {
        if (expression.type != Type::Power) return atom(expression);
        return atom(expression.operands[0]) + "^{" + std::to_string(expression.exponent) + "}";
    }

    [[nodiscard]] std::string atom(const Expression& expression) const {
        switch (expression.type) {
            case Type::Integer:
            case Type::Decimal:
                return expression.text;
            case Type::Variable:
                return variable(expression.text);
            case Type::Pi:
                return "\\pi";
            case Type::Function:
            case Type::Integral:
                return call(expression);
            case Type::Reference:
                return reference(expression);
            case Type::Derivative:
                return "\\partial_{" + variable(expression.text) + "}" + bracketed(sum(expression.operands[0]));
            default:
                return bracketed(sum(expression));
        }
    }

    [[nodiscard]] std::string call(const Expression& expression) const {
        const std::string last = sum(expression.operands.back());
        if (expression.text == "sqrt") return "{\\sqrt{" + last + "}}";
        if (expression.text == "zeta") return "\\zeta_{" + last + "}";
        if (expression.text == "Li") return "\\mathrm{Li}_{" + sum(expression.operands[0]) + "}" + bracketed(last);
        static const std::map<std::string, std::string> names{
            {"log", "\\ln"},           {"Li2", "\\mathrm{Li}_2"}, {"Re", "\\mathrm{Re}"}, {"Tbar", "\\overline{T}"},
            {"Fbar", "\\overline{F}"}, {"Aeps", "A_\\epsilon"},   {"Beps", "B_\\epsilon"}};
        return translated(names, expression.text) + "{" + bracketed(arguments(expression, true)) + "}";
    }

    [[nodiscard]] std::string reference(const Expression& expression) const {
        std::string text = "\\texttt{" + latex_escaped(formula_label(expression.text, expression.order)) + "}";
        std::string values;
        for (std::size_t i = 0; i < expression.operands.size(); ++i) {
            values += (i > 0 ? ",\\, " : "") + variable(expression.replaced[i]) + " = " + sum(expression.operands[i]);
        }
        return values.empty() ? text : text + "{" + bracketed(values) + "}";
    }
};

}  // namespace

std::string print(const Expression& expression, Syntax syntax) { return CodePrinter(syntax).sum(expression); }

std::string print_lines(const Expression& expression, Syntax syntax) {
    constexpr std::size_t width = 100;
    std::string text;
    for (const std::string& term : CodePrinter(syntax).terms(expression)) {
        std::string_view rest = term;
        text += "  ";
        while (rest.size() > width) {
            const auto before_sign = [&](std::size_t i) {
                return rest[i] == ' ' && (rest[i + 1] == '+' || rest[i + 1] == '-');
            };
            std::size_t cut = 0;
            for (std::size_t i = 1; i + 1 < rest.size() && (i <= width || cut == 0); ++i)
                cut = before_sign(i) ? i : cut;
            if (cut == 0) break;
            text.append(rest.substr(0, cut)).append("\n      ");
            rest.remove_prefix(cut + 1);
        }
        text.append(rest).append("\n");
    }
    return text;
}

std::vector<std::string> latex_terms(const Expression& expression) {
    std::vector<std::string> terms = LatexPrinter().terms(expression);
    if (terms[0].starts_with('+')) terms[0].erase(0, 2);
    return terms;
}

std::string latex_escaped(const std::string& text) {
    static const std::map<std::string, std::string> words{
        {"\\", "\\textbackslash{}"}, {"^", "\\^{}"}, {"~", "\\~{}"}, {"<", "$<$"}, {">", "$>$"}};
    std::string escaped;
    for (const char c : text) {
        if (std::string_view("_#$%&{}").find(c) != std::string_view::npos) escaped += '\\';
        escaped += translated(words, std::string(1, c));
    }
    return escaped;
}

}  // namespace mrgen::convert
