#include "theory/spectrum.hpp"

#include <fmt/format.h>

#include <tuple>

#include "core/scalar.hpp"

namespace matchrun::theory {
namespace {

using Complex = std::complex<Real>;
using Column = std::array<Complex, 3>;

/// Users' matrices are mostly doubles.
constexpr Real rounding = 4 * std::numeric_limits<double>::epsilon();
/// A relative gap, or a sine, below this is taken as none.
constexpr Real resolution = 1e-13L;

Complex dot(const Column& a, const Column& b) {
    return std::conj(a[0]) * b[0] + std::conj(a[1]) * b[1] + std::conj(a[2]) * b[2];
}

Real length(const Column& a) { return std::sqrt(std::norm(a[0]) + std::norm(a[1]) + std::norm(a[2])); }

Real cosine(Real sine) { return std::sqrt((1 - sine) * (1 + sine)); }

Real within_turn(Real angle) {
    constexpr Real turn = 2 * math::pi<Real>();
    const Real reduced = angle - turn * std::floor(angle / turn);
    return reduced < turn - resolution ? reduced : 0;
}

struct Axis {
    Column vector;
    Real noise = rounding * length(vector);
};

/// One rotation of Jacobi's. Whether the two were not yet orthogonal.
bool make_orthogonal(Axis& p, Axis& q) {
    const Real first = length(p.vector), second = length(q.vector);
    const Complex overlap = dot(p.vector, q.vector);
    const Real size = std::abs(overlap);
    if (size <= 4 * std::numeric_limits<Real>::epsilon() * first * second) return false;
    const Real cotangent = (second - first) * (second + first) / (2 * size);
    const Real t = std::copysign(1 / (std::abs(cotangent) + std::hypot(1.0L, cotangent)), cotangent);
    const Real c = 1 / std::hypot(1.0L, t), s = c * t;
    for (int i = 0; i < 3; ++i) {
        const Complex x = p.vector[i], y = q.vector[i] * std::conj(overlap) / size;
        std::tie(p.vector[i], q.vector[i]) = std::pair(c * x - s * y, s * x + c * y);
    }
    std::tie(p.noise, q.noise) = std::pair(c * p.noise + std::abs(s) * q.noise, std::abs(s) * p.noise + c * q.noise);
    for (Axis* axis : {&p, &q}) {
        if (length(axis->vector) <= axis->noise) axis->vector = {};
    }
    return true;
}

/// Of the three unit vectors, the longest part that is orthogonal to the others.
Column orthogonal_to(std::span<const Column> others) {
    Column best{};
    for (Column rest : unit_matrix<Real>) {
        for (const Column& other : others) {
            const Complex part = dot(other, rest);
            for (int i = 0; i < 3; ++i) rest[i] -= part * other[i];
        }
        if (length(rest) >= length(best)) best = rest;
    }
    return best;
}

/// One-sided Jacobi. Writes the singular values in ascending order, and returns the left singular vectors.
std::array<Column, 3> left_vectors(const Matrix<Real>& y, Real* singular_values) {
    const auto axis = [&](int j) { return Axis{{y[0][j], y[1][j], y[2][j]}}; };
    std::array axes{axis(0), axis(1), axis(2)};
    for (int sweep = 0, rotations = 1; rotations > 0 && sweep < 30; ++sweep) {
        rotations = 0;
        for (const auto& [p, q] : {std::pair(1, 2), {0, 2}, {0, 1}})
            rotations += make_orthogonal(axes[p], axes[q]) ? 1 : 0;
    }
    std::ranges::stable_sort(axes, {}, [](const Axis& a) { return length(a.vector); });
    std::array<Column, 3> vectors;
    for (std::size_t j = 3; j-- > 0;) {
        singular_values[j] = length(axes[j].vector);
        vectors[j] = singular_values[j] > 0 ? axes[j].vector : orthogonal_to(std::span(vectors).subspan(j + 1));
        for (const Real norm = length(vectors[j]); Complex & entry : vectors[j]) entry /= norm;
    }
    return vectors;
}

void check_entries(const Yukawas& matrices) {
    for (std::size_t entry = 0; entry < 27; ++entry) {
        const Complex y = matrices[entry / 9][entry / 3 % 3][entry % 3];
        if (std::isfinite(std::norm(y))) continue;
        throw InvalidInput(fmt::format("Y{} has {:g}{:+g}i in row {}, column {}; every entry must be finite",
                                       "ude"[entry / 9], y.real(), y.imag(), entry / 3 % 3 + 1, entry % 3 + 1));
    }
}

}  // namespace

Spectrum spectrum_of(const State& state) {
    Spectrum spectrum;
    std::ranges::transform(state.theory->matrices, spectrum.begin(), [&](Index slot) { return state.values[slot]; });
    return spectrum;
}

void store(const Spectrum& spectrum, const Theory& theory, Real* values) {
    for (std::size_t i = 0; i < spectrum.size(); ++i) values[theory.matrices[i]] = spectrum[i];
}

Matrix<Real> mixing_of(const Spectrum& spectrum) {
    const auto angle = [&](std::size_t k) {
        return std::isnan(spectrum[first_angle + k]) ? 0 : spectrum[first_angle + k];
    };
    const Real s12 = angle(0), s23 = angle(1), c12 = cosine(s12), c23 = cosine(s23), c13 = cosine(angle(2));
    const Complex s13 = std::polar(angle(2), angle(3));
    return {{{c12 * c13, s12 * c13, std::conj(s13)},
             {-s12 * c23 - c12 * s23 * s13, c12 * c23 - s12 * s23 * s13, s23 * c13},
             {s12 * s23 - c12 * c23 * s13, -c12 * s23 - s12 * c23 * s13, c23 * c13}}};
}

Yukawas matrices_of(const Spectrum& spectrum) {
    return {with_scaled_columns(unit_matrix<Real>, spectrum.data()),
            with_scaled_columns(mixing_of(spectrum), &spectrum[3]),
            with_scaled_columns(unit_matrix<Real>, &spectrum[6])};
}

Spectrum decomposed(const Yukawas& matrices) {
    check_entries(matrices);
    Spectrum spectrum{};
    const std::array up = left_vectors(matrices[0], spectrum.data()), down = left_vectors(matrices[1], &spectrum[3]);
    left_vectors(matrices[2], &spectrum[6]);
    const Complex ud = dot(up[0], down[0]), us = dot(up[0], down[1]), ub = dot(up[0], down[2]);
    const Complex cd = dot(up[1], down[0]), cs = dot(up[1], down[1]), cb = dot(up[1], down[2]);
    const Real c13 = std::hypot(std::abs(ud), std::abs(us));
    // At c13 = 0 only one combination of the other two angles counts.
    const bool is_pole = c13 < resolution;
    const Complex invariant = us * cb * std::conj(ub * cs) + (is_pole ? 0 : std::norm(us * cb * ub) / (c13 * c13));
    spectrum[first_angle] = is_pole ? 0 : std::abs(us) / c13;
    spectrum[first_angle + 1] = std::min(is_pole ? std::abs(cd) : std::abs(cb) / c13, 1.0L);
    spectrum[first_angle + 2] = std::min(std::abs(ub), 1.0L);
    spectrum[phase] = within_turn(std::arg(invariant));
    return spectrum;
}

Spectrum where_defined(Spectrum spectrum) {
    const std::span angles = std::span(spectrum).subspan(first_angle);
    for (const std::size_t light : {0, 1, 3, 4}) {
        if (spectrum[light + 1] - spectrum[light] <= resolution * spectrum[light + 1]) std::ranges::fill(angles, NAN);
    }
    const auto mixes = [](Real sine) { return sine > resolution && sine < 1 - resolution; };
    const bool has_phase = std::ranges::all_of(angles.first(3), mixes) && !std::isnan(spectrum[phase]);
    spectrum[phase] = has_phase ? within_turn(spectrum[phase]) : NAN;
    return spectrum;
}

std::array<Real, 10> invariants_of(const Spectrum& spectrum) {
    const Matrix<Real> v = mixing_of(spectrum);
    std::array<Real, 10> found;
    for (std::size_t entry = 0; entry < 9; ++entry) found[entry] = std::abs(v[entry / 3][entry % 3]);
    found.back() = (v[0][1] * v[1][2] * std::conj(v[0][2] * v[1][1])).imag();
    if (std::isnan(spectrum[first_angle] + spectrum[first_angle + 1] + spectrum[first_angle + 2])) found.fill(NAN);
    return found;
}

}  // namespace matchrun::theory
