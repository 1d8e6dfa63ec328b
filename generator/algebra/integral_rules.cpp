#include "algebra/integral_rules.hpp"

#include <algorithm>

namespace mrgen {
namespace {

using GiNaC::ex;

ex tadpole(SymbolTable& symbols, const ex& x) { return symbols.integral({"A", {x}, 0}); }

/// x dB(x,y;s)/dx, which vanishes at x = 0.
ex mass_slope(SymbolTable& symbols, const ex& x, const ex& y, const ex& s) {
    if (x.is_zero()) return 0;
    const ex bubble = symbols.integral({"B", {x, y}, s});
    if (y.is_zero()) return (x * (bubble - 1) + tadpole(symbols, x)) / (x - s);
    const ex kallen = (pow(s - x - y, 2) - 4 * x * y).expand();
    return (x * (x - y - s) * (bubble - 1) + (x + y - s) * tadpole(symbols, x) - 2 * x * tadpole(symbols, y)) / kallen;
}

}  // namespace

std::optional<ex> reduce_integral(SymbolTable& symbols, const IntegralCall& call) {
    const ex& x = call.masses.front();
    const ex& y = call.masses.back();
    if (call.name == "A" && x.is_zero()) return 0;
    if (call.name != "B" || y.is_zero()) return std::nullopt;
    if (x.is_zero() && y.is_equal(call.s)) return 1 - tadpole(symbols, y) / y;
    if (x.is_zero() && call.s.is_zero()) return -tadpole(symbols, y) / y;
    if (x.is_equal(y) && call.s.is_zero()) return -1 - tadpole(symbols, y) / y;
    return std::nullopt;
}

ex differentiate_integral(SymbolTable& symbols, const IntegralCall& call, const std::string& name) {
    const ex variable = symbols.variable(name);
    const auto is_variable = [&](const ex& argument) { return argument.is_equal(variable); };
    if (name != "Q2" && !is_variable(call.s) && std::ranges::none_of(call.masses, is_variable)) return 0;

    const ex& x = call.masses.front();
    const ex& y = call.masses.back();
    ex slope = 0;  // with respect to the logarithm of the variable
    if (call.name == "A") {
        if (is_variable(x)) slope += tadpole(symbols, x) + x;
        if (name == "Q2") slope -= x;
    } else if (call.name == "B") {
        const ex by_x = mass_slope(symbols, x, y, call.s);
        const ex by_y = mass_slope(symbols, y, x, call.s);
        if (is_variable(x)) slope += by_x;
        if (is_variable(y)) slope += by_y;
        if (is_variable(call.s)) slope -= 1 + by_x + by_y;  // B depends on ratios only
        if (name == "Q2") slope += 1;
    } else {
        throw std::domain_error("only the integrals A and B can be differentiated, not " + call.name);
    }
    return slope / variable;
}

}  // namespace mrgen
