// Self-energy integrals under the names of mr's classes for TSIL. Masses, s and the scale Q2 are squares.
// A member such as Uzxyv(n) is the coefficient of eps^n in Ud(z, x, y, v) of docs/integrals.md, for n = -2, -1 or 0.
// It throws std::logic_error if the object lacks s or one of these masses.
#pragma once
#include <map>
#include <matchrun/mr/constants.hpp>
#include <utility>

MR_NAMESPACE_BEGIN

class TsilST {
public:
    TsilST() = default;
    TsilST(MRt x, MRt u, MRt v, MRt Q2) : TsilST(Masses{{'x', x}, {'u', u}, {'v', v}}, Q2) {}
    TsilST(MRt x, MRt u, MRt v, MRt Q2, MRt s) : TsilST(x, u, v, Q2) { evaluate(s); }

    /// Sets s. An integral is computed each time that it is asked for.
    void evaluate(MRt s) {
        s_ = s;
        has_s_ = true;
    }

    static std::complex<Rt> A(MRt x, MRt Q2);
    static std::complex<Rt> Aeps(MRt x, MRt Q2);
    static std::complex<Rt> B(MRt x, MRt y, MRt s, MRt Q2);
    static std::complex<Rt> Beps(MRt x, MRt y, MRt s, MRt Q2);
    /// The coefficient of eps^0 in Id(x, y, z).
    static std::complex<Rt> I2(MRt x, MRt y, MRt z, MRt Q2);

    std::complex<Rt> Svyz(int power) const { return term("Svyz", power); }
    std::complex<Rt> Suxv(int power) const { return term("Suxv", power); }
    std::complex<Rt> Tvyz(int power) const { return term("Tvyz", power); }
    std::complex<Rt> Tuxv(int power) const { return term("Tuxv", power); }
    std::complex<Rt> Tyzv(int power) const { return term("Tyzv", power); }
    std::complex<Rt> Txuv(int power) const { return term("Txuv", power); }
    std::complex<Rt> Tzyv(int power) const { return term("Tzyv", power); }
    std::complex<Rt> Tvxu(int power) const { return term("Tvxu", power); }

protected:
    using Masses = std::map<char, MRt>;

    TsilST(Masses masses, MRt Q2) : masses_(std::move(masses)), Q2_(Q2) {}

    /// `name` is the letter of the integral, followed by those of its masses.
    std::complex<Rt> term(const char* name, int power) const;

private:
    Masses masses_;
    MRt Q2_ = 0;
    MRt s_ = 0;
    bool has_s_ = false;
};

class TsilSTU : public TsilST {
public:
    TsilSTU() = default;
    TsilSTU(MRt x, MRt z, MRt u, MRt v, MRt Q2) : TsilST(Masses{{'x', x}, {'z', z}, {'u', u}, {'v', v}}, Q2) {}
    TsilSTU(MRt x, MRt z, MRt u, MRt v, MRt Q2, MRt s) : TsilSTU(x, z, u, v, Q2) { evaluate(s); }

    std::complex<Rt> Uzxyv(int power) const { return term("Uzxyv", power); }
    std::complex<Rt> Uuyxv(int power) const { return term("Uuyxv", power); }
    std::complex<Rt> Uxzuv(int power) const { return term("Uxzuv", power); }
    std::complex<Rt> Uyuzv(int power) const { return term("Uyuzv", power); }

    // These lose digits near the threshold and pseudo-threshold of their first two masses, and throw
    // std::domain_error on them.
    std::complex<Rt> Vzxyv(int power) const { return term("Vzxyv", power); }
    std::complex<Rt> Vuyxv(int power) const { return term("Vuyxv", power); }
    std::complex<Rt> Vxzuv(int power) const { return term("Vxzuv", power); }
    std::complex<Rt> Vyuzv(int power) const { return term("Vyuzv", power); }

protected:
    TsilSTU(Masses masses, MRt Q2) : TsilST(std::move(masses), Q2) {}
};

class Tsil : public TsilSTU {
public:
    Tsil(MRt x, MRt y, MRt z, MRt u, MRt v, MRt Q2)
        : TsilSTU(Masses{{'x', x}, {'y', y}, {'z', z}, {'u', u}, {'v', v}}, Q2) {}
    Tsil(MRt x, MRt y, MRt z, MRt u, MRt v, MRt Q2, MRt s) : Tsil(x, y, z, u, v, Q2) { evaluate(s); }

    /// It has no poles. As in mr, the argument is not used.
    std::complex<Rt> M(int /*power*/ = 0) const { return term("Mxyzuv", 0); }
};

MR_NAMESPACE_END
