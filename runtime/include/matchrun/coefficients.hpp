// The coefficients of the threshold corrections (arXiv:1601.08143, Sec. 2). Tadpoles are included.
#pragma once
#include <matchrun/formulas.hpp>
#include <matchrun/scale.hpp>
#include <optional>
#include <string>
#include <vector>

namespace matchrun {

/// The term in (alpha/4 pi)^i (alpha_s/4 pi)^j.
struct Order {
    int i;
    int j;

    friend bool operator==(Order a, Order b) { return a.i == b.i && a.j == b.j; }
};

/// In GeV.
struct Masses {
    Real W = 0;
    Real Z = 0;
    Real H = 0;
    Real t = 0;
    Real b = 0;
};

/// Whether a series is written in pole masses, or in running masses at mu.
enum class Scheme { OnShell, MSbar };

/// An electroweak coefficient is a polynomial in nL and nH, whose constant term `boson` multiplies.
struct Tags {
    int nL = 2;  ///< massless generations
    int nH = 1;  ///< generations like the third
    int boson = 1;
};

struct CoefficientOptions {
    Tags tags = {};
    Variants variants = {};
    std::optional<int> ew_loops = {};          ///< leave out the orders with i > 0 and i + j above this
    std::optional<int> qcd_loops = {};         ///< leave out the orders with i = 0 and j above this
    std::vector<std::string> quantities = {};  ///< if not empty, only these
    std::vector<std::string> particles = {};   ///< if not empty, leave out the series of the others
};

struct Coefficient {
    std::string quantity;  ///< x, y, dr, alphaGF, xgl, ygl or drgl
    std::string particle;  ///< W, Z, H, t or b; empty for dr, alphaGF and drgl
    Order order;
    std::optional<Real> value;  ///< absent if it does not exist for these tags or masses
    Real error;                 ///< an estimate of the numerical error
};

struct Coefficients {
    std::vector<Coefficient> list;
    std::vector<std::string> notes;  ///< why a value is absent, and warnings
};

/// Every coefficient of the scheme. Safe to call from several threads.
/// @throws InvalidInput   a mass is not positive (the bottom's may be 0), MW >= MZ, or a tag is out of range
/// @throws Singularity    the masses lie on a threshold at which a coefficient diverges
/// @throws PrecisionLoss  cancellations leave too few digits
[[nodiscard]] Coefficients coefficients(Scheme scheme, const Masses& masses, Scale mu,
                                        const CoefficientOptions& options = {});

}  // namespace matchrun
