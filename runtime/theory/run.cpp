#include <utility>

#include "core/checks.hpp"
#include "theory/integration.hpp"

#include "core/scalar.hpp"

namespace matchrun::theory {
namespace {

using Kind = Parameter::Kind;

/// From this tolerance up, the rounding errors of a double do not show.
constexpr Real finest_tolerance_in_double = 1e-13L;

/// The start as the equations see it: without what the orders remove, and with the vev if it has one.
State effective_start(const State& given, const std::vector<int>& orders, Notes& notes) {
    State start = given;
    for (const Parameter& p : start.theory->scalars()) {
        if (orders[p.slot] < 0) start.values[p.slot] = p.method.empty() ? 0 : NAN;
    }
    if (start.has_matrices()) {
        const std::span slots = start.theory->matrices;
        for (std::size_t i = 0; i < first_angle; ++i) {
            if (orders[slots[i - i % 3 + 2]] < 0) start.values[slots[i]] = 0;
        }
        for (const Index sine : slots.subspan(first_angle, 3)) {
            if (std::isnan(start.values[sine]))
                notes.add(NoteKind::Assumed, "{} is absent, and is taken as 0", start.theory->names[sine]);
        }
    }
    if (const std::optional<Vev> vev = vev_of(*start.theory)) {
        const auto& names = start.theory->names;
        Real& v = start.values[vev->slot];
        if (!std::isnan(given.values[vev->slot]) && given.values[vev->quartic] <= 0)
            notes.add(NoteKind::Unused, "{} is not used, since {} is not positive", names[vev->slot],
                      names[vev->quartic]);
        if (std::isnan(v)) v = start.theory->parameters[vev->slot].fallback(given.values.data());
        if (!(v > 0) || start.values[vev->quartic] <= 0) v = NAN;
    }
    return start;
}

template <class T>
class Runner {
public:
    Runner(const State& start, const Evolution& evolution, Notes& notes)
        : theory_(*start.theory),
          evolution_(evolution),
          notes_(notes),
          start_(effective_start(start, evolution.orders, notes)),
          vev_(vev_of(theory_)) {
        unknowns_.reserve(theory_.scalar_count + 1);
        for (const Parameter& p : theory_.scalars()) {
            const Real x = start_.values[p.slot];
            if (std::isnan(x)) evolution_.orders[p.slot] = 0;
            unknowns_.push_back(p.variable.empty() ? 0 : (p.runs_squared() ? x * x : x) / T(loop_factor(p)));
        }
        if (start_.has_matrices()) MatrixEquations<T>::append_start(start_, unknowns_);
        unknowns_.push_back(1);
        if (vev_ && std::isnan(start_.values[vev_->slot])) vev_.reset();
    }

    /// If the vev's equation has a pole, a second integration follows the vev to the scales before it.
    Path run(std::span<const Scale> scales) && {
        std::vector<T> goals(scales.size());
        path_.scales.resize(scales.size());
        for (std::size_t i = 0; i < scales.size(); ++i)
            goals[i] = 2 * std::log(static_cast<T>((path_.scales[i] = scales[i].gev()) / start_.mu));
        path_.values.resize(scales.size() * start_.values.size());
        path_.derivatives.resize(path_.values.size());

        const bool has_pole = vev_ && vev_->has_pole(evolution_.orders);
        Evolution first = evolution_;
        if (has_pole) first.orders[vev_->slot] = 0;
        std::vector<std::size_t> before_pole;
        std::vector<T> nearer_goals;
        integrate<T>(start_, first, unknowns_, goals, [&](std::size_t row, const Arrival<T>& arrival) {
            record(row, arrival.position, arrival.matrices);
            if (!vev_ || !arrival.has_vev) return;
            if (!has_pole) return record_vev(row, arrival.position);
            before_pole.push_back(row);
            nearer_goals.push_back(goals[row]);
        });
        if (before_pole.empty()) return std::move(path_);

        integrate<T>(start_, evolution_, unknowns_, nearer_goals,
                     [&](std::size_t k, const Arrival<T>& arrival) { record_vev(before_pole[k], arrival.position); });
        return std::move(path_);
    }

private:
    using Position = numerics::Position<T>;

