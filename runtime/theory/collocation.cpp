#include "theory/collocation.hpp"

#include <tuple>
#include <utility>

namespace matchrun::theory {
namespace {

using math::spread;
using numerics::AtNodes, numerics::node_count, numerics::node_groups;
using Kind = Parameter::Kind;

/// Beyond this, g = 2.8 or lambda = 8, poles and false fixed points are near.
constexpr double strongest = 0.05;
constexpr double failed = std::numeric_limits<double>::infinity();

}  // namespace

template <class T>
bool Collocation<T>::serves(const State& start, const Evolution& evolution) {
    const std::optional<Vev> vev = vev_of(*start.theory);
    return evolution.tolerance >= finest_in_double && !start.has_matrices() &&
           !(vev && vev->has_pole(evolution.orders));
}

template <class T>
Collocation<T>::Collocation(const State& start, const Evolution& evolution)
    : theory_(*start.theory),
      tolerance_(static_cast<double>(evolution.tolerance)),
      slopes_(start, evolution),
      storage_(theory_.scalar_count),
      y_(theory_.scalar_count),
      f_(theory_.scalar_count) {
    if (evolution.additions) added_.emplace(*evolution.additions);
    unknowns_ = {storage_.data(), theory_.scalar_count};
    for (const Parameter& p : theory_.scalars()) {
        unknowns_[p.slot].is_coupling = p.is_coupling();
        unknowns_[p.slot].limit = p.runs_as_root() ? std::sqrt(2 * strongest) : 2 * strongest;
        unknowns_[p.slot].is_still = !p.is_coupling() && evolution.orders[p.slot] <= 0;
        has_passive_ = has_passive_ || (!p.is_coupling() && !unknowns_[p.slot].is_still);
    }
}

template <class T>
T Collocation<T>::value_of(Form form, T start, double z) {
    if (form == Form::Sum) return start + z;
    return form == Form::Reciprocal ? start / (1 - T(z)) : start * std::exp(z);
}

template <class T>
double Collocation<T>::slope_of_z(const Unknown& unknown, double y, double slope) {
    if (unknown.form == Form::Sum) return slope;
    return unknown.form == Form::Reciprocal ? slope / y * (unknown.start / y) : slope / y;
}

/// A coupling that falls may do so to a seventh. One that grows stays well away from its pole.
template <class T>
T Collocation<T>::first_size(const Position& at) const {
    double size = 200;
    for (const Parameter& p : theory_.scalars()) {
        const auto y = static_cast<double>(at.y[p.slot]), slope = static_cast<double>(at.slope[p.slot]);
        if (!p.is_coupling() || slope == 0 || y == 0) continue;
        const bool grows = (slope * y > 0) == upwards_;
        const double reach = grows ? 0.6 : (upwards_ ? 6.6 : 2);
        size = std::min(size,
                        reach * std::max(std::abs(y), static_cast<double>(drive(theory_, p, at.y))) / std::abs(slope));
    }
    return size * (is_dense_ ? std::pow(tolerance_, 0.03) : std::min(std::pow(1e13 * tolerance_, 0.085), 1.0));
}

template <class T>
MATCHRUN_INLINE void Collocation<T>::set_slope(Position& at) {
    for (std::size_t i = 0; i < unknowns_.size(); ++i) y_[i] = spread(static_cast<double>(at.y[i]));
    slopes_.terms().select(0, Terms::All);
    slopes_(y_.data(), spread(1), f_.data());
    for (std::size_t i = 0; i < unknowns_.size(); ++i) at.slope[i] = f_[i][0];
}

/// The first guess solves a gauge coupling's equation at one loop.
template <class T>
MATCHRUN_INLINE void Collocation<T>::begin(const Position& from, double span) {
    const int fastest = theory_.fastest;
    closeness_ = 1e-6;
    if (fastest >= 0 && from.y[fastest] > 0) {
        const double power = theory_.parameters[fastest].runs_as_root() ? 2 : 1;
        closeness_ = std::max(closeness_, -power * static_cast<double>(from.slope[fastest] / from.y[fastest]));
        if (span < 0) closeness_ = std::min(closeness_, -0.7 / span);
    }
    growth_ = std::log1p(closeness_ * (span_ = span));
    for (std::size_t g = 0; g < node_groups; ++g) rates_.group[g] = math::exp(rule_.nodes.group[g] * growth_);
    const double first_rate = span / dot(rates_, rule_.weights);
    for (Lanes& rates : rates_.group) rates *= first_rate;

    for (const Parameter& p : theory_.scalars()) {
        Unknown& u = unknowns_[p.slot];
        u.start = static_cast<double>(from.y[p.slot]);
        u.form = Form::Sum;
        if (u.start > 1e-140 && (p.runs_squared() || p.kind == Kind::Strength || p.kind == Kind::Gauge)) {
            u.form = p.kind == Kind::Yukawa ? Form::Exponential : Form::Reciprocal;
            u.over_start = 1 / u.start;
        }
        const double slope = slope_of_z(u, u.start, static_cast<double>(from.slope[p.slot]));
        u.unit = p.kind == Kind::Vev || p.kind == Kind::Fixed ? 0 : 1;
        if (u.form == Form::Sum && p.is_coupling())
            u.unit = std::max({std::abs(u.start), std::abs(slope * first_rate),
                               static_cast<double>(drive(theory_, p, from.y)) / 100, 1e-280});
        for (std::size_t g = 0; g < node_groups; ++g) {
            u.y.group[g] = spread(u.start);
            u.to_z.group[g] = spread(1);
            u.slope.group[g] = slope * (u.form == Form::Reciprocal ? rates_.group[g] : spread(first_rate));
        }
    }
}

/// Returns the largest relative change.
template <class T>
MATCHRUN_INLINE double Collocation<T>::update_values() {
    Lanes worst{};
    LaneMask is_sound = ~LaneMask{};
    for (Unknown& u : unknowns_) {
        if (!u.is_coupling) continue;  // nothing depends on it
        const AtNodes z = rule_.integrals * u.slope;
        const auto take = [&](std::size_t g, const Lanes& y, const Lanes& over_size) __attribute__((always_inline)) {
            worst = math::larger(worst, math::abs((y - u.y.group[g]) * over_size));
            is_sound &= (over_size > 0) & (math::abs(y) < u.limit) & (math::abs(z.group[g]) < 30);
            u.y.group[g] = y;
        };
        if (u.form == Form::Sum) {
#pragma GCC unroll 4
            for (std::size_t g = 0; g < node_groups; ++g) {
                const Lanes y = u.start + z.group[g];
                take(g, y, 1 / math::larger(spread(u.unit), math::abs(y)));
            }
        } else if (u.form == Form::Reciprocal) {
#pragma GCC unroll 4
            for (std::size_t g = 0; g < node_groups; ++g) {
                const Lanes rest = 1 - z.group[g], over_y = rest * u.over_start;
                u.to_z.group[g] = over_y * rest;
                take(g, u.start / rest, over_y);
            }
        } else {
#pragma GCC unroll 4
            for (std::size_t g = 0; g < node_groups; ++g) {
                const Lanes y = u.start * math::exp(z.group[g]);
                take(g, y, u.to_z.group[g] = 1 / y);
            }
        }
    }
    return math::any_of(~is_sound) ? failed : math::largest_of(worst);
}

template <class T>
MATCHRUN_INLINE void Collocation<T>::update_slopes(Terms terms) {
    static_assert(node_groups <= evaluation::RationalEvaluator<Lanes>::memories);
    for (std::size_t g = 0; g < node_groups; ++g) {
        for (std::size_t i = 0; i < unknowns_.size(); ++i) y_[i] = unknowns_[i].y.group[g];
        slopes_.terms().select(g, terms);
        slopes_.from_formulas(y_.data(), rates_.group[g], f_.data());
        for (std::size_t i = 0; Unknown & u : unknowns_) {
            if (u.is_coupling) u.slope.group[g] = f_[i] * u.to_z.group[g];
            u.last_y.group[g] = y_[i++];
        }
    }
    if (!added_) return;
    for (std::size_t i = 0; i < unknowns_.size(); ++i) added_->set(i, unknowns_[i].y.group);
    added_->multiply();
    for (std::size_t i = 0; i < unknowns_.size(); ++i) {
        if (!unknowns_[i].is_coupling) continue;
        AtNodes factors;
        for (std::size_t g = 0; g < node_groups; ++g) factors.group[g] = rates_.group[g] * unknowns_[i].to_z.group[g];
        added_->add(i, factors.group, unknowns_[i].slope.group);
    }
}

template <class T>
MATCHRUN_INLINE void Collocation<T>::update_passive_slopes() {
    for (std::size_t g = 0; g < node_groups; ++g) {
        for (std::size_t i = 0; i < unknowns_.size(); ++i) y_[i] = unknowns_[i].last_y.group[g];
        slopes_.terms().select(g, Terms::Passive);
        slopes_(y_.data(), rates_.group[g], f_.data());
        for (std::size_t i = 0; i < unknowns_.size(); ++i) {
            if (!unknowns_[i].is_coupling) unknowns_[i].slope.group[g] = f_[i];
        }
    }
}

/// Inside a step, the first polynomial that is left out counts. At its end only those from twice that degree on do,
/// whose size follows from how the last ones fall.
template <class T>
MATCHRUN_INLINE double Collocation<T>::truncation_error() {
    double worst = 0;
    for (Unknown& u : unknowns_) {
        u.series = rule_.coefficients * u.slope;
        if (!std::isfinite(u.series[0])) return failed;
        const auto pair = [&](std::size_t n) { return std::abs(u.series[n]) + std::abs(u.series[n + 1]); };
        const double size = pair(0) + pair(2), last = pair(node_count - 2) - 2e-14 * size;  // less its noise
        if (u.unit == 0 || last <= 0) continue;
        const double fall = last / pair(node_count - 6), share = is_dense_ ? 1 : 200 * (fall * fall) * (fall * fall);
        worst = std::max(worst, last / 32 * std::min(share, 1.0) / std::max(u.unit, std::abs(u.series[0])));
    }
    return worst;
}

template <class T>
MATCHRUN_INLINE double Collocation<T>::attempt(const Position& from, const T& span, Position& to) {
    constexpr int most_passes = 60;
    constexpr double noise = 1e-13;
    // A step that is far too long shows it long before the iteration has converged.
    constexpr int early_look = 4;
    constexpr double hopeless = 10;
    begin(from, static_cast<double>(span));
    slopes_.terms().forget();
    // The terms beyond two loops are dear and small, so they are renewed only when their age would show.
    double change = update_values(), renewed_at = 3;
    for (int pass = 0;; ++pass) {
        if (change == failed || pass == most_passes) return failed;
        const bool is_whole = change < 1e-2 * renewed_at || change < std::max(30 * tolerance_, noise / 10);
        update_slopes(is_whole ? Terms::Couplings : Terms::Leading);
        const double before = std::exchange(change, update_values());
        if (pass == early_look && !is_dense_) {
            if (const double ratio = truncation_error() / tolerance_; ratio > hopeless) return ratio;
        }
        if (!is_whole) continue;
        // What is left is about a tenth of the last change, and counts thirtyfold in a lambda that has become small.
        if (change <= std::max(tolerance_ / 3, 3 * double{finest_in_double}) ||
            (renewed_at < noise && change < noise && 2 * change > before))
            break;
        renewed_at = std::max(before, change);
    }
    if (has_passive_) update_passive_slopes();
    const double error = truncation_error();
    for (std::size_t i = 0; i < unknowns_.size(); ++i)
        to.y[i] = value_of(unknowns_[i].form, from.y[i], dot(rule_.weights, unknowns_[i].slope));
    return error / tolerance_;
}

template <class T>
auto Collocation<T>::start(const std::vector<T>& y, bool upwards, bool is_dense) -> Position {
    std::tie(upwards_, is_dense_) = std::pair(upwards, is_dense);
    Position first{0, y, std::vector<T>(y.size())};
    in_lanes<&Collocation::set_slope>(*this, first);
    first.step = first_size(first);
    return first;
}

template <class T>
auto Collocation<T>::step(const Position& from, T goal) -> std::optional<Position> {
    constexpr int most_steps = 100, most_attempts = 4;
    const auto is_weak = [&](const Position& at) {
        return std::ranges::all_of(theory_.scalars(),
                                   [&](const Parameter& p) { return strength(p, at.y[p.slot]) < strongest; });
    };
    if (from.steps_taken == most_steps || !is_weak(from)) return std::nullopt;
    Position to = from;
    T size = from.step;
    for (int attempts = 0; attempts < most_attempts && size > 0; ++attempts) {
        to.time = (attempts == 0 ? reach(from) : size) >= std::abs(goal - from.time)
                      ? goal
                      : from.time + std::copysign(static_cast<double>(size), upwards_ ? 1 : -1);
        const T span = to.time - from.time;
        const double ratio = in_lanes<&Collocation::attempt>(*this, from, span, to);
        size = std::abs(span) * std::clamp(0.85 * std::pow(ratio, is_dense_ ? -1.0 / 10 : -1.0 / 18), 0.3, 4.0);
        if (!(ratio <= 1)) continue;
        if (!is_weak(to)) break;
        in_lanes<&Collocation::set_slope>(*this, to);
        to.step = std::min(size, first_size(to));
        ++to.steps_taken;
        return to;
    }
    return std::nullopt;
}

template <class T>
double Collocation<T>::place_of(double span) const {
    return std::log1p(closeness_ * span) / growth_;
}

template <class T>
void Collocation<T>::move(const Position& from, T time, Position& position) const {
    const auto span = static_cast<double>((position.time = time) - from.time);
    const numerics::Legendre legendre(place_of(span));
    const double per_time = closeness_ / (growth_ * (1 + closeness_ * span));
    for (std::size_t i = 0; i < unknowns_.size(); ++i) {
        const Unknown& u = unknowns_[i];
        if (u.is_still) continue;
        const double z = dot(u.series, legendre.integrals), slope = dot(u.series, legendre.values) * per_time;
        const auto y = static_cast<double>(position.y[i] = value_of(u.form, from.y[i], z));
        position.slope[i] =
            u.form == Form::Sum ? slope : slope * (u.form == Form::Reciprocal ? y * (y * u.over_start) : y);
    }
}

template <class T>
std::optional<T> Collocation<T>::first_zero(Index quartic, const Position& from, const Position& to) const {
    const Unknown& u = unknowns_[quartic];
    const auto time_at = [&](double place) { return from.time + std::expm1(growth_ * place) / closeness_; };
    double place = 0, y = u.start, slope = static_cast<double>(from.slope[quartic]) * growth_ / closeness_;
    for (std::size_t k = 0; k <= node_count; ++k) {
        const bool is_end = k == node_count;
        const double next = is_end ? 1 : rule_.nodes[k], width = next - place;
        const double arriving =
            is_end ? static_cast<double>(to.slope[quartic]) * growth_ * (1 / closeness_ + span_) : u.slope[k];
        const numerics::Cubic<double> curve{y, is_end ? static_cast<double>(to.y[quartic]) : u.y[k], slope * width,
                                            arriving * width};
        if (const std::optional<double> dip = curve.dip_to_zero()) return time_at(place + *dip * width);
        if (curve.last <= 0) return is_end ? to.time : time_at(next);
        std::tie(place, y, slope) = std::tuple(next, curve.last, arriving);
    }
    return std::nullopt;
}

template class Collocation<double>;
template class Collocation<Real>;

}  // namespace matchrun::theory
