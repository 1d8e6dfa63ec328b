#include "analysis/profile.hpp"

#include <algorithm>
#include <matchrun/errors.hpp>
#include <matchrun/stability.hpp>
#include <numbers>

#include "thresholds/parameter_checks.hpp"

namespace matchrun::analysis {
namespace {

/// In ln mu. The cubics between the nodes then give lambda to 1e-7 at the weak scale, and far better above.
constexpr double widest_spacing = 0.5;
constexpr int fewest_intervals = 24;

/// Near these sizes the successive orders of the beta functions become equal. Beyond them a truncated
/// equation has a pole or a false fixed point, depending on its order.
constexpr double largest_lambda = std::numbers::pi;
constexpr double largest_squared_coupling = 4 * std::numbers::pi;

std::array<double, Profile::CouplingCount> couplings_of(const Parameters& p, Real factor) {
    const auto scaled = [factor](Real x) { return static_cast<double>(x * factor); };
    return {scaled(p.lambda), scaled(p.yt), scaled(p.g2), scaled(p.gp()), scaled(p.gs), scaled(p.yb), scaled(p.ytau)};
}

/// An ln mu just past the breakdown, or `end`. At a false fixed point the equations are stiff and each e-fold
/// is dear, so a start that may run into one is first followed in short stages.
double useful_end(Parameters at, RunningOptions options, double end) {
    if (at.yt < 1.2L && at.lambda < 0.3L) return end;
    options.tolerance = 1e-6L;
    try {
        while (std::log(at.mu) + 1 < end) {
            at = run(at, Scale(at.mu * std::numbers::e_v<Real>), options);
            if (std::abs(at.lambda) > 1.1 * largest_lambda) return static_cast<double>(std::log(at.mu));
        }
    } catch (const LandauPole&) {
        return end;  // a pole is quickly found again
    }
    return end;
}

}  // namespace

Profile::Profile(const Parameters& start, RunningOptions options, Real highest)
    : end_(std::log(static_cast<double>(highest))) {
    check_parameters(start, notes_);
    options.tolerance = std::max(options.tolerance, stability_tolerance);
    options.orders.mphi = options.orders.v = -1;
    const bool at_weak_scale = start.mu > 50 && start.mu < 1000;
    const Parameters low = at_weak_scale ? start : run(start, Scale(default_inputs().Mt), options);
    begin_ = std::log(static_cast<double>(low.mu));
    end_ = useful_end(low, options, end_);
    while (nodes_.empty()) {
        try {
            tabulate(low, options);
        } catch (const LandauPole& pole) {
            const double reach = std::min(std::log(static_cast<double>(pole.scale())), end_) - begin_;
            end_ = begin_ + reach - std::min(0.05, reach / 2);
            breaks_down_ = true;
        }
    }
    for (std::size_t node = 0; node < nodes_.size(); ++node) {
        if (is_perturbative(position(node))) continue;
        end_ = node == 0
                   ? begin_
                   : edge_between(position(node - 1), position(node), [&](double t) { return is_perturbative(t); });
        breaks_down_ = true;
        break;
    }
}

void Profile::tabulate(const Parameters& start, const RunningOptions& options) {
    const int intervals = std::max(fewest_intervals, static_cast<int>(std::ceil((end_ - begin_) / widest_spacing)));
    spacing_ = (end_ - begin_) / intervals;
    std::vector<Scale> scales;
    scales.reserve(intervals + 1);
    for (int i = 0; i <= intervals; ++i) scales.emplace_back(start.mu * std::exp(spacing_ * i));
    const Trajectory trajectory = run(start, scales, options);
    for (int i = 0; i <= intervals; ++i) {
        nodes_.push_back(
            {couplings_of(trajectory.parameters[i], 1), couplings_of(trajectory.derivatives[i], 2 * spacing_)});
    }
}

bool Profile::is_perturbative(double ln_mu) const {
    for (const Coupling coupling : {Yt, G2, Gp, Gs, Yb, Ytau}) {
        const double g = at(coupling, ln_mu);
        if (g * g > largest_squared_coupling) return false;
    }
    return std::abs(at(Lambda, ln_mu)) <= largest_lambda;
}

double Profile::at(Coupling coupling, double ln_mu) const {
    const double place = spacing_ > 0 ? (ln_mu - begin_) / spacing_ : 0;
    const auto node = static_cast<std::size_t>(std::clamp(place, 0.0, static_cast<double>(nodes_.size() - 2)));
    const double x = place - node;
    const double first = nodes_[node].value[coupling];
    const double rise = nodes_[node + 1].value[coupling] - first;
    const double bend =
        (1 - x) * (nodes_[node].change[coupling] - rise) - x * (nodes_[node + 1].change[coupling] - rise);
    return first + x * rise + x * (1 - x) * bend;
}

std::optional<double> Profile::dip_after(std::size_t node) const {
    const double leaving = nodes_[node].change[Lambda];
    const double arriving = nodes_[node + 1].change[Lambda];
    if (leaving >= 0 || arriving < 0) return std::nullopt;
    const double rise = nodes_[node + 1].value[Lambda] - nodes_[node].value[Lambda];
    const auto falls = [&](double x) {
        return leaving * (1 - x) * (1 - 3 * x) + arriving * x * (3 * x - 2) + 6 * rise * x * (1 - x) < 0;
    };
    const double dip = position(node) + spacing_ * edge_between(0, 1, falls);
    return dip <= end_ ? std::optional(dip) : std::nullopt;
}

Profile::Minimum Profile::minimum() const {
    Minimum lowest{at(Lambda, begin_), begin_, false};
    if (at(Lambda, end_) < lowest.lambda) lowest = {at(Lambda, end_), end_, false};
    for (std::size_t node = 0; node + 1 < nodes_.size(); ++node) {
        const std::optional<double> dip = dip_after(node);
        if (dip && at(Lambda, *dip) < lowest.lambda) lowest = {at(Lambda, *dip), *dip, true};
    }
    return lowest;
}

std::optional<double> Profile::first_zero() const {
    const auto is_positive = [&](double ln_mu) { return at(Lambda, ln_mu) > 0; };
    for (std::size_t node = 0; node + 1 < nodes_.size() && position(node) < end_; ++node) {
        const double lowest = dip_after(node).value_or(std::min(position(node + 1), end_));
        if (is_positive(position(node)) && !is_positive(lowest))
            return edge_between(position(node), lowest, is_positive);
    }
    return std::nullopt;
}

}  // namespace matchrun::analysis
