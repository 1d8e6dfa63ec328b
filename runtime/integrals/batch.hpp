// Many master integrals at once, in long double or Wide. Definitions: docs/integrals.md.
#pragma once
#include <array>
#include <limits>
#include <matchrun/integrals.hpp>
#include <span>
#include <vector>

#include "core/complex.hpp"

namespace matchrun::integrals {

using Kind = IntegralKind;

constexpr int mass_count(Kind kind) {
    constexpr std::array counts{1, 1, 2, 2, 3, 3, 3, 3, 4, 4, 5};
    return counts.at(static_cast<std::size_t>(kind));
}

constexpr bool depends_on_s(Kind kind) { return kind != Kind::A && kind != Kind::Aeps && kind != Kind::I; }

/// The power of a squared mass that the integral has.
constexpr int dimension(Kind kind) {
    if (kind == Kind::V || kind == Kind::M) return -1;
    return kind == Kind::S || !depends_on_s(kind) ? 1 : 0;
}

template <class R>
using Request = BasicIntegral<R>;

template <class To, class From>
Request<To> converted(const Request<From>& request) {
    Request<To> result{request.kind, {}, static_cast<To>(request.s)};
    for (int i = 0; i < 5; ++i) result.masses[i] = static_cast<To>(request.masses[i]);
    return result;
}

/// A divergent integral has an infinite `error` and the value 0.
template <class R>
using Value = BasicIntegralValue<R>;

/// An integral as a polynomial in ln(Q2/reference).
template <class R>
struct ScaleDependence {
    R reference;
    std::array<math::Complex<R>, 3> coefficients;
    std::array<R, 3> errors;
    const char* divergence = nullptr;  ///< its cause, if there is one
};

/// How hard a batch tries.
struct Effort {
    /// In terms of a series in double. Once it is spent, the other integrals stay poor, or get an infinite error.
    double most_work = std::numeric_limits<double>::infinity();
    bool repeats_in_extended = true;  ///< what stays poor in Wide
    double cut_off = 0;               ///< of the series, if a result may be worse than the type allows
};

template <class R>
class Batch {
public:
    /// Does all the expensive work.
    /// @throws InvalidInput  a mass is negative, or an argument is not finite
    explicit Batch(std::span<const Request<R>> requests, const Effort& effort = {});

    /// Writes one value for each request, at the squared scale Q2.
    void at_scale(R Q2, std::span<Value<R>> out) const;

    /// One for each request.
    [[nodiscard]] std::span<const ScaleDependence<R>> entries() const { return entries_; }

    /// What was spent of Effort::most_work. The last integral may overdraw it.
    [[nodiscard]] double work() const { return work_; }

private:
    std::vector<ScaleDependence<R>> entries_;
    double work_ = 0;
};

}  // namespace matchrun::integrals
