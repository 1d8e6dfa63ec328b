// Threshold corrections as series in a = alpha/(4 pi) and a_s = alpha_s/(4 pi), at the orders a user selects.
#pragma once

#include "core/four_pi.hpp"
#include "standard_model/corrections.hpp"
#include "standard_model/orders.hpp"

namespace matchrun::sm {

/// The masses break a formula's requirement.
struct OutOfRange : InvalidInput {
    using InvalidInput::InvalidInput;
};

/// The orders of some series, one series after the other.
struct SeriesLayout {
    std::vector<Order> orders;
    std::vector<std::pair<std::size_t, std::size_t>> ranges;  ///< by a series' place in the theory
};

/// Their coefficients at one point.
struct SeriesValues {
    const SeriesLayout& layout;
    std::vector<evaluation::Evaluated> coefficients;

    /// Gives each series of the relation its value in the scope: 1 + the sum of its terms.
    void sum(const Relation& relation, Real a, Real a_s, Scope& scope) const;
    /// Then applies the relation.
    void apply(const Relation& relation, Real a, Real a_s, Scope& scope) const;
    /// Warns of the series, among those just summed, whose last order beyond one loop is largest, unless it is small.
    void check_convergence(const Relation& relation, Real a, Real a_s, const Scope& scope, Notes& notes) const;
};

/// The series that some relations read, ready to be evaluated at many points and on any thread.
class SeriesSet {
public:
    /// A null relation is left out. @throws InvalidInput  an order or variant is not built in
    SeriesSet(std::initializer_list<const Relation*> relations, const MatchingOrder& order, const Variants& variants,
              bool tables = true, Method method = Method::Paper);

    [[nodiscard]] Query query(const LoopMasses& masses, Scale mu) const { return {&*targets_, masses, mu}; }
    /// The set must outlive the values. The ladder keeps the integrals for a further call.
    SeriesValues at(Query asked, evaluation::PrecisionLadder& ladder, Notes& notes) const;
    SeriesValues at(const LoopMasses& masses, Scale mu, evaluation::PrecisionLadder& ladder, Notes& notes) const {
        return at(query(masses, mu), ladder, notes);
    }

private:
    SeriesLayout layout_;
    Notes gaps_;
    std::optional<evaluation::TargetSet> targets_;
};

}  // namespace matchrun::sm
