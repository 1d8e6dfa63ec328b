// The coefficients c_ij of the series 1 + sum c_ij (alpha/4 pi)^i (alpha_s/4 pi)^j.
// nL and nH count massless and massive generations; boson = 0 leaves out the terms without a fermion loop.
#pragma once
#include <matchrun/mr/inputs.hpp>
#include <memory>
#include <type_traits>

MR_NAMESPACE_BEGIN
namespace detail {

/// The series of one particle, or those of none. A coefficient is computed when it is first asked for.
class Expansion {
public:
    /// A placeholder to assign to. Its members throw std::logic_error.
    Expansion() = default;
    Expansion(const OSinput& input, MRt mu2, const char* particle, Edition edition);
    Expansion(const MSinput& input, MRt mu2, const char* particle, Edition edition);

    Rt operator()(const char* quantity, size_t i, size_t j, size_t nL, size_t nH, size_t boson) const;
    MRt mu2() const;

private:
    class Cache;
    void require_input() const;

    std::shared_ptr<Cache> cache_;
    MRt mu2_ = 0;
};

}  // namespace detail

/// x is m^2(mu)/M^2 for a boson and m(mu)/M for a quark; from an MSinput it is the inverse.
/// xgl is its gaugeless limit, which exists for H, t and b, from an OSinput. Pure QCD is its own limit.
class BaseMass {
public:
    BaseMass() = default;
    explicit BaseMass(const detail::Expansion& expansion) : expansion_(expansion) {}
    BaseMass(const BaseMass&) = default;
    BaseMass& operator=(const BaseMass&) = default;
    virtual ~BaseMass() = default;

    Rt x(size_t i, size_t j, size_t nL = 2, size_t nH = 1, size_t boson = 1) const {
        return expansion_("x", i, j, nL, nH, boson);
    }
    Rt x01(size_t nL = 2, size_t nH = 1, size_t boson = 1) const { return x(0, 1, nL, nH, boson); }
    Rt x02(size_t nL = 2, size_t nH = 1, size_t boson = 1) const { return x(0, 2, nL, nH, boson); }
    Rt x03(size_t nL = 2, size_t nH = 1, size_t boson = 1) const { return x(0, 3, nL, nH, boson); }
    Rt x04(size_t nL = 2, size_t nH = 1, size_t boson = 1) const { return x(0, 4, nL, nH, boson); }
    Rt x10(size_t nL = 2, size_t nH = 1, size_t boson = 1) const { return x(1, 0, nL, nH, boson); }
    Rt x11(size_t nL = 2, size_t nH = 1, size_t boson = 1) const { return x(1, 1, nL, nH, boson); }
    Rt x20(size_t nL = 2, size_t nH = 1, size_t boson = 1) const { return x(2, 0, nL, nH, boson); }

    Rt xgl(size_t i, size_t j, size_t nL = 2, size_t nH = 1, size_t boson = 1) const {
        return expansion_(i == 0 ? "x" : "xgl", i, j, nL, nH, boson);
    }
    Rt xgl01(size_t nL = 2, size_t nH = 1, size_t boson = 1) const { return xgl(0, 1, nL, nH, boson); }
    Rt xgl10(size_t nL = 2, size_t nH = 1, size_t boson = 1) const { return xgl(1, 0, nL, nH, boson); }
    Rt xgl11(size_t nL = 2, size_t nH = 1, size_t boson = 1) const { return xgl(1, 1, nL, nH, boson); }
    Rt xgl20(size_t nL = 2, size_t nH = 1, size_t boson = 1) const { return xgl(2, 0, nL, nH, boson); }

    /// Nothing needs preparing: integrals are computed on demand.
    void init() const {}

    /// The scale, and its square.
    MRt Q() const { return std::sqrt(QQ()); }
    MRt QQ() const { return expansion_.mu2(); }

protected:
    detail::Expansion expansion_;
};

/// y is g^2, g^2 + g'^2, lambda or the Yukawa coupling, over its tree-level value in G_F and the pole mass.
class PoleMassAndCouplings : public BaseMass {
public:
    using BaseMass::BaseMass;

    Rt y(size_t i, size_t j, size_t nL = 2, size_t nH = 1, size_t boson = 1) const {
        return expansion_("y", i, j, nL, nH, boson);
    }
    Rt y01(size_t nL = 2, size_t nH = 1, size_t boson = 1) const { return y(0, 1, nL, nH, boson); }
    Rt y02(size_t nL = 2, size_t nH = 1, size_t boson = 1) const { return y(0, 2, nL, nH, boson); }
    Rt y03(size_t nL = 2, size_t nH = 1, size_t boson = 1) const { return y(0, 3, nL, nH, boson); }
    Rt y04(size_t nL = 2, size_t nH = 1, size_t boson = 1) const { return y(0, 4, nL, nH, boson); }
    Rt y10(size_t nL = 2, size_t nH = 1, size_t boson = 1) const { return y(1, 0, nL, nH, boson); }
    Rt y11(size_t nL = 2, size_t nH = 1, size_t boson = 1) const { return y(1, 1, nL, nH, boson); }
    Rt y20(size_t nL = 2, size_t nH = 1, size_t boson = 1) const { return y(2, 0, nL, nH, boson); }

