// A numerator that vanishes with its denominator would lose digits near that zero, unseen by the error estimate.
#include <algorithm>
#include <optional>

#include "algebra/canonical.hpp"

namespace mrgen {
namespace {

/// The lexicographic order, which multiplication preserves.
struct IsHigher {
    bool operator()(const Monomial& left, const Monomial& right) const {
        auto a = left.begin(), b = right.begin();
        for (; a != left.end() && b != right.end() && *a == *b; ++a) ++b;
        if (a != left.end() && (b == right.end() || a->first < b->first)) return a->second > 0;
        if (b != right.end() && (a == left.end() || b->first < a->first)) return b->second < 0;
        return a != left.end() && a->second > b->second;
    }
};

std::optional<Polynomial> exact_quotient(const Polynomial& dividend, const Polynomial& divisor) {
    const Monomial lowest = common_monomial(dividend) * inverse(common_monomial(divisor));
    const auto& [lead, lead_coefficient] =
        *std::ranges::min_element(divisor, IsHigher(), &Polynomial::value_type::first);
    std::map<Monomial, GiNaC::numeric, IsHigher> rest(dividend.begin(), dividend.end());
    Polynomial quotient;
    while (!rest.empty()) {
        // A division that fails could go on for very long, and so long a quotient would gain nothing.
        if (quotient.size() > 4 * dividend.size() + 16) return std::nullopt;
        const Monomial factor = rest.begin()->first * inverse(lead);
        const GiNaC::numeric coefficient = rest.begin()->second / lead_coefficient;
        if (std::ranges::any_of(factor * inverse(lowest), [](const auto& power) { return power.second < 0; })) {
            return std::nullopt;
        }
        quotient.emplace(factor, coefficient);
        for (const auto& [monomial, value] : divisor) {
            const auto term = rest.try_emplace(monomial * factor, 0).first;
            term->second -= coefficient * value;
            if (term->second.is_zero()) rest.erase(term);
        }
    }
    return quotient;
}

}  // namespace

void cancel(Polynomial& numerator, Denominator& denominator) {
    for (auto& [factor, power] : denominator) {
        for (; power > 0; --power) {
            std::optional<Polynomial> quotient = exact_quotient(numerator, factor);
            if (!quotient) break;
            numerator = std::move(*quotient);
        }
    }
    std::erase_if(denominator, [](const auto& factor) { return factor.second == 0; });
}

}  // namespace mrgen
