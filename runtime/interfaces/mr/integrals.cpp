// The expansions in eps are those of docs/integrals.md, "Definitions".
#include <fmt/format.h>

#include <matchrun/integrals.hpp>
#include <matchrun/mr/integrals.hpp>

#include "interfaces/mr/support.hpp"

MR_NAMESPACE_BEGIN
namespace {

using matchrun::Real;
using Kind = matchrun::IntegralKind;
using Complex = std::complex<Real>;
using Arguments = std::array<Real, 5>;
/// The coefficients of eps^-2, eps^-1 and eps^0.
using Laurent = std::array<Complex, 3>;

struct Point {
    Real s;
    Real Q2;

    Complex operator()(Kind kind, const Arguments& masses) const {
        const auto value = detail::translated([&] { return matchrun::evaluate({kind, masses, s}, Q2); });
        return {value.re, value.im};
    }
};

/// Id is Sd at s = 0.
Laurent sunrise(const Point& at, Kind kind, const Arguments& m) {
    const auto sum = [&](Kind each) { return at(each, {m[0]}) + at(each, {m[1]}) + at(each, {m[2]}); };
    const Real half_sum = (m[0] + m[1] + m[2]) / 2;
    return {-half_sum, sum(Kind::A) - half_sum + at.s / 4, at(kind, m) + sum(Kind::Aeps)};
}

Laurent dotted_sunrise(const Point& at, const Arguments& m) {
    const Complex finite = at(Kind::T, m);
    const Real x = m[0];
    const Complex A = at(Kind::A, {x});
    return {0.5L, -A / x - 0.5L, finite + (A - at(Kind::Aeps, {x})) / x};
}

Laurent bubble_insertion(const Point& at, const Arguments& m) {
    return {0.5L, at(Kind::B, {m[0], m[1]}) + 0.5L, at(Kind::U, m) + at(Kind::Beps, {m[0], m[1]})};
}

/// By integration by parts, Delta dBd/dy = (d - 3)(y - x - s) Bd + (d - 2) [(x + y - s) Ad(y)/(2 y) - Ad(x)].
Laurent dotted_bubble_insertion(const Point& at, const Arguments& m) {
    const Complex finite = at(Kind::V, m);
    const Real x = m[0];
    const Real y = m[1];
    const Real gap = y - x - at.s;
    const Real delta = gap * gap - 4 * x * at.s;
    if (delta == 0 || y == 0) {
        throw std::domain_error(fmt::format("V: the derivative of B({}, {}) is not available at s = {}", x, y, at.s));
    }
    const auto tadpoles = [&](Kind kind) { return (x + y - at.s) / y * at(kind, {y}) - 2.0L * at(kind, {x}); };
    const Complex B = at(Kind::B, {x, y});
    const Complex dB = gap * (B - 1.0L) + tadpoles(Kind::A);
    const Complex dBeps = gap * (at(Kind::Beps, {x, y}) - 2.0L * B) + tadpoles(Kind::Aeps) - tadpoles(Kind::A);
    return {0.0L, -dB / delta, finite - dBeps / delta};
}

Laurent expansion(char letter, const Point& at, const Arguments& m) {
    if (letter == 'S') return sunrise(at, Kind::S, m);
    if (letter == 'T') return dotted_sunrise(at, m);
    if (letter == 'U') return bubble_insertion(at, m);
    if (letter == 'V') return dotted_bubble_insertion(at, m);
    return {0.0L, 0.0L, at(Kind::M, m)};
}

}  // namespace

std::complex<Rt> TsilST::A(MRt x, MRt Q2) { return std::complex<Rt>(Point{0, Q2}(Kind::A, {x})); }

std::complex<Rt> TsilST::Aeps(MRt x, MRt Q2) { return std::complex<Rt>(Point{0, Q2}(Kind::Aeps, {x})); }

std::complex<Rt> TsilST::B(MRt x, MRt y, MRt s, MRt Q2) { return std::complex<Rt>(Point{s, Q2}(Kind::B, {x, y})); }

std::complex<Rt> TsilST::Beps(MRt x, MRt y, MRt s, MRt Q2) {
    return std::complex<Rt>(Point{s, Q2}(Kind::Beps, {x, y}));
}

std::complex<Rt> TsilST::I2(MRt x, MRt y, MRt z, MRt Q2) {
    return std::complex<Rt>(sunrise({0, Q2}, Kind::I, {x, y, z}).back());
}

std::complex<Rt> TsilST::term(const char* name, int power) const {
    if (power < -2 || power > 0) {
        throw std::invalid_argument(fmt::format("{}: the power of eps is {}, and must be -2, -1 or 0", name, power));
    }
    if (!has_s_) throw std::logic_error(fmt::format("{}: call evaluate(s) first", name));
    Arguments masses{};
    size_t count = 0;
    for (const char letter : std::string_view(name + 1)) {
        if (!masses_.contains(letter)) {
            throw std::logic_error(fmt::format("{}: this object has no mass {}; a Tsil has all five", name, letter));
        }
        masses.at(count++) = masses_.at(letter);
    }
    return std::complex<Rt>(expansion(name[0], {s_, Q2_}, masses).at(power + 2));
}

MR_NAMESPACE_END
