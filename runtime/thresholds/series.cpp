#include "thresholds/series.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "evaluation/checks.hpp"
#include "thresholds/singularities.hpp"

namespace matchrun {
namespace {

/// Only the quarks have terms in alpha_s alone.
bool is_quark(std::string_view series) { return series.ends_with(".t") || series.ends_with(".b"); }

/// Whether match() and poles() have this term in every series that needs it.
bool is_complete(int i, int j) {
    constexpr std::array names{"y.OS.W", "y.OS.Z", "y.OS.H", "y.OS.t", "y.OS.b", "dr.OS", "alphaGF.OS",
                               "x.MS.W", "x.MS.Z", "x.MS.H", "x.MS.t", "x.MS.b", "dr.MS"};
    return std::ranges::all_of(names, [&](std::string_view name) {
        return (i == 0 && !is_quark(name)) || evaluation::find_formula(name, {i, j});
    });
}

int complete_loops(bool electroweak) {
    for (int loops = 1;; ++loops) {
        for (int i = electroweak ? 1 : 0; i <= (electroweak ? loops : 0); ++i) {
            if (!is_complete(i, loops - i)) return loops - 1;
        }
    }
}

}  // namespace

MatchingOrder resolved(MatchingOrder order) {
    static const int ew = complete_loops(true);
    static const int qcd = complete_loops(false);
    order.ew_loops = order.ew_loops.value_or(ew);
    order.qcd_loops = order.qcd_loops.value_or(qcd);
    require_within("ew-loops", *order.ew_loops, 0, ew);
    require_within("qcd-loops", *order.qcd_loops, 0, qcd);
    for (const auto& [i, j] : order.without) {
        if (!evaluation::find_formula("y.OS.t", {i, j})) {
            throw InvalidInput(fmt::format("the order ({}, {}) cannot be left out: there is no such term", i, j));
        }
        if (std::ranges::count(order.with, Order{i, j}) > 0) {
            throw InvalidInput(fmt::format("the order ({}, {}) is both added and left out", i, j));
        }
    }
    return order;
}

namespace thresholds {
namespace {

Real power(Real x, int n) { return n == 0 ? 1 : x * power(x, n - 1); }

std::vector<Order> orders_kept(const MatchingOrder& selection, std::string_view name) {
    const MatchingOrder order = resolved(selection);
    std::vector<Order> orders;
    for (int j = 1; is_quark(name) && j <= *order.qcd_loops; ++j) orders.push_back({0, j});
    for (int i = 1; i <= *order.ew_loops; ++i) {
        for (int j = 0; i + j <= *order.ew_loops; ++j) orders.push_back({i, j});
    }
    std::erase_if(orders, [&](Order kept) { return std::ranges::count(order.without, kept) > 0; });
    for (const Order further : order.with) {
        if (std::ranges::count(orders, further) == 0 && evaluation::find_formula(name, {further.i, further.j})) {
            orders.push_back(further);
        }
    }
    return orders;
}

/// For each further order that only some of the series have, a note that says which.
std::vector<std::string> gaps(const std::vector<std::string_view>& names, const MatchingOrder& order) {
    std::vector<std::string> notes;
    for (const auto& [i, j] : order.with) {
        std::vector<std::string_view> having;
        std::vector<std::string_view> lacking;
        for (const std::string_view name : names) {
            if (evaluation::find_formula(name, {i, j})) {
                having.push_back(name);
            } else if (i > 0 || is_quark(name)) {
                lacking.push_back(name);
            }
        }
        if (having.empty()) {
            throw InvalidInput(fmt::format("the order ({}, {}) cannot be added: it is built in for none of {}", i, j,
                                           fmt::join(names, ", ")));
        }
        if (lacking.empty()) continue;
        notes.push_back(fmt::format("the order ({}, {}) is added to {} only; it is not built in for {}", i, j,
                                    fmt::join(having, ", "), fmt::join(lacking, ", ")));
    }
    return notes;
}

}  // namespace

Real Series::operator()(Real a, Real s) const {
    Real sum = 0;
    for (const auto& [order, coefficient] : terms_) sum += coefficient * power(a, order.i) * power(s, order.j);
    return 1 + sum;
}

std::vector<SeriesSet::Term> SeriesSet::select(const std::vector<std::string_view>& names, const MatchingOrder& order) {
    std::vector<Term> terms;
    for (std::size_t index = 0; index < names.size(); ++index) {
        for (const auto& [i, j] : orders_kept(order, names[index])) {
            terms.push_back({index, {i, j}, evaluation::formula(names[index], {i, j})});
        }
    }
    return terms;
}

std::vector<Target> SeriesSet::targets(const std::vector<Term>& terms) {
    // A coefficient needs only the accuracy that shows in the sum, at the physical size of a and s.
    // The tolerance is on a bound; the true errors are some thirty times smaller.
    constexpr double tolerance = 1e-14;
    constexpr Real typical_a = 6e-4L;
    constexpr Real typical_s = 1e-2L;
    std::vector<Target> all;
    all.reserve(terms.size());
    for (const auto& [series, order, formula] : terms) {
        const auto unit = static_cast<double>(1 / (power(typical_a, order.i) * power(typical_s, order.j)));
        all.push_back({formula, tolerance, unit, is_multi_loop_electroweak(order)});
    }
    return all;
}

SeriesSet::SeriesSet(const std::vector<std::string_view>& names, const MatchingOrder& order, const Variants& variants,
                     bool tables)
    : count_(names.size()),
      gaps_(gaps(names, order)),
      terms_(select(names, order)),
      task_(targets(terms_), variants, tables) {}

std::vector<Series> SeriesSet::at(const Masses& masses, Scale mu, Guard& guard, std::vector<std::string>& notes) const {
    const Tags tags;
    std::vector<Series> series(count_);
    for (auto term = terms_.begin(); const Guarded& result : guard(task_, masses, mu, tags.nL, tags.nH)) {
        if (!result.broken_rule.empty()) throw InvalidInput(std::string(result.broken_rule));
        series[term->series].add(term->order, result.value);
        ++term;
    }
    notes.insert(notes.end(), gaps_.begin(), gaps_.end());
    if (!task_.multi_loop.positions.empty()) warn_near_thresholds(masses, notes);
    if (mu.gev() < masses.Z / 10 || mu.gev() > 30 * std::max(masses.t, masses.Z)) {
        notes.push_back(
            fmt::format("mu = {:.6g} GeV is far from the weak scale, so the threshold corrections have large "
                        "logarithms; take them near Mt, and run. A scale is in GeV, not squared",
                        mu.gev()));
    }
    return series;
}

Real positive(Real sum, std::string_view what, Scale mu) {
    if (sum > 0 && std::isfinite(sum)) return sum;
    throw NoResult(
        fmt::format("the corrections to {} outweigh its tree-level value at mu = {:.6g} GeV; perturbation "
                    "theory fails for these inputs",
                    what, mu.gev()));
}

Masses running_masses(const Parameters& p, Real v) {
    return {p.g2 * v / 2, std::hypot(p.g2, p.gp()) * v / 2, p.mphi, p.yt * v / sqrt2, p.yb * v / sqrt2};
}

}  // namespace thresholds
}  // namespace matchrun
