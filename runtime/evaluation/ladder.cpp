#include "evaluation/ladder.hpp"

#include <algorithm>
#include <numeric>

namespace matchrun::evaluation {
namespace {

using integrals::Effort;

/// Of one climb; 1.5 to 2 s. Closed forms are free.
/// It is counted and not timed, so that every machine gives the same result.
constexpr double most_work = 2.7e8;

enum class Method {
    AtPoint,
    Analytic,       ///< from ten points far around it, for a formula that has no threshold
    Interpolation,  ///< from four points around it
    Corner,         ///< on a surface that the value leaves like x ln x, and differently on each side
    Cusp,           ///< on one that it leaves like sqrt(x) ln x
};

enum class Scalar { Real, Wide, Extended };

/// A method beyond the machine's types at the point itself.
struct Rung {
    Method method;
    Scalar scalar;
    double spacing = 0;
};

constexpr std::array<Rung, 11> rungs{{
    {Method::Analytic, Scalar::Real, 0.023},  // the three-loop integrals have tables only in this type
    {Method::Analytic, Scalar::Real, 0.037},  // if a point of the former lies near the pole
    {Method::Analytic, Scalar::Real, 0.013},  // for a formula that changes fast
    {Method::AtPoint, Scalar::Wide},
    {Method::Interpolation, Scalar::Wide, 1e-7},
    {Method::Corner, Scalar::Wide, 1e-6},
    {Method::Cusp, Scalar::Wide, 1e-12},
    {Method::AtPoint, Scalar::Extended},
    {Method::Interpolation, Scalar::Extended, 1e-7},   // suits any pole
    {Method::Interpolation, Scalar::Extended, 1e-14},  // a logarithm behind a double pole
    {Method::Interpolation, Scalar::Extended, 1e-26},  // a square root behind a simple pole
}};

std::vector<Index> formulas_of(const std::vector<std::size_t>& positions, const std::vector<Target>& targets) {
    std::vector<Index> formulas;
    formulas.reserve(positions.size());
    for (const std::size_t i : positions) formulas.push_back(targets[i].formula);
    return formulas;
}

std::vector<std::size_t> all_positions(std::size_t count) {
    std::vector<std::size_t> positions(count);
    std::iota(positions.begin(), positions.end(), 0);
    return positions;
}

template <class T>
std::vector<T> converted(const Point& point) {
    return {point.values().begin(), point.values().end()};
}

/// Keeps for each target the better of the two.
template <class T>
void offer(const Selection& selection, const std::vector<Estimate<T>>& estimates, std::vector<Evaluated>& results) {
    for (std::size_t k = 0; k < estimates.size(); ++k) {
        const auto value = static_cast<Real>(estimates[k].value);
        const double error = estimates[k].error + static_cast<double>(math::epsilon<Real>() * std::abs(value));
        Evaluated& result = results[selection.positions[k]];
        if (error < result.error || !estimates[k].broken_rule.empty()) {
            result = {value, error, estimates[k].broken_rule, false, static_cast<Real>(estimates[k].im)};
        }
    }
}

std::vector<std::size_t> missing(const std::vector<Target>& targets, const std::vector<Evaluated>& results) {
    std::vector<std::size_t> open;
    for (std::size_t i = 0; i < results.size(); ++i) {
        if (!results[i].meets(targets[i], targets[i].tolerance)) open.push_back(i);
    }
    return open;
}

/// Those of the targets that have a denominator of exactly zero here. That shows without the integrals.
std::vector<std::size_t> on_a_surface(const Selection& selection, const Point& point) {
    const IntegralValues<Wide> ones(selection.plan.integrals().size(), {1, 0, 0});
    std::vector<std::size_t> found;
    for (std::size_t k = 0;
         const Estimate<Wide>& estimate : evaluate<Wide>(selection.plan, converted<Wide>(point), ones)) {
        if (std::isinf(estimate.error)) found.push_back(selection.positions[k]);
        ++k;
    }
    return found;
}

/// Evaluates a plan at some steps from the centre.
template <class T>
struct Line {
    const Plan& plan;
    const Point& centre;
    Direction direction;
    double spacing;
    Effort& effort;

