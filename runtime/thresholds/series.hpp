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
    SeriesSet(const std::vector<std::string_view>& names, const MatchingOrder& order, const Variants& variants,
              bool tables = true);

    /// One for each name, in the Standard Model. The guard keeps the integrals for a further call.
    [[nodiscard]] std::vector<Series> at(const Masses& masses, Scale mu, Guard& guard,
                                         std::vector<std::string>& notes) const;

private:
    struct Term {
        std::size_t series;
        Order order;
        evaluation::Index formula;
    };
    static std::vector<Term> select(const std::vector<std::string_view>& names, const MatchingOrder& order);
    static std::vector<Target> targets(const std::vector<Term>& terms);

    std::size_t count_;
    std::vector<std::string> gaps_;
    std::vector<Term> terms_;
    Task task_;
};

/// @throws NoResult  the sum of the series for `what` is not positive
Real positive(Real sum, std::string_view what, Scale mu);

/// The tree-level masses for these couplings and this vev.
Masses running_masses(const Parameters& parameters, Real v);

}  // namespace matchrun::thresholds
