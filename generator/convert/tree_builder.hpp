// From canonical forms back to trees, laid out as a formula file would have them.
#pragma once
#include "algebra/graph.hpp"

namespace mrgen::convert {

std::string text_of(const GiNaC::numeric& number);
Expression parsed(const std::string& text);

class TreeBuilder {
public:
    Expression sum(const std::map<Monomial, CanonicalForm>& terms);

    Expression sum(const CanonicalForm& form) { return sum(std::map<Monomial, CanonicalForm>{{{}, form}}); }

    Expression product(const Monomial& monomial) { return fraction({{{}, 1}}, {}, monomial); }

private:
    [[nodiscard]] Expression integer(const GiNaC::numeric& n) const {
        return {Expression::Type::Integer, where_, text_of(n)};
    }

    [[nodiscard]] Expression joined(Expression::Type type, std::vector<Expression> parts) const;
    [[nodiscard]] Expression power(Expression base, int exponent) const;
    const Expression& atom(const std::string& name);
    Expression polynomial(const Polynomial& terms);
    Expression fraction(const Polynomial& above, const Denominator& below, const Monomial& outer);

    Location where_{std::make_shared<const std::string>("expansion")};
    std::map<std::string, Expression> atoms_;
};

}  // namespace mrgen::convert
