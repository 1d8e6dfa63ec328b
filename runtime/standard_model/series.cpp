#include "standard_model/series.hpp"

#include <fmt/format.h>

#include <set>

#include "core/checks.hpp"

namespace matchrun {
namespace {

bool has_pure_qcd_terms(std::string_view series) { return evaluation::find_formula(series, {0, 1}).has_value(); }

/// Each once, by their places in the theory.
std::set<theory::Index> series_of(std::initializer_list<const sm::Relation*> relations) {
    std::set<theory::Index> all;
    for (const sm::Relation* relation : relations) {
        if (relation != nullptr) all.insert(relation->series.begin(), relation->series.end());
    }
    return all;
}

/// The series from which the default orders follow. Those of the light fermions stop earlier.
const std::set<theory::Index>& main_series() {
    using sm::relation;
    static const std::set<theory::Index> all =
        series_of({&relation("matching"), &relation("alpha_series"), &relation("bottom_from_pole"), &relation("poles"),
                   &relation("bottom_pole")});
    return all;
}

bool has_term(theory::Index series, int i, int j) {
    return evaluation::find_formula(sm::theory().series[series].name, {i, j}).has_value();
}

bool is_complete(int i, int j) {
    return std::ranges::all_of(main_series(), [&](theory::Index series) {
        return has_term(series, i, j) || (i == 0 && !has_pure_qcd_terms(sm::theory().series[series].name));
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
    for (const Order term : order.without) {
        const auto& [i, j] = term;
        if (std::ranges::none_of(main_series(),
                                 [&](theory::Index series) { return has_term(series, term.i, term.j); })) {
            throw InvalidInput(fmt::format("the order ({}, {}) cannot be left out: there is no such term", i, j));
        }
        if (std::ranges::count(order.with, term) > 0) {
            throw InvalidInput(fmt::format("the order ({}, {}) is both added and left out", i, j));
        }
    }
    return order;
}

namespace sm {
namespace {

Real power(Real x, int n) { return n == 0 ? 1 : x * power(x, n - 1); }

int last_loops(const std::vector<std::pair<Order, Real>>& terms, bool electroweak) {
    int loops = 0;
    for (const auto& [order, coefficient] : terms) {
        if ((order.i > 0) == electroweak) loops = std::max(loops, order.i + order.j);
    }
    return loops;
}

std::vector<Order> orders_kept(const MatchingOrder& selection, std::string_view name) {
    const MatchingOrder order = resolved(selection);
    std::vector<Order> orders;
    const int qcd_loops = has_pure_qcd_terms(name) ? *order.qcd_loops : 0;
    for (int j = 1; j <= qcd_loops; ++j) orders.push_back({0, j});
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
Notes gaps(const std::vector<std::string_view>& names, const MatchingOrder& order) {
    Notes notes;
    for (const auto& [i, j] : order.with) {
        std::vector<std::string_view> having;
        std::vector<std::string_view> lacking;
        for (const std::string_view name : names) {
            if (evaluation::find_formula(name, {i, j})) {
                having.push_back(name);
            } else if (i > 0 || has_pure_qcd_terms(name)) {
                lacking.push_back(name);
            }
        }
        if (having.empty()) {
            throw InvalidInput(fmt::format("the order ({}, {}) cannot be added: it is built in for none of {}", i, j,
                                           fmt::join(names, ", ")));
        }
        if (lacking.empty()) continue;
        notes.add(NoteKind::Series, "the order ({}, {}) is added to {} only; it is not built in for {}", i, j,
                  fmt::join(having, ", "), fmt::join(lacking, ", "));
    }
    return notes;
}

}  // namespace

void SeriesValues::sum(const Relation& relation, Real a, Real a_s, Scope& scope) const {
    const std::span declared = theory().series;
    for (const theory::Index series : relation.series) {
        Real total = 0;
        for (const auto& [order, coefficient] : terms[series])
            total += coefficient * power(a, order.i) * power(a_s, order.j);
        scope[declared[series].slot] = 1 + total;
    }
}

void SeriesValues::apply(const Relation& relation, Real a, Real a_s, Scope& scope) const {
    sum(relation, a, a_s, scope);
    scope.apply(relation);
}

void SeriesValues::check_convergence(const Relation& relation, Real a, Real a_s, const Scope& scope,
                                     Notes& notes) const {
    Real largest = 0.05L;  // at the measured masses, none reaches this between Mt/2 and 2 Mt
    std::string_view worst;
    for (const theory::Index series : relation.series) {
        const auto& [name, slot, momentum] = theory().series[series];
        const Order last{last_loops(terms[series], true), last_loops(terms[series], false)};
        std::array<Real, 2> parts{};
        for (const auto& [order, coefficient] : terms[series]) {
            const int loops = order.i + order.j;
            if (loops > 1 && loops == (order.i > 0 ? last.i : last.j))
                parts[order.i > 0 ? 0 : 1] += coefficient * power(a, order.i) * power(a_s, order.j);
        }
        const Real size = std::max(std::abs(parts[0]), std::abs(parts[1])) / scope[slot];
        if (size > largest) std::tie(largest, worst) = std::pair(size, name);
    }
    if (worst.empty()) return;
    notes.add(NoteKind::Series, "the last order of the series {} is {:.0f}% of its sum, so the matching is poor here",
              worst, 100 * largest);
}

SeriesSet::SeriesSet(std::initializer_list<const Relation*> relations, const MatchingOrder& order,
                     const Variants& variants, bool tables) {
    // A coefficient needs only the accuracy that shows in the sum, at the physical size of a and a_s.
    // The tolerance is on a bound; the true errors are some thirty times smaller.
    constexpr double tolerance = 1e-14;
    constexpr Real typical_a = 6e-4L;
    constexpr Real typical_a_s = 1e-2L;
    std::vector<std::string_view> names;
    std::vector<evaluation::Target> targets;
    for (const theory::Index series : series_of(relations)) {
        const auto& [name, slot, momentum] = theory().series[series];
        names.push_back(name);
        for (const Order term : orders_kept(order, name)) {
            const auto unit = static_cast<double>(1 / (power(typical_a, term.i) * power(typical_a_s, term.j)));
            targets.push_back({evaluation::formula(name, {term.i, term.j}), tolerance, unit,
                               is_multi_loop_electroweak(term), momentum});
            terms_.emplace_back(series, term);
        }
    }
    gaps_ = gaps(names, order);
    targets_ = prepared(std::move(targets), variants, tables);
}

SeriesValues SeriesSet::at(const Masses& masses, Scale mu, evaluation::PrecisionLadder& ladder, Notes& notes) const {
    notes.add(gaps_);
    SeriesValues values{decltype(values.terms)(theory().series.size())};
    for (auto term = terms_.begin(); const auto& result : corrections(*targets_, masses, mu, {}, ladder, notes)) {
        if (!result.broken_rule.empty()) throw InvalidInput(std::string(result.broken_rule));
        values.terms[term->first].emplace_back(term->second, result.value);
        ++term;
    }
    if (mu.gev() < masses.Z / 10 || mu.gev() > 30 * std::max(masses.t, masses.Z)) {
        notes.add(NoteKind::Scale,
                  "mu = {:.6g} GeV is far from the weak scale, so the threshold corrections have large "
                  "logarithms; take them near Mt, and run. A scale is in GeV, not squared",
                  mu.gev());
    }
    return values;
}

}  // namespace sm
}  // namespace matchrun