    /// What has not moved keeps all the digits that it came with.
    void record(std::size_t row, const Position& at, const MatrixEquations<T>* matrices) {
        const T per_ln_mu2 = 1 / at.y.back();
        Real* const values = &path_.values[row * path_.width];
        Real* const derivatives = &path_.derivatives[row * path_.width];
        bool is_strong = false;
        for (const Parameter& p : theory_.scalars()) {
            const Index i = p.slot;
            const T y = at.y[i], slope = at.slope[i] * per_ln_mu2, factor = T(loop_factor(p));
            if (p.runs_squared()) {
                if (!(y > 0)) continue;
                const T g = std::sqrt(y * factor);
                values[i] = g;
                derivatives[i] = slope * (factor / 2) / g;
            } else if (!p.variable.empty()) {
                values[i] = y * factor;
                derivatives[i] = finite(slope * factor, row);
            } else if (p.kind == Kind::Vev || std::isnan(start_.values[i])) {
                values[i] = derivatives[i] = NAN;
            } else {
                values[i] = start_.values[i] * std::exp(y);
                derivatives[i] = finite(values[i] * slope, row);
            }
            if (y == unknowns_[i] && !p.variable.empty()) values[i] = start_.values[i];
            is_strong = is_strong || (strength(p, y) > T(0.05));  // g = 2.8 or lambda = 8
        }
        if (matrices != nullptr) matrices->record(at.y, at.slope, at.time == 0, values, derivatives);
        if (!is_strong || std::exchange(warned_, true)) return;
        notes_.add(NoteKind::Series, "{} is too large for perturbation theory at mu = {:.6g} GeV",
                   largest_coupling(theory_, at.y).name, path_.scales[row]);
    }

    void record_vev(std::size_t row, const Position& at) {
        const auto [slot, quartic] = *vev_;
        Real& v = path_.values[row * path_.width + slot] = start_.values[slot];
        Real& derivative = path_.derivatives[row * path_.width + slot] = 0;
        if (evolution_.orders[slot] == 0) return;
        v *= std::exp(at.y[slot]) * std::sqrt(unknowns_[quartic] / at.y[quartic]);
        derivative = finite(v * ((at.slope[slot] - at.slope[quartic] / (2 * at.y[quartic])) / at.y.back()), row);
    }

    [[nodiscard]] Real finite(Real value, std::size_t row) const {
        if (std::isfinite(value)) return value;
        throw NoResult(fmt::format("the parameters overflow before mu = {:.6g} GeV", path_.scales[row]));
    }

    const Theory& theory_;
    Evolution evolution_;
    Notes& notes_;
    State start_;
    std::optional<Vev> vev_;  ///< if the start has one
    std::vector<T> unknowns_;
    Path path_{&theory_, start_.values.size(), {}, {}, {}};
    bool warned_ = false;
};

}  // namespace

Real loop_factor(const Parameter& p) {
    constexpr Real pi = math::pi<Real>();
    return p.kind == Kind::Strength || p.runs_as_root() ? 4 * pi : (p.is_coupling() ? 16 * pi * pi : 1);
}

std::vector<State> Path::states() const {
    std::vector<State> all(scales.size());
    for (std::size_t i = 0; i < all.size(); ++i) all[i] = {theory, scales[i], {value(i), value(i) + width}};
    return all;
}

Path run(const State& start, std::span<const Scale> scales, const Evolution& evolution, Notes& notes) {
    check(*start.theory, evolution);
    check(start);
    if (start.has_matrices() && evolution.generations < 3)
        throw InvalidInput(
            fmt::format("generations = {} is too few for Yukawa matrices, which have 3", evolution.generations));
    if (math::has_short_reals && evolution.tolerance < finest_in_double) {
        notes.add(NoteKind::Assumed, "the tolerance is raised to {:g}, since long double has 16 digits here",
                  finest_in_double);
        Evolution coarser = evolution;
        coarser.tolerance = finest_in_double;
        return run(start, scales, coarser, notes);
    }
    if (evolution.tolerance >= finest_tolerance_in_double) return Runner<double>(start, evolution, notes).run(scales);
    return Runner<Real>(start, evolution, notes).run(scales);
}

State run(const State& start, Scale to, const Evolution& evolution) {
    Notes ignored;
    return run(start, {&to, 1}, evolution, ignored).states().front();
}

State run_across(State state, std::size_t passed, Scale to, std::span<const Threshold> thresholds,
                 const std::function<State(const State&, Scale)>& within) {
    for (; passed < thresholds.size() && to.gev() >= thresholds[passed].scale.gev(); ++passed)
        state = thresholds[passed].up(within(state, thresholds[passed].scale));
    for (; passed > 0 && to.gev() < thresholds[passed - 1].scale.gev(); --passed)
        state = thresholds[passed - 1].down(within(state, thresholds[passed - 1].scale));
    return within(state, to);
}

}  // namespace matchrun::theory
