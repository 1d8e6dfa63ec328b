// The symmetries, the QCD limit and the Weyl consistency conditions of the Standard Model's beta functions.
#include <cln/integer.h>
#include <cln/rational.h>

#include <algorithm>
#include <numeric>

#include "audit/check.hpp"

namespace mrgen::audit {
namespace {

using interpret::Unavailable;

constexpr int coupling_count = couplings.size();
constexpr int strong = 2;
constexpr int generations = 37;

/// 2 for a gauge coupling, 1 for a Yukawa coupling, 0 for the quartic: the power of it that divides its beta function.
int own_power(int coupling) { return coupling < 3 ? 2 : (coupling < 6 ? 1 : 0); }

std::string beta_name(int coupling) { return std::string("rg.") + couplings.at(coupling); }

Kind identity(const char* name) { return {Kind::Evidence::Identity, name}; }

bool declares(const Formula& formula, const std::string& name) {
    return std::ranges::count(formula.variables, name) > 0;
}

std::string vanishing(Interpreter& interpreter, int coupling, const Order& order) {
    Point point = generic_couplings(interpreter.library());
    point[couplings.at(coupling)] = Jet::infinitesimal(0, own_power(coupling) - 1);
    return unless_zero(
        interpreter.value(formula_label(beta_name(coupling), order), point),
        std::string("a term lacks the factor ") + couplings.at(coupling) + (own_power(coupling) == 2 ? "^2" : ""));
}

/// To first order in the Yukawa couplings, each runs as a squared quark mass.
std::string qcd_limit(Interpreter& interpreter, const std::string& coupling, const Order& order) {
    Point point = generic_couplings(interpreter.library());
    for (const char* name : {"a1", "a2", "atau", "alam"}) point[name] = 0;
    for (const char* name : {"at", "ab"}) point[name] = coupling == "as" ? 0 : point[name] * Jet::infinitesimal(0);
    point["nf"] = 2 * generations;
    const std::string qcd = formula_label(coupling == "as" ? "qcd.as" : "qcd.ln_m", order);
    const Jet expected = interpreter.value(qcd, point) * (coupling == "as" ? 1 : 2 * point[coupling]);
    return unless_zero(interpreter.value(formula_label("rg." + coupling, order), point) - expected,
                       "it is not that of " + qcd);
}

/// Without hypercharge and the tau, nothing tells the top from the bottom.
std::string mirrored(Interpreter& interpreter, const std::string& label, const std::string& mirror) {
    const Formula& first = interpreter.formula(label);
    const Formula& second = interpreter.formula(mirror);
    if (declares(first, "at") != declares(second, "ab") || declares(first, "ab") != declares(second, "at")) {
        throw Unavailable("it does not have both Yukawa couplings");
    }
    Point point = generic_couplings(interpreter.library());
    point["a1"] = point["atau"] = 0;
    const Jet value = interpreter.value(first, point);
    std::swap(point["at"], point["ab"]);
    return unless_zero(value - interpreter.value(second, point), "at a1 = atau = 0, exchanging at and ab changes it");
}

/// The span of some sparse vectors, modulo a prime.
class Span {
public:
    using Vector = std::map<int, std::int64_t>;
    static constexpr std::int64_t prime = 2'147'483'647;

    static std::int64_t residue(const Number& number) {
        const auto reduced = [](const cln::cl_I& n) {
            return cln::cl_I_to_long(cln::mod(n, static_cast<long>(prime)));
        };
        const cln::cl_RA x = cln::rational(cln::realpart(number));
        return reduced(cln::numerator(x)) * inverse(reduced(cln::denominator(x))) % prime;
    }

