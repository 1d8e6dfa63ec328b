#include "convert/tree_builder.hpp"

#include <algorithm>
#include <sstream>

#include "published/published.hpp"

namespace mrgen::convert {

using GiNaC::numeric;
using Type = Expression::Type;

std::string text_of(const numeric& number) {
    std::ostringstream text;
    text << number;
    return text.str();
}

Expression parsed(const std::string& text) {
    return read_as_written(text, {std::make_shared<const std::string>("expansion")});
}

Expression TreeBuilder::sum(const std::map<Monomial, CanonicalForm>& terms) {
    std::vector<Expression> list;
    for (const auto& [outer, form] : terms) {
        for (const auto& [below, above] : form) list.push_back(fraction(above, below, outer));
    }
    return joined(Type::Sum, std::move(list));
}

Expression TreeBuilder::joined(Type type, std::vector<Expression> parts) const {
    if (parts.empty()) return integer(type == Type::Sum ? 0 : 1);
    return parts.size() == 1 ? std::move(parts[0]) : Expression{type, where_, "", std::move(parts)};
}

Expression TreeBuilder::power(Expression base, int exponent) const {
    if (exponent == 1) return base;
    if (exponent < -1) return power(power(std::move(base), -exponent), -1);
    return {Type::Power, where_, "", {std::move(base)}, exponent};
}

const Expression& TreeBuilder::atom(const std::string& name) {
    if (atoms_.contains(name)) return atoms_.at(name);
    Expression tree = parsed(name);
    for (Expression& argument : tree.operands) {  // log(t/Q2) rather than log(1/Q2*t)
        if (argument.type != Type::Product) continue;
        std::ranges::stable_partition(argument.operands, [](const Expression& factor) { return factor.exponent >= 0; });
    }
    return atoms_.emplace(name, std::move(tree)).first->second;
}

Expression TreeBuilder::polynomial(const Polynomial& terms) {
    std::vector<Expression> list;
    for (const auto& [monomial, number] : terms) list.push_back(fraction({{monomial, number}}, {}, {}));
    return joined(Type::Sum, std::move(list));
}

Expression TreeBuilder::fraction(const Polynomial& above, const Denominator& below, const Monomial& outer) {
    const Monomial common = common_monomial(above);
    const Polynomial shifted = scaled(above, 1, inverse(common));
    const numeric number = content(shifted);
    std::vector<Expression> factors;
    if (abs(number.numer()) != 1) factors.push_back(integer(abs(number.numer())));
    if (number.denom() != 1) factors.push_back(power(integer(number.denom()), -1));
    const auto is_real_part = [](const auto& factor) { return factor.first.starts_with("Re("); };
    for (const auto& factor : outer) {
        // Where it is the only one, the real part of the whole does the same.
        const bool is_only =
            is_real_part(factor) && factor.second == 1 && std::ranges::count_if(outer, is_real_part) == 1;
        const Expression& part = is_only ? atom(factor.first).operands[0] : atom(factor.first);
        if (part.type == Type::Product) {
            factors.insert(factors.end(), part.operands.begin(), part.operands.end());
        } else {
            factors.push_back(power(part, factor.second));
        }
    }
    for (const auto& [name, exponent] : common) {
        if (exponent > 0) factors.push_back(power(atom(name), exponent));
    }
    if (shifted.size() > 1) factors.push_back(polynomial(scaled(shifted, number.inverse(), {})));
    for (const auto& [name, exponent] : common) {
        if (exponent < 0) factors.push_back(power(atom(name), exponent));
    }
    for (const auto& [factor, exponent] : below) factors.push_back(power(polynomial(factor), -exponent));
    Expression result = joined(Type::Product, std::move(factors));
    return number.is_negative() ? Expression{Type::Negation, where_, "", {std::move(result)}} : result;
}

}  // namespace mrgen::convert
