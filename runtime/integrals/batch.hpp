// Many master integrals at once, in long double or Wide. Definitions: docs/integrals.md.
#pragma once
#include <array>
#include <span>
#include <vector>

#include "core/complex.hpp"

namespace matchrun::integrals {

enum class Kind { A, Aeps, B, Beps, I, S, T, Tbar, U, V, M };

constexpr int mass_count(Kind kind) {
    constexpr std::array counts{1, 1, 2, 2, 3, 3, 3, 3, 4, 4, 5};
    return counts.at(static_cast<std::size_t>(kind));
}

constexpr bool depends_on_s(Kind kind) { return kind != Kind::A && kind != Kind::Aeps && kind != Kind::I; }

template <class R>
struct Request {
    Kind kind;
    std::array<R, 5> masses;  ///< squared; those that `kind` does not take are 0
    R s;

    friend bool operator==(const Request&, const Request&) = default;
};

/// A divergent integral has an infinite `error` and the value 0.
template <class R>
struct Value {
    R re, im, error;
};

/// An integral as a polynomial in ln(Q2/reference).
template <class R>
struct ScaleDependence {
    R reference;
    std::array<math::Complex<R>, 3> coefficients;
    std::array<R, 3> errors;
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
    std::vector<ScaleDependence<R>> entries_;
};

}  // namespace matchrun::integrals
