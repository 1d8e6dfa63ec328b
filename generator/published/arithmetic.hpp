// Sums, products and powers in the form to which the Wolfram Language brings them, since rules see that form.
// Terms keep the order in which they first appear.
#pragma once
#include "published/budget.hpp"

namespace mrgen::published {

/// The operands are in that form already. All throw Refusal.
class Arithmetic {
public:
    explicit Arithmetic(Budget& budget) : budget_(budget) {}

    Term plus(const std::vector<Term>& terms, const Location& where);
    Term times(const std::vector<Term>& factors, const Location& where);
    Term power(const Term& base, const Term& exponent);
    Term power(const Term& base, const cln::cl_RA& exponent) {
        return power(base, Term::number(exponent, base.where()));
    }

    /// Does the operation at the top of `term`, if it is one of these three.
    Term combine(const Term& term);
    /// Does them at every level.
    Term simplify(const Term& term);
    /// Multiplies out, but not within functions or denominators.
    Term expand(const Term& term);

private:
    Term multiply_out(const Term& left, const Term& right);
    Term power_of_number(const Term& base, const Term& exponent);

    Budget& budget_;
};

/// x^n as {x, n}, and any other factor as {x, 1}.
std::pair<Term, Term> base_and_exponent(const Term& factor);

}  // namespace mrgen::published
