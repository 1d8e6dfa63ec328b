// What the QCD functions share.
#pragma once
#include <matchrun/qcd.hpp>
#include <ranges>
#include <span>

#include "core/checks.hpp"
#include "core/four_pi.hpp"
#include "evaluation/lookup.hpp"

namespace matchrun::qcd {

/// c[0] x + c[1] x^2 + ...
inline Real power_series(std::span<const Real> c, Real x) {
    Real sum = 0;
    for (const Real term : std::views::reverse(c)) sum = (sum + term) * x;
    return sum;
}

inline int loops_of(const QcdOptions& options, std::string_view series, int lowest) {
    const int highest = evaluation::highest_order(series);
    require_within("loops", options.loops.value_or(highest), lowest, highest);
    return options.loops.value_or(highest);
}

inline void check(const StrongCoupling& coupling) {
    require_positive("alphas", coupling.alphas);
    require_within("nf", coupling.nf, 0, 16);
}

/// Sorts a user's thresholds by mass, and numbers them from a known quark if there is one, else from `nf` at the start.
void assign_flavours(std::vector<Threshold>& thresholds, Scale from, std::optional<int> nf);
int active_flavours(const std::vector<Threshold>& thresholds, Scale mu);

}  // namespace matchrun::qcd
