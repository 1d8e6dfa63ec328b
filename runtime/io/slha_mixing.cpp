#include "io/slha_mixing.hpp"

#include <fmt/format.h>

namespace matchrun::io {

Mixing from_wolfenstein(const Mixing& wolfenstein) {
    const auto [lambda, A, rho, eta] = wolfenstein;
    const Real s23 = A * lambda * lambda;
    const std::complex apex(rho, eta);
    // Exact in lambda, as in the PDG's review.
    const std::complex s13 =
        s23 * lambda * apex * std::sqrt((1 - s23 * s23) / (1 - lambda * lambda)) / (1.0L - s23 * s23 * apex);
    if (lambda >= 0 && lambda < 1 && s23 >= 0 && s23 <= 1 && std::abs(s13) <= 1)
        return {lambda, s23, std::abs(s13), std::arg(s13)};
    throw InvalidInput(fmt::format("VCKMIN = {:.6g}, {:.6g}, {:.6g}, {:.6g} gives a sine that is not between 0 and 1",
                                   lambda, A, rho, eta));
}

std::optional<Mixing> wolfenstein_of(const Mixing& angles) {
    theory::Spectrum spectrum{};
    std::ranges::copy(angles, &spectrum[theory::first_angle]);
    const theory::Matrix<Real> v = theory::mixing_of(spectrum);
    const std::complex apex = -v[0][0] * std::conj(v[0][2]) / (v[1][0] * std::conj(v[1][2]));
    const Mixing found{angles[0], angles[1] / (angles[0] * angles[0]), apex.real(), apex.imag()};
    return std::isfinite(found[1] + found[2] + found[3]) ? std::optional(found) : std::nullopt;
}

std::optional<Mixing> angles_of(const theory::Matrix<Real>& ckm) {
    const theory::Matrix<Real> square = theory::product(ckm, theory::adjoint(ckm));
    for (std::size_t i = 0; i < 9; ++i) {
        if (!(std::abs(square[i / 3][i % 3] - theory::unit_matrix<Real>[i / 3][i % 3]) < 1e-6L)) return std::nullopt;
    }
    constexpr std::array far_apart{1e-6L, 1e-3L, 1.0L};
    const theory::Spectrum spectrum =
        theory::decomposed({theory::with_scaled_columns(theory::unit_matrix<Real>, far_apart.data()),
                            theory::with_scaled_columns(ckm, far_apart.data()),
                            {}});
    Mixing angles;
    std::copy_n(&spectrum[theory::first_angle], angles.size(), angles.begin());
    return angles;
}

}  // namespace matchrun::io
