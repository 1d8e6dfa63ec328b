// The four theories below the weak scale: bottom, tau and charm leave QCD x QED in this order, each at any scale.
#pragma once
#include <matchrun/matching.hpp>

#include "low_energy/relations.hpp"

namespace matchrun::low {

/// By their quarks and leptons, from the top down.
inline constexpr std::array<std::string_view, 4> theory_names{"5q3l", "4q3l", "4q2l", "3q2l"};
inline constexpr std::array leaving{Bottom, Tau, Charm};

/// @throws InvalidInput
std::size_t level_named(std::string_view name);
bool is_active(Fermion f, std::size_t level);

struct Quoted {
    /// u, d and s at 2 GeV; m(m) of c and b; the leptons' pole masses. Only the first three may be 0.
    Masses masses;
    std::array<bool, fermions.size()> is_massless = {};  ///< its entry above only stands in for it in loops
    LightThresholds thresholds = {};
    Real hadronic_factor = 1;  ///< on the masses of u, d and s in a lepton's self-energy

    /// Of leaving[level].
    [[nodiscard]] Real threshold(std::size_t level) const;
    /// The theory that holds at mu; at a threshold, the upper one.
    [[nodiscard]] std::size_t level_at(Real mu) const;
};

class Tower {
public:
    enum class Extent { ThirdGeneration, All };

    /// From alpha and alpha_s with five quarks at `couplings.mu`.
    /// @throws InvalidInput  a quark is not lighter than one that leaves before it
    /// @throws NoResult
    Tower(const Relations& relations, const Quoted& quoted, const State& couplings, Extent extent = Extent::All);

    /// At the scale of the couplings that it was made from. Masses beyond its extent are 0.
    [[nodiscard]] const State& top() const { return entries_.front(); }
    /// In that theory, at any scale.
    [[nodiscard]] State at(std::size_t level, Scale mu, Notes& notes) const;

private:
    theory::Evolution evolution_;
    std::vector<State> entries_;  ///< each theory where it begins
};

/// The quoted masses that give those of a five-quark state. `guess` also has the thresholds, and stand-ins for a mass
/// of 0. @throws NoResult
Quoted quoted_masses(const Relations& relations, Quoted guess, const State& state);

}  // namespace matchrun::low
