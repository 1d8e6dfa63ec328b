#include "thresholds/alpha.hpp"

#include <fmt/core.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>

#include <matchrun/errors.hpp>
#include <memory>

namespace matchrun::thresholds {
namespace {

/// GSL aborts unless `f` is finite and changes sign between the two ends.
template <class Function>
Real root_between(Function& f, double low, double high) {
    gsl_function function{[](double x, void* data) { return static_cast<double>((*static_cast<Function*>(data))(x)); },
                          &f};
    const std::unique_ptr<gsl_root_fsolver, void (*)(gsl_root_fsolver*)> solver(
        gsl_root_fsolver_alloc(gsl_root_fsolver_brent), gsl_root_fsolver_free);
    gsl_root_fsolver_set(solver.get(), &function, low, high);
    for (int pass = 0; pass < 100 && gsl_root_test_interval(low, high, 0, 1e-12) == GSL_CONTINUE; ++pass) {
        gsl_root_fsolver_iterate(solver.get());
        low = gsl_root_fsolver_x_lower(solver.get());
        high = gsl_root_fsolver_x_upper(solver.get());
    }
    // One Newton step brings the digits that a double lacks.
    const Real x = gsl_root_fsolver_root(solver.get());
    const Real h = x * 1e-6L;
    return x - f(x) * 2 * h / (f(x + h) - f(x - h));
}

}  // namespace

Real fermi_alpha(const Inputs& in) {
    return sqrt2 * in.GF * in.MW * in.MW * (in.MZ - in.MW) * (in.MZ + in.MW) / (pi * in.MZ * in.MZ);
}

Real solve_alpha(const Inputs& inputs, const Series& y_W, const Series& y_Z, Real s, Scale mu) {
    const Real tree = fermi_alpha(inputs);
    const Real cw2 = inputs.MW * inputs.MW / (inputs.MZ * inputs.MZ);
    const Real unit = tree / (4 * pi);
    // Eq. (16) times y_Z, which leaves no pole, for x = alpha/tree. It is -1 at x = 0.
    auto mismatch = [&](Real x) {
        const Real W = y_W(x * unit, s);
        const Real Z = y_Z(x * unit, s);
        return x * Z - W * (Z - cw2 * W) / (1 - cw2);
    };
    double low = 0;
    for (int step = 0; step < 100; ++step) {
        const double high = low + std::max(0.125, low / 8);
        const auto value = static_cast<double>(mismatch(high));
        if (!std::isfinite(value)) break;
        if (value >= 0) return tree * root_between(mismatch, low, high);
        low = high;
    }
    throw NoResult(
        fmt::format("no alpha(mu) solves the matching at mu = {:.6g} GeV; perturbation theory fails for "
                    "these inputs",
                    mu.gev()));
}

}  // namespace matchrun::thresholds
