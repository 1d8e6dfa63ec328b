#include <cstdio>
#include <matchrun/matchrun.hpp>

int main() {
    matchrun::Inputs inputs = matchrun::default_inputs();
    inputs.Mt = 172.5;
    const matchrun::Parameters at_top = matchrun::match(inputs).parameters;
    const matchrun::Parameters at_planck = matchrun::run(at_top, matchrun::Scale(matchrun::planck_mass));
    std::printf("yt(Mt) = %.12Lf, lambda(Planck) = %.12Lf\n", at_top.yt, at_planck.lambda);
}
