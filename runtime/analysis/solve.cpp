#include <numeric>

#include "analysis/propagation.hpp"
#include "analysis/shooting.hpp"
#include "numerics/solver.hpp"

namespace matchrun::analysis {
namespace {

using Vector = std::vector<Real>;
using Axis = Shooting::Axis;

/// The trials for one problem. It remembers the closest.
class Search {
public:
    Search(const Problem& problem, const Shooting& shooting)
        : problem_(problem), shooting_(shooting), axes_(shooting.axes()) {}

    [[nodiscard]] Vector coordinates(Vector values) const {
        for (std::size_t i = 0; i < values.size(); ++i) values[i] = axes_[i].coordinate(values[i]);
        return values;
    }
    [[nodiscard]] Vector values(Vector x) const {
        for (std::size_t i = 0; i < x.size(); ++i) x[i] = axes_[i].value(x[i]);
        return x;
    }

    std::optional<Vector> near(const Vector& guess) {
        const auto found = numerics::zero_near(
            coordinates(guess), [&](const Vector& x) { return trial(x); }, noise());
        return found ? std::optional(values(*found)) : std::nullopt;
    }

    std::vector<Vector> between(Real low, Real high) {
        constexpr int intervals = 64;
        const auto miss = [&](double x) { return static_cast<double>(trial({x}).value_or(Vector{NAN})[0]); };
        std::vector<Vector> roots;
        for (const double x : numerics::zeros_between(miss, double(axes_[0].coordinate(low)),
                                                      double(axes_[0].coordinate(high)), intervals))
            roots.push_back(values({x}));
        return roots;
    }

    Vector closest, misses;
    std::exception_ptr first_error;

private:
    /// The fit of the method best ends at 1e-13 too.
    [[nodiscard]] Real noise() const { return 10 * std::max(problem_.running.tolerance, solving_tolerance); }

    /// A Landau pole, or a value outside its domain, is a failed trial.
    std::optional<Vector> trial(const Vector& x) {
        if (problem_.checkpoint) problem_.checkpoint();
        const auto size = [](const Vector& all) {
            return std::inner_product(all.begin(), all.end(), all.begin(), Real{0});
        };
        try {
            Notes ignored;
            Vector found = shooting_.misses(problem_, values(x), ignored);
            if (closest.empty() || size(found) < size(misses)) std::tie(closest, misses) = std::pair(values(x), found);
            return found;
        } catch (const Error&) {
            if (!first_error) first_error = std::current_exception();
            return std::nullopt;
        }
    }

    const Problem& problem_;
    const Shooting& shooting_;
    const std::vector<Axis>& axes_;
};

/// The guess, and a grid over the ranges.
std::vector<Vector> starts_of(const std::vector<Axis>& axes) {
    constexpr std::size_t most_starts = 100;
    Vector guess(axes.size());
    std::ranges::transform(axes, guess.begin(), &Axis::guess);
    std::vector<Vector> starts{guess};
    for (std::size_t i = 0; i < axes.size(); ++i) {
        if (!axes[i].range || 5 * starts.size() > most_starts) continue;
        const Real low = axes[i].coordinate(axes[i].range->first), high = axes[i].coordinate(axes[i].range->second);
        for (Vector start : std::vector(starts)) {
            for (int eighths = 1; eighths < 8; eighths += 2) {
                start[i] = axes[i].value(low + (high - low) * eighths / 8);
                starts.push_back(start);
            }
        }
    }
    return starts;
}

std::vector<Vector> roots_of(Search& search, const std::vector<Axis>& axes, Notes& notes) {
    if (axes.size() == 1 && axes[0].range) return search.between(axes[0].range->first, axes[0].range->second);
    const std::vector<Vector> starts = starts_of(axes);
    std::vector<Vector> roots;
    for (const Vector& start : starts) {
        const std::optional<Vector> root = search.near(start);
        bool is_wanted = root.has_value();
        for (std::size_t i = 0; is_wanted && i < axes.size(); ++i)
            is_wanted = !axes[i].range || ((*root)[i] >= axes[i].range->first && (*root)[i] <= axes[i].range->second);
        const auto is_the_same = [&](const Vector& other) {
            return std::ranges::equal(search.coordinates(*root), search.coordinates(other),
                                      [](Real x, Real y) { return std::abs(x - y) < 1e-5L; });
        };
        if (is_wanted && std::ranges::none_of(roots, is_the_same)) roots.push_back(*root);
    }
    if (starts.size() > 1)
        notes.add(NoteKind::Remark, "the search began at {} points; with several unknowns, it may miss a root",
                  starts.size());
    std::ranges::sort(roots);
    return roots;
}

/// An unknown input has no error of its own.
ErrorBudget budget_of(const Problem& problem, const Shooting& shooting, const Vector& root) {
    Problem central = prepared_for_variation(shooting.problem_at(problem, root), "uncertainty");
    std::vector<std::string> names;
    for (const Axis& axis : shooting.axes()) {
        names.push_back(axis.name);
        if (axis.variable != nullptr && !central.is_of_model(*axis.variable))
            central.errors[axis.variable->quantity] = 0;
    }
    const auto model = [&](const Problem& varied) {
        const std::optional<Vector> found = Search(varied, shooting).near(root);
        return found ? Values(found->begin(), found->end()) : Values(root.size());
    };
    return propagate(central, names, model).front();
}

std::map<std::string, Real> by_name(const std::vector<Axis>& axes, const Vector& values) {
    std::map<std::string, Real> named;
    for (std::size_t i = 0; i < values.size(); ++i) named[axes[i].name] = values[i];
    return named;
}

}  // namespace

Solutions solve(const Problem& problem, const Shooting& shooting, bool with_errors, Notes& notes) {
    if (with_errors) prepared_for_variation(problem, "uncertainty");
    Search search(problem, shooting);
    Solutions found;
    for (const Vector& root : roots_of(search, shooting.axes(), notes)) {
        static_cast<void>(shooting.misses(problem, root, notes));
        Solution& solution = found.roots.emplace_back(Solution{by_name(shooting.axes(), root)});
        if (with_errors)
            notes.add(NoteKind::NoError, solution.uncertainty.emplace(budget_of(problem, shooting, root)).notes);
    }
    if (!found.roots.empty()) return found;
    if (search.closest.empty()) std::rethrow_exception(search.first_error);
    found.closest = by_name(shooting.axes(), search.closest);
    for (std::size_t i = 0; i < search.misses.size(); ++i)
        found.misses[shooting.condition_names()[i]] = search.misses[i];
    return found;
}

}  // namespace matchrun::analysis
