#include "low_energy/relations.hpp"

#include "evaluation/evaluator.hpp"
#include "numerics/solver.hpp"
#include "qcd/series.hpp"

namespace matchrun::low {
namespace {

/// Up-type quarks, down-type quarks and leptons, in the order of their counts in a state.
struct Type {
    Real colours, charge, casimir, index;
};
constexpr std::array<Type, 3> types{{{3, 2.0L / 3, 4.0L / 3, 0.5L}, {3, -1.0L / 3, 4.0L / 3, 0.5L}, {1, -1, 0, 0}}};

std::size_t type_of(Fermion f) { return !is_quark(f) ? 2 : (f == Up || f == Charm ? 0 : 1); }

std::vector<evaluation::Index> nodes_of(std::string_view name) {
    std::vector<evaluation::Index> nodes;
    for (const kernels::Formula& formula : evaluation::formulas_named(name)) {
        if (formula.variant.empty()) nodes.push_back(formula.node);
    }
    return nodes;
}

Real solved(Real guess, const std::function<Real(Real)>& next) {
    const std::optional<Real> found = numerics::fixed_point(guess, next, 1e-16L);
    if (!found || *found <= 0)
        throw NoResult("alpha(0), Delta alpha_had and the leptons' masses give no positive alpha(MZ)");
    return *found;
}

}  // namespace

const theory::Theory& theory() {
    static const theory::Theory& found = theory::named(declared::theories(), "low");
    return found;
}

Real constant(std::string_view name) { return theory::named(theory().constants, name).value; }

State five_quarks(Real mu, Real alpha, Real alphas, const Masses& masses) {
    State state{&theory(), mu, {alphas, alpha}};
    state.values.insert(state.values.end(), masses.begin(), masses.end());
    state.values.insert(state.values.end(), {2, 3, 3});
    return state;
}

Masses masses_of(const State& state) {
    Masses masses;
    std::copy_n(&state.values[first_mass], masses.size(), masses.begin());
    return masses;
}

Relations::Series::Series(std::string_view name, const Variants& variants) : plan_(nodes_of(name), variants) {
    for (const kernels::Formula& formula : evaluation::formulas_named(name)) {
        if (formula.variant.empty()) orders_.push_back(formula.order);
    }
}

Real Relations::Series::operator()(const evaluation::Point& point, Real alpha, Real alphas, int loops) const {
    Real sum = 0;
    for (auto order = orders_.begin(); const auto& result : evaluation::roughly(plan_, point)) {
        if (!result.broken_rule.empty()) throw NoResult(std::string(result.broken_rule));
        if (std::isinf(result.error)) throw NoResult("a relation of QCD x QED is not finite for these masses");
        const int i = (*order)[0], j = (*order++)[1];
        Real term = i + j <= loops ? result.value : 0;
        for (int n = 0; n < i + j; ++n) term *= (n < i ? alpha : alphas) / four_pi;
        sum += term;
    }
    return sum;
}

// In double, which is far finer than any mass is known, and several times faster.
Relations::Relations(const Variants& variants)
    : evolution_{.orders = theory::highest_orders(theory()), .tolerance = 1e-13L, .variants = variants},
      alpha_down_("low.ae_down", variants),
      alphas_down_("low.as_down", variants),
      mass_down_("low.m_down", variants),
      second_mass_("low.second_mass", variants),
      lepton_mass_("low.m_over_M", variants),
      of_lepton_("low.Pi_lepton", variants),
      of_hadrons_("low.Pi_hadron", variants),
      top_share_("low.without_top", variants),
      other_mass_(nodes_of("qcd.Delta"), {}),
      other_heavy_mass_(nodes_of("qcd.Delta"), {"heavy_top"}) {}

State Relations::without(Fermion heavy, Real mass, State above, int loops) const {
    std::vector<Real>& values = above.values;
    const Real alpha = values[alpha_slot], alphas = values[alphas_slot];
    const auto [colours, charge, casimir, index] = types[type_of(heavy)];
    values[first_count + type_of(heavy)] -= 1;
    evaluation::Point point{{"L", 2 * std::log(above.mu / mass)},
                            {"N", colours},
                            {"CF", casimir},
                            {"TF", index},
                            {"qF", charge},
                            {"nl", values[first_count] + values[first_count + 1]}};
    const auto factor = [&](const Series& series) {
        const Real ratio = 1 + series(point, alpha, alphas, loops);
        if (ratio > 0) return ratio;
        throw NoResult(fmt::format("perturbation theory fails where {} = {:.6g} GeV leaves, at mu = {:.6g} GeV",
                                   mass_name(heavy), mass, above.mu));
    };
    values[alpha_slot] *= factor(alpha_down_);
    values[alphas_slot] *= factor(alphas_down_);
    std::array<Real, types.size()> of_mass;
    for (std::size_t type = 0; type < types.size(); ++type) {
        point[evaluation::variable("q")] = types[type].charge;
        point[evaluation::variable("Cf")] = types[type].casimir;
        of_mass[type] = factor(mass_down_);
    }
    for (const Fermion f : fermions) values[first_mass + f] *= f == heavy ? 0 : of_mass[type_of(f)];
    return above;
}

Real Relations::second_mass(Real light_over_heavy, Real alphas) const {
    const Real r = light_over_heavy * light_over_heavy;
    return r == 0 ? 0 : second_mass_({{"r", r}}, 0, alphas);
}

Real Relations::lepton_mass(Real pole_mass, Real mu, Real alpha, std::span<const std::pair<Fermion, Real>> others,
                            int loops) const {
    Real charges = 1, of_masses = 0;
    for (const auto& [fermion, mass] : others) {
        const Type& type = types[type_of(fermion)];
        const Real weight = type.colours * type.charge * type.charge, x = mass / pole_mass;
        charges += weight;
        if (x == 0) continue;
        const evaluation::Point ratio{{"x", x}};
        of_masses +=
            weight * evaluation::evaluate(x > 300 ? other_heavy_mass_ : other_mass_, ratio.values()).front().value;
    }
    const evaluation::Point point{{"L", 2 * std::log(mu / pole_mass)}, {"Q", charges}, {"R", of_masses}};
    return pole_mass * (1 + lepton_mass_(point, alpha, 0, loops));
}

Real Relations::polarisation(Real alpha0, Real alpha, const Masses& poles, const State& at_z) const {
    const Real b = at_z.values[first_mass + Bottom] / at_z.mu, c = at_z.values[first_mass + Charm] / at_z.mu;
    Real sum = of_hadrons_({{"L", 0}, {"r", b * b + 4 * c * c}}, alpha, at_z.values[alphas_slot]);
    for (const Fermion lepton : {Electron, Muon, Tau})
        sum += of_lepton_({{"L", 2 * std::log(at_z.mu / poles[lepton])}}, alpha0, 0);
    return sum / four_pi;
}

Real Relations::inverse_alpha(Real inv_alpha0, Real delta_had, const Masses& poles, const State& at_z) const {
    return solved(1 / at_z.values[alpha_slot], [&](Real inverse) {
        return inv_alpha0 * (1 - delta_had) - polarisation(1 / inv_alpha0, 1 / inverse, poles, at_z);
    });
}

Real Relations::inverse_alpha0(Real delta_had, const Masses& poles, const State& at_z) const {
    const Real alpha = at_z.values[alpha_slot];
    return solved(1 / alpha, [&](Real inverse) {
        return (1 / alpha + polarisation(1 / inverse, alpha, poles, at_z)) / (1 - delta_had);
    });
}

Real Relations::top_share(Real z_over_top, Real alpha, Real alphas_at_top) const {
    return top_share_({{"L", 2 * std::log(z_over_top)}}, alpha, alphas_at_top);
}

}  // namespace matchrun::low
