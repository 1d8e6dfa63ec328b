#include "theory/slopes.hpp"

#include <climits>

#include "core/checks.hpp"

namespace matchrun::theory {
namespace {

evaluation::Point origin(const State& start, int generations) {
    const Theory& theory = *start.theory;
    evaluation::Point point{};
    if (start.has_matrices()) MatrixEquations<double>::add_variables(point);
    if (!theory.generations.empty()) point[evaluation::variable(theory.generations)] = generations;
    for (const Parameter& parameter : theory.scalars()) {
        if (!parameter.variable.empty() && parameter.has_formulas())
            point[evaluation::variable(parameter.variable)] = 0;
    }
    return point;
}

}  // namespace

std::vector<int> highest_orders(const Theory& theory) {
    std::vector<int> orders(theory.scalar_count);
    for (const Parameter& p : theory.scalars())
        orders[p.slot] = p.has_formulas() ? evaluation::highest_order(p.equation) : INT_MAX;
    return orders;
}

std::vector<int> orders_up_to(const Theory& theory, int loops) {
    std::vector<int> orders = highest_orders(theory);
    require_within("rg-loops", loops, 0, std::ranges::max(orders));
    for (int& order : orders) order = std::min(order, loops);
    return orders;
}

void check(const Theory& theory, const Evolution& evolution) {
    require_within("generations", evolution.generations, 1, 100);
    if (!(evolution.tolerance >= 1e-18L && evolution.tolerance <= 1e-3L))
        throw InvalidInput(fmt::format("tolerance = {:.6g} must be between 1e-18 and 1e-3", evolution.tolerance));
    evaluation::check_variants(evolution.variants);
    const std::vector<int> limits = highest_orders(theory);
    for (const Parameter& p : theory.scalars()) {
        if (const int order = evolution.orders[p.slot]; order < -1 || order > limits[p.slot])
            require_within("rg-loops for " + std::string(equation_name(p)), order, -1, limits[p.slot]);
    }
}

std::optional<Vev> vev_of(const Theory& theory) {
    const auto found = std::ranges::find(theory.parameters, Parameter::Kind::Vev, &Parameter::kind);
    return found == theory.parameters.end() ? std::nullopt : std::optional(Vev{found->slot, found->driven_by[0]});
}

std::vector<Real> slopes(const Theory& theory, std::vector<Real> variables, const Evolution& evolution) {
    check(theory, evolution);
    for (std::size_t i = 0; i < variables.size(); ++i) {
        require_finite("a coupling", variables[i]);
        if (evolution.orders[i] < 0) variables[i] = 0;
    }
    std::vector<Real> found(variables.size());
    Slopes<Real>(State::blank(theory, 1), evolution)(variables.data(), 1, found.data());
    if (const std::optional<Vev> vev = vev_of(theory); vev && evolution.orders[vev->slot] > 0) {
        if (variables[vev->quartic] == 0) {
            throw Singularity(fmt::format("the derivative of {} diverges at {} = 0", theory.names[vev->slot],
                                          theory.names[vev->quartic]));
        }
        found[vev->slot] -= found[vev->quartic] / (2 * variables[vev->quartic]);
    }
    return found;
}

template <class T>
std::vector<Index> Slopes<T>::formulas_for(const State& start, const std::vector<int>& orders) {
    std::vector<Index> all;
    all.reserve(8 * parameters_.size());
    sums_.resize(parameters_.size());
    const bool has_matrices = start.has_matrices();
    for (const Parameter& p : parameters_) {
        if (!p.has_formulas() || orders[p.slot] <= 0) continue;
        if (has_matrices && MatrixEquations<double>::serves(*start.theory, p.slot)) continue;
        if (has_matrices && p.matrix_equation.empty())
            throw InvalidInput(fmt::format("{} has no equation with Yukawa matrices; take one generation", p.name));
        Form form = p.runs_as_root() ? Form::Root : Form::Plain;
        if (!p.is_coupling()) form = p.kind == Parameter::Kind::SquaredMass ? Form::PassiveSquare : Form::Passive;
        sums_[p.slot] = {std::uint16_t(all.size()), std::uint16_t(all.size() + orders[p.slot]), form};
        for (const Index term : evaluation::series(has_matrices ? p.matrix_equation : p.equation, orders[p.slot]))
            all.push_back(term);
    }
    if (has_matrices) matrices_.emplace(start, orders, all);
    return all;
}

template <class T>
Slopes<T>::Slopes(const State& start, const Evolution& evolution)
    : parameters_(start.theory->scalars()),
      running_vev_(vev_of(*start.theory)),
      terms_(formulas_for(start, evolution.orders), evolution.variants, origin(start, evolution.generations)) {
    if (running_vev_ && evolution.orders[running_vev_->slot] <= 0) running_vev_.reset();
    variables_.reserve(parameters_.size());
    for (const Parameter& parameter : parameters_) {
        if (!parameter.variable.empty() && parameter.has_formulas())
            variables_.push_back({parameter.slot, evaluation::variable(parameter.variable), parameter.runs_as_root()});
    }
    if (evolution.additions) added_.emplace(*evolution.additions);
}

template class Slopes<double>;
template class Slopes<Real>;
template class Slopes<Lanes>;

}  // namespace matchrun::theory
