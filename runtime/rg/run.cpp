#include <numbers>
#include <numeric>

#include "rg/equations.hpp"
#include "thresholds/parameter_checks.hpp"

namespace matchrun {
namespace {

using enum rg::Component;
using rg::Equations;
using Position = Equations::Position;

constexpr Real loop_factor = 16 * std::numbers::pi_v<Real> * std::numbers::pi_v<Real>;
constexpr std::array<Real Parameters::*, 6> squared_couplings{
    &Parameters::g1, &Parameters::g2, &Parameters::gs, &Parameters::yt, &Parameters::yb, &Parameters::ytau};

/// Whether lambda is positive all through a step. A dip between its ends is found on the cubic through them.
bool stays_positive(const Position& from, const Position& to) {
    const Real first = from.y[Alam];
    const Real last = to.y[Alam];
    const Real leaving = from.slope[Alam] * (to.t - from.t);
    const Real arriving = to.slope[Alam] * (to.t - from.t);
    constexpr int samples = 64;
    for (int i = 1; leaving < 0 && arriving > 0 && i < samples; ++i) {
        const Real x = Real(i) / samples;
        const Real bend = (1 - x) * (leaving - (last - first)) - x * (arriving - (last - first));
        if (first + x * (last - first) + x * (1 - x) * bend <= 0) return false;
    }
    return first > 0 && last > 0;
}

struct Arrival {
    Position position{};
    bool lambda_stayed_positive = false;
};

/// The steps along the way ignore the goals. Each goal is reached by a side step from the last point before
/// it.
std::vector<Arrival> integrate(Equations& equations, const Equations::State& start, Real mu0,
                               const std::vector<Real>& goals) {
    std::vector<std::size_t> nearest_first(goals.size());
    std::iota(nearest_first.begin(), nearest_first.end(), 0);
    std::ranges::sort(nearest_first, {}, [&](std::size_t i) { return std::abs(goals[i]); });
    ode::Stepper stepper(equations, mu0);
    std::vector<Arrival> arrivals(goals.size());
    for (const bool upwards : {true, false}) {
        Arrival passed{stepper.start(start), start[Alam] > 0};
        for (const std::size_t i : nearest_first) {
            if ((goals[i] >= 0) != upwards) continue;
            Arrival now = passed;
            for (bool on_main_path = true; now.position.t != goals[i];) {
                const Position& from = now.position;
                const Real reach = std::min(from.step, equations.longest_step(from));
                on_main_path = on_main_path && std::abs(goals[i] - from.t) > reach;
                const Position to = stepper.step(from, goals[i]);
                now = {to, now.lambda_stayed_positive && stays_positive(from, to)};
                if (on_main_path) passed = now;
            }
            arrivals[i] = now;
        }
    }
    return arrivals;
}

class Runner {
public:
    Runner(const Parameters& start, const RunningOptions& options)
        : start_(start), options_(options), orders_(rg::checked_orders(options.orders)) {
        require_within("generations", options.generations, 1, 100);
        if (!(options.tolerance >= 1e-18L && options.tolerance <= 1e-3L)) {
            throw InvalidInput(
                fmt::format("tolerance = {:.6g} must be between 1e-18 and 1e-3", options.tolerance));
        }
        check_parameters(start, result_.notes);
        if (start.v && start.lambda <= 0)
            result_.notes.emplace_back("v is not used, since lambda is not positive");
        if (!start.v && start.lambda > 0 && start.mphi > 0)
            start_.v = start.mphi / std::sqrt(2 * start.lambda);
        if (orders_[LnMphi] < 0) start_.mphi = 0;
        for (std::size_t i = 0; i < squared_couplings.size(); ++i) {
            Real& g = start_.*squared_couplings[i];
            if (orders_[i] < 0) g = 0;
            state_[i] = g * g / loop_factor;
        }
        if (orders_[Alam] < 0) start_.lambda = 0;
        state_[Alam] = start_.lambda / loop_factor;
        if (orders_[LnVev] < 0 || start_.lambda <= 0) start_.v.reset();
        if (!start_.v) orders_[LnVev] = 0;
    }