    /// Whether the span grew.
    bool add(Vector vector) {
        while (!vector.empty()) {
            const auto [row, value] = *vector.begin();
            const auto pivot = basis_.find(row);
            if (value == 0) {
                vector.erase(row);
            } else if (pivot == basis_.end()) {
                const std::int64_t scale = inverse(value);
                for (auto& entry : vector) entry.second = entry.second * scale % prime;
                basis_.emplace(row, std::move(vector));
                return true;
            } else {
                for (const auto& [other, entry] : pivot->second) {
                    std::int64_t& target = vector[other];
                    target = (target + (prime - value) * entry) % prime;
                }
            }
        }
        return false;
    }

private:
    static std::int64_t inverse(std::int64_t x) {
        std::int64_t result = 1;
        for (std::int64_t n = prime - 2; n > 0; n /= 2, x = x * x % prime)
            result = n % 2 == 1 ? result * x % prime : result;
        return result;
    }

    std::map<int, Vector> basis_;
};

/// The beta functions are a gradient flow: dA/da_i = sum over j of T_ij beta_j (Osborn's equation). This
/// links n loops of the gauge couplings with n - 1 of the Yukawa couplings and n - 2 of the quartic. A and T
/// are unknown; of T only the leading powers are assumed, which follow from counting loops. The conditions
/// hold if the linear equations for all their coefficients have a solution with a leading term in T_ss.
class GradientFlow {
public:
    GradientFlow(Interpreter& interpreter, int gauge_loops) : degree_(gauge_loops - 1) {
        Point point = without_further_couplings(interpreter.library(), {{"NG", generations}});
        for (int i = 0; i < coupling_count; ++i) point[couplings.at(i)] = Jet::infinitesimal(i, gauge_loops + 1);
        for (int i = 0; i < coupling_count; ++i) {
            Jet beta = 0;
            for (int n = 1; n <= gauge_loops - 2 + own_power(i); ++n) {
                beta += completed(interpreter, formula_label(beta_name(i), {n}), point);
            }
            for (const auto& [powers, coefficient] : beta.terms()) {
                Monomial monomial{};
                std::copy_n(powers.begin(), coupling_count, monomial.begin());
                beta_.at(i).emplace_back(monomial, Span::residue(coefficient));
            }
        }
    }

    bool holds() {
        for (const Monomial& term : monomials(1, degree_ + 1)) {
            Span::Vector gradient;
            for (int i = 0; i < coupling_count; ++i) {
                if (term.at(i) > 0) gradient[row(i, times(term, i, -1))] = term.at(i);
            }
            span_.add(gradient);
        }
        for (int i = 0; i < coupling_count; ++i) {
            for (int j = 0; j < coupling_count; ++j) {
                for (const Monomial& term : metric(i, j)) span_.add(contribution(i, j, term));
            }
            if (i != strong) span_.add(leading(i));
        }
        return !span_.add(leading(strong));
    }

private:
    using Monomial = std::array<int, coupling_count>;

    /// Where a variant leaves out a coupling, the terms with that coupling are those of its default.
    static Jet completed(Interpreter& interpreter, const std::string& label, const Point& point) {
        const Formula& formula = interpreter.formula(label);
        const Formula& usual = interpreter.library().formulas().at(label).at("").formula;
        Point narrow = point;
        for (const char* coupling : couplings) narrow[coupling] = declares(formula, coupling) ? point.at(coupling) : 0;
        return interpreter.value(formula, point) + interpreter.value(usual, point) - interpreter.value(usual, narrow);
    }

    static Monomial times(Monomial monomial, int coupling, int power) {
        monomial.at(coupling) += power;
        return monomial;
    }

    static int degree(const Monomial& monomial) { return std::accumulate(monomial.begin(), monomial.end(), 0); }

    static std::vector<Monomial> monomials(int lowest, int highest) {
        std::vector<Monomial> all{Monomial{}};
        for (int i = 0; i < coupling_count; ++i) {
            for (std::size_t k = 0; k < all.size(); ++k) {
                if (degree(all[k]) < highest) all.push_back(times(all[k], i, 1));
            }
        }
        std::erase_if(all, [&](const Monomial& monomial) { return degree(monomial) < lowest; });
        return all;
    }

