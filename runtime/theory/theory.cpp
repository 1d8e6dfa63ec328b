#include "theory/theory.hpp"

#include "core/checks.hpp"

namespace matchrun::theory {

Index slot_of(const Theory& theory, std::string_view name) {
    const auto found = std::ranges::find(theory.names, name);
    if (found == theory.names.end()) throw Error(fmt::format("the theory {} has no '{}'", theory.name, name));
    return found - theory.names.begin();
}

void require_domain(const Quantity& quantity, Real value) {
    constexpr std::array rules{require_finite, require_non_negative, require_positive};
    rules.at(static_cast<std::size_t>(quantity.domain))(quantity.name, value);
}

State State::blank(const Theory& theory, Real mu) {
    State state{&theory, mu, std::vector<Real>(theory.parameters.size())};
    for (const Parameter& parameter : theory.parameters) {
        if (parameter.may_be_absent()) state.values[parameter.slot] = NAN;
    }
    return state;
}

void check(const State& state) {
    static_cast<void>(Scale(state.mu));
    for (const Parameter& parameter : state.theory->parameters) {
        const Real value = state.values[parameter.slot];
        if (!parameter.may_be_absent() || !std::isnan(value)) require_domain(parameter, value);
    }
}

std::vector<const Quantity*> columns_of(const Theory& theory, Selector method) {
    std::vector<const Quantity*> columns;
    for_each_column(theory, method, 0, State::blank(theory, 0).values.data(),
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

Scope::Scope(const State& state) : theory_(state.theory), values_(theory_->names.size(), NAN) {
    *std::ranges::copy(state.values, values_.begin()).out = state.mu;
    for (const declared::Constant& constant : theory_->constants) values_[constant.slot] = constant.value;
}

State Scope::state() const {
    const auto mu = values_.begin() + std::ssize(theory_->parameters);
    return {theory_, *mu, {values_.begin(), mu}};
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
