// The one- and two-loop self-energy integrals of hep-ph/0307101 and hep-ph/0501132, at s + i0.
// All arguments are squares. Definitions and accuracy: docs/integrals.md.
#pragma once
#include <array>
#include <matchrun/real.hpp>
#include <matchrun/wide.hpp>
#include <memory>
#include <vector>

namespace matchrun {

enum class IntegralKind { A, Aeps, B, Beps, I, S, T, Tbar, U, V, M };

/// For example {IntegralKind::B, {x, y}, s}. R is Real or Wide.
template <class R>
struct BasicIntegral {
    IntegralKind kind;
    std::array<R, 5> masses;  ///< squared; those that `kind` does not take are 0
    R s = 0;                  ///< A, Aeps and I ignore it

    friend bool operator==(const BasicIntegral& a, const BasicIntegral& b) {
        return a.kind == b.kind && a.masses == b.masses && a.s == b.s;
    }
};

template <class R>
struct BasicIntegralValue {
    R re, im;
    R error;  ///< an estimate of the absolute error, for arguments that are taken as exact
};

/// Integrals that share their work. A batch never changes, so threads may share it, and copies are cheap.
template <class R>
class BasicIntegralBatch {
public:
    /// Does all the expensive work.
    /// @throws InvalidInput   a mass is negative or surplus, or an argument is neither 0 nor between 1e-100
    ///                        and 1e100 in size
    /// @throws Singularity    an integral diverges; the message names it and the cause
    /// @throws PrecisionLoss  the arguments of an integral lie so far apart that too few digits are left
    explicit BasicIntegralBatch(const std::vector<BasicIntegral<R>>& integrals);

    /// The values at the squared MS-bar scale Q2, in the order given. Each is a polynomial in ln Q2.
    /// @throws InvalidInput  Q2 is not between 1e-150 and 1e150
    [[nodiscard]] std::vector<BasicIntegralValue<R>> at(R Q2) const;

private:
    struct State;
    std::shared_ptr<const State> state_;
};

extern template class BasicIntegralBatch<Real>;
extern template class BasicIntegralBatch<Wide>;

using Integral = BasicIntegral<Real>;
using IntegralValue = BasicIntegralValue<Real>;
using IntegralBatch = BasicIntegralBatch<Real>;

using WideIntegral = BasicIntegral<Wide>;
using WideIntegralValue = BasicIntegralValue<Wide>;
using WideIntegralBatch = BasicIntegralBatch<Wide>;

/// A batch of one, with the same exceptions.
[[nodiscard]] IntegralValue evaluate(const Integral& integral, Real Q2);
[[nodiscard]] WideIntegralValue evaluate_wide(const WideIntegral& integral, Wide Q2);

}  // namespace matchrun
