// Exact polynomials in named variables, whose powers may be negative. The library has neither GiNaC nor CLN.
#pragma once
#include <boost/config.hpp>

// An older Boost would use std::unary_function, which libc++ has removed.
#if defined(_LIBCPP_VERSION) && !defined(BOOST_NO_CXX98_FUNCTION_BASE)
#define BOOST_NO_CXX98_FUNCTION_BASE
#endif
#include <boost/multiprecision/cpp_int.hpp>
#include <functional>
#include <map>
#include <matchrun/real.hpp>
#include <optional>
#include <string>

namespace matchrun::model {

using Rational =
    boost::multiprecision::number<boost::multiprecision::cpp_rational_backend, boost::multiprecision::et_off>;
/// No power is 0. A variable "sqrt(p)", for a prime p, has the power 1.
using Monomial = std::map<std::string, int>;

struct Polynomial {
    std::map<Monomial, Rational> terms = {};  ///< none is 0

    Polynomial() = default;
    Polynomial(const Rational& number) { add({}, number); }
    Polynomial(int number) : Polynomial(Rational(number)) {}
    static Polynomial variable(const std::string& name, int power = 1);
    /// Nothing if it is negative, or too large to factor.
    static std::optional<Polynomial> root(const Rational& number);

    void add(Monomial monomial, Rational coefficient);
    Polynomial& operator+=(const Polynomial& other);
    bool operator==(const Polynomial& other) const = default;

    [[nodiscard]] bool is_zero() const { return terms.empty(); }
    [[nodiscard]] std::optional<Rational> number() const;
    [[nodiscard]] bool has(const std::string& name) const;
    /// Those that pass the test.
    [[nodiscard]] Polynomial with_terms(const std::function<bool(const Monomial&)>& test) const;
    [[nodiscard]] Polynomial derivative(const std::string& name) const;
    /// Of at most one term. @throws InvalidInput  it is 0, and the power is negative
    [[nodiscard]] Polynomial power(int exponent) const;
    /// Each value has at most one term. @throws as power()
    [[nodiscard]] Polynomial substituted(const std::map<std::string, Polynomial>& values) const;
    /// In the syntax of a model file. `separator` stands before each further term.
    [[nodiscard]] std::string text(const std::string& separator = " ") const;
};

Polynomial operator+(Polynomial left, const Polynomial& right);
Polynomial operator-(const Polynomial& left, const Polynomial& right);
Polynomial operator*(const Polynomial& left, const Polynomial& right);

Rational fraction(int numerator, int denominator);
Real real_of(const Rational& number);
int power_in(const Monomial& monomial, const std::string& name);
/// Of Pi or the root of a prime.
std::optional<Real> constant_named(const std::string& name);

}  // namespace matchrun::model
