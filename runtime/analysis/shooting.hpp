// Conditions at any scales as a function of the unknowns: each trial matches, and runs upwards.
#pragma once
#include <matchrun/solve.hpp>

#include "model/condition.hpp"
#include "standard_model/problem.hpp"

namespace matchrun::analysis {

class Shooting {
public:
    /// The solvers see an unknown in a coordinate of the size 1, which for a scale is its logarithm.
    struct Axis {
        std::string name;
        const sm::Input* variable = nullptr;          ///< a measured input, or a value of the model
        std::optional<theory::Index> parameter = {};  ///< of the start. Without either, it is a scale
        Real guess = 0, unit = 1;
        bool is_logarithmic = false;
        std::optional<std::pair<Real, Real>> range = {};

        [[nodiscard]] Real coordinate(Real value) const { return is_logarithmic ? std::log(value) : value / unit; }
        [[nodiscard]] Real value(Real x) const { return is_logarithmic ? std::exp(x) : x * unit; }
    };

    /// @throws InvalidInput
    Shooting(const sm::Problem& problem, const std::vector<Unknown>& unknowns,
             const std::vector<std::string>& conditions);

    [[nodiscard]] const std::vector<Axis>& axes() const { return axes_; }
    [[nodiscard]] const std::vector<std::string>& condition_names() const { return names_; }

    /// With these values of the unknowns.
    [[nodiscard]] sm::Problem problem_at(sm::Problem problem, const std::vector<Real>& values) const;
    /// Each left side less its right one. @throws Error  there is no result here
    [[nodiscard]] std::vector<Real> misses(const sm::Problem& problem, const std::vector<Real>& values,
                                           Notes& notes) const;

private:
    static Axis axis_for(const sm::Problem& problem, const Unknown& unknown);
    [[nodiscard]] std::optional<Real> constant(const sm::Problem& problem, const std::vector<Real>& values,
                                               const std::string& name) const;

    std::vector<Axis> axes_;
    std::vector<model::Condition> conditions_;  ///< if there are none, those of the model hold
    std::vector<std::string> names_;
};

/// As matchrun::solve(), without the notes.
Solutions solve(const sm::Problem& problem, const Shooting& shooting, bool with_errors, Notes& notes);

/// Finer ones are ten times slower, and the roots have nine digits at most.
inline constexpr Real solving_tolerance = 1e-13L;

}  // namespace matchrun::analysis
