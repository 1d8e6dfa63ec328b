#include "standard_model/series.hpp"

namespace matchrun::sm {
namespace {

Real power(Real x, int n) { return n == 0 ? 1 : x * power(x, n - 1); }

int last_loops(const std::vector<SeriesTerm>& terms, bool electroweak) {
    int loops = 0;
    for (const auto& [order, re, im] : terms) {
        if ((order.i > 0) == electroweak) loops = std::max(loops, order.i + order.j);
    }
    return loops;
}

}  // namespace

void SeriesValues::sum(const Relation& relation, Real a, Real a_s, Scope& scope) const {
    const std::span declared = theory().series;
    for (const theory::Index series : relation.series) {
        const auto total = [&](Real SeriesTerm::*part) {
            Real sum = 0;
            for (const SeriesTerm& term : terms[series])
                sum += term.*part * power(a, term.order.i) * power(a_s, term.order.j);
            return sum;
        };
        scope[declared[series].slot] = 1 + total(&SeriesTerm::re);
        if (const int slot = declared[series].imaginary; slot >= 0) scope[slot] = total(&SeriesTerm::im);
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
        const auto& [name, slot, momentum, imaginary, further] = theory().series[series];
        const Order last{last_loops(terms[series], true), last_loops(terms[series], false)};
        std::array<Real, 2> parts{};
        for (const auto& [order, coefficient, im] : terms[series]) {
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
                     const Variants& variants, bool tables, Method method) {
    // A coefficient needs only the accuracy that shows in the sum, at the physical size of a and a_s.
    // The tolerance is on a bound; the true errors are some thirty times smaller.
    constexpr double tolerance = 1e-14;
    constexpr Real typical_a = 6e-4L;
    constexpr Real typical_a_s = 1e-2L;
    std::vector<std::string_view> names;
    std::vector<evaluation::Target> targets;
    for (const theory::Index series : series_of(relations)) {
        const declared::Series& declaration = theory().series[series];
        const std::string_view name = names.emplace_back(declaration.name);
        for (const Order term : orders_kept(order, method, declaration)) {
            const auto unit = static_cast<double>(1 / (power(typical_a, term.i) * power(typical_a_s, term.j)));
            targets.push_back({evaluation::formula(name, {term.i, term.j}), tolerance, unit,
                               is_multi_loop_electroweak(term), declaration.momentum});
            terms_.emplace_back(series, term);
        }
    }
    if (method == Method::Paper) gaps_ = gaps(names, order);
    targets_ = prepared(std::move(targets), variants, tables);
}

SeriesValues SeriesSet::at(const LoopMasses& masses, Scale mu, evaluation::PrecisionLadder& ladder,
                           Notes& notes) const {
    notes.add(gaps_);
    SeriesValues values{decltype(values.terms)(theory().series.size())};
    for (auto term = terms_.begin(); const auto& result : corrections(*targets_, masses, mu, {}, ladder, notes)) {
        if (!result.broken_rule.empty()) throw OutOfRange(std::string(result.broken_rule));
        values.terms[term->first].push_back({term->second, result.value, result.im});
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

}  // namespace matchrun::sm
