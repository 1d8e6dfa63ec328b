// Matching at Mt, and three-loop running to 1e20 GeV: the task of the last appendix of arXiv:1601.08143.
//     c++ -o running running.cpp $(pkg-config --cflags --libs mr)
#include "mr.hpp"

using namespace mr;

int main() {
    const OSinput masses(pdg2014::Mb, pdg2014::MW, pdg2014::MZ, pdg2014::MH, pdg2014::Mt);
    const P2MS<AlphaSolve> matched(masses, pdg2014::Gf, AlphaS(masses)(masses.Mt()), masses.Mt(), order::all);

    // Without the tau. The vev is frozen, since it diverges where lambda changes sign.
    const ParametersSM<3, 3, 3, 3, 3, -1, 3, 3, 0> parameters_at(matched);

    std::printf("%-6s", "mu");
    for (const char* name : {"a1", "a2", "as", "at", "ab", "atau", "alam", "mphi"}) std::printf(" %16s", name);
    for (int power = 3; power <= 20; ++power) {
        const SMCouplings a = parameters_at(std::pow(10.0L, 2 * power));  // the scale is squared
        std::printf("\n1e%-4d", power);
        for (int i = couplings::g1; i <= couplings::mphi; ++i) std::printf(" %16.9Le", a[i]);
    }
    std::printf("\n");
}
