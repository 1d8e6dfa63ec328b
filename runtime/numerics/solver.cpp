#include "numerics/solver.hpp"

#include <gsl/gsl_roots.h>

#include <algorithm>
#include <map>
#include <memory>
#include <numeric>

namespace matchrun::numerics {

double root_between(const Function& f, double low, double high, double bracket_tolerance, double step_tolerance) {
    std::exception_ptr error;  // must not pass through GSL's frames
    auto guarded = [&](double x) {
        try {
            return f(x);
        } catch (...) {
            error = std::current_exception();
            return 0.0;
        }
    };
    gsl_function function{[](double x, void* data) { return (*static_cast<decltype(guarded)*>(data))(x); }, &guarded};
    const std::unique_ptr<gsl_root_fsolver, void (*)(gsl_root_fsolver*)> solver(
        gsl_root_fsolver_alloc(gsl_root_fsolver_brent), gsl_root_fsolver_free);
    gsl_root_fsolver_set(solver.get(), &function, low, high);
    for (int pass = 0; pass < 100 && !error; ++pass) {
        const double previous = solver->root;
        gsl_root_fsolver_iterate(solver.get());
        const double size = std::abs(solver->root);
        if (solver->x_upper - solver->x_lower < bracket_tolerance * size) break;
        if (pass > 2 && std::abs(solver->root - previous) < step_tolerance * size) break;
    }
    if (error) std::rethrow_exception(error);
    return solver->root;
}

std::optional<double> root_near(double guess, const Function& rising) {
    constexpr double tolerance = 1e-8;
    constexpr double longest_step = 0.12;
    std::map<double, double> known;  // GSL asks again for the ends of its bracket
    const auto f = [&](double x) { return known.contains(x) ? known.at(x) : known[x] = rising(x); };
    const double direction = f(guess) < 0 ? 1 : -1;
    double step = 0.005;
    for (int pass = 0; pass < 30; ++pass) {
        const double next = guess * (1 + direction * step);
        const double before = f(guess);
        const double after = f(next);
        if (before * after <= 0)
            return root_between(f, std::min(guess, next), std::max(guess, next), tolerance, tolerance);
        // The steps overshoot the secant a little.
        const bool approaches = std::abs(after) < std::abs(before);
        step = approaches ? std::clamp(1.2 * step * after / (before - after), 0.002, longest_step) : longest_step;
        guess = next;
    }
    return std::nullopt;
}

FixedPointSearch::FixedPointSearch(std::vector<Real> start, Real tolerance)
    : x_(std::move(start)), tolerance_(static_cast<double>(tolerance)), unit_(x_.begin(), x_.end()) {
    std::ranges::replace(unit_, 0, 1);
}

auto FixedPointSearch::step_for(const Vector& residual) const -> Vector {
    Vector step = residual;
    for (const auto& [left, right] : dyads_) {
        const double weight = std::inner_product(right.begin(), right.end(), residual.begin(), 0.0);
        for (std::size_t i = 0; i < step.size(); ++i) step[i] += left[i] * weight;
    }
    return step;
}

auto FixedPointSearch::take(const std::vector<Real>& next) -> Status {
    Vector residual(x_.size());
    for (std::size_t i = 0; i < x_.size(); ++i) residual[i] = static_cast<double>(next[i] - x_[i]) / unit_[i];
    if (std::ranges::all_of(residual, [&](double r) { return std::abs(r) <= tolerance_; })) return Status::Settled;
    if (dyads_.size() == 28) return Status::Lost;
    if (!step_.empty()) {
        Vector fall = residual_;
        for (std::size_t i = 0; i < x_.size(); ++i) fall[i] -= residual[i];
        Vector left = step_for(fall);
        const double norm = std::inner_product(fall.begin(), fall.end(), fall.begin(), 0.0);
        for (std::size_t i = 0; i < x_.size(); ++i)
            std::tie(left[i], fall[i]) = std::pair(step_[i] - left[i], fall[i] / norm);
        dyads_.emplace_back(std::move(left), std::move(fall));
    }
    step_ = step_for(residual_ = std::move(residual));
    for (std::size_t i = 0; i < x_.size(); ++i) x_[i] += step_[i] * unit_[i];
    return Status::Open;
}

}  // namespace matchrun::numerics
