#pragma once
#include <matchrun/real.hpp>

namespace matchrun {

/// A renormalisation scale. It is a type so that mu and mu^2 cannot be confused.
class Scale {
public:
    /// mu in GeV. @throws InvalidInput  it is not between 1e-100 and 1e100
    explicit Scale(Real mu);

    [[nodiscard]] Real gev() const noexcept { return mu_; }
    [[nodiscard]] Real squared() const noexcept { return mu_ * mu_; }

private:
    Real mu_;
};

/// In GeV.
inline constexpr Real planck_mass = 1.22093e19L;

}  // namespace matchrun
