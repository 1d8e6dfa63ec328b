// Carries out a plan in double with the tables, for four points at once.
#pragma once
#include "evaluation/integral_values.hpp"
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

    /// A step other than an integral, with all that its usual course reads in one place.
    struct Operation {
        kernels::Node::Type type;
        Index slot;
        bool has_im = false, has_conditions = false;
        float caution = 0;                    ///< near the zeros of its denominators, if it has any
        const kernels::Code* code = nullptr;  ///< null if the coefficients are constants
        std::span<const Index> variables = {};
        std::uint32_t first_constant = 0, constant_count = 0;
        std::uint32_t first_real = 0, first_other = 0, end = 0;  ///< in `terms_`
    };

    void describe_kernel(const Plan& plan, bool is_handed_on, Operation& operation);

    tables::Tables tables_;
    std::vector<Index> variables_;
    std::vector<Plan::IntegralStep> not_everywhere_;  ///< in the tables
    std::vector<Operation> operations_;
    std::vector<double> constants_;
    /// Of a term that needs only the real part of one factor: its place in the kernel, and that factor's slot.
    /// Of any other: its place, the number of its factors, and their slots.
    std::vector<Index> terms_;
};

/// Outside the box: from the tables the integrals whose own masses lie within, and the others from `series`.
IntegralValues<Real> partly_tabulated(std::span<const Plan::IntegralStep> steps, const Point& point,
                                      SeriesIntegrals<Real>& series, integrals::Effort& effort);

}  // namespace matchrun::evaluation
