#include "rg/equations.hpp"

#include <algorithm>

#include "evaluation/checks.hpp"

namespace matchrun {
namespace {

struct Names {
    std::string_view order;  ///< and, for a coupling, its variable
    std::string_view formula;
    std::string_view parameter;
};

constexpr std::array<Names, std::tuple_size_v<rg::Orders>> names{{{"a1", "rg.a1", "g1"},
                                                                  {"a2", "rg.a2", "g2"},
                                                                  {"as", "rg.as", "gs"},
                                                                  {"at", "rg.at", "yt"},
                                                                  {"ab", "rg.ab", "yb"},
                                                                  {"atau", "rg.atau", "ytau"},
                                                                  {"alam", "rg.alam", "lambda"},
                                                                  {"mphi", "rg.ln_m2", "mphi"},
                                                                  {"v", "rg.ln_v", "v"}}};

RgOrders named(const rg::Orders& o) { return {o[0], o[1], o[2], o[3], o[4], o[5], o[6], o[7], o[8]}; }

rg::Orders highest() {
    rg::Orders orders{};
    for (std::size_t i = 0; i < orders.size(); ++i) orders[i] = evaluation::highest_order(names[i].formula);
    return orders;
}

std::vector<evaluation::Index> formulas_for(const rg::Orders& orders) {
    std::vector<evaluation::Index> all;
    for (std::size_t i = 0; i < orders.size(); ++i) {
        for (const evaluation::Index term : evaluation::series(names[i].formula, orders[i])) all.push_back(term);
    }
    return all;
}

evaluation::Point origin(int generations) {
    evaluation::Point point{{"NG", generations}};
    for (std::size_t i = 0; i < rg::coupling_count; ++i) point[evaluation::variable(names[i].order)] = 0;
    return point;
}

}  // namespace

RgOrders highest_rg_orders() { return named(highest()); }

RgOrders rg_orders_up_to(int loops) {
    rg::Orders orders = highest();
    require_within("rg-loops", loops, 0, std::ranges::max(orders));
    for (int& order : orders) order = std::min(order, loops);
    return named(orders);
}

namespace rg {

Orders checked_orders(const RgOrders& o) {
    const Orders orders{o.a1, o.a2, o.as, o.at, o.ab, o.atau, o.alam, o.mphi, o.v};
    const Orders limits = highest();
    for (std::size_t i = 0; i < orders.size(); ++i) {
        require_within("rg-loops for " + std::string(names[i].order), orders[i], -1, limits[i]);
    }
    return orders;
}

template <class T>
Equations<T>::Equations(const Orders& orders, const RunningOptions& options, Real mu0)
    : orders_(orders), mu0_(mu0), terms_(formulas_for(orders), options.variants, origin(options.generations)) {
    for (std::size_t i = 0; i < coupling_count; ++i) variables_[i] = evaluation::variable(names[i].order);
}

template <class T>
void Equations<T>::prepare(const State& start, bool upwards, T tolerance) {
    tolerance_ = tolerance;
    acceleration_ = upwards && start[As] > 0 ? std::clamp<T>(-slope(start)[As] / start[As], 0, 0.1) : 0;
}

template <class T>
T Equations<T>::time_at(T ln_mu2_ratio) const {
    return acceleration_ == 0 ? ln_mu2_ratio : std::log1p(acceleration_ * ln_mu2_ratio) / acceleration_;
}

template <class T>
Real Equations<T>::scale(const Position& at) const {
    return mu0_ * std::exp((acceleration_ == 0 ? at.time : std::expm1(acceleration_ * at.time) / acceleration_) / 2.0L);
}

template <class T>
typename Equations<T>::State Equations<T>::slope(const State& y) {
    for (std::size_t i = 0; i < coupling_count; ++i) terms_.variable(variables_[i]) = y[i];
    terms_.evaluate();
    State slopes;
    for (std::size_t i = 0, term = 0; i < orders_.size(); ++i) {
        T sum = 0;
        for (int loops = 0; loops < orders_[i]; ++loops) sum += terms_.result(term++);
        slopes[i] = sum * y[Pace];
    }
    slopes[LnMphi] /= 2;
    if (orders_[LnVev] > 0) slopes[LnVev] = y[Alam] == 0 ? 0 : slopes[LnVev] + slopes[Alam] / (2 * y[Alam]);
    slopes[Pace] = acceleration_ * y[Pace];
    return slopes;
}

template <class T>
T Equations<T>::error_ratio(const Position& from, const Position& to, const State& error) const {
    T worst = std::max(std::abs(error[LnMphi]), std::abs(error[Pace]) / from.y[Pace]);
    for (std::size_t i = 0; i < coupling_count; ++i) {
        // Lambda passes through zero, so the couplings that drive it set a floor.
        const T floor = i == Alam ? (from.y[A2] + from.y[At]) / 100 : 0;
        const T size = std::max({std::abs(from.y[i]), std::abs(to.y[i]), floor});
        if (error[i] != 0) worst = std::max(worst, std::abs(error[i]) / size);
    }
    return worst / tolerance_;
}

template <class T>
T Equations<T>::longest_step(const Position& from) const {
    constexpr T longest = 8;
    if (!has_vev_pole(orders_) || from.slope[Alam] == 0) return longest;
    // Fehlberg's error estimate is blind to a plain integral such as ln v, so keep well away from its pole.
    return std::clamp<T>(std::abs(from.y[Alam] / from.slope[Alam]) / 16, 1e-11, longest);
}

template <class T>
bool Equations<T>::is_held_by_truncation(const Position& from, const Position& to) {
    constexpr T far_beyond = 0.1;  // g = 4 or lambda = 16
    for (std::size_t i = 0; i < coupling_count; ++i) {
        if (std::abs(from.y[i]) < far_beyond || std::abs(to.y[i]) <= std::abs(from.y[i])) continue;
        if (std::abs(to.slope[i] / to.y[Pace]) < std::abs(from.slope[i] / from.y[Pace])) return true;
    }
    return false;
}

template <class T>
std::string_view Equations<T>::largest_coupling(const Position& at) {
    const auto* largest = std::max_element(at.y.begin(), at.y.begin() + coupling_count,
                                           [](T a, T b) { return std::abs(a) < std::abs(b); });
    return names[largest - at.y.begin()].parameter;
}

template class Equations<double>;
template class Equations<Real>;

}  // namespace rg
}  // namespace matchrun
