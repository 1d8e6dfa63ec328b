#include "standard_model/series.hpp"

#include <utility>

#include "core/scalar.hpp"

namespace matchrun::sm {
namespace {

template <class T>
T power(T x, int n) {
    T product = 1;
    for (int k = 0; k < n; ++k) product *= x;
    return product;
}

/// Beyond one loop, a double has all the digits that show in a sum.
double weight(Order order, double a, double a_s) { return power(a, order.i) * power(a_s, order.j); }

}  // namespace

void SeriesValues::sum(const Relation& relation, Real a, Real a_s, Scope& scope) const {
    const std::span declared = theory().series;
    const auto rough_a = static_cast<double>(a), rough_a_s = static_cast<double>(a_s);
    for (const theory::Index series : relation.series) {
        Real first = 0;
        double rest = 0, im = 0;
        const int imaginary = declared[series].imaginary;
        for (auto [k, end] = layout.ranges[series]; k < end; ++k) {
            const Order order = layout.orders[k];
            const double factor = weight(order, rough_a, rough_a_s);
            if (order.i + order.j == 1) first += coefficients[k].value * (order.i == 1 ? a : a_s);
            if (order.i + order.j != 1) rest += static_cast<double>(coefficients[k].value) * factor;
            if (imaginary >= 0) im += static_cast<double>(coefficients[k].im) * factor;
        }
        scope[declared[series].slot] = 1 + (first + rest);
        if (imaginary >= 0) scope[imaginary] = im;
    }
}

void SeriesValues::apply(const Relation& relation, Real a, Real a_s, Scope& scope) const {
    sum(relation, a, a_s, scope);
    scope.apply(relation);
}

void SeriesValues::check_convergence(const Relation& relation, Real a, Real a_s, const Scope& scope,
                                     Notes& notes) const {
    double largest = 0.05;  // at the measured masses, none reaches this between Mt/2 and 2 Mt
    std::string_view worst;
    for (const theory::Index series : relation.series) {
        const auto& [name, slot, momentum, imaginary, further] = theory().series[series];
        std::array<int, 2> last{1, 1};  // electroweak, and in QCD alone
        std::array<double, 2> parts{};
        for (auto [k, end] = layout.ranges[series]; k < end; ++k) {
            const Order order = layout.orders[k];
            const int loops = order.i + order.j, kind = order.i > 0 ? 0 : 1;
            if (loops == 1 || loops < last[kind]) continue;
            if (loops > std::exchange(last[kind], loops)) parts[kind] = 0;
            parts[kind] += static_cast<double>(coefficients[k].value) * weight(order, double(a), double(a_s));
        }
        const double size = std::max(std::abs(parts[0]), std::abs(parts[1])) / static_cast<double>(scope[slot]);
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
    constexpr double tolerance = math::has_short_reals ? 1e-13 : 1e-14;
    constexpr Real typical_a = 6e-4L;
    constexpr Real typical_a_s = 1e-2L;
    std::vector<std::string_view> names;
    std::vector<evaluation::Target> targets;
    layout_.ranges.resize(theory().series.size());
    for (const theory::Index series : series_of(relations)) {
        const declared::Series& declaration = theory().series[series];
        const std::string_view name = names.emplace_back(declaration.name);
        layout_.ranges[series].first = targets.size();
        for (const Order term : orders_kept(order, method, declaration)) {
            const auto unit = static_cast<double>(1 / (power(typical_a, term.i) * power(typical_a_s, term.j)));
            targets.push_back({evaluation::formula(name, {term.i, term.j}), tolerance, unit,
                               is_multi_loop_electroweak(term), declaration.momentum});
            layout_.orders.push_back(term);
        }
        layout_.ranges[series].second = targets.size();
    }
    if (method == Method::Paper) gaps_ = gaps(names, order);
    targets_ = prepared(std::move(targets), variants, tables);
}

SeriesValues SeriesSet::at(Query asked, evaluation::PrecisionLadder& ladder, Notes& notes) const {
    notes.add(gaps_);
    const Scale mu = asked.mu;
    const bool is_far = mu.gev() < asked.masses.Z / 10 || mu.gev() > 30 * std::max(asked.masses.t, asked.masses.Z);
    SeriesValues values{layout_, corrections(std::move(asked), ladder, notes)};
    for (const evaluation::Evaluated& result : values.coefficients) {
        if (!result.broken_rule.empty()) throw OutOfRange(std::string(result.broken_rule));
    }
    if (is_far) {
        notes.add(NoteKind::Scale,
                  "mu = {:.6g} GeV is far from the weak scale, so the threshold corrections have large "
                  "logarithms; take them near Mt, and run. A scale is in GeV, not squared",
                  mu.gev());
    }
    return values;
}

}  // namespace matchrun::sm
