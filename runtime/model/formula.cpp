#include "model/formula.hpp"

#include <algorithm>
#include <cmath>

#include "core/polylog.hpp"

namespace matchrun::model {

Real Formula::Term::operator()(const std::vector<Real>& values) const {
    Real product = coefficient;
    for (const auto& [slot, power] : factors) {
        for (int i = 0; i < std::abs(power); ++i) product = power > 0 ? product * values[slot] : product / values[slot];
    }
    return product;
}

Real Formula::operator()(const std::vector<Real>& values) const {
    Real sum = 0;
    for (const Term& term : terms) sum += term(values);
    return sum;
}

std::size_t Sheet::slot_of(const std::string& name) {
    const std::size_t slot = std::ranges::find(names, name) - names.begin();
    if (slot == names.size()) names.push_back(name);
    return slot;
}

static Real value_of(std::string_view function, Real x) {
    if (function == "sqrt") return std::sqrt(x);
    if (function == "log") return std::log(x);
    if (function == "exp") return std::exp(x);
    if (function == "Li2") return std::isfinite(x) ? math::real_li2(x) : NAN;
    if (function == "zeta") return x == 2 ? math::real_li2<Real>(1) : math::real_li3<Real>(1);
    return 1 / x;
}

void Sheet::complete(std::vector<Real>& values) const {
    values.resize(names.size(), NAN);
    for (const auto& [slot, function, argument] : steps) values[slot] = value_of(function, argument(values));
}

}  // namespace matchrun::model
