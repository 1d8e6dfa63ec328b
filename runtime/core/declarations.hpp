// The tables that mrgen writes from the .theory files, whose fields docs/theories.md describes.
#pragma once
#include <cmath>
#include <cstdint>
#include <matchrun/real.hpp>
#include <span>
#include <string_view>

namespace matchrun::declared {

using Index = std::uint16_t;
/// Of the values of a theory's names, each in its slot.
using Function = Real (*)(const Real* values);

/// For pow() in a relation. In long double that is very slow, and near 1 a double has the digits that show.
inline Real real_power(Real x, Real y) {
    const double exponent = x > 0.5L ? static_cast<double>(y) * std::log1p(static_cast<double>(x - 1)) : 1;
    return std::abs(exponent) < 0.25 ? 1 + Real(std::expm1(exponent)) : std::pow(x, y);
}

enum class Domain { Any, NonNegative, Positive, Sine };

struct Quantity {
    std::string_view name, unit, meaning, latex;
    Domain domain = Domain::Any;
    std::span<const std::string_view> spellings = {}, slha = {}, smdr = {};
    Index slot = 0;
};

struct Parameter : Quantity {
    enum class Kind { Gauge, Yukawa, Quartic, Strength, Mass, SquaredMass, Vev, Fixed, Flavour };
    Kind kind;
    std::string_view variable, equation;
    bool optional;
    std::span<const Index> driven_by;
    Function fallback;
    std::string_view method;  ///< the only one that gives it; it is otherwise absent
    std::string_view matrix_equation;
    /// A coupling of a model, whose equation may have odd powers. It may be negative, and need not have formulas.
    bool is_signed = false;

    [[nodiscard]] bool may_be_absent() const { return kind == Kind::Vev || !method.empty(); }
    [[nodiscard]] bool is_coupling() const { return kind <= Kind::Strength; }
    [[nodiscard]] bool runs_squared() const { return kind <= Kind::Yukawa && !is_signed; }
    /// Its variable is then the square of its unknown.
    [[nodiscard]] bool runs_as_root() const { return kind <= Kind::Yukawa && is_signed; }
    [[nodiscard]] bool has_formulas() const { return !is_signed || !equation.empty(); }
};

struct Input : Quantity {
    /// What must be selected for it to be used: the method best, or all flavours too.
    enum class Needs { Nothing, Best, Flavour };
    int row = -1;       ///< among the inputs
    int quantity = -1;  ///< the row of which this is a form, or else its own
    std::string_view scheme = {};
    bool breit_wigner = false;
    Real typical = 0;
    std::span<const std::string_view> likely_names = {};
    Needs needs = Needs::Nothing;
};

struct Derived : Quantity {
    Function value;
    int form_of;  ///< the parameter to which it is proportional, or -1
    std::string_view group;
};

struct Constant {
    std::string_view name;
    Index slot;
    Real value;
    std::string_view text;
};

struct Series {
    std::string_view name;
    Index slot;
    std::string_view momentum;
    int imaginary;                 ///< the slot of its imaginary part, or -1
    std::span<const int> further;  ///< an order that counts among the highest loops
};

/// One order of a formula.
struct Term {
    std::string_view name;
    std::span<const int> order;
    Index slot;
};

struct Assignment {
    Index slot;
    Function value;
    std::span<const Index> series;  ///< that it reads, by their places in the theory
    bool positive;
};

struct Relation {
    std::string_view name;
    std::span<const Assignment> assignments;
    std::span<const Index> series;
    std::span<const Term> terms;
};

struct Measured {
    Index row;
    Real value, error;
    std::string_view lender;  ///< the preset that it is taken from, if that is another
};

struct Preset {
    std::string_view name, source;
    std::span<const Measured> values, widths, other_forms;
};

struct Theory {
    std::string_view name;
    std::span<const std::string_view> names;  ///< by slot: the parameters, mu, and the rest
    std::span<const Parameter> parameters;
    std::span<const Input> inputs;
    std::span<const Derived> derived;
    std::span<const Constant> constants;
    std::span<const Series> series;
    std::span<const Relation> relations;
    std::span<const Preset> presets;
    std::string_view generations;
    int fastest;  ///< a parameter, or -1
    bool has_fixed_points;
    std::size_t scalar_count;  ///< of the parameters; those of the kind Flavour follow them
    /// The couplings of the up-type quarks, down-type quarks and leptons, each from light to heavy; three sines; a
    /// phase.
    std::span<const Index> matrices;

    [[nodiscard]] std::span<const Parameter> scalars() const { return parameters.first(scalar_count); }
};

std::span<const Theory> theories();
std::string_view hash_of_theories();

}  // namespace matchrun::declared
