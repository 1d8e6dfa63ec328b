// One integral at a time, with those that come out of the same system of equations.
#pragma once
#include <functional>

#include "integrals/batch.hpp"
#include "integrals/system.hpp"

namespace matchrun::integrals {

/// Of all the orders of the masses that give the same integral, the least; unused arguments become 0.
template <class R>
Request<R> canonical(Request<R> request);

/// The largest of the masses and |s|, to the power of the integral's dimension.
template <class R>
R natural_size(const Request<R>& request);

/// The error at the reference scale, over the larger of the value and the natural size.
template <class R>
double relative_error(const Request<R>& request, const ScaleDependence<R>& value);

template <class R>
struct Result {
    Request<R> request;  ///< canonical
    ScaleDependence<R> value;
};

template <class R>
class Evaluator {
public:
    using Filter = std::function<bool(const Request<R>&)>;

    /// Only the by-products that `wanted` accepts are reported; without it, all.
    explicit Evaluator(Filter wanted = {}) : wanted_(std::move(wanted)) {}

    /// The first result is that of the request, which must be canonical. Valid until the next call.
    /// `tolerance` is where the series are cut off, and must not be below the epsilon of R.
    const std::vector<Result<R>>& evaluate(const Request<R>& request, double tolerance = magnitude(math::epsilon<R>()));

    /// As Disc::work().
    [[nodiscard]] double work() const { return disc_.work(); }

private:
    using Coefficients = std::array<Estimate<R>, 3>;

    void evaluate_closed_form(Kind kind, const std::array<R, 5>& masses, R s);
    void evaluate_series(Kind kind, const std::array<R, 5>& masses, System<R>& system);
    void evaluate_beps(R x, R y, System<R>& system);
    void evaluate_tbar(const std::array<R, 5>& masses, System<R>& system);
    void evaluate_v(const std::array<R, 5>& masses, System<R>& system);
    void evaluate_m(const std::array<R, 5>& masses, System<R>& system);
    [[nodiscard]] Request<R> unscaled(Kind kind, const std::array<R, 5>& masses) const;
    [[nodiscard]] bool is_wanted(Kind kind, const std::array<R, 5>& masses) const;
    void report_by_products(const System<R>& system);
    Estimate<R> read_t(const Sunrise<R>& sunrise, const Line<R>& line);
    Coefficients sunrise_coefficients(const Estimate<R>& value, const std::array<R, 5>& masses, R s);
    void report(Kind kind, const std::array<R, 5>& masses, const Coefficients& coefficients);
    void report_divergence(const char* cause);

    Filter wanted_;
    Disc<R> disc_;
    Vacuum<R> vacuum_;
    std::vector<Result<R>> results_;
    Request<R> request_{};
    double tolerance_ = 0;
    R unit_ = 1;  // a power of 4, so that dividing a mass or its square by it is exact
};

}  // namespace matchrun::integrals
