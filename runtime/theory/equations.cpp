#include "theory/equations.hpp"

#include <climits>

#include "core/checks.hpp"

namespace matchrun::theory {
namespace {

using Kind = Parameter::Kind;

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
    for (const Parameter& p : theory.scalars())
        require_within("rg-loops for " + std::string(equation_name(p)), evolution.orders[p.slot], -1, limits[p.slot]);
}

std::optional<Vev> vev_of(const Theory& theory) {
    const auto found = std::ranges::find(theory.parameters, Kind::Vev, &Parameter::kind);
    return found == theory.parameters.end() ? std::nullopt : std::optional(Vev{found->slot, found->driven_by[0]});
}

std::vector<Real> slopes(const Theory& theory, std::vector<Real> variables, const Evolution& evolution) {
    check(theory, evolution);
    for (std::size_t i = 0; i < variables.size(); ++i) {
        require_finite("a coupling", variables[i]);
        if (evolution.orders[i] < 0) variables[i] = 0;
    }
    variables.push_back(1);
    std::vector<Real> found(variables.size());
    Equations<Real>(State::blank(theory, 1), evolution).slope(variables, found);
    found.pop_back();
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
std::vector<Index> Equations<T>::formulas_for(const State& start) {
    std::vector<Index> all;
    const bool has_matrices = start.has_matrices();
    for (const Parameter& p : theory_.scalars()) {
        if (!p.has_formulas()) {
            term_counts_.push_back(0);
            continue;
        }
        const int count = has_matrices && MatrixEquations<T>::serves(theory_, p.slot) ? 0 : orders_[p.slot];
        if (has_matrices && count > 0 && p.matrix_equation.empty())
            throw InvalidInput(fmt::format("{} has no equation with Yukawa matrices; take one generation", p.name));
        for (const Index term : evaluation::series(has_matrices ? p.matrix_equation : p.equation, count))
            all.push_back(term);
        term_counts_.push_back(count);
    }
    if (has_matrices) matrices_.emplace(start, orders_, all);
    return all;
}

template <class T>
Equations<T>::Equations(const State& start, const Evolution& evolution)
    : theory_(*start.theory),
      orders_(evolution.orders),
      vev_(vev_of(theory_)),
      mu0_(start.mu),
      terms_(formulas_for(start), evolution.variants, origin(start, evolution.generations)) {
    for (const Parameter& parameter : theory_.scalars()) {
        if (!parameter.variable.empty() && parameter.has_formulas())
            variables_.emplace_back(parameter.slot, evaluation::variable(parameter.variable));
    }
    if (evolution.additions) added_.emplace(*evolution.additions);
}

template <class T>
void Equations<T>::prepare(const Vector& start, bool upwards, T tolerance) {
    tolerance_ = tolerance;
    acceleration_ = 0;
    if (!upwards || theory_.fastest < 0 || start[theory_.fastest] <= 0) return;
    Vector slopes = start;
    slope(start, slopes);
    const T power = theory_.parameters[theory_.fastest].runs_as_root() ? 2 : 1;
    acceleration_ = std::clamp<T>(-power * slopes[theory_.fastest] / start[theory_.fastest], 0, 0.1);
}

template <class T>
T Equations<T>::time_at(T ln_mu2_ratio) const {
    return acceleration_ == 0 ? ln_mu2_ratio : std::log1p(acceleration_ * ln_mu2_ratio) / acceleration_;
}

template <class T>
Real Equations<T>::scale(const Position& at) const {
    return mu0_ * std::exp((acceleration_ == 0 ? at.time : std::expm1(acceleration_ * at.time) / acceleration_) / 2.0L);
}

template <class T>
void Equations<T>::slope(const Vector& y, Vector& slopes) {
    for (const auto& [slot, variable] : variables_)
        terms_.variable(variable) = theory_.parameters[slot].runs_as_root() ? y[slot] * y[slot] : y[slot];
    if (matrices_) matrices_->set_traces(y.data(), terms_);
    terms_.evaluate();
    const T rate = y.back();
    for (std::size_t i = 0, term = 0; i < orders_.size(); ++i) {
        T sum = 0;
        for (int loops = 0; loops < term_counts_[i]; ++loops) sum += terms_.result(term++);
        if (theory_.parameters[i].runs_as_root()) sum = y[i] == 0 ? 0 : sum / (2 * y[i]);
        slopes[i] = theory_.parameters[i].kind == Kind::SquaredMass ? sum * rate / 2 : sum * rate;
    }
    if (added_) added_->add(y.data(), rate, slopes.data());
    if (matrices_) matrices_->slope(y.data(), terms_, rate, slopes.data());
    if (vev_ && orders_[vev_->slot] > 0) {
        const auto [slot, quartic] = *vev_;
        slopes[slot] = y[quartic] == 0 ? 0 : slopes[slot] + slopes[quartic] / (2 * y[quartic]);
    }
    slopes.back() = acceleration_ * rate;
}

template <class T>
T Equations<T>::error_ratio(const Position& from, const Position& to, const Vector& error) const {
    T worst = std::abs(error.back()) / from.y.back();
    for (const Parameter& parameter : theory_.scalars()) {
        const Index i = parameter.slot;
        if (error[i] == 0 || parameter.kind == Kind::Vev) continue;
        T drivers = 0;  // set a floor for a coupling that passes through zero
        for (const Index driver : parameter.driven_by) drivers += strength(theory_.parameters[driver], from.y[driver]);
        const T size = parameter.is_coupling() ? std::max({std::abs(from.y[i]), std::abs(to.y[i]), drivers / 100}) : 1;
        worst = std::max(worst, std::abs(error[i]) / size);
    }
    for (std::size_t i = theory_.scalar_count; i + 1 < error.size(); ++i) worst = std::max(worst, std::abs(error[i]));
    return worst / tolerance_;
}

template <class T>
T Equations<T>::longest_step(const Position& from) const {
    constexpr T longest = 8;
    if (!vev_ || !vev_->has_pole(orders_) || from.slope[vev_->quartic] == 0) return longest;
    // Fehlberg's error estimate is blind to a plain integral such as ln v, so keep well away from its pole.
    return std::clamp<T>(std::abs(from.y[vev_->quartic] / from.slope[vev_->quartic]) / 16, 1e-11, longest);
}

template <class T>
bool Equations<T>::is_held_by_truncation(const Position& from, const Position& to) const {
    constexpr T far_beyond = 0.1;  // g = 4 or lambda = 16
    return !theory_.has_fixed_points && std::ranges::any_of(theory_.scalars(), [&](const Parameter& parameter) {
        const Index i = parameter.slot;
        return strength(parameter, from.y[i]) >= far_beyond && std::abs(to.y[i]) > std::abs(from.y[i]) &&
               std::abs(to.slope[i] / to.y.back()) < std::abs(from.slope[i] / from.y.back());
    });
}

template <class T>
const Parameter& Equations<T>::largest_coupling(const Position& at) const {
    const auto size = [&](const Parameter& p) { return p.is_coupling() ? strength(p, at.y[p.slot]) : -1; };
    return *std::ranges::max_element(theory_.scalars(), {}, size);
}

template class Equations<double>;
template class Equations<Real>;

}  // namespace matchrun::theory
