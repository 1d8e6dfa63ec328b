// For programs that solve equations themselves, with Boost. The library uses none of this.
#pragma once
#include <cmath>
#include <functional>
#include <matchrun/mr/constants.hpp>

/// Tells a root finder that its bracket is narrow enough.
class Tolerance {
public:
    Tolerance(double width) : width_(width) {}

    bool operator()(double from, double to) const { return std::fabs(to - from) <= width_; }

private:
    double width_;
};

MR_NAMESPACE_BEGIN
/// The powers of the couplings in a term of a beta function, and their order as keys of a map.
using index_t = std::vector<size_t>;
using index_cmp_t = std::less<index_t>;
MR_NAMESPACE_END

// Programs that do not use Boost compile without it.
#if __has_include(<boost/numeric/odeint.hpp>)
#include <boost/math/tools/roots.hpp>
#include <boost/numeric/interval.hpp>
#include <boost/numeric/odeint/integrate/integrate_adaptive.hpp>
#include <boost/numeric/odeint/stepper/controlled_runge_kutta.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_cash_karp54.hpp>

MR_NAMESPACE_BEGIN
using namespace boost::numeric::odeint;
using error_stepper_type = runge_kutta_cash_karp54<SMCouplings, Rt>;
using controlled_stepper_type = controlled_runge_kutta<error_stepper_type>;
MR_NAMESPACE_END
#endif
