// Five masses, on shell or running. The classes that take them check them.
#pragma once
#include <array>
#include <cmath>
#include <matchrun/mr/constants.hpp>

MR_NAMESPACE_BEGIN
namespace detail {

/// The setters return a Self.
template <class T, class Self>
class PoleMasses {
public:
    // NOLINTBEGIN(bugprone-crtp-constructor-accessibility): an inherited constructor keeps its access
    PoleMasses() = default;
    PoleMasses(T bottom, T W, T Z, T higgs, T top) : masses_{{bottom, W, Z, higgs, top}} {}
    // NOLINTEND(bugprone-crtp-constructor-accessibility)

    T Mb() const { return masses_[0]; }
    T MW() const { return masses_[1]; }
    T MZ() const { return masses_[2]; }
    T MH() const { return masses_[3]; }
    T Mt() const { return masses_[4]; }

    T MMb() const { return Mb() * Mb(); }
    T MMW() const { return MW() * MW(); }
    T MMZ() const { return MZ() * MZ(); }
    T MMH() const { return MH() * MH(); }
    T MMt() const { return Mt() * Mt(); }

    /// Cosine and sine of the weak mixing angle, and their squares.
    T CW() const { return MW() / MZ(); }
    T SW() const { return std::sqrt(SSW()); }
    T CCW() const { return MMW() / MMZ(); }
    T SSW() const { return 1 - CCW(); }

    Self& setMb(T mass) { return set(0, mass); }
    Self& setMW(T mass) { return set(1, mass); }
    Self& setMZ(T mass) { return set(2, mass); }
    Self& setMH(T mass) { return set(3, mass); }
    Self& setMt(T mass) { return set(4, mass); }

    bool operator<(const Self& other) const { return masses_ < other.masses_; }

private:
    Self& set(size_t position, T mass) {
        masses_[position] = mass;
        return static_cast<Self&>(*this);
    }

    std::array<T, 5> masses_{{}};
};

}  // namespace detail

template <class T>
class OSinputTemplate : public detail::PoleMasses<T, OSinputTemplate<T>> {
public:
    using detail::PoleMasses<T, OSinputTemplate>::PoleMasses;
};

#ifdef MR_DOUBLE
using OSinput = OSinputTemplate<MRt>;
#else
/// Not an alias, so that a program can declare it ahead.
class OSinput : public detail::PoleMasses<MRt, OSinput> {
public:
    using PoleMasses::PoleMasses;
};
#endif

class MSinput {
public:
    MSinput() = default;
    MSinput(MRt bottom, MRt W, MRt Z, MRt higgs, MRt top) : masses_(bottom, W, Z, higgs, top) {}
    MSinput(MRt bottom, MRt W, MRt Z, MRt higgs, MRt top, MRt v, MRt mu);

    static MSinput fromMasses(MRt bottom, MRt W, MRt Z, MRt higgs, MRt top) { return {bottom, W, Z, higgs, top}; }
    /// By the tree-level relations. g1 is sqrt(5/3) g'.
    static MSinput fromCouplings(Rt g1, Rt g2, Rt yb, Rt yt, Rt lam, MRt mphi, MRt mu);

    MRt mb() const { return masses_.Mb(); }
    MRt mW() const { return masses_.MW(); }
    MRt mZ() const { return masses_.MZ(); }
    MRt mH() const { return masses_.MH(); }
    MRt mt() const { return masses_.Mt(); }

    MRt mmb() const { return masses_.MMb(); }
    MRt mmW() const { return masses_.MMW(); }
    MRt mmZ() const { return masses_.MMZ(); }
    MRt mmH() const { return masses_.MMH(); }
    MRt mmt() const { return masses_.MMt(); }

    MRt cW() const { return masses_.CW(); }
    MRt sW() const { return masses_.SW(); }
    MRt ccW() const { return masses_.CCW(); }
    MRt ssW() const { return masses_.SSW(); }

    MSinput& setmb(MRt mass) { return set(&OSinput::setMb, mass); }
    MSinput& setmW(MRt mass) { return set(&OSinput::setMW, mass); }
    MSinput& setmZ(MRt mass) { return set(&OSinput::setMZ, mass); }
    MSinput& setmH(MRt mass) { return set(&OSinput::setMH, mass); }
    MSinput& setmt(MRt mass) { return set(&OSinput::setMt, mass); }

    // These throw std::logic_error if the object was made from masses alone.
    MRt vev() const;
    MRt scale() const;
    MRt Q2() const { return scale() * scale(); }
    Rt g() const { return 2 * mW() / vev(); }
    Rt gp() const { return g() * sW() / cW(); }
    Rt alpha() const { return g() * g() * ssW() / (4 * Pi); }

    bool operator<(const MSinput& other) const { return masses_ < other.masses_; }

private:
    MSinput& set(OSinput& (OSinput::*setter)(MRt), MRt mass) {
        (masses_.*setter)(mass);
        return *this;
    }

    OSinput masses_;
    MRt vev_ = 0;
    MRt scale_ = 0;
};

using OS = OSinput;
using MS = MSinput;

MR_NAMESPACE_END
