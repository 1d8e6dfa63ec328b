#include <fmt/format.h>

#include "model/check.hpp"
#include "model/import.hpp"

namespace matchrun::model {
namespace {

Polynomial x(const std::string& name, int power = 1) { return Polynomial::variable(name, power); }

/// A number, perhaps with Pi or a root.
Polynomial factor_of(const Polynomial& product, const Polynomial& sum) {
    return (sum * product.power(-1)).with_terms([](const Monomial& monomial) {
        return std::ranges::all_of(monomial,
                                   [](const auto& factor) { return constant_named(factor.first).has_value(); });
    });
}

[[noreturn]] void refuse(const std::string& term, const Polynomial& found, const std::string& expected) {
    throw InvalidInput(
        fmt::format("the term {} is {}, where {} is expected; the map must say which couplings are the Standard "
                    "Model's, with the right factors",
                    term, shown(found), expected));
}

/// Of the time and the loop factor.
void remove_overall_factors(Equations& equations, bool is_supersymmetric) {
    const Polynomial first = factor_of(x("yt") * x("gs", 2), equations.beta["yt"][1]) *
                             (is_supersymmetric ? fraction(-3, 16) : fraction(-1, 8));
    Polynomial second = first;
    if (equations.loops[1] > 1) {
        second = factor_of(x("yt", 3) * x("gs", 2), equations.beta["yt"][2]) * fraction(1, is_supersymmetric ? 16 : 36);
        // Only a loop factor may tell the two apart.
        const Polynomial loop = x("Pi", -2) * fraction(1, 16);
        if (second != first && second != first * loop)
            refuse("yt^3 gs^2 at two loops, over its usual value,", second, first.text());
    } else if (first.has("Pi")) {
        second = first * x("Pi", -2) * fraction(1, 16);
    }
    for (auto& entry : equations.beta) {
        for (auto& [order, value] : entry.second)
            value = value * (first * (second * first.power(-1)).power(order - 1)).power(-1);
    }
    equations.found.push_back(
        fmt::format("by the term yt gs^2, its one-loop functions are {} times ours, which are 16 pi^2 d/d ln mu{}",
                    first.text(), second == first ? "" : ", and each loop has its factor"));
}

void normalise_hypercharge(Equations& equations, bool is_supersymmetric) {
    const Polynomial term = factor_of(x("yt") * x("g1", 2), equations.beta["yt"][1]);
    const Rational unified = is_supersymmetric ? fraction(-13, 15) : fraction(-17, 20);
    const bool is_prime = term == unified * fraction(5, 3) && !equations.named("g1")->is_scaled;
    if (!is_prime && term != unified) refuse("yt g1^2", term, unified.str());
    if (is_prime) equations.rescale("g1", *Polynomial::root(fraction(3, 5)), "g1");
    equations.found.push_back(fmt::format(
        "the term yt g1^2 is {}, so {}", term.text(),
        is_prime ? "its " + equations.named("g1")->given + " is g', and is converted" : "g1 is sqrt(5/3) g'"));
}

/// It is the one that the top's loop drives.
void normalise_quartic(Equations& equations) {
    std::vector<std::string> driven;
    for (const Equations::Coupling& coupling : equations.couplings) {
        if (coupling.kind == Kind::Quartic &&
            !factor_of(x("yt", 4), order_of(equations.beta, coupling.name, 1)).is_zero())
            driven.push_back(coupling.name);
    }
    if (std::ranges::count(driven, "lambda") > 0) driven = {"lambda"};
    if (driven.empty() && equations.named("lambda") == nullptr) return;
    if (driven.size() != 1 || (driven[0] != "lambda" && equations.named("lambda") != nullptr))
        throw InvalidInput(
            "the term yt^4 does not single out the Higgs quartic; let the map call that lambda, and no other");
    const Polynomial term = factor_of(x(driven[0], 2), equations.beta[driven[0]][1]);
    if (term.terms.size() != 1 || (term != 24 && equations.named(driven[0])->is_scaled)) refuse("lambda^2", term, "24");
    const Polynomial factor = term.power(-1) * 24;
    equations.rescale(driven[0], factor, "lambda");
    equations.found.push_back(fmt::format(
        "the term lambda^2 is {}, so {} is {} times our lambda", term.text(),
        equations.named("lambda")->is_scaled ? "the map's" : "its " + equations.named("lambda")->given, factor.text()));
}

}  // namespace

bool normalise(Equations& equations) {
    for (const auto& [name, kind] : standard_couplings()) {
        const Equations::Coupling* coupling = equations.named(name);
        if (coupling != nullptr ? coupling->kind != kind : kind == Kind::Gauge || name == "yt")
            throw InvalidInput(fmt::format("which {} coupling is {}? Say so in the map, as in NAME={}",
                                           kind_names.at(int(kind)), name, name));
    }
    const Polynomial top = order_of(equations.beta, "yt", 1);
    const Polynomial strong = factor_of(x("yt") * x("gs", 2), top), weak = factor_of(x("yt") * x("g2", 2), top);
    const bool is_supersymmetric = strong * 9 == weak * 16;
    if (strong.terms.size() != 1 || (!is_supersymmetric && strong * 9 != weak * 32))
        refuse("yt gs^2", strong, "32/9 of the term yt g2^2");
    remove_overall_factors(equations, is_supersymmetric);
    const Rational cubic = is_supersymmetric ? 6 : fraction(9, 2);
    if (const Polynomial term = factor_of(x("yt", 3), equations.beta["yt"][1]); term != cubic)
        refuse("yt^3", term, cubic.str());
    normalise_hypercharge(equations, is_supersymmetric);
    normalise_quartic(equations);
    if (is_supersymmetric) equations.found.emplace_back("the term yt gs^2 is -16/3, so the model is supersymmetric");
    return is_supersymmetric;
}

}  // namespace matchrun::model
