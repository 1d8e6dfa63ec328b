// Carries out a plan in double with the tables, for four points at once.
#pragma once
#include "evaluation/plan.hpp"
#include "tables/tables.hpp"

namespace matchrun::evaluation {

/// It serves any points, on any thread. A point has the same bits alone and in any company.
class Tabulated {
public:
    struct Result {
        double value, im;
        double error;  ///< infinite if there is no value, or a requirement is broken
    };

    explicit Tabulated(const Plan& plan);

    /// For each of up to four points, a result for each formula of that same plan; or none, outside the box.
    [[nodiscard]] std::array<std::vector<Result>, lane_count> at(const Plan& plan, std::span<const Point> points) const;

private:
    class Evaluation;

    tables::Tables tables_;
    std::vector<Index> variables_;
    std::vector<Plan::IntegralStep> not_everywhere_;  ///< in the tables
};

}  // namespace matchrun::evaluation
