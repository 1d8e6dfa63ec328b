#include "algebra/canonical.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <sstream>

namespace mrgen {
namespace {

using GiNaC::ex;
using GiNaC::ex_to;
using GiNaC::is_a;
using GiNaC::numeric;

constexpr std::size_t max_products = 1'000'000;

void add_term(Polynomial& sum, Monomial monomial, const numeric& coefficient) {
    const auto term = sum.try_emplace(std::move(monomial), 0).first;
    term->second += coefficient;
    if (term->second.is_zero()) sum.erase(term);
}

void drop_zeros(CanonicalForm& form) {
    std::erase_if(form, [](const auto& fraction) { return fraction.second.empty(); });
}

CanonicalForm single(const numeric& coefficient, const Monomial& monomial = {}, const Denominator& below = {}) {
    if (coefficient.is_zero()) return {};
    return {{below, Polynomial{{monomial, coefficient}}}};
}

std::size_t term_count(const CanonicalForm& form) {
    std::size_t count = 0;
    for (const auto& fraction : form) count += fraction.second.size();
    return count;
}

CanonicalForm multiply(const CanonicalForm& left, const CanonicalForm& right, Effort& effort) {
    if (term_count(left) * term_count(right) > max_products) {
        throw std::length_error(fmt::format("a product has over {} terms when multiplied out", max_products));
    }
    effort.spend(term_count(left) * term_count(right));
    CanonicalForm product;
    for (const auto& [left_below, left_above] : left) {
        for (const auto& [right_below, right_above] : right) {
            Denominator below = left_below;
            for (const auto& [factor, power] : right_below) below[factor] += power;
            for (const auto& factor : below) effort.spend(factor.first.size());
            Polynomial& above = product[below];
            for (const auto& [a, x] : left_above) {
                for (const auto& [b, y] : right_above) add_term(above, a * b, x * y);
            }
        }
    }
    drop_zeros(product);
    return product;
}

/// GiNaC cannot be stopped, so the cost of a common denominator is tried out first.
void try_common_denominator(const CanonicalForm& form, Effort& effort) {
    Denominator common;
    for (const auto& fraction : form) {
        for (const auto& [factor, power] : fraction.first) common[factor] = std::max(common[factor], power);
    }
    CanonicalForm product = single(1);
    for (const auto& [factor, power] : common) {
        for (int n = 0; n < power; ++n) product = multiply(product, {{{}, factor}}, effort);
    }
    effort.spend(term_count(product) * term_count(form));
}

CanonicalForm reciprocal(const ex& base, Effort& effort) {
    const CanonicalForm form = canonical_form(base, effort);
    if (form.empty()) throw std::domain_error("division by zero");
    if (form.size() > 1 || !form.begin()->first.empty()) {  // a fraction within a denominator
        try_common_denominator(form, effort);
        const ex parts = base.numer_denom();
        return multiply(canonical_form(parts.op(1), effort), reciprocal(parts.op(0).expand(), effort), effort);
    }
    const Polynomial& polynomial = form.begin()->second;
    const numeric factor = content(polynomial).inverse();
    const Monomial monomial = inverse(common_monomial(polynomial));
    if (polynomial.size() == 1) return single(factor, monomial);
    // Taking out the monomial can change which term comes first, and so the sign.
    const Polynomial reduced = scaled(polynomial, factor, monomial);
    const numeric sign = content(reduced);
    return single(factor * sign, monomial, {{scaled(reduced, sign, {}), 1}});
}

std::string polynomial_text(const Polynomial& polynomial) {
    std::ostringstream text;
    for (const auto& [monomial, coefficient] : polynomial) {
        if (coefficient.is_negative() || text.tellp() > 0) text << (coefficient.is_negative() ? "-" : "+");
        const char* separator = "";
        if (monomial.empty() || abs(coefficient) != 1) {
            text << abs(coefficient);
            separator = "*";
        }
        for (const auto& [name, power] : monomial) {
            text << separator << name;
            if (power != 1) text << (power < 0 ? fmt::format("^({})", power) : fmt::format("^{}", power));
            separator = "*";
        }
    }
    return text.str();
}

}  // namespace

Monomial operator*(Monomial left, const Monomial& right) {
    for (const auto& [name, power] : right) {
        left[name] += power;
        if (left[name] == 0) left.erase(name);
    }
    return left;
}

Monomial inverse(Monomial monomial) {
    for (auto& factor : monomial) factor.second = -factor.second;
    return monomial;
}

Monomial common_monomial(const Polynomial& polynomial) {
    Monomial common;
    for (const auto& term : polynomial) common.insert(term.first.begin(), term.first.end());
    for (auto& [name, lowest] : common) {
        for (const auto& [monomial, coefficient] : polynomial) {
            const auto found = monomial.find(name);
            lowest = std::min(lowest, found == monomial.end() ? 0 : found->second);
        }
    }
    std::erase_if(common, [](const auto& factor) { return factor.second == 0; });
    return common;
}

numeric content(const Polynomial& polynomial) {
    numeric above = 0;
    numeric below = 1;
    for (const auto& [monomial, coefficient] : polynomial) {
        above = gcd(above, coefficient.numer());
        below = lcm(below, coefficient.denom());
    }
    return polynomial.begin()->second.is_negative() ? -above / below : above / below;
}

Polynomial scaled(const Polynomial& polynomial, const numeric& factor, const Monomial& monomial) {
    Polynomial result;
    for (const auto& [term, coefficient] : polynomial) result.emplace(term * monomial, coefficient * factor);
    return result;
}

CanonicalForm canonical_form(const ex& expression) {
    Effort effort = Effort::unbounded();
    return canonical_form(expression, effort);
}

CanonicalForm canonical_form(const ex& expression, Effort& effort) {
    if (is_a<numeric>(expression)) return single(ex_to<numeric>(expression));
    if (is_a<GiNaC::symbol>(expression)) return single(1, {{ex_to<GiNaC::symbol>(expression).get_name(), 1}});
    if (is_a<GiNaC::add>(expression)) {
        CanonicalForm sum;
        for (const ex& term : expression) {
            for (const auto& [below, above] : canonical_form(term, effort)) {
                Polynomial& target = sum[below];
                for (const auto& [monomial, coefficient] : above) add_term(target, monomial, coefficient);
            }
        }
        drop_zeros(sum);
        return sum;
    }
    CanonicalForm product = single(1);
    if (is_a<GiNaC::mul>(expression)) {
        for (const ex& factor : expression) product = multiply(product, canonical_form(factor, effort), effort);
        return product;
    }
    const numeric& exponent = ex_to<numeric>(expression.op(1));
    if (abs(exponent) > 1000) throw std::length_error("a power exceeds 1000");
    const CanonicalForm base =
        exponent.is_negative() ? reciprocal(expression.op(0), effort) : canonical_form(expression.op(0), effort);
    for (int n = abs(exponent).to_int(); n > 0; --n) product = multiply(product, base, effort);
    return product;
}

std::string to_text(const CanonicalForm& form) {
    std::vector<std::string> fractions;
    for (const auto& [below, above] : form) {
        std::string text = polynomial_text(above);
        if (!below.empty()) text = fmt::format("({})", text);
        for (const auto& [factor, power] : below) text += fmt::format("/({})^{}", polynomial_text(factor), power);
        fractions.push_back(text);
    }
    return form.empty() ? "0" : fmt::format("{}", fmt::join(fractions, "+"));
}

}  // namespace mrgen
