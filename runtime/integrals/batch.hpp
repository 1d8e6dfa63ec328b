// Many master integrals at once, in long double or Wide. Definitions: docs/integrals.md.
#pragma once
#include <array>
#include <span>
#include <vector>

#include "core/complex.hpp"

namespace matchrun::integrals {

enum class Kind { A, Aeps, B, Beps, I, S, T, Tbar, U, V, M };

template <class R>
struct Request {
    Kind kind;
    std::array<R, 5> masses;  ///< squared; those that `kind` does not take are 0
    R s;
};

/// A divergent integral has an infinite `error` and the value 0.
template <class R>
struct Value {
    R re, im, error;
};

template <class R>
class Batch {
public:
    /// Does all the expensive work.
    /// @throws InvalidInput  a mass is negative, or an argument is not finite
    explicit Batch(std::span<const Request<R>> requests);

    /// Writes one value for each request, at the squared scale Q2.
    void at_scale(R Q2, std::span<Value<R>> out) const;

private:
    struct Entry {
        R reference;
        std::array<math::Complex<R>, 3> coefficients;  // of the powers of ln(Q2/reference)
        R error;
    };
    std::vector<Entry> entries_;
};

}  // namespace matchrun::integrals
