// The nine equations, as a system for ode::Stepper.
#pragma once
#include <matchrun/running.hpp>

#include "evaluation/rational.hpp"
#include "ode/position.hpp"

namespace matchrun::rg {

/// The state holds the seven couplings over 16 pi^2, the change of ln mphi, and the change of ln(v
/// sqrt(lambda)). ln v itself has a singularity at lambda = 0; this product has none if v and lambda run at
/// the same order. Pace is d ln mu^2/d time.
enum Component : std::size_t { A1, A2, As, At, Ab, Atau, Alam, LnMphi, LnVev, Pace, ComponentCount };
inline constexpr std::size_t coupling_count = LnMphi;

using Orders = std::array<int, Pace>;

/// @throws InvalidInput  one is not built in
Orders checked_orders(const RgOrders& orders);

/// Whether the vev's equation keeps a pole at lambda = 0, which the steps then cannot cross.
inline bool has_vev_pole(const Orders& orders) { return orders[LnVev] > 0 && orders[LnVev] != orders[Alam]; }

/// For double and long double.
template <class T>
class Equations {
public:
    using State = std::array<T, ComponentCount>;
    using Position = ode::Position<State>;

    /// The vev is followed only if orders[LnVev] is positive.
    Equations(const Orders& orders, const RunningOptions& options, Real mu0);

    /// Time is ln(mu^2/mu0^2) on the way down. On the way up it is the logarithm of the distance from the
    /// pole of alpha_s: the couplings are close to powers of that distance, which makes interpolation a digit
    /// more accurate.
    void prepare(const State& start, bool upwards, T tolerance);
    [[nodiscard]] T time_at(T ln_mu2_ratio) const;

    State slope(const State& y);
    [[nodiscard]] T error_ratio(const Position& from, const Position& to, const State& error) const;
    [[nodiscard]] T longest_step(const Position& from) const;
    /// Whether a coupling far beyond perturbation theory slows down on its way to a pole: a false fixed point.
    static bool is_held_by_truncation(const Position& from, const Position& to);
    [[nodiscard]] Real scale(const Position& at) const;
    static std::string_view largest_coupling(const Position& at);

private:
    Orders orders_;
    Real mu0_;
    T tolerance_ = 0;
    T acceleration_ = 0;  ///< d ln Pace/d time
    std::array<evaluation::Index, coupling_count> variables_{};
    evaluation::RationalEvaluator<T> terms_;
};

}  // namespace matchrun::rg
