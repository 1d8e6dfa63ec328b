#include "standard_model/potential.hpp"

#include "standard_model/series.hpp"

namespace matchrun::sm {
namespace {

using evaluation::Target, evaluation::variable;

constexpr Real loop_factor = 1 / (four_pi * four_pi);

struct Slots {
    static theory::Index of(std::string_view name) { return theory::slot_of(theory(), name); }

    theory::Index gs = of("gs"), lambda = of("lambda"), mphi = of("mphi"), v = of("v"), vev = of("v_landau");
    theory::Index W = of("landau_W"), Z = of("landau_Z"), t = of("landau_t"), b = of("landau_b");
    theory::Index tau = of("landau_tau");
    const Relation& masses = relation("landau_masses");
};

const Slots& slots() {
    static const Slots all;
    return all;
}

/// To 1e-17 of field^4.
Target target(std::string_view name, Order order) {
    const double unit = 1e-3 * std::pow(100.0, order.i + order.j);
    return {evaluation::formula(name, {order.i, order.j}), 1e-14, unit, order.i > 1};
}

std::vector<Target> targets(std::string_view name, const std::vector<Order>& orders) {
    std::vector<Target> all;
    for (const Order order : orders) {
        if (evaluation::find_formula(name, {order.i, order.j})) all.push_back(target(name, order));
    }
    return all;
}

/// The potential's terms, and last potential.shift.
std::vector<Target> with_shift(const std::vector<Order>& orders) {
    std::vector<Target> all = targets("potential.loops", orders);
    all.push_back(target("potential.shift", {1, 0}));
    return all;
}

Real weight(Order order, const State& state) {
    const Real gs = state.values[slots().gs];
    return std::pow(loop_factor, order.i) * std::pow(gs * gs * loop_factor, order.j);
}

}  // namespace

std::vector<Order> potential_orders(const Problem& problem) {
    std::vector<Order> orders = orders_kept(problem.order(), Method::Best, theory::named(theory().series, "x.L.m2"));
    std::erase_if(orders, [](Order order) { return !evaluation::find_formula("potential.loops", {order.i, order.j}); });
    return orders;
}

Potential::Potential(State weak, const Problem& problem, Real reach)
    : weak_(std::move(weak)),
      running_(problem.running),
      reach_(reach),
      orders_(potential_orders(problem)),
      terms_(with_shift(orders_), problem.matching.variants, false),
      goldstone_({target("potential.goldstone", {1, 0})}, problem.matching.variants, false),
      energy_(targets("potential.energy", orders_), problem.matching.variants, false) {
    weak_.values.resize(theory().scalar_count);
    weak_.values[slots().v] = NAN;
    weak_.values[slots().mphi] = 1;  // it only carries the running of m^2
}

Real Potential::minimum() const { return weak_.values[slots().vev]; }

Scale Potential::scale_for(Real field) const { return Scale(std::hypot(weak_.mu, reach_ * (field - minimum()))); }

evaluation::Point Potential::point_at(const State& state, Real field, Real g) const {
    const Slots& s = slots();
    Scope scope(state);
    scope[s.vev] = 1;  // all masses are in units of the field
    scope.evaluate(s.masses);
    const auto squared = [&](theory::Index mass) { return scope[mass] * scope[mass]; };
    return {{"w", squared(s.W)},
            {"z", squared(s.Z)},
            {"t", squared(s.t)},
            {"b", squared(s.b)},
            {"tau", squared(s.tau)},
            {"g", g},
            {"h", g + 2 * scope[s.lambda]},
            {"nL", 2},
            {"Q2", std::pow(state.mu / field, 2)}};
}

std::vector<Real> Potential::evaluated(const evaluation::TargetSet& set, const evaluation::Point& point) {
    constexpr std::array<std::pair<std::string_view, double>, 1> across{{{"t", 1}}};
    std::vector<Real> values;
    for (const evaluation::Evaluated& found : ladder_.climb(set, point, {}, across, [](const Target& /*any*/) {})) {
        if (!found.broken_rule.empty() || !found.meets(set.targets[values.size()], 1e-7))
            throw PrecisionLoss("the potential's loops have no value here; it needs g2, gp and yt above 0");
        values.push_back(found.value);
    }
    return values;
}

// The scalars' masses are taken with the Goldstone bosons' self-energy, so that g vanishes at the minimum.
Real Potential::loops(const State& state, Real field, Real vev) {
    const evaluation::Index g = variable("g"), h = variable("h");
    const Real ratio = vev / field;
    const evaluation::Point point = point_at(state, field, state.values[slots().lambda] * (1 - ratio) * (1 + ratio));
    const auto changed = [&](evaluation::Point other, auto change) {
        for (const evaluation::Index mass : {g, h}) other[mass] = change(other[mass]);
        return other;
    };
    const auto reflected = [](Real x) { return std::abs(x); };
    const std::vector<Real> mirror = evaluated(terms_, changed(point, reflected));
    std::vector<Real> terms = mirror;
    // For a negative mass x, the real part is even in x at one loop. Beyond that, its terms linear in x are odd.
    if (point[g] < 0 || point[h] < 0) {
        const auto edge = evaluated(terms_, changed(point, [](Real x) { return std::max<Real>(x, 0); }));
        for (std::size_t k = 0; k < terms.size(); ++k) {
            if (k == orders_.size() || orders_[k].i > 1) terms[k] = 2 * edge[k] - mirror[k];
        }
    }
    Real sum = 0;
    for (std::size_t k = 0; k < orders_.size(); ++k) {
        if (orders_[k].i == 2 && orders_[k].j == 0 && vev > 0) {
            const Real self_energy = evaluated(goldstone_, changed(point_at(state, vev, 0), reflected)).front();
            terms[k] -= self_energy * ratio * ratio * terms.back();
        }
        sum += weight(orders_[k], state) * terms[k];
    }
    return sum;
}

Real Potential::squared_mass() {
    if (squared_mass_) return *squared_mass_;
    const Real v = minimum(), step = 4 * std::sqrt(std::numeric_limits<Real>::epsilon()) * v;
    const Real below = v - step, above = v + step;
    const auto whole = [&](Real field) { return std::pow(field, 4) * loops(weak_, field, v); };
    const Real slope = (whole(above) - whole(below)) / (above - below);
    return squared_mass_.emplace(-weak_.values[slots().lambda] * v * v - slope / v);
}

Real Potential::energy_slope(const State& state) {
    const std::vector<Real> terms = evaluated(energy_, point_at(state, state.mu, 0));
    Real sum = 0;
    for (auto term = terms.begin(); const Order order : orders_) {
        if (evaluation::find_formula("potential.energy", {order.i, order.j})) sum += weight(order, state) * *term++;
    }
    return sum;
}

Real Potential::at(Real field) {
    const Slots& s = slots();
    const Scale mu = scale_for(field);
    Notes ignored;
    const std::array scales{Scale(std::sqrt(weak_.mu * mu.gev())), mu};
    const std::vector<State> states = theory::run(weak_, scales, running_, ignored).states();
    const auto squared_mass_in = [&](const State& state) { return squared_mass() * std::pow(state.values[s.mphi], 2); };
    const auto slope = [&](const State& state) { return std::pow(squared_mass_in(state), 2) * energy_slope(state); };
    // Simpson's rule does for the constant: where the range is long, it is nothing beside the rest.
    const Real constant = (slope(weak_) + 4 * slope(states[0]) + slope(states[1])) / 3 * std::log(mu.gev() / weak_.mu);

    const State& state = states[1];
    const Real vev = state.values[s.vev], phi = field * (vev / minimum());
    return constant + squared_mass_in(state) * phi * phi / 2 +
           std::pow(phi, 4) * (state.values[s.lambda] / 4 + loops(state, phi, vev));
}

Real Potential::lambda_eff(Real field) {
    const State state = theory::run(weak_, scale_for(field), running_);
    const Real factor = state.values[slots().vev] / minimum();
    return std::pow(factor, 4) * (state.values[slots().lambda] + 4 * loops(state, field * factor, 0));
}

}  // namespace matchrun::sm
