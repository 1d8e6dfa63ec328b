#include <algorithm>
#include <numbers>

#include "rg/integration.hpp"
#include "thresholds/parameter_checks.hpp"

namespace matchrun {
namespace {

using enum rg::Component;

/// From this tolerance up, the rounding errors of a double do not show.
constexpr Real finest_tolerance_in_double = 1e-13L;

constexpr std::array<Real Parameters::*, 6> squared_couplings{&Parameters::g1, &Parameters::g2, &Parameters::gs,
                                                              &Parameters::yt, &Parameters::yb, &Parameters::ytau};

/// The start as the equations see it: without what the orders remove, and with the vev if it has one.
Parameters effective_start(Parameters start, const rg::Orders& orders, std::vector<std::string>& notes) {
    check_parameters(start, notes);
    if (start.v && start.lambda <= 0) notes.emplace_back("v is not used, since lambda is not positive");
    if (!start.v && start.lambda > 0 && start.mphi > 0) start.v = start.mphi / std::sqrt(2 * start.lambda);
    for (std::size_t i = 0; i < squared_couplings.size(); ++i) {
        if (orders[i] < 0) start.*squared_couplings[i] = 0;
    }
    if (orders[Alam] < 0) start.lambda = 0;
    if (orders[LnMphi] < 0) start.mphi = 0;
    if (orders[LnVev] < 0 || start.lambda <= 0) start.v.reset();
    return start;
}

template <class T>
class Runner {
public:
    Runner(const Parameters& start, const std::vector<Scale>& scales, const RunningOptions& options)
        : scales_(scales),
          options_(options),
          orders_(rg::checked_orders(options.orders)),
          start_(effective_start(start, orders_, result_.notes)) {
        for (std::size_t i = 0; i < squared_couplings.size(); ++i) {
            state_[i] = start_.*squared_couplings[i] * start_.*squared_couplings[i] / loop_factor;
        }
        state_[Alam] = start_.lambda / loop_factor;
        state_[Pace] = 1;
        if (!start_.v) orders_[LnVev] = 0;
    }

    /// If the vev's equation has a pole, a second integration follows the vev to the scales before it.
    Trajectory run() && {
        std::vector<T> goals;
        goals.reserve(scales_.size());
        for (const Scale scale : scales_) goals.push_back(2 * std::log(static_cast<T>(scale.gev() / start_.mu)));
        result_.parameters.resize(goals.size());
        result_.derivatives.resize(goals.size());

        const bool has_pole = rg::has_vev_pole(orders_);
        rg::Orders first_orders = orders_;
        if (has_pole) first_orders[LnVev] = 0;
        std::vector<std::size_t> before_pole;
        follow(first_orders, goals, [&](std::size_t i, const Arrival& arrival) {
            record_couplings(i, arrival.position);
            if (!start_.v || !arrival.lambda_stayed_positive) return;
            if (has_pole) {
                before_pole.push_back(i);
            } else {
                record_vev(i, arrival.position);
            }
        });
        if (before_pole.empty()) return std::move(result_);

        std::vector<T> nearer_goals;
        nearer_goals.reserve(before_pole.size());
        for (const std::size_t i : before_pole) nearer_goals.push_back(goals[i]);
        follow(orders_, nearer_goals,
               [&](std::size_t k, const Arrival& arrival) { record_vev(before_pole[k], arrival.position); });
        return std::move(result_);
    }

private:
    using Equations = rg::Equations<T>;
    using Position = typename Equations::Position;
    using Arrival = rg::Arrival<T>;
    static constexpr T loop_factor = 16 * std::numbers::pi_v<Real> * std::numbers::pi_v<Real>;

    void follow(const rg::Orders& orders, const std::vector<T>& goals, const rg::Observer<T>& observer) const {
        Equations equations(orders, options_, start_.mu);
        rg::integrate<T>(equations, state_, goals, options_.tolerance, observer);
    }

    /// What has not moved keeps all the digits that it came with.
    void record_couplings(std::size_t index, const Position& at) {
        const T per_ln_mu2 = 1 / at.y[Pace];
        Parameters& value = result_.parameters[index];
        Parameters& change = result_.derivatives[index];
        value.mu = change.mu = scales_[index].gev();
        for (std::size_t i = 0; i < squared_couplings.size(); ++i) {
            if (at.y[i] <= 0) continue;
            const T g = std::sqrt(at.y[i] * loop_factor);
            value.*squared_couplings[i] = at.y[i] == state_[i] ? start_.*squared_couplings[i] : g;
            change.*squared_couplings[i] = at.slope[i] * per_ln_mu2 * (loop_factor / 2) / g;
        }
        value.lambda = at.y[Alam] == state_[Alam] ? start_.lambda : at.y[Alam] * loop_factor;
        change.lambda = at.slope[Alam] * per_ln_mu2 * loop_factor;
        value.mphi = start_.mphi * std::exp(at.y[LnMphi]);
        change.mphi = value.mphi * (at.slope[LnMphi] * per_ln_mu2);
        require_no_overflow(change.mphi + change.lambda, index);
        warn_if_strong(at, value.mu);
    }

    void record_vev(std::size_t index, const Position& at) {
        const bool runs = orders_[LnVev] > 0;
        const Real v = runs ? *start_.v * (std::exp(at.y[LnVev]) * std::sqrt(state_[Alam] / at.y[Alam])) : *start_.v;
        const Real change = runs ? v * ((at.slope[LnVev] - at.slope[Alam] / (2 * at.y[Alam])) / at.y[Pace]) : 0;
        require_no_overflow(change, index);
        result_.parameters[index].v = v;
        result_.derivatives[index].v = change;
    }

    void require_no_overflow(Real value, std::size_t index) const {
        if (std::isfinite(value)) return;
        throw NoResult(fmt::format("the parameters overflow before mu = {:.6g} GeV", scales_[index].gev()));
    }

    void warn_if_strong(const Position& at, Real mu) {
        const auto is_strong = [](T a) { return std::abs(a) > T(0.05); };  // g = 2.8 or lambda = 8
        if (warned_ || std::none_of(at.y.begin(), at.y.begin() + rg::coupling_count, is_strong)) return;
        result_.notes.push_back(fmt::format("{} is too large for perturbation theory at mu = {:.6g} GeV",
                                            Equations::largest_coupling(at), mu));
        warned_ = true;
    }

    const std::vector<Scale>& scales_;
    const RunningOptions& options_;
    rg::Orders orders_;
    Trajectory result_;
    Parameters start_;
    typename Equations::State state_{};
    bool warned_ = false;
};

}  // namespace

Trajectory run(const Parameters& start, const std::vector<Scale>& scales, const RunningOptions& options) {
    require_within("generations", options.generations, 1, 100);
    if (!(options.tolerance >= 1e-18L && options.tolerance <= 1e-3L)) {
        throw InvalidInput(fmt::format("tolerance = {:.6g} must be between 1e-18 and 1e-3", options.tolerance));
    }
    evaluation::check_variants(options.variants);
    if (options.tolerance >= finest_tolerance_in_double) return Runner<double>(start, scales, options).run();
    return Runner<Real>(start, scales, options).run();
}

Parameters run(const Parameters& start, Scale to, const RunningOptions& options) {
    return run(start, std::vector{to}, options).parameters.front();
}

}  // namespace matchrun
