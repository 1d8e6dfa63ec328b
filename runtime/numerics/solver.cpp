#include "numerics/solver.hpp"

#include <gsl/gsl_roots.h>

#include <algorithm>
#include <map>
#include <memory>
#include <valarray>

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

bool settles(std::vector<Real> x, const Map& next, Real tolerance) {
    using Vector = std::valarray<Real>;
    Vector unit(x.data(), x.size());
    unit[unit == 0.0L] = 1;
    // The inverse Jacobian is 1 plus a dyad from each step.
    std::vector<std::pair<Vector, Vector>> dyads;
    const auto step_for = [&](const Vector& residual) {
        Vector step = residual;
        for (const auto& [left, right] : dyads) step += left * (right * residual).sum();
        return step;
    };
    Vector step, previous;
    for (int pass = 0; pass < 30; ++pass) {
        const Vector residual = (Vector(next(x).data(), x.size()) - Vector(x.data(), x.size())) / unit;
        if (Vector(std::abs(residual)).max() <= tolerance) return true;
        if (pass > 0) {
            const Vector fall = previous - residual;
            dyads.emplace_back(step - step_for(fall), fall / (fall * fall).sum());
        }
        step = step_for(previous = residual);
        for (std::size_t i = 0; i < x.size(); ++i) x[i] += step[i] * unit[i];
    }
    return false;
}

}  // namespace matchrun::numerics
