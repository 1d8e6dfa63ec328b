#include "theory/theory.hpp"

#include "core/absent.hpp"
#include "core/checks.hpp"

namespace matchrun::theory {

static void require_sine(std::string_view name, Real value) {
    require_non_negative(name, value);
    if (value > 1) throw InvalidInput(fmt::format("{} = {:.10g} is a sine, and must not exceed 1", name, value));
}

Index slot_of(const Theory& theory, std::string_view name) {
    const auto found = std::ranges::find(theory.names, name);
    if (found == theory.names.end()) throw Error(fmt::format("the theory {} has no '{}'", theory.name, name));
    return found - theory.names.begin();
}

void require_domain(const Quantity& quantity, Real value) {
    constexpr std::array rules{require_finite, require_non_negative, require_positive, require_sine};
    rules.at(static_cast<std::size_t>(quantity.domain))(quantity.name, value);
}

State State::blank(const Theory& theory, Real mu) {
    State state{&theory, mu, std::vector<Real>(theory.scalar_count)};
    for (const Parameter& parameter : theory.scalars()) {
        if (parameter.may_be_absent()) state.values[parameter.slot] = NAN;
    }
    return state;
}

void check(const State& state) {
    static_cast<void>(Scale(state.mu));
    for (const Parameter& parameter : state.theory->parameters.first(state.values.size())) {
        const Real value = state.values[parameter.slot];
        if (!parameter.may_be_absent() || !std::isnan(value)) require_domain(parameter, value);
    }
    if (!state.has_matrices()) return;
    const auto& names = state.theory->names;
    for (const Index slot : state.theory->matrices.first(9)) require_finite(names[slot], state.values[slot]);
    for (const std::size_t place : {0, 1, 3, 4}) {
        const Index light = state.theory->matrices[place], heavy = state.theory->matrices[place + 1];
        if (state.values[light] <= state.values[heavy]) continue;
        throw InvalidInput(fmt::format("{} = {:.10g} must not exceed {} = {:.10g}; the angles refer to that order",
                                       names[light], state.values[light], names[heavy], state.values[heavy]));
    }
}

std::vector<const Quantity*> columns_of(const Theory& theory, Selector selected) {
    std::vector<const Quantity*> columns;
    for_each_column(theory, selected, 0, State::absent(theory).values.data(),
                    [&](const Quantity& quantity, Real /*value*/) { columns.push_back(&quantity); });
    return {columns.begin() + 1, columns.end()};
}

std::vector<const Quantity*> group_of(const Theory& theory, std::string_view group) {
    std::vector<const Quantity*> members;
    for (const Derived& derived : theory.derived) {
        if (derived.group == group) members.push_back(&derived);
    }
    return members;
}

Scope::Scope(const State& state) : theory_(state.theory), values_(absent_values(theory_->names.size())) {
    std::ranges::copy(state.values, values_.begin());
    values_[theory_->parameters.size()] = state.mu;
    for (const declared::Constant& constant : theory_->constants) values_[constant.slot] = constant.value;
}

State Scope::state() const {
    const bool has_matrices = !theory_->matrices.empty() && !std::isnan(values_[theory_->matrices[0]]);
    const auto kept = std::span(values_).first(has_matrices ? theory_->parameters.size() : theory_->scalar_count);
    return {theory_, values_[theory_->parameters.size()], {kept.begin(), kept.end()}};
}

void Scope::derive() {
    for (const Derived& derived : theory_->derived) values_[derived.slot] = derived.value(values_.data());
}

void Scope::evaluate(const Relation& relation) {
    for (const declared::Assignment& step : relation.assignments) values_[step.slot] = step.value(values_.data());
}

void Scope::apply(const Relation& relation) {
    const auto is_positive = [&](Index series) { return values_[theory_->series[series].slot] > 0; };
    for (const auto& [slot, function, series, must_be_positive] : relation.assignments) {
        const Real value = values_[slot] = function(values_.data());
        if (std::ranges::all_of(series, is_positive) && std::isfinite(value) && (value > 0 || !must_be_positive))
            continue;
        throw NoResult(
            fmt::format("the corrections to {} outweigh its tree-level value at mu = {:.6g} GeV; perturbation "
                        "theory fails for these inputs",
                        theory_->names[slot], state().mu));
    }
}

}  // namespace matchrun::theory
