// A form of an expression that is the same in every run. GiNaC orders terms by memory addresses.
#pragma once
#include <ginac/ginac.h>

#include <map>
#include <string>

#include "algebra/effort.hpp"

namespace mrgen {

/// Exponents by symbol name. They may be negative, and are never zero.
using Monomial = std::map<std::string, int>;
using Polynomial = std::map<Monomial, GiNaC::numeric>;
/// Factors with their positive powers. Each has coprime integer coefficients, the first one positive.
using Denominator = std::map<Polynomial, int>;
/// A sum of fractions. Denominators stay factored and are never brought to a common one.
using CanonicalForm = std::map<Denominator, Polynomial>;

Monomial operator*(Monomial left, const Monomial& right);
Monomial inverse(Monomial monomial);

/// The highest power of each symbol that divides all terms.
Monomial common_monomial(const Polynomial& polynomial);
/// The rational that leaves coprime integer coefficients, the first one positive.
GiNaC::numeric content(const Polynomial& polynomial);
Polynomial scaled(const Polynomial& polynomial, const GiNaC::numeric& factor, const Monomial& monomial);

/// Divides both by each factor of the denominator, as often as the numerator has it.
void cancel(Polynomial& numerator, Denominator& denominator);

/// @throws std::length_error if multiplying out gives too many terms
CanonicalForm canonical_form(const GiNaC::ex& expression, Effort& effort);
CanonicalForm canonical_form(const GiNaC::ex& expression);

std::string to_text(const CanonicalForm& form);

}  // namespace mrgen
