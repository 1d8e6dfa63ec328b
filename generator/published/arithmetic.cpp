#include "published/arithmetic.hpp"

#include <algorithm>
#include <map>

namespace mrgen::published {
namespace {

constexpr std::size_t max_power_bits = 100'000;

std::size_t bits_of(const cln::cl_RA& number) {
    return cln::integer_length(cln::numerator(number)) + cln::integer_length(cln::denominator(number));
}

std::size_t cost_of(const cln::cl_RA& number) { return 1 + bits_of(number) / 32; }

Term joined(const char* head, std::vector<Term> operands, int if_empty, const Location& where) {
    if (operands.empty()) return Term::number(if_empty, where);
    return operands.size() == 1 ? operands[0] : Term::call(head, std::move(operands), where);
}

/// 2 x y as {2, x y}, and 2 as {2, 1}.
std::pair<Term, Term> coefficient_and_rest(const Term& term) {
    if (term.is_number()) return {term, Term::number(1, term.where())};
    if (!term.is_call("Times") || !term[0].is_number()) return {Term::number(1, term.where()), term};
    return {term[0], joined("Times", {term.arguments().begin() + 1, term.arguments().end()}, 1, term.where())};
}

/// The operands, with those of the same head spliced in, grouped by a key in the order of their first appearance.
struct Group {
    Term first;
    Term key;
    std::vector<Term> amounts;
};

template <class Split>
std::vector<Group> grouped(const std::vector<Term>& operands, const char* head, Budget& budget, const Split& split) {
    std::vector<Group> groups;
    std::map<Term::Fingerprint, std::size_t> positions;
    for (const Term& operand : operands) {
        for (const Term& part : operand.operands_of(head)) {
            budget.spend(1 + part.arguments().size() / 4, part.where());
            const auto [key, amount] = split(part);
            const auto [position, fresh] = positions.emplace(key.fingerprint(), groups.size());
            if (fresh) groups.push_back({part, key, {}});
            groups[position->second].amounts.push_back(amount);
        }
    }
    return groups;
}

}  // namespace

std::pair<Term, Term> base_and_exponent(const Term& factor) {
    if (factor.is_call("Power", 2)) return {factor[0], factor[1]};
    return {factor, Term::number(1, factor.where())};
}

Term Arithmetic::plus(const std::vector<Term>& terms, const Location& where) {
    const auto split = [](const Term& term) {
        const auto [coefficient, rest] = coefficient_and_rest(term);
        return std::pair{rest, coefficient};
    };
    std::vector<Term> result;
    bool has_inner_sum = false;
    for (const Group& group : grouped(terms, "Plus", budget_, split)) {
        cln::cl_RA total = 0;
        for (const Term& amount : group.amounts) {
            total = total + amount.value();
            budget_.spend(cost_of(total), where);
        }
        const bool is_decimal = std::ranges::any_of(group.amounts, &Term::is_decimal);
        if (cln::zerop(total)) continue;
        const Location& place = group.first.where();
        result.push_back(group.amounts.size() == 1 ? group.first
                                                   : times({Term::number(total, place, is_decimal), group.key}, place));
        has_inner_sum = has_inner_sum || result.back().is_call("Plus");
    }
    return has_inner_sum ? plus(result, where) : joined("Plus", std::move(result), 0, where);
}

Term Arithmetic::times(const std::vector<Term>& factors, const Location& where) {
    const Budget::Level level(budget_, where);
    cln::cl_RA coefficient = 1;
    bool is_decimal = false;
    std::vector<Term> others;
    for (const Term& factor : factors) {
        for (const Term& part : factor.operands_of("Times")) {
            if (!part.is_number()) {
                others.push_back(part);
                continue;
            }
            coefficient = coefficient * part.value();
            is_decimal = is_decimal || part.is_decimal();
            budget_.spend(cost_of(coefficient), where);
        }
    }
    Term number = Term::number(coefficient, where, is_decimal);
    if (cln::zerop(coefficient) || others.empty()) return number;
    if (coefficient == -1 && others.size() == 1 && others[0].is_call("Plus")) {
        std::vector<Term> negated;
        for (const Term& term : others[0].arguments()) negated.push_back(times({number, term}, term.where()));
        return plus(negated, where);
    }
    std::vector<Term> result;
    if (coefficient != 1) result.push_back(number);
    const std::vector<Group> groups = grouped(others, "Times", budget_, base_and_exponent);
    for (const Group& group : groups) {
        result.push_back(group.amounts.size() == 1 ? group.first : power(group.key, plus(group.amounts, where)));
    }
    return groups.size() < others.size() ? times(result, where) : joined("Times", std::move(result), 1, where);
}

Term Arithmetic::power_of_number(const Term& base, const Term& exponent) {
    const Location& where = base.where();
    const bool is_decimal = base.is_decimal() || exponent.is_decimal();
    cln::cl_RA root = base.value();
    const cln::cl_I degree = cln::denominator(exponent.value());
    if (degree != 1 && (degree != 2 || cln::minusp(root) || !cln::sqrtp(base.value(), &root))) {
        return Term::call("Power", {base, exponent}, where);
    }
    const cln::cl_I count = cln::numerator(exponent.value());
    if (cln::abs(count) * cln::cl_I(bits_of(root)) > cln::cl_I(max_power_bits)) {
        throw Refusal(where, "this power has over " + std::to_string(max_power_bits) + " bits");
    }
    const cln::cl_RA result = cln::expt(root, count);
    budget_.spend(cost_of(result), where);
    return Term::number(result, where, is_decimal);
}

Term Arithmetic::power(const Term& base, const Term& exponent) {
    const Location& where = base.where();
    const Budget::Level level(budget_, where);
    if (base.is_number() && base.value() == 1) return base;
    if (!exponent.is_number()) return Term::call("Power", {base, exponent}, where);
    if (base.is_number() && cln::zerop(base.value())) {
        if (cln::plusp(exponent.value())) return base;
        throw Refusal(where, cln::zerop(exponent.value()) ? "0^0 has no value" : "division by zero");
    }
    if (cln::zerop(exponent.value())) return Term::number(1, where);
    if (exponent.value() == 1) return base;
    if (base.is_number()) return power_of_number(base, exponent);
    const bool is_whole = cln::denominator(exponent.value()) == 1;
    if (is_whole && base.is_call("Power", 2)) return power(base[0], times({base[1], exponent}, where));
    if (const auto [coefficient, rest] = coefficient_and_rest(base);
        !is_whole && coefficient.value() > 0 && rest != base) {
        return times({power(coefficient, exponent), power(rest, exponent)}, where);
    }
    if (!is_whole || !base.is_call("Times")) return Term::call("Power", {base, exponent}, where);
    std::vector<Term> factors;
    for (const Term& factor : base.arguments()) factors.push_back(power(factor, exponent));
    return times(factors, where);
}

Term Arithmetic::combine(const Term& term) {
    if (term.is_call("Plus")) return plus(term.arguments(), term.where());
    if (term.is_call("Times")) return times(term.arguments(), term.where());
    return term.is_call("Power", 2) ? power(term[0], term[1]) : term;
}

Term Arithmetic::simplify(const Term& term) {
    budget_.spend(1, term.where());
    return combine(term.map([&](const Term& part) { return simplify(part); }));
}

Term Arithmetic::multiply_out(const Term& left, const Term& right) {
    const std::vector<Term> right_terms = right.operands_of("Plus");
    std::vector<Term> products;
    for (const Term& a : left.operands_of("Plus")) {
        for (const Term& b : right_terms) products.push_back(times({a, b}, a.where()));
    }
    return plus(products, left.where());
}

Term Arithmetic::expand(const Term& term) {
    const Budget::Level level(budget_, term.where());
    if (term.is_call("Plus")) {
        std::vector<Term> terms;
        for (const Term& part : term.arguments()) terms.push_back(expand(part));
        return plus(terms, term.where());
    }
    if (term.is_call("Times")) {
        std::vector<Term> sums;
        std::vector<Term> others;
        for (const Term& factor : term.arguments()) {
            const Term expanded = expand(factor);
            (expanded.is_call("Plus") ? sums : others).push_back(expanded);
        }
        Term product = times(others, term.where());
        for (const Term& sum : sums) product = multiply_out(product, sum);
        return product;
    }
    const int exponent = term.is_call("Power", 2) && term[0].is_call("Plus") ? term[1].small_integer().value_or(0) : 0;
    if (exponent < 2) return term;
    const Term base = expand(term[0]);
    Term product = base;
    for (int n = 1; n < exponent; ++n) product = multiply_out(product, base);
    return product;
}

}  // namespace mrgen::published