    Trajectory to(const std::vector<Scale>& scales) && {
        std::vector<Real> goals;
        goals.reserve(scales.size());
        for (const Scale scale : scales) goals.push_back(2 * std::log(scale.gev() / start_.mu));
        const std::vector<Arrival> arrivals = arrivals_at(goals);
        for (std::size_t i = 0; i < scales.size(); ++i) record(scales[i], arrivals[i]);
        return std::move(result_);
    }

private:
    /// If the vev's equation has a pole, a second integration follows the vev to the goals before it.
    [[nodiscard]] std::vector<Arrival> arrivals_at(std::vector<Real> goals) const {
        const bool has_pole = Equations::has_vev_pole(orders_);
        rg::Orders first_orders = orders_;
        if (has_pole) first_orders[LnVev] = 0;
        Equations first(first_orders, options_);
        std::vector<Arrival> arrivals = integrate(first, state_, start_.mu, goals);
        if (!has_pole) return arrivals;

        for (std::size_t i = 0; i < goals.size(); ++i) {
            if (!arrivals[i].lambda_stayed_positive) goals[i] = 0;
        }
        Equations second(orders_, options_);
        for (std::size_t i = 0; const Arrival& with_vev : integrate(second, state_, start_.mu, goals)) {
            arrivals[i].position.y[LnVev] = with_vev.position.y[LnVev];
            arrivals[i++].position.slope[LnVev] = with_vev.position.slope[LnVev];
        }
        return arrivals;
    }

    void record(Scale mu, const Arrival& arrival) {
        const Equations::State& y = arrival.position.y;
        const Equations::State& slope = arrival.position.slope;
        Parameters value{.mu = mu.gev()};
        Parameters change{.mu = mu.gev()};
        for (std::size_t i = 0; i < squared_couplings.size(); ++i) {
            if (y[i] <= 0) continue;
            const Real g = y[i] == state_[i] ? start_.*squared_couplings[i] : std::sqrt(y[i] * loop_factor);
            value.*squared_couplings[i] = g;
            change.*squared_couplings[i] = g * slope[i] / (2 * y[i]);
        }
        value.lambda = y[Alam] == state_[Alam] ? start_.lambda : y[Alam] * loop_factor;
        change.lambda = slope[Alam] * loop_factor;
        value.mphi = start_.mphi * std::exp(y[LnMphi]);
        change.mphi = value.mphi * slope[LnMphi];
        if (start_.v && arrival.lambda_stayed_positive) {
            const bool runs = orders_[LnVev] > 0;
            value.v = runs ? *start_.v * std::exp(y[LnVev]) * std::sqrt(state_[Alam] / y[Alam]) : *start_.v;
            change.v = runs ? *value.v * (slope[LnVev] - slope[Alam] / (2 * y[Alam])) : 0;
        }
        if (!std::isfinite(change.mphi) || !std::isfinite(change.lambda) ||
            !std::isfinite(change.v.value_or(0))) {
            throw NoResult(fmt::format("the parameters overflow before mu = {:.6g} GeV", mu.gev()));
        }
        result_.parameters.push_back(value);
        result_.derivatives.push_back(change);

        constexpr Real strong = 0.05L;  // g = 2.8 or lambda = 8, where two loops are as large as one
        if (!warned_ && std::any_of(y.begin(), y.begin() + rg::coupling_count,
                                    [](Real a) { return std::abs(a) > strong; })) {
            result_.notes.push_back(fmt::format("{} is too large for perturbation theory at mu = {:.6g} GeV",
                                                Equations::largest_coupling(arrival.position), mu.gev()));
            warned_ = true;
        }
    }

    Parameters start_;
    const RunningOptions& options_;
    rg::Orders orders_;
    Equations::State state_{};
    Trajectory result_;
    bool warned_ = false;
};

}  // namespace

Trajectory run(const Parameters& start, const std::vector<Scale>& scales, const RunningOptions& options) {
    return Runner(start, options).to(scales);
}

Parameters run(const Parameters& start, Scale to, const RunningOptions& options) {
    return run(start, std::vector{to}, options).parameters.front();
}

}  // namespace matchrun
