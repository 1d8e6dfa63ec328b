// T beta is a gradient, where T is the dimension of its group over g^2 for a gauge coupling, a constant for a Yukawa
// coupling, and a constant symmetric matrix for the quartics (arXiv:1306.3234). The constants are unknowns.
#include "model/check.hpp"

namespace matchrun::model {
namespace {

constexpr const char* name_of_check = "Weyl consistency";
constexpr std::size_t most_couplings = 40;

/// No name of a model starts so.
std::string unknown(const std::string& first, const std::string& second) {
    return "~" + std::min(first, second) + "~" + std::max(first, second);
}

/// Linear equations, each solved for one unknown.
class Metric {
public:
    /// Each term of `identity` has at most one unknown. Whether it can vanish, with a positive diagonal.
    bool admits(const Polynomial& identity) {
        std::map<Monomial, Polynomial> equations;
        for (const auto& [monomial, coefficient] : identity.terms) {
            const auto first_unknown = monomial.lower_bound("~");
            equations[{monomial.begin(), first_unknown}].add({first_unknown, monomial.end()}, coefficient);
        }
        const std::map<std::string, Polynomial> before = solved_;
        const bool holds =
            std::ranges::all_of(equations, [&](const auto& entry) { return impose(entry.second); }) && is_positive();
        if (!holds) solved_ = before;
        return holds;
    }

private:
    static Polynomial eliminated(const Polynomial& linear, const std::string& name, const Polynomial& value) {
        return linear.has(name) ? linear.substituted({{name, 0}}) + linear.derivative(name) * value : linear;
    }

    bool impose(Polynomial equation) {
        for (const auto& [name, value] : solved_) equation = eliminated(equation, name, value);
        if (equation.number()) return equation.is_zero();
        const std::string pivot = equation.terms.rbegin()->first.begin()->first;
        const Polynomial value = equation.substituted({{pivot, 0}}) * (equation.derivative(pivot) * -1).power(-1);
        for (auto& entry : solved_) entry.second = eliminated(entry.second, pivot, value);
        solved_[pivot] = value;
        return true;
    }

    [[nodiscard]] bool is_positive() const {
        return std::ranges::all_of(solved_, [](const auto& entry) {
            const std::string first = entry.first.substr(1, entry.first.rfind('~') - 1);
            return entry.first != unknown(first, first) || entry.second.number().value_or(1) > 0;
        });
    }

    std::map<std::string, Polynomial> solved_;
};

class Flow {
public:
    explicit Flow(const Source& source) : source_(source), couplings_(source.couplings()) {
        std::map<std::string, Polynomial> removed;
        for (const std::string& name : source.removes) {
            removed[name] = 0;
            couplings_.erase(name);
        }
        const std::map<std::string, Kind> standard = standard_couplings();
        for (const auto& [name, kind] : couplings_) {
            for (int order = 1; order <= std::min(2, source.loops.at(int(kind))); ++order) {
                const bool adds = !source.replaces && standard.contains(name);
                beta_[name][order] = at_defaults(source, order_of(source.beta, name, order)) +
                                     (adds ? standard_beta(name, order).substituted(removed) : 0);
            }
        }
    }

    [[nodiscard]] Findings findings() const {
        if (couplings_.size() > most_couplings)
            return {{name_of_check, "left out", "", "the model has over 40 couplings"}};
        if (has_kinetic_mixing()) return {{name_of_check, "left out", "", "the model has kinetic mixing"}};
        Findings all;
        Metric metric;
        int pairs = 0;
        using enum Kind;
        for (const auto& [first_kind, second_kind] :
             {std::pair{Gauge, Gauge}, {Gauge, Yukawa}, {Yukawa, Yukawa}, {Yukawa, Quartic}, {Quartic, Quartic}}) {
            const int first_order = first_kind == Gauge || first_kind != second_kind ? 2 : 1,
                      second_order = second_kind == Gauge ? 2 : 1;
            if (first_order > source_.loops.at(int(first_kind)) || second_order > source_.loops.at(int(second_kind)))
                continue;
            for (const std::string& first : of_kind(first_kind)) {
                const Polynomial gradient = lowered(first, first_order);
                for (const std::string& second : of_kind(second_kind)) {
                    if (first_kind == second_kind && first >= second) continue;
                    ++pairs;
                    if (metric.admits(gradient.derivative(second) - lowered(second, second_order).derivative(first)))
                        continue;
                    all.push_back(
                        {name_of_check, "failed",
                         label_of("beta", first, first_order) + " and " + label_of("beta", second, second_order),
                         "with the pairs before them, they are no gradient flow"});
                }
            }
        }
        if (all.empty())
            all.push_back(
                {name_of_check, pairs > 0 ? "passed" : "left out", "", std::to_string(pairs) + " pairs of couplings"});
        return all;
    }

private:
    [[nodiscard]] std::vector<std::string> of_kind(Kind wanted) const {
        std::vector<std::string> names;
        for (const auto& [name, kind] : couplings_) {
            if (kind == wanted) names.push_back(name);
        }
        return names;
    }

    [[nodiscard]] bool has_kinetic_mixing() const {
        return std::ranges::any_of(source_.values, [&](const Source::Value& value) {
            const auto is_mixed = [&](const Monomial& monomial) { return power_in(monomial, value.name) != 3; };
            return value.kind == Kind::Gauge && !order_of(beta_, value.name, 1).with_terms(is_mixed).is_zero();
        });
    }

    /// The component of T beta.
    [[nodiscard]] Polynomial lowered(const std::string& name, int order) const {
        const Kind kind = couplings_.at(name);
        Polynomial sum;
        for (const std::string& other : kind == Kind::Quartic ? of_kind(kind) : std::vector{name}) {
            const std::map<std::string, int> dimensions{{"g1", 1}, {"g2", 3}, {"gs", 8}};
            sum += order_of(beta_, other, order) *
                   (dimensions.contains(name) ? dimensions.at(name) : Polynomial::variable(unknown(name, other)));
        }
        return kind == Kind::Gauge ? sum * Polynomial::variable(name, -2) : sum;
    }

    const Source& source_;
    std::map<std::string, Kind> couplings_;
    Series beta_;
};

}  // namespace

Findings check_weyl(const Source& source) { return Flow(source).findings(); }

}  // namespace matchrun::model
