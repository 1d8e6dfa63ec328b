#include "analysis/profile.hpp"

#include <matchrun/stability.hpp>
#include <numbers>

#include "numerics/solver.hpp"
#include "standard_model/inputs.hpp"

namespace matchrun::analysis {
namespace {

using numerics::edge_between;
using theory::Evolution, theory::State;

/// In ln mu. The cubics between the nodes then give lambda to 1e-7 at the weak scale, and far better above.
constexpr double widest_spacing = 0.5;
constexpr int fewest_intervals = 24;

/// Near these sizes the successive orders of the beta functions become equal. Beyond them a truncated
/// equation has a pole or a false fixed point, depending on its order.
constexpr double largest_lambda = std::numbers::pi;
constexpr double largest_squared_coupling = 4 * std::numbers::pi;

/// An ln mu just past the breakdown, or `end`. At a false fixed point the equations are stiff and each e-fold
/// is dear, so a start that may run into one is first followed in short stages.
double useful_end(State at, Evolution evolution, double end) {
    const auto value = [&](std::string_view name) { return at.values[theory::slot_of(*at.theory, name)]; };
    if (value("yt") < 1.2L && value("lambda") < 0.3L) return end;
    evolution.tolerance = 1e-6L;
    try {
        while (std::log(at.mu) + 1 < end) {
            at = run(at, Scale(at.mu * std::numbers::e_v<Real>), evolution);
            if (std::abs(value("lambda")) > 1.1 * largest_lambda) return static_cast<double>(std::log(at.mu));
        }
    } catch (const LandauPole&) {
        return end;  // a pole is quickly found again
    }
    return end;
}

}  // namespace

double load_of(const theory::Parameter& parameter, double value) {
    return parameter.kind == theory::Parameter::Kind::Quartic ? std::abs(value) / largest_lambda
                                                              : value * value / largest_squared_coupling;
}

Profile::Profile(const State& start, Evolution evolution, Real highest) : end_(std::log(static_cast<double>(highest))) {
    theory::check(start);
    evolution.tolerance = std::max(evolution.tolerance, stability_tolerance);
    const std::vector<Real> ones(start.theory->parameters.size(), 1);
    for (const theory::Parameter& parameter : start.theory->scalars()) {
        if (parameter.is_coupling()) couplings_.push_back({&parameter, parameter.name});
        if (parameter.variable.empty()) evolution.orders[parameter.slot] = -1;
        for (const theory::Derived& derived : start.theory->derived) {
            if (parameter.is_coupling() && derived.form_of == parameter.slot)
                couplings_.back() = {&parameter, derived.name, static_cast<double>(derived.value(ones.data()))};
        }
    }
    lambda_ = coupling("lambda");
    const bool is_low = evolution.additions || (start.mu > 50 && start.mu < 1000);
    const State low = is_low ? start : run(start, Scale(sm::editions().front()->inputs[sm::known().Mt]), evolution);
    begin_ = std::log(static_cast<double>(low.mu));
    end_ = useful_end(low, evolution, end_);
    while (intervals_ == 0) {
        try {
            tabulate(low, evolution);
        } catch (const LandauPole& pole) {
            const double reach = std::min(std::log(static_cast<double>(pole.scale())), end_) - begin_;
            end_ = begin_ + reach - std::min(0.05, reach / 2);
            breaks_down_ = true;
        }
    }
    for (std::size_t node = 0; node <= intervals_; ++node) {
        const auto is_small = [&](const Coupling& c) { return load_of(*c.parameter, c.pieces[node].first) <= 1; };
        if (std::ranges::all_of(couplings_, is_small)) continue;
        end_ = node == 0
                   ? begin_
                   : edge_between(position(node - 1), position(node), [&](double t) { return is_perturbative(t); });
        breaks_down_ = true;
        break;
    }
}

void Profile::tabulate(const State& start, const Evolution& evolution) {
    const int intervals = std::max(fewest_intervals, static_cast<int>(std::ceil((end_ - begin_) / widest_spacing)));
    spacing_ = (end_ - begin_) / intervals;
    std::vector<Scale> scales;
    scales.reserve(intervals + 1);
    for (int i = 0; i <= intervals; ++i) scales.emplace_back(start.mu * std::exp(spacing_ * i));
    Notes ignored;
    const theory::Path path = run(start, scales, evolution, ignored);
    intervals_ = intervals;
    for (Coupling& coupling : couplings_) {
        const theory::Index slot = coupling.parameter->slot;
        coupling.pieces.resize(intervals + 1);  // the last is only begun
        for (int i = 0; i <= intervals; ++i) {
            const double y = coupling.factor * static_cast<double>(path.value(i)[slot]);
            const double slope = coupling.factor * 2 * spacing_ * static_cast<double>(path.derivative(i)[slot]);
            coupling.pieces[i] = {y, y, slope, slope};
            if (i > 0) std::tie(coupling.pieces[i - 1].last, coupling.pieces[i - 1].arriving) = std::pair(y, slope);
        }
    }
}

std::size_t Profile::coupling(std::string_view name) const {
    const auto found = std::ranges::find(couplings_, name, &Coupling::name);
    if (found == couplings_.end()) throw Error("stability needs the coupling " + std::string(name));
    return found - couplings_.begin();
}

bool Profile::is_perturbative(double ln_mu) const {
    for (std::size_t i = 0; i < couplings_.size(); ++i) {
        if (load_of(*couplings_[i].parameter, at(i, ln_mu)) > 1) return false;
    }
    return true;
}

double Profile::at(std::size_t coupling, double ln_mu) const {
    const double place = spacing_ > 0 ? (ln_mu - begin_) / spacing_ : 0;
    const auto node = static_cast<std::size_t>(std::clamp(place, 0.0, static_cast<double>(intervals_ - 1)));
    return couplings_[coupling].pieces[node].at(place - node);
}

void Profile::fill(double ln_mu, std::vector<Real>& values) const {
    for (std::size_t i = 0; i < couplings_.size(); ++i)
        values[couplings_[i].parameter->slot] = at(i, ln_mu) / couplings_[i].factor;
}

std::optional<double> Profile::dip_after(std::size_t node) const {
    const numerics::Cubic<double>& curve = couplings_[lambda_].pieces[node];
    if (curve.leaving >= 0 || curve.arriving < 0) return std::nullopt;
    const double dip = position(node) + spacing_ * edge_between(0, 1, [&](double x) { return curve.slope(x) < 0; });
    return dip <= end_ ? std::optional(dip) : std::nullopt;
}

Profile::Minimum Profile::minimum() const {
    Minimum lowest{lambda(begin_), begin_, false};
    if (lambda(end_) < lowest.lambda) lowest = {lambda(end_), end_, false};
    for (std::size_t node = 0; node < intervals_; ++node) {
        const std::optional<double> dip = dip_after(node);
        if (dip && lambda(*dip) < lowest.lambda) lowest = {lambda(*dip), *dip, true};
    }
    return lowest;
}

std::optional<double> Profile::first_zero() const {
    const auto is_positive = [&](double ln_mu) { return lambda(ln_mu) > 0; };
    for (std::size_t node = 0; node < intervals_ && position(node) < end_; ++node) {
        const double lowest = dip_after(node).value_or(std::min(position(node + 1), end_));
        if (is_positive(position(node)) && !is_positive(lowest))
            return edge_between(position(node), lowest, is_positive);
    }
    return std::nullopt;
}

}  // namespace matchrun::analysis
