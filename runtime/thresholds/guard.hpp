// Evaluates threshold coefficients to a stated accuracy, whatever cancels.
#pragma once
#include <matchrun/coefficients.hpp>
#include <memory>

#include "evaluation/evaluator.hpp"

namespace matchrun::thresholds {

inline bool is_multi_loop_electroweak(Order order) { return order.i > 0 && order.i + order.j > 1; }

struct Target {
    evaluation::Index formula;
    double tolerance;  ///< relative to the larger of the value and `unit`
    double unit = 1;
    bool tries_tables = false;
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
    Task(std::vector<Target> wanted, Variants chosen);

    std::vector<Target> targets;
    Variants variants;
    Selection direct;
    Selection tabulated;
};

/// A task at one set of masses. Each target goes as far as it must through: double with the tables, long
/// double, the wide type and, for masses on a surface where a denominator vanishes, interpolation across it.
class Guard {
public:
    /// `task` must outlive the guard.
    Guard(const Task& task, const Masses& masses);

    /// One result for each target. A further call reuses the integrals. @throws Singularity, PrecisionLoss
    [[nodiscard]] std::vector<Guarded> operator()(Scale mu, int nL, int nH);

private:
    template <class T>
    struct Attempt {
        Selection selection;
        evaluation::SeriesIntegrals<T> integrals;
    };

    [[nodiscard]] std::vector<std::size_t> missing(const std::vector<Guarded>& results) const;
    template <class T>
    void improve(std::vector<std::size_t> open, std::optional<Attempt<T>>& attempt,
                 std::vector<Guarded>& results) const;

    Masses masses_;
    std::unique_ptr<const Task> with_limits_;
    const Task* task_;
    evaluation::Point point_;
    evaluation::SeriesIntegrals<Real> direct_;
    std::optional<evaluation::TableIntegrals> tabulated_;
    std::optional<Attempt<Real>> in_long_double_;
    std::optional<Attempt<Wide>> in_wide_;
};

/// @throws InvalidInput  a mass is out of range. The message names it with a capital M for a pole mass
void check_masses(const Masses& masses, Scheme scheme);

}  // namespace matchrun::thresholds
