// The values of all that is not rational in a formula.
#pragma once
#include <cln/real.h>

#include <memory>
#include <string>
#include <vector>

#include "interpret/jet.hpp"

namespace mrgen::interpret {

using Real = cln::cl_R;

struct IntegralCall {
    std::string name;
    std::vector<Real> arguments;  ///< the masses, then s if there is one
    Real Q2;

    friend bool operator<(const IntegralCall& a, const IntegralCall& b);
};

/// The power of a squared mass that an integral has.
int dimension_of(const std::string& integral);

class Functions {
public:
    virtual ~Functions() = default;
    /// Whether the values are the true ones, so that a formula's requirements apply.
    [[nodiscard]] virtual bool is_numeric() const = 0;
    virtual Real pi() = 0;
    virtual Real zeta(int n) = 0;
    /// The real part. Unless n = 2, |x| is at most 1/2.
    virtual Real polylog(int n, const Real& x) = 0;
    virtual Real log(const Real& positive) = 0;
    virtual Real sqrt(const Real& positive) = 0;
    /// A published figure.
    virtual Real decimal(const Real& value, const Real& /*error*/) { return value; }
    /// Announces the integrals of a formula, which are cheaper together.
    virtual void prepare(const std::vector<IntegralCall>& /*calls*/) {}
    virtual Number integral(const IntegralCall& call) = 0;
};

/// A pseudo-random integer stands for each independent constant, logarithm of a prime and integral. What
/// holds for these in exact arithmetic holds identically, but for a vanishing chance.
std::unique_ptr<Functions> stand_ins();

class NumericFunctions : public Functions {
public:
    /// The integrals beyond one loop have the 31 digits of the wide type at most. From now on each, and each decimal,
    /// is moved by its error, in a direction drawn from `seed`; 0 moves none.
    virtual void shake(unsigned seed) = 0;
    virtual void set_digits(int digits) = 0;
};

/// The three-loop integrals take seconds in the wide type, and a hundredth of that in long double.
enum class ThreeLoops : std::uint8_t { Wide, LongDouble };

std::unique_ptr<NumericFunctions> numeric_functions(int digits, ThreeLoops three_loops = ThreeLoops::Wide);

}  // namespace mrgen::interpret
