// QCD x QED at one scale, by the formulas of formulas/low_energy: thresholds, the leptons' masses, and alpha(0).
#pragma once
#include "evaluation/plan.hpp"
#include "theory/run.hpp"

namespace matchrun::low {

using theory::State;

/// In the order of formulas/low_energy/low.theory, as are the slots below.
enum Fermion : std::size_t { Up, Down, Strange, Charm, Bottom, Electron, Muon, Tau };
inline constexpr std::array fermions{Up, Down, Strange, Charm, Bottom, Electron, Muon, Tau};
using Masses = std::array<Real, fermions.size()>;
inline constexpr std::size_t alphas_slot = 0, alpha_slot = 1, first_mass = 2,
                             first_count = first_mass + fermions.size();

const theory::Theory& theory();
Real constant(std::string_view name);
inline std::string_view mass_name(Fermion f) { return theory().names[first_mass + f]; }
inline bool is_quark(Fermion f) { return f < Electron; }

/// With five quarks and three leptons.
State five_quarks(Real mu, Real alpha, Real alphas, const Masses& masses);
Masses masses_of(const State& state);

/// Serves any number of points, on any thread. A number of loops cuts off a series.
class Relations {
public:
    static constexpr int all_loops = 99;

    explicit Relations(const Variants& variants = {});

    [[nodiscard]] const theory::Evolution& evolution() const { return evolution_; }

    /// The state without that fermion, whose running mass is given. The other masses count at leading power.
    [[nodiscard]] State without(Fermion heavy, Real mass, State above, int loops = all_loops) const;
    /// What the next powers of a light quark's mass add to the factor by which it changes there.
    [[nodiscard]] Real second_mass(Real light_over_heavy, Real alphas) const;

    /// A lepton's running mass. `others` has the fermions in its self-energy, with their masses.
    [[nodiscard]] Real lepton_mass(Real pole_mass, Real mu, Real alpha,
                                   std::span<const std::pair<Fermion, Real>> others, int loops = all_loops) const;

    /// 1/alpha of a five-quark state at the Z's mass, from 1/alpha(0); and the reverse. `poles` has the leptons'
    /// masses.
    [[nodiscard]] Real inverse_alpha(Real inv_alpha0, Real delta_had, const Masses& poles, const State& at_z) const;
    [[nodiscard]] Real inverse_alpha0(Real delta_had, const Masses& poles, const State& at_z) const;

    /// The relative change of the whole model's alpha at the Z's mass when the top is left out.
    [[nodiscard]] Real top_share(Real z_over_top, Real alpha, Real alphas_at_top) const;

private:
    /// Every order of a formula in alpha/(4 pi) and alpha_s/(4 pi).
    class Series {
    public:
        Series(std::string_view name, const Variants& variants);
        Real operator()(const evaluation::Point& point, Real alpha, Real alphas, int loops = all_loops) const;

    private:
        std::vector<std::span<const int>> orders_;
        evaluation::Plan plan_;
    };

    /// 1/alpha(MZ) = (1 - Delta alpha_had)/alpha(0) - this.
    [[nodiscard]] Real polarisation(Real alpha0, Real alpha, const Masses& poles, const State& at_z) const;

    theory::Evolution evolution_;
    Series alpha_down_, alphas_down_, mass_down_, second_mass_, lepton_mass_, of_lepton_, of_hadrons_, top_share_;
    evaluation::Plan other_mass_, other_heavy_mass_;
};

}  // namespace matchrun::low
