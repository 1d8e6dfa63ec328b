// Experimental and theoretical errors, by the methods of docs/uncertainties.md. Safe to call from several threads.
#pragma once
#include <matchrun/settings.hpp>
#include <utility>

namespace matchrun {

using NamedValues = std::vector<std::pair<std::string, Real>>;

/// An error is absent if the quantity does not exist here or at one of the varied points.
struct Uncertainty {
    std::string quantity;
    std::optional<Real> experimental = {};  ///< one standard deviation
    std::optional<Real> theory = {};
    NamedValues shifts = {};  ///< the linear change for each input, when that goes up by its error
    NamedValues shares = {};  ///< each input's part of the linear variance; they add up to 1
    /// The size of the change for each variation: "scale", "ew_order", "qcd_order" and "rg_order".
    NamedValues theory_parts = {};
};

struct ErrorBudget {
    std::vector<Uncertainty> quantities;
    /// Of the experimental errors, in the order of `quantities`. Absent where one has no error.
    std::vector<std::vector<std::optional<Real>>> correlation;
    std::vector<std::string> notes;

    /// @throws InvalidInput  there is none of that name
    [[nodiscard]] const Uncertainty& operator[](std::string_view quantity) const;
};

inline constexpr int most_samples = 10'000'000;

/// The errors of the Parameters, with gp after g1, and of alpha at the matching scale, which is held fixed.
/// @throws InvalidInput  `settings.start` is set, or an error is negative; or as match()
[[nodiscard]] ErrorBudget uncertainties(const Settings& settings = {});

/// The same at each scale. @throws as above, or as run()
[[nodiscard]] std::vector<ErrorBudget> uncertainties(const Settings& settings, const std::vector<Scale>& scales);

/// The derivatives of results by the inputs, for fitters: central differences, good to about seven digits.
struct Jacobian {
    std::vector<std::string> quantities, inputs;
    /// A row for each quantity and a column for each input. An entry is absent if the quantity is.
    std::vector<std::vector<std::optional<Real>>> derivatives;

    /// @throws InvalidInput  there is no such entry
    [[nodiscard]] Real operator()(std::string_view quantity, std::string_view input) const;
};

/// Of the quantities of uncertainties(), and of the predictions of Method::Best. A matching scale that is not given
/// moves with Mt, as it does in match(). @throws as uncertainties()
[[nodiscard]] Jacobian jacobian(const Settings& settings = {});

/// Of the same quantities at each scale.
[[nodiscard]] std::vector<Jacobian> jacobians(const Settings& settings, const std::vector<Scale>& scales);

/// How the two errors are found with these settings, in a sentence each.
[[nodiscard]] std::string experimental_method(const Settings& settings);
[[nodiscard]] std::string theory_method();

}  // namespace matchrun
