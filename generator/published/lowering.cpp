#include "published/lowering.hpp"

#include <algorithm>

namespace mrgen::published {
namespace {

using Type = Expression::Type;

constexpr int max_exponent = 100;  ///< of one factor in a formula file
constexpr int max_total_exponent = 1000;

Expression node(Type type, Expression operand, std::string text = {}, int exponent = 0) {
    Expression result{.type = type, .where = operand.where, .text = std::move(text), .exponent = exponent};
    result.operands.push_back(std::move(operand));
    return result;
}

Expression unless_single(Expression list) {
    return list.operands.size() == 1 ? std::move(list.operands[0]) : std::move(list);
}

Expression raised(Expression base, int exponent) {
    return exponent == 1 ? std::move(base) : node(Type::Power, std::move(base), "", exponent);
}

Expression integer(const cln::cl_I& value, const Location& where) { return {Type::Integer, where, digits_of(value)}; }

class Lowering {
public:
    Lowering(const Objections& to_symbols, const Objections& to_calls) : to_symbols_(to_symbols), to_calls_(to_calls) {}

    Expression lower(const Term& term) {
        if (term.is_symbol()) return name(term);
        if (term.is_number() || term.is_call("Times") || term.is_call("Power", 2)) return product(term);
        if (!term.checked().is_call()) throw Refusal(term.where(), "a string has no place in a formula");
        if (!term.is_call("Plus") || term.arguments().empty()) return call(term);
        Expression sum{Type::Sum, term.where()};
        for (const Term& part : term.arguments()) sum.operands.push_back(lower(part));
        return sum;
    }

private:
    Expression product(const Term& term) {
        const Location& where = term.where();
        const std::vector<Term> factors = term.operands_of("Times");
        Expression result{Type::Product, where};
        bool negative = false;
        for (const Term& factor : factors) {
            if (factor.is_number()) {
                negative = negative != cln::minusp(factor.value());
                const cln::cl_I above = cln::abs(cln::numerator(factor.value()));
                const cln::cl_I below = cln::denominator(factor.value());
                if (factor.value() != -1 || factors.size() == 1) result.operands.push_back(integer(above, where));
                if (below != 1) result.operands.push_back(raised(integer(below, where), -1));
            } else if (factor.is_call("Power", 2)) {
                add_power(factor, result.operands);
            } else {
                result.operands.push_back(lower(factor));
            }
        }
        if (result.operands.empty()) result.operands.push_back(integer(1, where));
        result = unless_single(std::move(result));
        return negative ? node(Type::Negation, std::move(result)) : std::move(result);
    }

    /// A formula has no root in a denominator, so 1/sqrt(x) becomes sqrt(x)/x.
    void add_power(const Term& power, std::vector<Expression>& factors) {
        const Term& exponent = power[1];
        if (!exponent.is_number() || cln::denominator(exponent.value()) > 2) {
            throw Refusal(exponent.where(), "an exponent is an integer, or half of one");
        }
        if (cln::abs(exponent.value()) > max_total_exponent) {
            throw Refusal(power.where(), "an exponent is at most " + std::to_string(max_total_exponent));
        }
        int whole = cln::cl_I_to_int(cln::floor1(exponent.value()));
        const bool has_root = cln::denominator(exponent.value()) == 2;
        const int copies = (std::abs(whole) + max_exponent - 1) / max_exponent + (has_root ? 1 : 0);
        copied_ += power.size() * std::max(copies - 1, 0);
        if (copied_ > max_copied) {
            throw Refusal(power.where(), "the roots and high powers of this expression are nested too deep");
        }
        if (has_root) factors.push_back(node(Type::Function, lower(power[0]), "sqrt"));
        while (whole != 0) {
            const int step = std::clamp(whole, -max_exponent, max_exponent);
            factors.push_back(raised(lower(power[0]), step));
            whole -= step;
        }
    }

    [[nodiscard]] Expression name(const Term& symbol) const {
        const std::string& text = symbol.text();
        if (our_name(text) == "Pi") return {Type::Pi, symbol.where()};
        if (text.size() == 2 && text[0] == 'z' && text[1] >= '2' && text[1] <= '9') {
            return node(Type::Function, {Type::Integer, symbol.where(), text.substr(1)}, "zeta");
        }
        const auto is_plain = [](unsigned char c) { return c == '_' || (c < 0x80 && std::isalnum(c) != 0); };
        const bool has_objection = to_symbols_.contains(text);
        if (has_objection || text.empty() || is_reserved(text) || text[0] <= '9' ||
            !std::ranges::all_of(text, is_plain)) {
            throw Refusal(symbol.where(), "'" + text + "' cannot be a variable" +
                                              (has_objection ? ": " + to_symbols_.at(text) : "") +
                                              "; say what it is with --map");
        }
        return {Type::Variable, symbol.where(), text};
    }

    Expression call(const Term& term) {
        const std::string& theirs = term.text();
        std::string name = our_name(theirs);
        std::vector<Term> arguments = term.arguments();
        if (name == "Li" && arguments.size() == 2 && arguments[0].small_integer() == 2) {
            name = "Li2";
            arguments.erase(arguments.begin());
        }
        // Other things are called G or H too.
        const bool is_namesake = !is_reserved(name) && name != "Re" && argument_count(name) != arguments.size();
        if (!is_our_function(name) || is_namesake) {
            const std::string root = term.root().text();
            if (to_calls_.contains(root)) throw Refusal(term.where(), shown(term) + " " + to_calls_.at(root));
            throw Refusal(term.where(), "unknown function '" + root + "' in " + shown(term) +
                                            "; say what it is with --map '" +
                                            (theirs.empty() ? shown(term) : theirs + "(x)") + "=...'");
        }
        const std::size_t wanted = name == "Re" ? 1 : argument_count(name);
        if (wanted != arguments.size()) {
            throw Refusal(term.where(),
                          theirs + " takes " + std::to_string(wanted) + " argument(s)" +
                              (is_integral(name) && takes_momentum(name) ? ", of which s is the last" : ""));
        }
        Expression result{is_integral(name) ? Type::Integral : Type::Function, term.where(), name};
        for (const Term& argument : arguments) result.operands.push_back(lower(argument));
        return result;
    }

    static constexpr std::size_t max_copied = 1'000'000;

    const Objections& to_symbols_;
    const Objections& to_calls_;
    std::size_t copied_ = 0;
};

}  // namespace

std::string our_name(const std::string& name) {
    static const std::map<std::string, std::string> names{
        {"Log", "log"},    {"ln", "log"},   {"ln_", "log"}, {"Sqrt", "sqrt"}, {"sqrt_", "sqrt"}, {"Zeta", "zeta"},
        {"PolyLog", "Li"}, {"li2_", "Li2"}, {"I2", "I"},    {"E3", "E"},      {"pi_", "Pi"},     {"pi", "Pi"}};
    const auto found = names.find(name);
    return found == names.end() ? name : found->second;
}

bool is_our_function(const std::string& name) { return name == "Re" || argument_count(our_name(name)) > 0; }

Expression lowered(const Term& term, const Objections& to_symbols, const Objections& to_calls) {
    return Lowering(to_symbols, to_calls).lower(term);
}

}  // namespace mrgen::published