    /// The terms of T_ij but the leading diagonal one. Each loop in a gauge field's entry has that gauge
    /// coupling, and the quartic mixes with another coupling one loop later than the others do.
    [[nodiscard]] std::vector<Monomial> metric(int i, int j) const {
        if (i != j) return monomials(own_power(i) == 0 || own_power(j) == 0 ? 1 : 0, degree_ - 2);
        if (own_power(i) == 0) return monomials(1, degree_ - 2);
        std::vector<Monomial> terms = monomials(own_power(i) == 2 ? 0 : 1, degree_ - 1);
        for (Monomial& term : terms) term = times(term, i, -1);
        return terms;
    }

    Span::Vector leading(int i) { return contribution(i, i, times({}, i, -own_power(i))); }

    Span::Vector contribution(int i, int j, const Monomial& factor) {
        Span::Vector vector;
        for (auto [monomial, coefficient] : beta_.at(j)) {
            std::ranges::transform(monomial, factor, monomial.begin(), std::plus());
            if (degree(monomial) <= degree_) vector[row(i, monomial)] = coefficient;
        }
        return vector;
    }

    int row(int i, const Monomial& monomial) {
        return rows_.emplace(std::pair(i, monomial), static_cast<int>(rows_.size())).first->second;
    }

    int degree_;  // of dA/da_i

    std::array<std::vector<std::pair<Monomial, std::int64_t>>, coupling_count> beta_;
    std::map<std::pair<int, Monomial>, int> rows_;
    Span span_;
};

void add_weyl_check(const Library& library, int gauge_loops, Checks& checks) {
    if (!library.formulas().contains(formula_label("rg.as", {gauge_loops}))) return;
    std::string subject;
    for (int i = 0; i < coupling_count; ++i) {
        subject += (i > 0 ? ", " : "") + formula_label(beta_name(i), {gauge_loops - 2 + own_power(i)});
    }
    checks.push_back({identity("Weyl consistency"), subject, [=](Interpreter& interpreter) {
                          return std::string(
                              GradientFlow(interpreter, gauge_loops).holds() ? "" : "they are no gradient flow");
                      }});
}

}  // namespace

Point generic_couplings(const Library& library) {
    const Point point{{"a1", 211},   {"a2", 307},   {"as", 401},         {"at", 503},  {"ab", 601},
                      {"atau", 701}, {"alam", 809}, {"NG", generations}, {"xiW", 907}, {"xiB", 1009}};
    return without_further_couplings(library, point);
}

void add_beta_function_checks(const Library& library, Checks& checks) {
    for (int i = 0; i < coupling_count; ++i) {
        const std::string coupling = couplings.at(i);
        for (const Order& order : orders_of(library, beta_name(i))) {
            const std::string label = formula_label(beta_name(i), order);
            if (own_power(i) > 0) {
                checks.push_back(
                    {identity("own factor"), label, [=](Interpreter& in) { return vanishing(in, i, order); }});
            }
            if (coupling == "as" || coupling == "at" || coupling == "ab") {
                checks.push_back(
                    {identity("QCD limit"), label, [=](Interpreter& in) { return qcd_limit(in, coupling, order); }});
            }
        }
    }
    for (const std::string name : {"rg.a2", "rg.as", "rg.at", "rg.alam", "rg.ln_m2", "rg.ln_Phi"}) {
        for (const Order& order : orders_of(library, name)) {
            const std::string label = formula_label(name, order);
            const std::string mirror = name == "rg.at" ? formula_label("rg.ab", order) : label;
            std::string subject = label;
            if (mirror != label) subject += " and " + mirror;
            checks.push_back({identity("custodial symmetry"), subject,
                              [=](Interpreter& in) { return mirrored(in, label, mirror); }});
        }
    }
    for (const int gauge_loops : {3, 4}) add_weyl_check(library, gauge_loops, checks);
}

}  // namespace mrgen::audit
