// MS-bar parameters from pole masses and G_F. `as` is alpha_s at the matching scale, with six flavours.
#pragma once
#include <matchrun/mr/inputs.hpp>
#include <type_traits>

MR_NAMESPACE_BEGIN
namespace detail {

constexpr unsigned default_mask = order::allEW | order::QCD3l;

struct Matching {
    OSinput input;
    Rt Gf;
    Rt as;
    unsigned mask;
    bool solves_for_alpha;
    Edition edition;

    Rt alpha(MRt mu2) const;
    /// By the indices of `couplings`.
    SMCouplings parameters(MRt mu) const;
};

/// The same parameters, with a_i in place of each coupling.
SMCouplings as_ai(SMCouplings parameters);

}  // namespace detail

inline namespace MR_EDITION {

/// alpha(mu), always to the full precision: the tolerance is not used.
template <bool Solves>
class AlphaFromGF {
public:
    using Solving = std::integral_constant<bool, Solves>;

    AlphaFromGF(const OSinput& input, double /*tolerance*/ = 1e-8, Rt Gf = pdg2014::Gf, Rt as = pdg2014::asMZ,
                unsigned mask = detail::default_mask)
        : matching_{input, Gf, as, mask, Solves, detail::Edition::MR_EDITION} {}

    Rt operator()(MRt mu2) const { return matching_.alpha(mu2); }

private:
    detail::Matching matching_;
};

/// By solving Eq. (16) of the paper, and from its expansion.
using AlphaSolve = AlphaFromGF<true>;
using AlphaGF = AlphaFromGF<false>;

/// The scale is not squared here.
template <class Alpha = AlphaSolve>
class P2MS {
public:
    P2MS(const OSinput& input, Rt Gf = pdg2014::Gf, Rt alphas = pdg2014::asMZ, MRt mu = pdg2014::MZ,
         unsigned mask = detail::default_mask)
        : mu_(mu),
          parameters_(
              detail::Matching{input, Gf, alphas, mask, Alpha::Solving::value, detail::Edition::MR_EDITION}.parameters(
                  mu)),
          ai_(detail::as_ai(parameters_)) {}

    Rt a1() const { return ai_[couplings::g1]; }
    Rt a2() const { return ai_[couplings::g2]; }
    Rt as() const { return ai_[couplings::gs]; }
    Rt at() const { return ai_[couplings::yt]; }
    Rt ab() const { return ai_[couplings::yb]; }
    Rt alam() const { return ai_[couplings::lam]; }

    Rt g1() const { return parameters_[couplings::g1]; }  ///< sqrt(5/3) g'
    Rt g2() const { return parameters_[couplings::g2]; }
    Rt gs() const { return parameters_[couplings::gs]; }
    Rt yt() const { return parameters_[couplings::yt]; }
    Rt yb() const { return parameters_[couplings::yb]; }
    Rt lam() const { return parameters_[couplings::lam]; }
    MRt mphi() const { return parameters_[couplings::mphi]; }
    MRt vev() const { return parameters_[couplings::vev]; }
    MRt scale() const { return mu_; }

    /// Nine entries each; the tau's is zero.
    SMCouplings runningCouplings() const { return parameters_; }
    SMCouplings ai() const { return ai_; }

    MSinput getMSpar() const { return MSinput::fromCouplings(g1(), g2(), yb(), yt(), lam(), mphi(), mu_); }

private:
    MRt mu_;
    SMCouplings parameters_;
    SMCouplings ai_;
};

}  // namespace MR_EDITION
MR_NAMESPACE_END
