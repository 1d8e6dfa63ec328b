// What the public functions demand of the arguments of an integral. Both throw InvalidInput.
#pragma once
#include <fmt/format.h>

#include <array>
#include <matchrun/errors.hpp>

#include "core/scalar.hpp"

namespace matchrun::integrals {

/// Of the masses, the integral takes the first `count`.
template <class R, std::size_t size, class Describe>
void check_arguments(const std::array<R, size>& masses, int count, R s, const Describe& describe) {
    const auto refuse = [&](const char* name, R x, const std::string& rule) {
        throw InvalidInput(fmt::format("{}: {} {:.10g} {}", describe(), name, static_cast<Real>(x), rule));
    };
    const auto check_size = [&](const char* name, R x) {
        if (x == 0 || (math::abs(x) >= 0.999e-100 && math::abs(x) <= 1.001e100)) return;
        refuse(name, x, "must be 0, or between 1e-100 and 1e100 in size");
    };
    for (int i = 0; const R& x : masses) {
        if (i++ >= count && x != 0) refuse("the mass", x, fmt::format("is surplus: it takes {}", count));
        if (x < 0) refuse("the squared mass", x, "must not be negative");
        check_size("the squared mass", x);
    }
    check_size("s =", s);
}

template <class R>
void check_scale(R Q2) {
    if (!(Q2 >= 0.999e-150 && Q2 <= 1.001e150))
        throw InvalidInput(fmt::format("Q2 = {:.10g} must be between 1e-150 and 1e150", static_cast<Real>(Q2)));
}

}  // namespace matchrun::integrals
