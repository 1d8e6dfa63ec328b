#include "model/polynomial.hpp"

#include <algorithm>
#include <matchrun/errors.hpp>

#include "core/scalar.hpp"

namespace matchrun::model {
namespace {

constexpr std::string_view root_prefix = "sqrt(";

int prime_under(const std::string& name) {
    return name.starts_with(root_prefix) ? std::stoi(name.substr(root_prefix.size())) : 0;
}

Rational raised(Rational base, int exponent) {
    if (exponent < 0) base = 1 / base;
    Rational result = 1;
    for (int i = 0; i < std::abs(exponent); ++i) result *= base;
    return result;
}

}  // namespace

Polynomial Polynomial::variable(const std::string& name, int power) {
    Polynomial result;
    result.add({{name, power}}, 1);
    return result;
}

std::optional<Polynomial> Polynomial::root(const Rational& number) {
    const boost::multiprecision::cpp_int whole = numerator(number) * denominator(number);
    if (whole < 0 || whole > 100'000'000) return std::nullopt;
    auto rest = whole.convert_to<int>();
    Monomial roots;
    for (int factor = 2; rest > 1; ++factor) {
        if (factor * factor > rest) factor = rest;
        for (; rest % factor == 0; rest /= factor) ++roots[std::string(root_prefix) + std::to_string(factor) + ")"];
    }
    Polynomial result;
    result.add(roots, rest / Rational(denominator(number)));
    return result;
}

void Polynomial::add(Monomial monomial, Rational coefficient) {
    for (auto& [name, power] : monomial) {
        if (power == 1 || prime_under(name) == 0) continue;
        const int odd = std::abs(power % 2);
        coefficient *= raised(prime_under(name), (power - odd) / 2);
        power = odd;
    }
    std::erase_if(monomial, [](const auto& factor) { return factor.second == 0; });
    const auto term = terms.try_emplace(std::move(monomial)).first;
    term->second += coefficient;
    if (term->second == 0) terms.erase(term);
}

Polynomial& Polynomial::operator+=(const Polynomial& other) {
    for (const auto& [monomial, coefficient] : other.terms) add(monomial, coefficient);
    return *this;
}

std::optional<Rational> Polynomial::number() const {
    if (is_zero()) return Rational(0);
    return terms.size() == 1 && terms.begin()->first.empty() ? std::optional(terms.begin()->second) : std::nullopt;
}

bool Polynomial::has(const std::string& name) const {
    return std::ranges::any_of(terms, [&](const auto& term) { return term.first.contains(name); });
}

Polynomial Polynomial::with_terms(const std::function<bool(const Monomial&)>& test) const {
    Polynomial result = *this;
    std::erase_if(result.terms, [&](const auto& term) { return !test(term.first); });
    return result;
}

Polynomial Polynomial::derivative(const std::string& name) const {
    Polynomial result;
    for (const auto& [monomial, coefficient] : terms) {
        Monomial lowered = monomial;
        const int power = lowered[name]--;
        if (power != 0) result.add(lowered, coefficient * power);
    }
    return result;
}

Polynomial Polynomial::power(int exponent) const {
    if (is_zero() && exponent < 0) throw InvalidInput("division by zero");
    if (is_zero()) return exponent == 0 ? 1 : 0;
    Monomial monomial = terms.begin()->first;
    for (auto& factor : monomial) factor.second *= exponent;
    Polynomial result;
    result.add(monomial, raised(terms.begin()->second, exponent));
    return result;
}

Polynomial Polynomial::substituted(const std::map<std::string, Polynomial>& values) const {
    Polynomial result;
    for (const auto& [monomial, coefficient] : terms) {
        Polynomial term = coefficient;
        for (const auto& [name, power] : monomial)
            term = term * (values.contains(name) ? values.at(name).power(power) : variable(name, power));
        result += term;
    }
    return result;
}

std::string Polynomial::text(const std::string& separator) const {
    std::string all;
    for (const auto& [monomial, coefficient] : terms) {
        all += all.empty() ? (coefficient < 0 ? "-" : "") : separator + (coefficient < 0 ? "- " : "+ ");
        std::string factors = abs(coefficient) == 1 && !monomial.empty() ? "" : abs(coefficient).str();
        for (const auto& [name, power] : monomial) {
            factors += (factors.empty() ? "" : "*") + name;
            if (power != 1) factors += power > 0 ? "^" + std::to_string(power) : "^(" + std::to_string(power) + ")";
        }
        all += factors;
    }
    return all.empty() ? "0" : all;
}

Polynomial operator+(Polynomial left, const Polynomial& right) { return std::move(left += right); }

Polynomial operator-(const Polynomial& left, const Polynomial& right) { return left + right * -1; }

Polynomial operator*(const Polynomial& left, const Polynomial& right) {
    Polynomial result;
    for (const auto& [first, x] : left.terms) {
        for (const auto& [second, y] : right.terms) {
            Monomial product = first;
            for (const auto& [name, power] : second) product[name] += power;
            result.add(std::move(product), x * y);
        }
    }
    return result;
}

Rational fraction(int numerator, int denominator) { return Rational(numerator) / denominator; }

Real real_of(const Rational& number) { return number.convert_to<Real>(); }

int power_in(const Monomial& monomial, const std::string& name) {
    return monomial.contains(name) ? monomial.at(name) : 0;
}

std::optional<Real> constant_named(const std::string& name) {
    if (name == "Pi") return math::pi<Real>();
    return prime_under(name) > 0 ? std::optional(std::sqrt(static_cast<Real>(prime_under(name)))) : std::nullopt;
}

}  // namespace matchrun::model
