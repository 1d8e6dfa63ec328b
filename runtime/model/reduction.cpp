// What new fields leave in the Standard Model's beta functions if they have gauge charges only. This is the general
// two-loop result of hep-ph/0211440, in the fermions' Dirac index F and the real scalars' index S of each group.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "model/check.hpp"

namespace matchrun::model {
namespace {

constexpr std::array groups{"g1", "g2", "gs"};
using ByGroup = std::array<Rational, 3>;

struct Indices {
    Polynomial F, S;

    [[nodiscard]] Polynomial one_loop() const { return F * fraction(4, 3) + S * fraction(1, 6); }
    [[nodiscard]] Polynomial A() const { return F * fraction(10, 3) + S * fraction(11, 12); }
    [[nodiscard]] Polynomial B() const { return F * 2 + S * fraction(1, 4); }
    [[nodiscard]] Polynomial D() const { return F * fraction(32, 3) + S * fraction(7, 3); }
};

Polynomial x(const std::string& name, int power = 1) { return Polynomial::variable(name, power); }

ByGroup higgs_casimirs() { return {fraction(3, 20), fraction(3, 4), 0}; }

/// Of the left- and the right-handed fermion together.
ByGroup fermion_casimirs(const std::string& yukawa) {
    if (yukawa == "ytau") return {fraction(3, 4), fraction(3, 4), 0};
    return {fraction(yukawa == "yt" ? 17 : 5, 60), fraction(3, 4), fraction(8, 3)};
}

/// The factor of y g^4.
Polynomial in_yukawa(const std::string& yukawa, std::size_t group, const Indices& indices) {
    return indices.A() * fermion_casimirs(yukawa).at(group) - indices.B() * higgs_casimirs().at(group);
}

Polynomial at_two_loops(const std::string& name, Kind kind, const std::array<Indices, 3>& indices) {
    Polynomial sum;
    for (std::size_t i = 0; i < groups.size(); ++i) {
        const Polynomial factor =
            kind == Kind::Yukawa ? in_yukawa(name, i, indices.at(i)) : indices.at(i).A() * (4 * higgs_casimirs().at(i));
        sum += factor * x(name) * x(groups.at(i), 4);
    }
    if (kind == Kind::Yukawa) return sum;
    return sum - indices[0].D() * x("g1", 4) * (x("g1", 2) * fraction(9, 200) + x("g2", 2) * fraction(3, 40)) -
           indices[1].D() * x("g2", 4) * (x("g2", 2) * fraction(3, 8) + x("g1", 2) * fraction(3, 40));
}

class Reduction {
public:
    explicit Reduction(const Source& source) : source_(source), standard_(standard_couplings()) {
        for (const auto& [name, kind, value] : source.values) {
            if (kind != Kind::Fixed) zeros_[name] = 0;
        }
        for (std::size_t i = 0; i < groups.size(); ++i) indices_.at(i) = indices_of(i);
    }

    [[nodiscard]] Findings findings() const {
        Findings all;
        const bool are_singlets =
            std::ranges::all_of(indices_, [](const Indices& i) { return i.F.is_zero() && i.S.is_zero(); });
        for (const auto& [name, kind] : standard_) {
            for (int order = 1; order <= source_.loops.at(int(kind)); ++order) {
                const std::string label = label_of("beta", name, order);
                if (!are_singlets && (order > 2 || (order == 2 && source_.loops[1] < 2))) {
                    all.push_back(
                        {"reduction", "left out", label, "what charged fields leave here is not known to us"});
                } else if (const Polynomial rest =
                               are_singlets ? remainder(name, order) : unexplained(name, kind, order);
                           !rest.is_zero()) {
                    all.push_back(
                        {"reduction", "failed", label, "without the new couplings, there remains " + shown(rest)});
                }
            }
        }
        std::vector<std::string> found;
        for (std::size_t i = 0; i < groups.size(); ++i) {
            const Polynomial F = at_defaults(source_, indices_.at(i).F), S = at_defaults(source_, indices_.at(i).S);
            found.push_back(source_.loops[1] < 2 ? fmt::format("{}: F + S/8 = {}", groups.at(i), shown(F))
                                                 : fmt::format("{}: F = {}, S = {}", groups.at(i), shown(F), shown(S)));
            if (F.number().value_or(0) < 0 || S.number().value_or(0) < 0)
                all.push_back({"reduction", "failed", label_of("beta", groups.at(i), 1),
                               "an index is negative; " + found.back()});
        }
        if (std::ranges::count(all, "failed", &Finding::result) > 0) return all;
        all.push_back(
            {"reduction", "passed", "",
             are_singlets ? "the new fields are gauge singlets"
                          : fmt::format("the indices of the new fermions and scalars are {}", fmt::join(found, "; "))});
        return all;
    }

private:
    [[nodiscard]] Polynomial remainder(const std::string& name, int order) const {
        return order_of(source_.beta, name, order).substituted(zeros_);
    }

    /// It may depend on the parameters.
    [[nodiscard]] Polynomial factor_of(const Polynomial& product, const Polynomial& sum) const {
        return (sum * product.power(-1)).with_terms([&](const Monomial& monomial) {
            return std::ranges::none_of(standard_,
                                        [&](const auto& coupling) { return monomial.contains(coupling.first); });
        });
    }

    /// From the one-loop term of the gauge coupling, and the two-loop term of yt.
    [[nodiscard]] Indices indices_of(std::size_t i) const {
        const Polynomial b = factor_of(x(groups.at(i), 3), remainder(groups.at(i), 1));
        if (source_.loops[1] < 2) return {b * fraction(3, 4), 0};
        const Polynomial c = factor_of(x("yt") * x(groups.at(i), 4), remainder("yt", 2));
        const Polynomial of_F = in_yukawa("yt", i, {1, 0}), of_S = in_yukawa("yt", i, {0, 1});
        const Polynomial inverse = (of_S * fraction(4, 3) - of_F * fraction(1, 6)).power(-1);
        return {(b * of_S - c * fraction(1, 6)) * inverse, (c * fraction(4, 3) - b * of_F) * inverse};
    }

    [[nodiscard]] Polynomial unexplained(const std::string& name, Kind kind, int order) const {
        Polynomial rest = remainder(name, order);
        if (kind != Kind::Gauge) return order == 1 ? rest : rest - at_two_loops(name, kind, indices_);
        if (order == 1)
            return rest - indices_.at(std::ranges::find(groups, name) - groups.begin()).one_loop() * x(name, 3);
        for (const char* other : groups) {
            const Polynomial product = x(name, 3) * x(other, 2);
            rest = rest - factor_of(product, rest) * product;
        }
        return rest;
    }

    const Source& source_;
    std::map<std::string, Kind> standard_;
    std::map<std::string, Polynomial> zeros_;
    std::array<Indices, 3> indices_;
};

}  // namespace

Findings check_reduction(const Source& source) {
    if (source.replaces || !source.removes.empty())
        return {{"reduction", "left out", "", "the model does not contain the Standard Model"}};
    return Reduction(source).findings();
}

}  // namespace matchrun::model
