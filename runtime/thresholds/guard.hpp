// Evaluates threshold coefficients to a stated accuracy, whatever cancels.
#pragma once
#include <matchrun/coefficients.hpp>

#include "evaluation/evaluator.hpp"

namespace matchrun::thresholds {

inline bool is_multi_loop_electroweak(Order order) { return order.i > 0 && order.i + order.j > 1; }

struct Target {
    evaluation::Index formula;
    double tolerance;  ///< relative to the larger of the value and `unit`
    double unit = 1;
    bool is_multi_loop = false;  ///< electroweak, and so with the expensive integrals
};

struct Guarded {
    Real value;
    Real error;
    std::string_view broken_rule;  ///< not empty if the coefficient does not exist here
};

/// Some of the targets, and the plan that computes them.
struct Selection {
    Selection(std::vector<std::size_t> chosen, const std::vector<Target>& targets, const Variants& variants);

    std::vector<std::size_t> positions;
    evaluation::Plan plan;
};

/// What to compute. It can serve any masses, on any thread.
struct Task {
    /// @throws InvalidInput  a variant is not built in
    Task(std::vector<Target> wanted, Variants chosen, bool tries_tables);

    std::vector<Target> targets;
    Variants variants;
    bool tables;
    Selection simple;
    Selection multi_loop;
};

/// Takes each target as far as it must through double with the tables, long double, Wide and Extended. For
/// masses on a surface where a denominator vanishes, it interpolates across that. A further call reuses the
/// integrals whose masses are the same, and gives the bits that a new guard would.
class Guard {
public:
    /// One result for each target. @throws Singularity, PrecisionLoss
    [[nodiscard]] std::vector<Guarded> operator()(const Task& task, const Masses& masses, Scale mu, int nL, int nH);

private:
    std::vector<Guarded> best(const Task& task, const Masses& masses, const evaluation::Point& point);

    evaluation::SeriesIntegrals<Real> simple_;
    evaluation::TableIntegrals tabulated_;
    evaluation::SeriesIntegrals<Real> multi_loop_;
    evaluation::SeriesIntegrals<Wide> wide_;
    evaluation::SeriesIntegrals<Extended> extended_;
};

/// @throws InvalidInput  a mass is out of range. The message names it with a capital M for a pole mass
void check_masses(const Masses& masses, Scheme scheme);

}  // namespace matchrun::thresholds
