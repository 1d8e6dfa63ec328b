#include "interpret/jet.hpp"

#include <cln/integer.h>

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace mrgen::interpret {
namespace {

int degree(const Jet::Powers& powers) { return std::accumulate(powers.begin(), powers.end(), 0); }

}  // namespace

Jet Jet::infinitesimal(int slot, int limit) {
    Jet result;
    if (limit == 0) return result;
    result.limits_.at(slot) = limit;
    result.terms_.push_back({{}, 1});
    result.terms_[0].powers[slot] = 1;
    return result;
}

void Jet::take_limits(const Jet& other) {
    for (int slot = 0; slot < slots; ++slot) limits_[slot] = std::max(limits_[slot], other.limits_[slot]);
}

void Jet::collect() {
    std::ranges::sort(terms_, {}, &Term::powers);
    std::size_t count = 0;
    for (const Term& term : terms_) {
        if (term.powers == Powers{}) {
            constant_ = constant_ + term.coefficient;
        } else if (count > 0 && terms_[count - 1].powers == term.powers) {
            terms_[count - 1].coefficient = terms_[count - 1].coefficient + term.coefficient;
        } else {
            terms_[count++] = term;
        }
    }
    terms_.resize(count);
    std::erase_if(terms_, [](const Term& term) { return cln::zerop(term.coefficient); });
    if (terms_.empty()) limits_ = {};
}

Jet Jet::coefficient(int slot, int power) const {
    Jet result(power == 0 ? constant_ : Number(0));
    result.limits_ = limits_;
    result.limits_.at(slot) = 0;
    for (const Term& term : terms_) {
        if (term.powers[slot] != power) continue;
        result.terms_.push_back(term);
        result.terms_.back().powers[slot] = 0;
    }
    result.collect();
    return result;
}

Jet Jet::truncated(int slot, int limit) const {
    Jet result = *this;
    result.limits_.at(slot) = std::min<int>(limit, limits_[slot]);
    std::erase_if(result.terms_, [&](const Term& term) { return term.powers[slot] > limit; });
    result.collect();
    return result;
}

Jet Jet::real_part() const {
    Jet result = *this;
    result.constant_ = cln::realpart(constant_);
    for (Term& term : result.terms_) term.coefficient = cln::realpart(term.coefficient);
    result.collect();
    return result;
}

Jet Jet::change() const {
    Jet result = *this;
    result.constant_ = 0;
    for (Term& term : result.terms_) term.coefficient = term.coefficient * degree(term.powers);
    return result;
}

/// Each round makes one more degree right.
Jet Jet::solve(const Number& constant, const std::function<Jet(const Jet&)>& change_of) {
    Jet result(constant);
    for (int round = 0; round == 0 || round < degree(result.limits_); ++round) {
        result = change_of(result);
        result.constant_ = constant;
        for (Term& term : result.terms_) term.coefficient = term.coefficient / degree(term.powers);
    }
    return result;
}

Jet& Jet::operator+=(const Jet& other) {
    constant_ = constant_ + other.constant_;
    if (other.terms_.empty()) return *this;
    take_limits(other);
    terms_.insert(terms_.end(), other.terms_.begin(), other.terms_.end());
    collect();
    return *this;
}

Jet Jet::scaled(const Number& factor) const {
    if (cln::zerop(factor)) return 0;
    Jet result = *this;
    result.constant_ = constant_ * factor;
    for (Term& term : result.terms_) term.coefficient = term.coefficient * factor;
    return result;
}

Jet operator*(const Jet& a, const Jet& b) {
    if (a.terms_.empty()) return b.scaled(a.constant_);
    if (b.terms_.empty()) return a.scaled(b.constant_);
    Jet result = a.scaled(b.constant_);
    result.take_limits(a);
    result.take_limits(b);
    for (const Jet::Term& right : b.terms_) {
        result.terms_.push_back({right.powers, a.constant_ * right.coefficient});
        for (const Jet::Term& left : a.terms_) {
            Jet::Powers powers{};
            std::ranges::transform(left.powers, right.powers, powers.begin(), std::plus());
            if (std::ranges::equal(powers, result.limits_, std::less_equal())) {
                result.terms_.push_back({powers, left.coefficient * right.coefficient});
            }
        }
    }
    result.collect();
    return result;
}

Jet Jet::inverse() const {
    if (cln::zerop(constant_)) throw std::domain_error("division by zero");
    const Number leading = cln::recip(constant_);
    Jet ratio = scaled(-leading);
    ratio.constant_ = 0;
    Jet sum = 1;
    for (Jet term = ratio; !term.is_zero(); term = term * ratio) sum += term;
    return sum.scaled(leading);
}

Jet Jet::power(int exponent) const {
    if (exponent < 0) return inverse().power(-exponent);
    if (terms_.empty()) return cln::expt(constant_, exponent);
    Jet result = 1;
    for (int n = 0; n < exponent; ++n) result = result * *this;
    return result;
}

}  // namespace mrgen::interpret
