// Threshold corrections as series in a = alpha/(4 pi) and s = alpha_s/(4 pi), at the orders a user selects.
#pragma once
#include <matchrun/matching.hpp>
#include <numbers>

#include "thresholds/guard.hpp"

namespace matchrun::thresholds {

inline constexpr Real pi = std::numbers::pi_v<Real>;
inline constexpr Real sqrt2 = std::numbers::sqrt2_v<Real>;

/// 1 + the sum of its terms.
class Series {
public:
    void add(Order order, Real coefficient) { terms_.emplace_back(order, coefficient); }
    [[nodiscard]] Real operator()(Real a, Real s) const;

private:
    std::vector<std::pair<Order, Real>> terms_;
};

/// Some named series, such as "y.OS.W", ready to be evaluated at many points and on any thread.
class SeriesSet {
public:
    /// @throws InvalidInput  an order or variant is not built in
    SeriesSet(std::vector<std::string_view> names, MatchingOrder order, const Variants& variants,
              bool tables = true);

private:
    friend class SeriesAtMasses;
    struct Term {
        std::size_t series;
        Order order;
    };
    struct Part {
        std::vector<Term> terms;
        Task task;
    };
    [[nodiscard]] Part select(const Variants& variants, bool with_bottom) const;

    std::vector<std::string_view> names_;
    MatchingOrder order_;
    bool tables_;
    std::vector<std::string> gaps_;
    Part with_bottom_;
};

/// The series of a set in the Standard Model. At Mb = 0 the bottom's has no terms.
class SeriesAtMasses {
public:
    /// `set` must outlive this.
    SeriesAtMasses(const SeriesSet& set, const Masses& masses);

    /// One for each name. A further scale reuses the integrals.
    [[nodiscard]] std::vector<Series> at(Scale mu, std::vector<std::string>& notes);

private:
    const SeriesSet& set_;
    Masses masses_;
    std::unique_ptr<const SeriesSet::Part> without_bottom_;
    const SeriesSet::Part& part_;
    Guard guard_;
};

/// @throws NoResult  the sum of the series for `what` is not positive
Real positive(Real sum, std::string_view what, Scale mu);

/// The tree-level masses for these couplings and this vev.
Masses running_masses(const Parameters& parameters, Real v);

}  // namespace matchrun::thresholds
