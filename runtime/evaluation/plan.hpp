// The nodes that some formulas need, with variants resolved, in an order in which they can be computed.
#pragma once
#include <variant>

#include "evaluation/lookup.hpp"
#include "integrals/batch.hpp"
#include "vacuum/names.hpp"

namespace matchrun::evaluation {

class Plan {
public:
    /// A step's result has the step's own position as its slot.
    struct Step {
        const kernels::Node* node;
        std::size_t first_input;  ///< in inputs(); the subjects of the node's conditions follow its inputs
        bool has_three_loops;     ///< it is such an integral, or a kernel that reads one itself
    };
    struct IntegralStep {
        Index slot;
        Index table;
        std::variant<integrals::Kind, vacuum::Kind> kind;
        std::span<const Index> arguments;  ///< variables: the masses, then s
    };

    /// @throws InvalidInput  as check_variants()
    Plan(std::span<const Index> formulas, const Variants& variants);

    [[nodiscard]] std::span<const Step> steps() const { return steps_; }
    [[nodiscard]] std::span<const IntegralStep> integrals() const { return integrals_; }
    [[nodiscard]] const Index* inputs(const Step& step) const { return inputs_.data() + step.first_input; }
    /// The slot of each formula asked for.
    [[nodiscard]] std::span<const Index> results() const { return results_; }
    [[nodiscard]] int most_outputs() const { return most_outputs_; }

    /// Whether it has a three-loop integral, and none with a momentum. It is then analytic in positive masses.
    [[nodiscard]] bool is_three_loop_vacuum() const;

    /// @throws Error  a formula reads a variable that the point does not set
    void check_variables(const Point& point) const;

private:
    Index add(Index node, const Variants& variants, std::vector<int>& slots);

    std::vector<Step> steps_;
    std::vector<IntegralStep> integrals_;
    std::vector<Index> inputs_;
    std::vector<Index> results_;
    int most_outputs_ = 0;
};

}  // namespace matchrun::evaluation
