// A theory's parameters at a scale, and what its declarations make of them. No particle is named in this folder.
#pragma once
#include <algorithm>
#include <cmath>
#include <matchrun/errors.hpp>
#include <matchrun/scale.hpp>
#include <optional>
#include <string>
#include <vector>

#include "core/declarations.hpp"

namespace matchrun::theory {

using declared::Derived, declared::Index, declared::Input, declared::Parameter, declared::Quantity;
using declared::Relation, declared::Theory;

/// For use outside inner loops. @throws Error  there is none
template <class Item>
const Item& named(std::span<const Item> items, std::string_view name) {
    const auto found = std::ranges::find(items, name, &Item::name);
    if (found == items.end()) throw Error("the theory files do not declare " + std::string(name));
    return *found;
}

/// Of any name. @throws Error  there is none
Index slot_of(const Theory& theory, std::string_view name);

/// @throws InvalidInput
void require_domain(const Quantity& quantity, Real value);

inline constexpr Quantity scale_quantity{"mu", "GeV", "renormalisation scale", "\\mu", declared::Domain::Positive};

struct State {
    const Theory* theory;
    Real mu;
    std::vector<Real> values;  ///< by parameter; NaN for one that is absent

    /// With NaN for all.
    static State absent(const Theory& theory) {
        return {&theory, NAN, std::vector<Real>(theory.parameters.size(), NAN)};
    }
    /// With all parameters at zero.
    static State blank(const Theory& theory, Real mu);
};

/// @throws InvalidInput  a value is outside its domain
void check(const State& state);

/// The name of a method, which selects its parameters; or nothing, for those of any.
using Selector = std::optional<std::string_view>;

/// Calls visit(quantity, value) for the scale, and for each parameter and its other forms. These are proportional
/// to it, so `values` may be derivatives too.
template <class Visit>
void for_each_column(const Theory& theory, Selector method, Real mu, const Real* values, const Visit& visit) {
    visit(scale_quantity, mu);
    for (const Parameter& parameter : theory.parameters) {
        if (method && !parameter.belongs_to(*method)) continue;
        visit(parameter, values[parameter.slot]);
        for (const Derived& derived : theory.derived) {
            if (derived.form_of == parameter.slot) visit(derived, derived.value(values));
        }
    }
}

/// Those columns, without the scale.
std::vector<const Quantity*> columns_of(const Theory& theory, Selector method = {});

/// The derived quantities of a group.
std::vector<const Quantity*> group_of(const Theory& theory, std::string_view group);

/// A value for each name of a theory, on which its relations work. What is not known yet is NaN.
class Scope {
public:
    explicit Scope(const State& state);

    Real& operator[](Index slot) { return values_[slot]; }
    Real operator[](Index slot) const { return values_[slot]; }
    [[nodiscard]] State state() const;

    /// Computes the derived quantities.
    void derive();
    void evaluate(const Relation& relation);
    /// The same, with checks. @throws NoResult  a series is not positive, or a result does not exist
    void apply(const Relation& relation);

private:
    const Theory* theory_;
    std::vector<Real> values_;
};

}  // namespace matchrun::theory
