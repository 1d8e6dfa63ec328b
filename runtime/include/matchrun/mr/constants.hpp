// Types, indices, masks and numbers of mr's interface.
#pragma once
#include <complex>
#include <cstddef>
#include <matchrun/mr/modes.hpp>
#include <vector>

using SMCouplings = std::vector<Rt>;

MR_NAMESPACE_BEGIN

using std::size_t;

namespace detail {
enum class Edition { corrected, published };
}  // namespace detail

/// Positions in SMCouplings, whether it holds the couplings or the a_i.
struct couplings {
    enum { g1, g2, gs, yt, yb, ytau, lam, mphi, vev };
};

/// Bits of a mask. xij is the order alpha^i alpha_s^j; the mask 0 is the tree level.
struct order {
    enum {
        x01 = 1,
        x10 = 2,
        x02 = 4,
        x11 = 8,
        x20 = 16,
        x03 = 32,
        x04 = 64,
        QCD3l = x01 | x02 | x03,
        allQCD = QCD3l | x04,
        allEW = x10 | x11 | x20,
        all = allQCD | allEW
    };
};

/// Going backward, a right-hand side has the opposite sign.
struct evolution {
    enum { forward = false, backward = true };
};

constexpr Rt Pi = 3.141592653589793238462643383279502884L;
constexpr Rt Zeta2 = Pi * Pi / 6;
constexpr Rt Zeta3 = 1.202056903159594285399738161511449991L;
constexpr Rt Zeta4 = Zeta2 * Pi * Pi / 15;
constexpr Rt Zeta5 = 1.036927755143369926331365486457034168L;
constexpr Rt Zeta6 = Zeta4 * Pi * Pi * 2 / 21;
constexpr Rt Zeta7 = 1.008349277381922826839797549849796760L;
constexpr Rt a4 = 0.517479061673899386330758161898862946L;  ///< Li4(1/2)
constexpr Rt a5 = 0.508400579242268707459108849258589941L;  ///< Li5(1/2)
constexpr Rt S1 = 1.813799364234217850594078257642155732L;  ///< pi/sqrt(3)
constexpr Rt S2 = 0.260434137632162098955729143208030785L;  ///< 4 Cl2(pi/3)/(9 sqrt(3))
constexpr Rt EPAIR2 = -1;

/// Cut along z > 1, where the sign of a zero imaginary part picks the side.
std::complex<Rt> Li2(std::complex<Rt> z);
std::complex<Rt> Li3(std::complex<Rt> z);

inline std::complex<Rt> csqrt(Rt x) { return std::sqrt(std::complex<Rt>(x)); }

// From the Review of Particle Physics. mb is mb(mb), Mb the pole mass, and aMZ is alpha(MZ).
// They are doubles, as in mr, because programs pass them to printf.
namespace pdg2014 {
constexpr double MW = 80.385, MZ = 91.1876, MH = 125.7, Mt = 173.21, mb = 4.18, Mb = 4.93482;
constexpr double Gf = 1.1663787e-5, aMZ = 1 / 127.940, asMZ = 0.1185, Mpl = 1.22093e19;
}  // namespace pdg2014

namespace pdg2012 {
constexpr double MW = 80.385, MZ = 91.1876, Mt = 173.5, mb = 4.18, Mb = 4.93482;
constexpr double Gf = 1.1663787e-5, aMZ = 1 / 127.944, asMZ = 0.1184, Mpl = 1.22093e19;
}  // namespace pdg2012

namespace pdg2010 {
constexpr double MW = 80.399, MZ = 91.1876, Mt = 172.0, mb = 4.19, Mb = 4.9456;
constexpr double Gf = 1.16637e-5, aMZ = 1 / 127.916, asMZ = 0.1184, Mpl = 1.22093e19;
}  // namespace pdg2010

MR_NAMESPACE_END
