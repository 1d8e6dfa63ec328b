// The threshold corrections at the point that arXiv:1601.08143 prints in its Sec. 4.
//     c++ -o coefficients coefficients.cpp $(pkg-config --cflags --libs mr)
#include "mr.hpp"

using namespace mr;

namespace {

void print(const char* particle, const PoleMassAndCouplings& series) {
    std::printf("%s x %20.10Lf %20.10Lf %20.10Lf\n", particle, series.x10(), series.x11(), series.x20());
    std::printf("%s y %20.10Lf %20.10Lf %20.10Lf\n", particle, series.y10(), series.y11(), series.y20());
}

}  // namespace

int main() {
    const OSinput masses(4.4L, 80, 91, 125, 173);  // Mb, MW, MZ, MH, Mt
    const long double mu2 = masses.MMt();

    std::printf("    %20s %20s %20s\n", "alpha", "alpha*alpha_s", "alpha^2");
    print("W", WW<OS>(masses, mu2));
    print("Z", ZZ<OS>(masses, mu2));
    print("H", HH<OS>(masses, mu2));
    print("t", tt<OS>(masses, mu2));
    print("b", bb<OS>(masses, mu2));
}
