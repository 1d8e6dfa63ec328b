// The MS-bar parameters at mu = Mt, as one order after another is added.
//     c++ -o matching matching.cpp $(pkg-config --cflags --libs mr)
#include "mr.hpp"

using namespace mr;

int main() {
    const OSinput masses(pdg2014::Mb, pdg2014::MW, pdg2014::MZ, pdg2014::MH, pdg2014::Mt);
    const double alphas = AlphaS(masses)(masses.Mt());

    const struct {
        const char* name;
        unsigned mask;
    } steps[] = {{"tree", 0},
                 {"one-loop", order::x01 | order::x10},
                 {"two-loop", order::x01 | order::x02 | order::allEW},
                 {"all", order::all}};

    std::printf("%-9s %13s %13s %13s %13s %15s\n", "orders", "g1", "g2", "yt", "lambda", "mphi");
    for (const auto& step : steps) {
        const P2MS<AlphaSolve> p(masses, pdg2014::Gf, alphas, masses.Mt(), step.mask);
        std::printf("%-9s %13.10Lf %13.10Lf %13.10Lf %13.10Lf %15.10Lf\n", step.name, p.g1(), p.g2(), p.yt(), p.lam(),
                    p.mphi());
    }
}