    Rt ygl(size_t i, size_t j, size_t nL = 2, size_t nH = 1, size_t boson = 1) const {
        return expansion_(i == 0 ? "y" : "ygl", i, j, nL, nH, boson);
    }
    Rt ygl01(size_t nL = 2, size_t nH = 1, size_t boson = 1) const { return ygl(0, 1, nL, nH, boson); }
    Rt ygl10(size_t nL = 2, size_t nH = 1, size_t boson = 1) const { return ygl(1, 0, nL, nH, boson); }
    Rt ygl11(size_t nL = 2, size_t nH = 1, size_t boson = 1) const { return ygl(1, 1, nL, nH, boson); }
    Rt ygl20(size_t nL = 2, size_t nH = 1, size_t boson = 1) const { return ygl(2, 0, nL, nH, boson); }
};

namespace detail {
template <class Input>
using BaseFor = typename std::conditional<std::is_same<Input, OS>::value, PoleMassAndCouplings, BaseMass>::type;
}  // namespace detail

inline namespace MR_EDITION {

template <class Input>
class WW : public detail::BaseFor<Input> {
public:
    WW() = default;
    WW(const Input& input, MRt mu2)
        : detail::BaseFor<Input>(detail::Expansion{input, mu2, "W", detail::Edition::MR_EDITION}) {}
};

template <class Input>
class ZZ : public detail::BaseFor<Input> {
public:
    ZZ() = default;
    ZZ(const Input& input, MRt mu2)
        : detail::BaseFor<Input>(detail::Expansion{input, mu2, "Z", detail::Edition::MR_EDITION}) {}
};

template <class Input>
class HH : public detail::BaseFor<Input> {
public:
    HH() = default;
    HH(const Input& input, MRt mu2)
        : detail::BaseFor<Input>(detail::Expansion{input, mu2, "H", detail::Edition::MR_EDITION}) {}
};

template <class Input>
class tt : public detail::BaseFor<Input> {
public:
    tt() = default;
    tt(const Input& input, MRt mu2)
        : detail::BaseFor<Input>(detail::Expansion{input, mu2, "t", detail::Edition::MR_EDITION}) {}
};

template <class Input>
class bb : public detail::BaseFor<Input> {
public:
    bb() = default;
    bb(const Input& input, MRt mu2)
        : detail::BaseFor<Input>(detail::Expansion{input, mu2, "b", detail::Edition::MR_EDITION}) {}
    /// From squared masses.
    bb(MRt MMb, MRt MMW, MRt MMZ, MRt MMH, MRt MMt, MRt mu2)
        : bb(Input(std::sqrt(MMb), std::sqrt(MMW), std::sqrt(MMZ), std::sqrt(MMH), std::sqrt(MMt)), mu2) {}

    using BaseMass::init;
    void init(MRt MMb, MRt MMW, MRt MMZ, MRt MMH, MRt MMt, MRt mu2) { *this = bb(MMb, MMW, MMZ, MMH, MMt, mu2); }
};

/// sqrt(2) G_F vev^2. The gaugeless limit drgl exists from an OSinput.
template <class Input>
class dr {
public:
    dr() = default;
    dr(const Input& input, MRt mu2) : expansion_(input, mu2, "", detail::Edition::MR_EDITION) {}

    void init() const {}  ///< as in BaseMass

    Rt dr10(size_t nL = 2, size_t nH = 1, size_t boson = 1) const { return expansion_("dr", 1, 0, nL, nH, boson); }
    Rt dr11(size_t nL = 2, size_t nH = 1, size_t boson = 1) const { return expansion_("dr", 1, 1, nL, nH, boson); }
    Rt dr20(size_t nL = 2, size_t nH = 1, size_t boson = 1) const { return expansion_("dr", 2, 0, nL, nH, boson); }
    Rt drgl10(size_t nL = 2, size_t nH = 1, size_t boson = 1) const { return expansion_("drgl", 1, 0, nL, nH, boson); }
    Rt drgl11(size_t nL = 2, size_t nH = 1, size_t boson = 1) const { return expansion_("drgl", 1, 1, nL, nH, boson); }
    Rt drgl20(size_t nL = 2, size_t nH = 1, size_t boson = 1) const { return expansion_("drgl", 2, 0, nL, nH, boson); }

private:
    detail::Expansion expansion_;
};

/// alpha(mu)/alpha_F as a series in alpha_F/(4 pi), with alpha_F = sqrt(2) G_F MW^2 (1 - MW^2/MZ^2)/pi.
class alphaGF {
public:
    alphaGF() = default;
    alphaGF(const OSinput& input, MRt mu2) : expansion_(input, mu2, "", detail::Edition::MR_EDITION) {}

    void init() const {}  ///< as in BaseMass

    Rt a10(size_t nL = 2, size_t nH = 1, size_t boson = 1) const { return expansion_("alphaGF", 1, 0, nL, nH, boson); }
    Rt a11(size_t nL = 2, size_t nH = 1, size_t boson = 1) const { return expansion_("alphaGF", 1, 1, nL, nH, boson); }
    Rt a20(size_t nL = 2, size_t nH = 1, size_t boson = 1) const { return expansion_("alphaGF", 2, 0, nL, nH, boson); }

private:
    detail::Expansion expansion_;
};

}  // namespace MR_EDITION
MR_NAMESPACE_END
