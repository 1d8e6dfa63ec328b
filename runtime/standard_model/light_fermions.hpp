// For the method paper: the Yukawa couplings of bottom and tau by running and decoupling, which avoids the bottom's
// pole mass.
#pragma once
#include "standard_model/series.hpp"

namespace matchrun::sm {

/// In GeV. Where perturbation theory fails for a bottom this light, its mass was written for 0.
inline constexpr Real tiny_bottom_mass = 1e-3L;

struct BottomInQcd {
    Real running;  ///< mb(mu)/mb(mb) with five flavours
    Real mass;     ///< mb(mu) with six flavours, which stands for Mb in the other particles' corrections
};

/// For inputs with mb_msbar and the top's pole mass. The mass is 0 if it is tiny and out of QCD's reach.
/// @throws LandauPole
BottomInQcd bottom_in_qcd(const Measurements& inputs, Scale mu, const Variants& variants);

/// Sets yb from the pole mass. It is 0 if that mass is tiny, and its logarithms spoil the series.
void apply_bottom_pole_mass(const SeriesValues& series, Real a, Real a_s, Scope& scope);

/// Says so if the bottom was given a mass, and the matched scope has none.
void note_massless_bottom(const Measurements& inputs, const Scope& scope, Notes& notes);

class LightFermions {
public:
    explicit LightFermions(const MatchingOptions& options);

    [[nodiscard]] Query query(Masses masses, Scale mu) const {
        masses.b = 0;
        return series_.query({masses}, mu);
    }
    /// Sets the two couplings in a scope that has the inputs and alpha; a and a_s are those of the full theory.
    void apply(Query asked, const std::optional<BottomInQcd>& bottom, Real a, Real a_s, Scope& scope,
               evaluation::PrecisionLadder& ladder) const;

private:
    MatchingOrder order_;
    SeriesSet series_;
    evaluation::Plan qed_terms_;
};

}  // namespace matchrun::sm
