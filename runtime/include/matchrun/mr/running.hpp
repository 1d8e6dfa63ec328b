// The Standard Model's running, in a1, a2, as, at, ab, atau, alam, mphi and vev. Scales are squared here.
// An order is a number of loops, and stands for the highest that is built in if it is above that.
// 0 freezes a parameter. A negative order also removes it from all equations.
#pragma once
#include <array>
#include <matchrun/mr/matching.hpp>
#include <utility>

MR_NAMESPACE_BEGIN
namespace detail {

using Orders = std::array<int, 9>;

/// The right-hand sides for the first `count` parameters, in ln mu^2, as Boost.odeint calls them.
class Equations {
public:
    Equations(const Orders& orders, size_t count, size_t NG, bool backward);

    void operator()(const SMCouplings& a, SMCouplings& dadt, Rt t) const;
    void setEvolutionDirection(bool backward) { backward_ = backward; }

private:
    friend class Solution;
    Orders orders_;
    size_t count_;
    size_t generations_;
    bool backward_;
};

/// Every call starts again from the initial values.
class Solution {
public:
    Solution(const Orders& orders, SMCouplings start, size_t count, MRt mu2, size_t NG);

    SMCouplings operator()(MRt mu2) const;
    /// The values, and their derivatives with respect to ln mu^2.
    std::pair<SMCouplings, SMCouplings> AandB(MRt mu2) const;

    /// The relative accuracy of the integration.
    Rt tolerance() const { return tolerance_; }
    void setTolerance(Rt relative) { tolerance_ = relative; }

private:
    Equations equations_;
    SMCouplings start_;
    MRt mu2_;
    Rt tolerance_ = 1e-12L;
};

}  // namespace detail

class BetaSMFull : public detail::Equations {
public:
    BetaSMFull(int a1, int a2, int as, int at, int ab, int atau, int alam, size_t NG = 3,
               bool backward = evolution::forward)
        : Equations({{a1, a2, as, at, ab, atau, alam, 0, 0}}, 7, NG, backward) {}
};

class BetaSM : public detail::Equations {
public:
    BetaSM(int a1, int a2, int as, int at, int ab, int atau, int alam, int mphi, int vev, size_t NG = 3,
           bool backward = evolution::forward)
        : Equations({{a1, a2, as, at, ab, atau, alam, mphi, vev}}, 9, NG, backward) {}

    /// d ln mphi^2/d ln mu^2 and d ln vev/d ln mu^2.
    static Rt gamm2(const SMCouplings& a, size_t NG, int loops = 3);
    static Rt gamv(const SMCouplings& a, size_t NG, int loops = 3);
};

/// The seven a_i.
template <int L1, int L2, int Ls, int Lt, int Lb, int Ltau, int Llam>
class CouplingsSM : public detail::Solution {
public:
    CouplingsSM(Rt a1, Rt a2, Rt as, Rt at, Rt ab, Rt atau, Rt alam, MRt mu2, size_t NG = 3)
        : Solution(orders(), {a1, a2, as, at, ab, atau, alam}, 7, mu2, NG) {}
    template <class Alpha>
    CouplingsSM(const P2MS<Alpha>& matched, size_t NG = 3)
        : Solution(orders(), matched.ai(), 7, matched.scale() * matched.scale(), NG) {}

private:
    static detail::Orders orders() { return {{L1, L2, Ls, Lt, Lb, Ltau, Llam, 0, 0}}; }
};

/// The seven a_i, mphi and vev. A vev that runs has no value once lambda has reached zero.
template <int L1, int L2, int Ls, int Lt, int Lb, int Ltau, int Llam, int Lmphi, int Lvev>
class ParametersSM : public detail::Solution {
public:
    ParametersSM(Rt a1, Rt a2, Rt as, Rt at, Rt ab, Rt atau, Rt alam, MRt mphi, MRt vev, MRt mu2, size_t NG = 3)
        : Solution(orders(), {a1, a2, as, at, ab, atau, alam, mphi, vev}, 9, mu2, NG) {}
    template <class Alpha>
    ParametersSM(const P2MS<Alpha>& matched, size_t NG = 3)
        : Solution(orders(), matched.ai(), 9, matched.scale() * matched.scale(), NG) {}

private:
    static detail::Orders orders() { return {{L1, L2, Ls, Lt, Lb, Ltau, Llam, Lmphi, Lvev}}; }
};

MR_NAMESPACE_END
