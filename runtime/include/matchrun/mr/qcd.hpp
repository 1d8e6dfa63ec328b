// The strong coupling in pure QCD. Scales are not squared here. Two results are doubles, as in mr.
#pragma once
#include <matchrun/mr/inputs.hpp>

MR_NAMESPACE_BEGIN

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

    /// da/d ln mu^2 = -b0 a^2 - b1 a^3 - ...; the equation ends after `loops` terms, so the later ones are 0.
    Rt b0() const { return coefficient(0); }
    Rt b1() const { return coefficient(1); }
    Rt b2() const { return coefficient(2); }
    Rt b3() const { return coefficient(3); }
    Rt b4() const { return coefficient(4); }

private:
    Rt coefficient(size_t n) const;

    size_t loops_;
    double nf_;
    bool backward_;
};

MR_NAMESPACE_END