    [[nodiscard]] std::vector<Estimate<T>> at(int steps) const {
        std::vector<T> point = converted<T>(centre);
        for (const auto& [name, slope] : direction) point[variable(name)] *= T(1) + T(steps) * T(spacing * slope);
        return evaluate<T>(plan, point, SeriesIntegrals<T>().at(plan.integrals(), point, effort));
    }
};

/// The value at the centre from four points around it, of which `first` is at one step.
template <class T>
std::vector<Estimate<T>> interpolate(const Line<T>& line, const std::vector<Estimate<T>>& first) {
    const std::array samples{first, line.at(-1), line.at(2), line.at(-2)};
    std::vector<Estimate<T>> results;
    for (std::size_t i = 0; i < samples[0].size(); ++i) {
        Estimate<T>& result = results.emplace_back(Estimate<T>{T(0), 0, {}});
        for (T Estimate<T>::*part : {&Estimate<T>::value, &Estimate<T>::im}) {
            const auto f = [&](int sample) { return samples[sample][i].*part; };
            const T near = (f(0) + f(1)) / T(2);
            const T curvature = (near - (f(2) + f(3)) / T(2)) / T(3);
            // A pole or a step cancels in the symmetric sums, but shows as a difference that is not linear.
            const T kink = T(2) * (f(0) - f(1)) - (f(2) - f(3));
            result.*part = near + curvature;
            result.error += static_cast<double>(math::abs(curvature) + math::abs(kink));
        }
        for (const auto& sample : samples) result.error += sample[i].error / 2;
    }
    return results;
}

/// The polynomial through five points on each side. The eighth and the ninth difference measure its error.
template <class T>
std::vector<Estimate<T>> interpolate_analytic(const Line<T>& line, const std::vector<Estimate<T>>& first) {
    constexpr std::array<int, 5> weights{210, -120, 45, -10, 1}, eighth{42, -96, 81, -32, 5}, ninth{42, -48, 27, -8, 1};
    constexpr int sum_of_weights = 252;
    std::vector<Estimate<T>> results(first.size(), {T(0), 0, {}});
    std::vector<std::array<T, 2>> differences(first.size(), {T(0), T(0)});
    for (int k = 0; k < 5; ++k) {
        const std::vector<Estimate<T>> up = k == 0 ? first : line.at(k + 1), down = line.at(-k - 1);
        for (std::size_t i = 0; i < first.size(); ++i) {
            const T even = (up[i].value + down[i].value) / T(sum_of_weights);
            results[i].value += T(weights[k]) * even;
            results[i].error += std::abs(weights[k]) * (up[i].error + down[i].error) / sum_of_weights;
            differences[i][0] += T(eighth[k]) * even / T(5);
            differences[i][1] += T(ninth[k]) * (up[i].value - down[i].value) / T(sum_of_weights);
        }
    }
    for (std::size_t i = 0; i < first.size(); ++i)
        results[i].error += static_cast<double>(math::abs(differences[i][0]) + math::abs(differences[i][1]));
    return results;
}

/// Richardson's extrapolation to the centre from one side, with distances that grow by `ratio`. Each of `growths`
/// removes a term that grows by that factor; a second equal one removes the term's product with a logarithm.
/// One point to spare gives a second result, whose difference measures all other terms, divergent ones too.
template <class T>
std::vector<Estimate<T>> extrapolate(const Line<T>& line, const std::vector<Estimate<T>>& first, int ratio,
                                     std::initializer_list<int> growths) {
    std::vector<std::vector<Estimate<T>>> rows{first};
    for (int steps = ratio; rows.size() < growths.size() + 2; steps *= ratio) rows.push_back(line.at(steps));
    for (const int growth : growths) {
        for (std::size_t k = 0; k + 1 < rows.size(); ++k) {
            for (auto farther = rows[k + 1].begin(); Estimate<T> & nearer : rows[k]) {
                nearer.value += (nearer.value - farther->value) / T(growth - 1);
                nearer.im += (nearer.im - farther->im) / T(growth - 1);
                nearer.error += (nearer.error + farther->error) / (growth - 1);
                ++farther;
            }
        }
        rows.pop_back();
    }
    for (auto second = rows[1].begin(); Estimate<T> & result : rows[0]) {
        result.error +=
            static_cast<double>(math::abs(result.value - second->value) + math::abs(result.im - second->im));
        ++second;
    }
    return rows[0];
}

template <class T>
void by_neighbours(const Selection& selection, Method method, const Line<T>& line, std::vector<Evaluated>& results) {
    // If the first is hardly better than the point itself, the digits are not lost to a surface.
    const std::vector<Estimate<T>> first = line.at(1);
    bool helps = false;
    for (std::size_t k = 0; k < first.size(); ++k)
        helps = helps || 2 * first[k].error < results[selection.positions[k]].error;
    if (!helps) return;
    if (method == Method::Analytic) return offer(selection, interpolate_analytic(line, first), results);
    if (method == Method::Interpolation) return offer(selection, interpolate(line, first), results);
    // The terms x and x^2 at a corner grow by the same factors as sqrt(x) and x at a cusp.
    offer(selection, extrapolate(line, first, method == Method::Corner ? 2 : 4, {2, 2, 4, 4}), results);
}

template <class T>
void by_series(const Selection& selection, SeriesIntegrals<T>& integrals, const Point& point, Effort& effort,
               std::vector<Evaluated>& results) {
    const std::vector<T> at = converted<T>(point);
    offer(selection, evaluate<T>(selection.plan, at, integrals.at(selection.plan.integrals(), at, effort)), results);
}

/// Outside the box. Series that end at the precision of the tables are shorter, and suffice for most results.
void by_short_series(const Selection& selection, SeriesIntegrals<Real>& integrals, const Point& point, Effort& effort,
                     std::vector<Evaluated>& results) {
    constexpr double share = most_work / 4;
    Effort rough{.most_work = share, .repeats_in_extended = false, .cut_off = 1e-16};
    const IntegralValues<Real> values = partly_tabulated(selection.plan.integrals(), point, integrals, rough);
    offer(selection, evaluate(selection.plan, point.values(), values), results);
    effort.most_work -= share - rough.most_work;
}

}  // namespace

Selection::Selection(std::vector<std::size_t> chosen, const std::vector<Target>& targets, const Variants& variants)
    : positions(std::move(chosen)), plan(formulas_of(positions, targets), variants) {}

TargetSet::TargetSet(std::vector<Target> wanted, Variants chosen, bool tries_tables)
    : targets(std::move(wanted)), variants(std::move(chosen)), all(all_positions(targets.size()), targets, variants) {
    if (tries_tables) tabulated.emplace(all.plan);
}

std::array<FirstTry, lane_count> first_tries(const TargetSet& set, std::span<const Point> points) {
    return set.tabulated ? set.tabulated->at(set.all.plan, points) : std::array<FirstTry, lane_count>{};
}

const Selection& PrecisionLadder::selection_of(std::vector<std::size_t> positions, const TargetSet& set) {
    const auto is_same = [&](std::size_t i, Index formula) { return set.targets[i].formula == formula; };
    if (!last_ || last_->selection.positions != positions || last_->variants != set.variants ||
        !std::ranges::equal(positions, last_->formulas, is_same)) {
        std::vector<Index> formulas = formulas_of(positions, set.targets);
        last_ = {{std::move(positions), set.targets, set.variants}, std::move(formulas), set.variants};
    }
    return last_->selection;
}

std::vector<Evaluated> PrecisionLadder::climb(const TargetSet& set, const Point& point, const FirstTry& first,
                                              Direction across,
                                              const std::function<void(const Target&)>& refuse_if_divergent) {
    // A single integral is not repeated in Extended: that is slow, and mostly all of them need it then.
    Effort effort{.most_work = most_work, .repeats_in_extended = false};
    std::vector<Evaluated> results;
    results.reserve(set.targets.size());
    for (const auto& [value, im, error] : first) results.push_back({value, error, {}, false, im});
    results.resize(set.targets.size(), {0, std::numeric_limits<double>::infinity(), {}});
    std::vector<std::size_t> positions = missing(set.targets, results);
    if (positions.empty()) return results;
    if (first.empty() && set.tabulated) {
        by_short_series(set.all, rough_, point, effort, results);
        positions = missing(set.targets, results);
    }
    for (const bool is_multi_loop : {false, true}) {
        std::vector<std::size_t> open = positions;
        std::erase_if(open, [&](std::size_t i) { return set.targets[i].is_multi_loop != is_multi_loop; });
        if (open.empty()) continue;
        const Selection& part = selection_of(std::move(open), set);
        if (const auto quick = set.tabulated ? quick_integrals(part.plan.integrals(), point.values()) : std::nullopt) {
            offer(part, evaluate(part.plan, point.values(), *quick), results);
        } else {
            by_series(part, is_multi_loop ? multi_loop_ : simple_, point, effort, results);
        }
    }
    positions = missing(set.targets, results);
    if (positions.empty()) return results;
    const std::vector<std::size_t> singular = on_a_surface({positions, set.targets, set.variants}, point);
    for (const Rung& rung : rungs) {
        if (rung.method != Method::AtPoint && rung.method != Method::Analytic) {
            for (const std::size_t i : positions) refuse_if_divergent(set.targets[i]);
        }
        // Off a surface, an extrapolation would not notice that it ends beside the point.
        std::vector<std::size_t> suited = positions;
        std::erase_if(suited, [&](std::size_t i) {
            if (rung.method == Method::Analytic)
                return !Plan(std::span(&set.targets[i].formula, 1), set.variants).is_three_loop_vacuum();
            const bool is_singular = std::ranges::count(singular, i) > 0;
            return rung.method != Method::Interpolation && is_singular == (rung.method == Method::AtPoint);
        });
        if (suited.empty()) continue;
        const Selection open(std::move(suited), set.targets, set.variants);
        const auto in_type = [&]<class T>(SeriesIntegrals<T>& integrals) {
            if (rung.method == Method::AtPoint) return by_series(open, integrals, point, effort, results);
            const Direction direction = rung.method == Method::Analytic ? across.first(1) : across;
            by_neighbours(open, rung.method, Line<T>{open.plan, point, direction, rung.spacing, effort}, results);
        };
        if (rung.scalar == Scalar::Real) in_type(multi_loop_);
        if (rung.scalar == Scalar::Wide) in_type(wide_);
        if (rung.scalar == Scalar::Extended) in_type(extended_);
        positions = missing(set.targets, results);
    }
    for (const std::size_t i : positions) results[i].is_cut_short = effort.most_work <= 0;
    return results;
}

}  // namespace matchrun::evaluation
