// The nine equations, as a system for ode::Stepper.
#pragma once
#include <matchrun/running.hpp>

#include "evaluation/evaluator.hpp"
#include "ode/stepper.hpp"

namespace matchrun::rg {

/// The state holds the seven couplings over 16 pi^2, the change of ln mphi, and the change of ln(v
/// sqrt(lambda)). ln v itself has a singularity at lambda = 0; this product has none if v and lambda run at
/// the same order.
enum Component : std::size_t { A1, A2, As, At, Ab, Atau, Alam, LnMphi, LnVev, ComponentCount };
inline constexpr std::size_t coupling_count = LnMphi;

using Orders = std::array<int, ComponentCount>;

/// @throws InvalidInput  one is not built in
Orders checked_orders(const RgOrders& orders);

class Equations {
public:
    using State = std::array<Real, ComponentCount>;
    using Position = ode::Position<State>;

    /// The vev is followed only if orders[LnVev] is positive.
    Equations(const Orders& orders, const RunningOptions& options);

    State slope(const State& y);
    [[nodiscard]] Real error_ratio(const Position& from, const Position& to, const State& error) const;
    [[nodiscard]] Real longest_step(const Position& from) const;
    static std::string_view largest_coupling(const Position& at);

    /// Whether the vev's equation keeps a pole at lambda = 0, which the steps then cannot cross.
    static bool has_vev_pole(const Orders& orders) {
        return orders[LnVev] > 0 && orders[LnVev] != orders[Alam];
    }

private:
    Orders orders_;
    Real tolerance_;
    evaluation::Point point_;
    std::array<evaluation::Index, coupling_count> variables_{};
    evaluation::RationalEvaluator terms_;
};

}  // namespace matchrun::rg
