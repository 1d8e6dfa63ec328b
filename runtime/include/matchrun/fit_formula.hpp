// The parameters as linear functions of the inputs, as papers quote them.
#pragma once
#include <matchrun/settings.hpp>

namespace matchrun {

/// slope * (input - centre)
struct FitTerm {
    std::string input;
    Real centre;
    Real slope;
};

struct FitFormula {
    std::string quantity;
    Real value;
    std::vector<FitTerm> terms;  ///< the largest first; those that hardly show in the range are left out
    Real accuracy;               ///< the largest deviation from the full calculation at the edges of the range
    std::optional<Real> theory;  ///< the error of that calculation
};

struct FitFormulas {
    std::optional<Real> mu;  ///< GeV; absent if the scale is Mt, and moves with it
    std::vector<FitFormula> formulas;
    /// The range of validity: here `error` is how far each input may move, three times its own.
    std::vector<NamedInput> range;
    std::vector<std::string> notes;
};

/// At the scale `at`, or else at the matching scale. @throws as uncertainties()
[[nodiscard]] FitFormulas fit_formulas(const Settings& settings = {}, std::optional<Scale> at = {});

[[nodiscard]] std::string as_text(const FitFormulas& fit);

/// An align* environment, for amsmath, and a sentence on the range.
[[nodiscard]] std::string as_latex(const FitFormulas& fit);

}  // namespace matchrun
