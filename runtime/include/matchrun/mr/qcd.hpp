// The strong coupling in pure QCD. Scales are not squared here. Two results are doubles, as in mr.
#pragma once
#include <matchrun/mr/inputs.hpp>

namespace mr {

/// alpha_s(mu) from as0 = alpha_s(mu0), with nf flavours throughout.
double run(Rt as0, MRt mu0, MRt mu, size_t nf = 5, size_t loops = 4);

/// alpha_s(mu) with nl + 1 flavours from that with nl. M is the pole mass of the new one.
Rt as5nf2as6nf(MRt M, MRt mu, Rt as, size_t nl = 5, size_t loops = 3);

/// alpha_s at any scale. With nfFixed = 0 it has five flavours from Mb to Mt, and six from Mt on.
class AlphaS {
public:
    AlphaS(const OSinput& input, Rt asMZ = pdg2014::asMZ, size_t loops = 4, size_t nfFixed = 0)
        : mu0_(input.MZ()), as0_(asMZ), loops_(loops), nf_(nfFixed), Mt_(input.Mt()), Mb_(input.Mb()) {}
    AlphaS(MRt mu0 = pdg2014::MZ, Rt as0 = pdg2014::asMZ, size_t loops = 4, size_t nfFixed = 5, MRt mtth = pdg2014::Mt)
        : mu0_(mu0), as0_(as0), loops_(loops), nf_(nfFixed), Mt_(mtth) {}

    double operator()(MRt mu) const;

private:
    MRt mu0_;
    Rt as0_;
    size_t loops_;
    size_t nf_;
    MRt Mt_;
    MRt Mb_ = 0;
};

/// The right-hand side for a[0] = alpha_s/(4 pi), in ln mu^2, as Boost.odeint calls it.
class BetaQCD {
public:
    BetaQCD(size_t loops, double nf, bool backward = evolution::forward)
        : loops_(loops), nf_(nf), backward_(backward) {}

    void operator()(const SMCouplings& a, SMCouplings& dadt, Rt t) const;

private:
    size_t loops_;
    double nf_;
    bool backward_;
};

}  // namespace mr
