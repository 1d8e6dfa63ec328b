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

/// NaN stands for what is absent.
inline std::optional<Real> if_present(Real value) { return std::isnan(value) ? std::nullopt : std::optional(value); }

struct State {
    const Theory* theory;
    Real mu;
    /// By parameter; NaN for one that is absent. Without Yukawa matrices it ends after the scalars.
    std::vector<Real> values;

    [[nodiscard]] bool has_matrices() const { return values.size() > theory->scalar_count; }

    /// With NaN for all.
    static State absent(const Theory& theory) {
        return {&theory, NAN, std::vector<Real>(theory.parameters.size(), NAN)};
    }
    /// With all scalars at zero, and no matrices.
    static State blank(const Theory& theory, Real mu);
};

/// @throws InvalidInput  a value is outside its domain, or the couplings of a quark matrix do not ascend
void check(const State& state);

/// Some of the parameters; by default all.
struct Selector {
    std::optional<std::string_view> method = {};
    bool with_matrices = true;

    [[nodiscard]] bool has(const Parameter& p) const {
        return (with_matrices || p.kind != Parameter::Kind::Flavour) &&
               (!method || p.method.empty() || p.method == method);
    }
};

/// Calls visit(quantity, value) for the scale, and for each parameter and its other forms. These are proportional
/// to it, so `values` may be derivatives too.
template <class Visit>
void for_each_column(const Theory& theory, Selector selected, Real mu, const Real* values, const Visit& visit) {
    visit(scale_quantity, mu);
    for (const Parameter& parameter : theory.parameters) {
        if (!selected.has(parameter)) continue;
        visit(parameter, values[parameter.slot]);
        for (const Derived& derived : theory.derived) {
            if (derived.form_of == parameter.slot) visit(derived, derived.value(values));
        }
    }
}

/// Those columns, without the scale.
std::vector<const Quantity*> columns_of(const Theory& theory, Selector selected = {});

/// The derived quantities of a group.
std::vector<const Quantity*> group_of(const Theory& theory, std::string_view group);

/// A value for each name of a theory, on which its relations work. What is not known yet is NaN.
class Scope {
public:
    explicit Scope(const State& state);

    Real& operator[](Index slot) { return values_[slot]; }
    Real operator[](Index slot) const { return values_[slot]; }
    [[nodiscard]] State state() const;
    [[nodiscard]] Scale scale() const { return Scale(values_[theory_->parameters.size()]); }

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
