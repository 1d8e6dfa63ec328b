// Compiled once for each combination of macros, into one program. The macro ROW names each copy's function.
#include "mr.hpp"

void ROW() {
    using namespace mr;
    const OSinput poles(4.75, 80.375, 91.1875, 125.25, 172.5);
    const P2MS<AlphaSolve> matched(poles, pdg2014::Gf, AlphaS(poles)(172.5), 172.5, order::all);
    const SMCouplings high = CouplingsSM<3, 3, 3, 3, 3, 3, 3>(matched)(1e10);
    std::cout << std::setprecision(18) << sizeof(Rt) << ' ' << &loglevel << ' ' << tt<OS>(poles, poles.MMt()).y20()
              << ' ' << matched.lam() << ' ' << matched.getMSpar().mt() << ' ' << high[couplings::yt] << '\n';
}
