// Evaluates formulas to a stated accuracy, whatever cancels.
#pragma once
#include <functional>

#include "evaluation/evaluator.hpp"
#include "evaluation/tabulated.hpp"

namespace matchrun::evaluation {

struct Target {
    Index formula;
    double tolerance;  ///< relative to the larger of the value and `unit`
    double unit = 1;
    bool is_multi_loop = false;      ///< and so with the expensive integrals
    std::string_view momentum = {};  ///< the variable on whose thresholds it may diverge
};

struct Evaluated {
    Real value;
    double error;
    std::string_view broken_rule;  ///< not empty if the formula does not exist here
    bool is_cut_short = false;     ///< by the limit of work, before it met its tolerance
    Real im = 0;                   ///< of a complex formula

    [[nodiscard]] bool meets(const Target& target, double tolerance) const {
        return !broken_rule.empty() || error <= tolerance * std::max(std::abs(static_cast<double>(value)), target.unit);
    }
};

/// Some of the targets, and the plan that computes them.
struct Selection {
    Selection(std::vector<std::size_t> chosen, const std::vector<Target>& targets, const Variants& variants);

    std::vector<std::size_t> positions;
    Plan plan;
};

/// What to compute. It can serve any point, on any thread.
struct TargetSet {
    /// @throws InvalidInput  a variant is not built in
    TargetSet(std::vector<Target> wanted, Variants chosen, bool tries_tables);

    std::vector<Target> targets;
    Variants variants;
    Selection all;
    std::optional<Tabulated> tabulated;
};

/// The first rung, in double with the tables: a result for each target, or none if the tables do not serve.
using FirstTry = std::vector<Tabulated::Result>;

/// For up to four points at once.
std::array<FirstTry, lane_count> first_tries(const TargetSet& set, std::span<const Point> points);

/// The relative change of some variables along a line that leaves every surface on which a denominator vanishes.
/// The first variable alone leaves those of the three-loop terms.
using Direction = std::span<const std::pair<std::string_view, double>>;

/// Takes each target through ever dearer methods, until one meets its tolerance or the limit of work is reached.
/// A further call reuses the integrals whose masses are the same, and gives the bits that a new ladder would.
class PrecisionLadder {
public:
    /// The best result for each target. `refuse_if_divergent` sees those that are about to be interpolated.
    std::vector<Evaluated> climb(const TargetSet& set, const Point& point, const FirstTry& first, Direction across,
                                 const std::function<void(const Target&)>& refuse_if_divergent);

private:
    struct Remembered {
        Selection selection;
        std::vector<Index> formulas;
        Variants variants;
    };

    /// The points of a batch mostly need the same.
    const Selection& selection_of(std::vector<std::size_t> positions, const TargetSet& set);

    std::optional<Remembered> last_;
    SeriesIntegrals<Real> rough_;
    SeriesIntegrals<Real> simple_;
    SeriesIntegrals<Real> multi_loop_;
    SeriesIntegrals<Wide> wide_;
    SeriesIntegrals<Extended> extended_;
};

}  // namespace matchrun::evaluation
