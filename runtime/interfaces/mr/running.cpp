#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <matchrun/mr/log.hpp>
#include <matchrun/mr/running.hpp>
#include <matchrun/running.hpp>

#include "core/checks.hpp"
#include "interfaces/mr/support.hpp"

MR_NAMESPACE_BEGIN
namespace detail {
namespace {

using matchrun::Parameters;
using matchrun::Real;
using matchrun::RunningOptions;
using matchrun::Scale;

constexpr std::array names{"a1", "a2", "as", "at", "ab", "atau", "alam", "mphi", "vev"};
constexpr size_t coupling_count = couplings::mphi;

Orders available(Orders orders) {
    static const matchrun::RgOrders n = matchrun::highest_rg_orders();
    const Orders highest{n.a1, n.a2, n.as, n.at, n.ab, n.atau, n.alam, n.mphi, n.v};
    for (size_t i = 0; i < orders.size(); ++i) {
        if (orders[i] > highest[i]) {
            lout(logWARNING) << fmt::format("{} runs at {} loops, the highest order built in, and not at {}", names[i],
                                            highest[i], orders[i]);
        }
        orders[i] = std::clamp(orders[i], -1, highest[i]);
    }
    return orders;
}

RunningOptions options_for(const Orders& n, size_t generations) {
    return {.orders = {n[0], n[1], n[2], n[3], n[4], n[5], n[6], n[7], n[8]}, .generations = as_int("NG", generations)};
}

void require_entries(const SMCouplings& a, size_t count) {
    if (a.size() < count) {
        throw std::invalid_argument(
            fmt::format("the vector of couplings has {} entries, and needs {}", a.size(), count));
    }
}

/// The derivatives of the seven a_i, ln mphi and ln vev.
std::array<Real, 9> slopes(const SMCouplings& a, const Orders& orders, size_t generations) {
    require_entries(a, coupling_count);
    std::array<Real, coupling_count> point{};
    std::copy_n(a.begin(), coupling_count, point.begin());
    return translated([&] { return matchrun::beta_functions(point, options_for(orders, generations)); });
}

/// A vev of zero stays zero, whatever its order.
Orders without_idle_vev(Orders orders, const SMCouplings& a) {
    if (a.size() <= couplings::vev || a[couplings::vev] == 0) orders[couplings::vev] = 0;
    return orders;
}

/// The library is given a vev only if it is to run it.
Parameters as_parameters(const SMCouplings& given, const Orders& orders, Scale mu) {
    std::array<Real, names.size()> a{};
    std::ranges::copy(given, a.begin());
    const auto coupling = [&](size_t i) -> Real {
        if (orders[i] < 0) return 0;
        matchrun::require_non_negative(names[i], a[i]);
        return std::sqrt(a[i] * loop_factor);
    };
    Parameters p{mu.gev(),          coupling(0), coupling(1), coupling(2),
                 coupling(3),       coupling(4), coupling(5), a[couplings::lam] * loop_factor,
                 a[couplings::mphi]};
    if (orders[couplings::vev] > 0) p.v = a[couplings::vev];
    return p;
}

[[noreturn]] void refuse_vev(const Parameters& start, Scale to, const RunningOptions& options) {
    Real reached = start.mu;
    Real beyond = to.gev();
    while (std::abs(std::log(beyond / reached)) > 1e-5L) {
        const Real middle = std::sqrt(reached * beyond);
        (matchrun::run(start, Scale(middle), options).v ? reached : beyond) = middle;
    }
    throw std::domain_error(
        fmt::format("the vev runs only as far as mu = {:.4g} GeV, where lambda is no longer positive; to reach "
                    "{:.4g} GeV, give the vev the order 0",
                    reached, to.gev()));
}

}  // namespace

Equations::Equations(const Orders& orders, size_t count, size_t NG, bool backward)
    : orders_(available(orders)), count_(count), generations_(NG), backward_(backward) {}

void Equations::operator()(const SMCouplings& a, SMCouplings& dadt, Rt /*t*/) const {
    require_entries(a, count_);
    const std::array<Real, 9> slope = slopes(a, without_idle_vev(orders_, a), generations_);
    if (dadt.size() < count_) dadt.resize(count_);
    for (size_t i = 0; i < count_; ++i) dadt[i] = (backward_ ? -1 : 1) * slope[i] * (i < coupling_count ? 1 : a[i]);
}

Solution::Solution(const Orders& orders, SMCouplings start, size_t count, MRt mu2, size_t NG)
    : equations_(orders, count, NG, evolution::forward), start_(std::move(start)), mu2_(mu2) {
    start_.resize(count);
    lout(logINFO) << fmt::format("running from mu^2 = {:.10g} GeV^2 with NG = {}: {} = {:.10g}; orders {}", mu2, NG,
                                 fmt::join(names.begin(), names.begin() + count, ", "), fmt::join(start_, ", "),
                                 fmt::join(equations_.orders_.begin(), equations_.orders_.begin() + count, ", "));
    translated([&] { return as_parameters(start_, equations_.orders_, root_of(mu2)); });  // checks them
    if (mu2 < 10 && orders[couplings::g2] >= 0 && start_[couplings::g2] > 0) {
        warn_of_scale(
            fmt::format("the running starts at mu^2 = {:.6g} GeV^2, far below the weak scale; does NG stand "
                        "in the place of mu^2?",
                        mu2));
    }
}

SMCouplings Solution::operator()(MRt mu2) const {
    const Orders orders = without_idle_vev(equations_.orders_, start_);
    const Parameters p = translated([&] {
        RunningOptions options = options_for(orders, equations_.generations_);
        options.tolerance = tolerance_;
        const Parameters start = as_parameters(start_, orders, root_of(mu2_));
        const matchrun::Trajectory trajectory = matchrun::run(start, std::vector{root_of(mu2)}, options);
        if (start.v && !trajectory.parameters[0].v) refuse_vev(start, root_of(mu2), options);
        for (const std::string& note : trajectory.notes) lout(logWARNING) << note;
        return trajectory.parameters[0];
    });
    const SMCouplings moved = as_ai(rounded({p.g1, p.g2, p.gs, p.yt, p.yb, p.ytau, p.lambda, p.mphi, p.v.value_or(0)}));
    SMCouplings result = start_;
    for (size_t i = 0; i < result.size(); ++i) {
        if (orders[i] > 0 && mu2 != mu2_) result[i] = moved[i];
    }
    return result;
}

std::pair<SMCouplings, SMCouplings> Solution::AandB(MRt mu2) const {
    std::pair<SMCouplings, SMCouplings> result{(*this)(mu2), {}};
    equations_(result.first, result.second, 0);
    return result;
}

}  // namespace detail

Rt BetaSM::gamm2(const SMCouplings& a, size_t NG, int loops) {
    return 2 * detail::slopes(a, detail::available({0, 0, 0, 0, 0, 0, 0, loops, 0}), NG)[couplings::mphi];
}

Rt BetaSM::gamv(const SMCouplings& a, size_t NG, int loops) {
    return detail::slopes(a, detail::available({0, 0, 0, 0, 0, 0, 0, 0, loops}), NG)[couplings::vev];
}

MR_NAMESPACE_END
