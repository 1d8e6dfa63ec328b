// Types, indices, masks and numbers of mr's interface.
#pragma once
#include <complex>
#include <cstddef>
#include <vector>

using Rt = long double;
using MRt = long double;
using SMCouplings = std::vector<Rt>;

// With -DMR_AS_PUBLISHED the matching uses the variant "paper". The classes concerned then lie in another
// inline namespace, so that one program can hold files of both kinds.
#ifdef MR_AS_PUBLISHED
#define MR_EDITION published
#else
#define MR_EDITION corrected
#endif

namespace mr {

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

constexpr long double Pi = 3.141592653589793238462643383279502884L;
constexpr long double Zeta2 = Pi * Pi / 6;
constexpr long double Zeta3 = 1.202056903159594285399738161511449991L;
constexpr long double Zeta4 = Zeta2 * Pi * Pi / 15;
constexpr long double Zeta5 = 1.036927755143369926331365486457034168L;
constexpr long double Zeta6 = Zeta4 * Pi * Pi * 2 / 21;
constexpr long double Zeta7 = 1.008349277381922826839797549849796760L;
constexpr long double a4 = 0.517479061673899386330758161898862946L;  ///< Li4(1/2)
constexpr long double a5 = 0.508400579242268707459108849258589941L;  ///< Li5(1/2)
constexpr long double S1 = 1.813799364234217850594078257642155732L;  ///< pi/sqrt(3)
constexpr long double S2 = 0.260434137632162098955729143208030785L;  ///< 4 Cl2(pi/3)/(9 sqrt(3))
constexpr long double EPAIR2 = -1;

/// Cut along z > 1, where the sign of a zero imaginary part picks the side.
std::complex<long double> Li2(std::complex<long double> z);
std::complex<long double> Li3(std::complex<long double> z);

inline std::complex<long double> csqrt(long double x) { return std::sqrt(std::complex<long double>(x)); }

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

}  // namespace mr
