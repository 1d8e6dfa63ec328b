#include "model/check.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace matchrun::model {
namespace {

/// Unless there is a fault, one finding says that all is well.
Findings or_passed(Findings findings, const std::string& check, const std::string& detail) {
    if (std::ranges::count(findings, "failed", &Finding::result) == 0)
        findings.push_back({check, "passed", "", detail});
    return findings;
}

Findings check_powers(const Source& source) {
    const std::map<std::string, Kind> couplings = source.couplings();
    const auto has_hidden_coupling = [&](const Monomial& monomial) {
        return std::ranges::any_of(monomial, [&](const auto& factor) {
            return Algebra::is_atom(factor.first) &&
                   std::ranges::any_of(source.algebra.variables_in(factor.first),
                                       [&](auto& name) { return couplings.contains(name); });
        });
    };
    Findings findings;
    for (const auto& [group, series] :
         {std::pair{"beta", &source.beta}, {"above", &source.above}, {"condition", &source.condition}}) {
        for (const auto& [name, orders] : *series) {
            for (const auto& [order, value] : orders) {
                const Polynomial wrong = value.with_terms(
                    [&, expected = weight_of(couplings.at(name)) + 2 * order](const Monomial& monomial) {
                        int weight = 0;
                        for (const auto& [coupling, kind] : couplings)
                            weight += weight_of(kind) * power_in(monomial, coupling);
                        return weight != expected;
                    });
                if (!value.with_terms(has_hidden_coupling).is_zero()) {
                    findings.push_back({"power counting", "left out", label_of(group, name, order),
                                        "it has a function of the couplings"});
                } else if (!wrong.is_zero()) {
                    findings.push_back({"power counting", "failed", label_of(group, name, order),
                                        "not of this order: " + shown(wrong)});
                }
            }
        }
    }
    return or_passed(findings, "power counting", "each term has the power of the couplings that its order implies");
}

Findings check_own_factors(const Source& source) {
    Findings findings;
    for (const theory::Parameter& p : standard_theory().scalars()) {
        const std::string name(p.name);
        for (int order = 1; p.kind == Kind::Gauge && order <= source.loops[0]; ++order) {
            const Polynomial rest = order_of(source.beta, name, order).substituted({{name, 0}});
            if (!rest.is_zero())
                findings.push_back({"own factor", "failed", label_of("beta", name, order),
                                    "without it, there remains " + shown(rest)});
        }
    }
    return or_passed(findings, "own factor", "the functions of the gauge couplings vanish with them");
}

Findings check_logarithms(const Source& source) {
    const auto has_tree_step = [&](const std::string& name) {
        return source.removes.contains(name) || (source.above.contains(name) && source.above.at(name).contains(0) &&
                                                 source.above.at(name).at(0) != Polynomial::variable(name));
    };
    Findings findings;
    std::vector<std::string> held;
    for (const auto& [name, kind] : standard_couplings()) {
        Polynomial change = order_of(source.beta, name, 1);
        if (source.replaces) change = change - standard_beta(name, 1);
        const Polynomial step = order_of(source.above, name, 1);
        const std::string label = label_of("above", name, 1);
        if (source.removes.contains(name) || (change.is_zero() && step.is_zero())) continue;
        if (has_tree_step(name) || std::ranges::any_of(source.algebra.variables_in(change), has_tree_step)) {
            findings.push_back({"scale independence", "left out", label, "there is a step at tree level"});
        } else if (step.is_zero()) {
            findings.push_back({"scale independence", "left out", label, "the model has no such entry"});
        } else if (const Polynomial miss = step.derivative("L") * 2 - change; !miss.is_zero()) {
            findings.push_back({"scale independence", "failed", label,
                                "2 d/dL exceeds the change of the beta function by " + shown(miss)});
        } else {
            held.push_back(name);
        }
    }
    if (!held.empty())
        findings.push_back(
            {"scale independence", "passed", "", fmt::format("the one-loop logarithms of {}", fmt::join(held, ", "))});
    return findings;
}

void apply_exemptions(const Source& source, Findings& findings) {
    for (const auto& [label, check, reason] : source.exemptions) {
        bool is_used = false;
        for (Finding& finding : findings) {
            if (finding.result != "failed" || finding.check != check || finding.entry.find(label) == std::string::npos)
                continue;
            finding.result = "exempt";
            finding.detail += "; " + reason;
            is_used = true;
        }
        if (!is_used) findings.push_back({check, "left out", label, "it is exempt, but no such check of it fails"});
    }
}

}  // namespace

Polynomial at_defaults(const Source& source, const Polynomial& polynomial) {
    std::map<std::string, Polynomial> values;
    for (const auto& [name, kind, value] : source.values) {
        if (kind == Kind::Fixed) values[name] = value;
    }
    return polynomial.substituted(values);
}

std::string shown(const Polynomial& polynomial) {
    constexpr std::size_t most = 4;
    std::size_t count = 0;
    const std::string first =
        polynomial.with_terms([&](const Monomial& /*monomial*/) { return ++count <= most; }).text();
    return count > most ? fmt::format("{} and {} more terms", first, count - most) : first;
}

ModelCheck check(const Source& source) {
    ModelCheck all;
    for (const auto each : {check_powers, check_own_factors, check_reduction, check_logarithms, check_weyl})
        std::ranges::move(each(source), std::back_inserter(all.findings));
    apply_exemptions(source, all.findings);
    all.unseen = {"The reduction sees no term that has a new coupling.",
                  "The Weyl conditions see most one-loop terms, but few at two loops, and none of a quartic's there.",
                  "No check sees the constant of a step, a step beyond one loop, a condition or a bound."};
    return all;
}

}  // namespace matchrun::model

matchrun::ModelCheck matchrun::check(const Model& model) { return model::check(*model.content()->source); }

bool matchrun::ModelCheck::passed() const { return std::ranges::count(findings, "failed", &Finding::result) == 0; }
