// The Yukawa couplings of bottom and tau by running and decoupling, which avoids the bottom's pole mass.
#pragma once
#include "thresholds/series.hpp"

namespace matchrun::thresholds {

struct BottomInQcd {
    Real running;     ///< mb(mu)/mb(mb) with five flavours
    Real decoupling;  ///< mb(mu) with six flavours over that with five
    Real mass;        ///< mb(mu) with six flavours, which stands for Mb in the other particles' corrections
};

/// For inputs with mb_msbar and the top's pole mass. @throws LandauPole
BottomInQcd bottom_in_qcd(const Inputs& inputs, Scale mu, const Variants& variants);

struct LightYukawas {
    Real yb;  ///< 0 without `bottom`
    Real ytau;
};

class LightFermions {
public:
    explicit LightFermions(const MatchingOptions& options);

    /// `alpha` and s = alpha_s/(4 pi) are the couplings of the full theory at mu.
    [[nodiscard]] LightYukawas operator()(const Inputs& inputs, const std::optional<BottomInQcd>& bottom, Scale mu,
                                          Real alpha, Real s, Guard& guard) const;

private:
    MatchingOrder order_;
    SeriesSet series_;
    evaluation::Plan qed_;
};

}  // namespace matchrun::thresholds
