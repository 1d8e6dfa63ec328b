// Identities at seeded random points. tests/slow runs the same tests on many more.
#include <gtest/gtest.h>

#include "integrals/random_points.hpp"
#include "integrals/support.hpp"
#include "support/expectations.hpp"

namespace matchrun::integrals {
namespace {

using Number = Complex<Wide>;

template <class R>
bool diverges(const Request<R>& request) {
    return Batch<R>(std::vector{request}).entries()[0].divergence != nullptr;
}

// Exact, so that a failure can be repeated.
std::string exactly(const Request<Real>& request) {
    const auto& [x, y, z, u, v] = request.masses;
    return fmt::format("{} = {:a} {:a} {:a} {:a} {:a}; {:a}", describe(request), x, y, z, u, v, request.s);
}

TEST(IntegralProperties, LongDoubleAgreesWithWideWithinItsEstimate) {
    RandomPoints points(1);
    double worst_error = 0, worst_ratio = 0, worst_wide = 0;
    for (int i = 0; i < point_count(120); ++i) {
        const Request<Real> request = points.next();
        SCOPED_TRACE(exactly(request));
        const Value<Real> value = value_of(request, 3.25L);
        const Value<Wide> wide = value_of(converted<Wide>(request), Wide(3.25));
        if (!math::isfinite(value.error) || !math::isfinite(wide.error)) {
            EXPECT_TRUE(diverges(request) && diverges(converted<Wide>(request)));
            continue;
        }
        const double error = distance(value, number(wide)), size = size_of(request, value);
        EXPECT_LE(error, 1e-14 * size);
        EXPECT_LE(error, 10 * value.error + magnitude(wide.error));
        EXPECT_LE(value.error, 1e-13 * size);
        EXPECT_LE(magnitude(wide.error), 1e-25 * size);
        if (error == 0) continue;
        worst_error = std::max(worst_error, error / size);
        worst_ratio = std::max(worst_ratio, error / magnitude(value.error));
        worst_wide = std::max(worst_wide, magnitude(wide.error) / size);
    }
    fmt::print("worst error {:.2g}; worst error over estimate {:.2g}; worst estimate of Wide {:.2g}\n", worst_error,
               worst_ratio, worst_wide);
}

// Such a sunrise has two pseudo-thresholds near s = 0, which random points rarely draw.
TEST(IntegralProperties, EstimatesHoldForALightLineBetweenNearlyEqualOnes) {
    for (const Real gap : {1e-7L, 0.3L, 0.98L, 1.5L}) {
        for (const Real s : {3e-9L, 3e-7L}) {
            const Real heavier = 0.62L + gap * 1e-4L;
            for (const Kind kind : {Kind::S, Kind::T}) {
                const Request<Real> request{kind, {0.62L * 0.62L, heavier * heavier, 1e-8L}, s};
                const Value<Real> value = value_of(request);
                EXPECT_LE(distance(value, number(value_of(converted<Wide>(request)))), 3 * value.error)
                    << exactly(request);
            }
        }
    }
}

// Kites at a small distance from one that diverges, or whose Delta vanishes.
TEST(IntegralProperties, KitesKeepTheirDigitsNearDegenerateOnes) {
    for (int bits = 10; bits < std::min(std::numeric_limits<Real>::digits, 64); bits += point_count(1) == 1 ? 52 : 4) {
        const Real gap = std::ldexp(1.0L, -bits), near = 1 + gap;
        const std::vector<Request<Real>> kites{
            {Kind::M, {0, 0, 1, 1, 0}, near},         {Kind::M, {0, 0, 1, near, 0}, 1},
            {Kind::M, {1, 1, 1, 1, 0}, 4 * near},     {Kind::M, {1, 1, 1, near, 0}, 4},
            {Kind::M, {1, 1, 1, near, 0}, 3.25},      {Kind::M, {1, near, 2, 2, 0}, 7},
            {Kind::M, {1, near, 2, 2 * near, 0}, -1}, {Kind::M, {1, 1, 4, 4, 0}, 9 / near}};
        for (const Request<Real>& kite : kites) {
            const Value<Real> value = value_of(kite);
            EXPECT_LE(value.error, testing::attainable(1e-14) * size_of(kite, value)) << exactly(kite);
            EXPECT_LE(distance(value, number(value_of(converted<Wide>(kite)))), 10 * value.error) << exactly(kite);
        }
    }
}

// A factor that is no power of 4 changes every rounding and the path, so this tests the estimates too.
template <class R>
void check_scaling(unsigned seed, int count) {
    RandomPoints points(seed);
    double worst_ratio = 0;
    for (int i = 0; i < count; ++i) {
        const Request<Real> drawn = points.next();
        const Request<R> request = converted<R>(drawn);
        const R factor = std::ldexp(3.0, 7 * (i % 9) - 28);
        Request<R> scaled = request;
        for (R& x : scaled.masses) x *= factor;
        scaled.s *= factor;
        const Value<R> value = value_of(request, R(2)), other = value_of(scaled, 2 * factor);
        ASSERT_EQ(math::isfinite(value.error), math::isfinite(other.error)) << exactly(drawn);
        if (!math::isfinite(value.error)) continue;
        const int power = dimension(request.kind);
        const Wide back = power > 0 ? 1 / Wide(factor) : power < 0 ? Wide(factor) : Wide(1);
        const double error = distance(value, number(other) * back);
        const double estimate = magnitude(value.error + other.error * back);
        // With 53 bits the scaled arguments are rounded, which no estimate knows.
        EXPECT_LE(error, (testing::finest > 0 ? 10 : 5) * estimate) << exactly(drawn);
        if (error > 0) worst_ratio = std::max(worst_ratio, error / estimate);
    }
    fmt::print("worst difference over the two estimates {:.2g}\n", worst_ratio);
}

TEST(IntegralProperties, Scaling) { check_scaling<Real>(2, point_count(100)); }
TEST(IntegralProperties, ScalingOfWide) { check_scaling<Wide>(3, point_count(20)); }

// A batch orders the masses first, which is trusted only because the equations give the same in any order.
TEST(IntegralProperties, SymmetriesOfTheKite) {
    RandomPoints points(4);
    for (int i = 0; i < point_count(30); ++i) {
        const Request<Real> request = points.next(Kind::M);
        if (diverges(request)) continue;
        const Value<Real> value = value_of(request);
        const auto [x, y, z, u, v] = request.masses;
        for (const std::array<Real, 5>& masses : {std::array{y, x, u, z, v}, {z, u, x, y, v}, {u, z, y, x, v}}) {
            const Request<Real> image{Kind::M, masses, request.s};
            EXPECT_EQ(value_of(image).re, value.re) << exactly(request);
            const ScaleDependence<Real> direct = Evaluator<Real>().evaluate(image)[0].value;
            if (relative_error(image, direct) > 1e-6) continue;  // a batch repeats these in a wider type
            EXPECT_LE(distance(value, Number(direct.coefficients[0])), 10 * (direct.errors[0] + value.error))
                << exactly(image);
        }
    }
}

TEST(IntegralProperties, ByProductsAgreeWithIntegralsOnTheirOwn) {
    RandomPoints points(5);
    for (int i = 0; i < point_count(30); ++i) {
        const Request<Real> kite = points.next(Kind::M);
        const auto [x, y, z, u, v] = kite.masses;
        const std::vector<Request<Real>> batch{kite,
                                               {Kind::U, {x, z, v, u}, kite.s},
                                               {Kind::U, {u, y, z, v}, kite.s},
                                               {Kind::S, {v, y, z}, kite.s},
                                               {Kind::T, {u, v, x}, kite.s}};
        const std::vector<Value<Real>> values = values_of(batch, 0.75L);
        for (std::size_t k = 1; k < batch.size(); ++k) {
            const Value<Real> alone = value_of(batch[k], 0.75L);
            ASSERT_EQ(math::isfinite(alone.error), math::isfinite(values[k].error)) << exactly(kite);
            EXPECT_LE(distance(alone, number(values[k])), 10 * (alone.error + values[k].error))
                << describe(batch[k]) << " under " << exactly(kite);
        }
    }
}

/// A sum that should vanish, with the error that its terms allow.
struct Residual {
    Number value{0};
    double error = 0;
    double largest = 0;  ///< of the terms

    void add(Wide factor, const Value<Wide>& term) {
        const double size = magnitude(abs(factor * number(term)));
        value += factor * number(term);
        error += magnitude(factor) * magnitude(term.error) + 1e-18 * size;  // the factors cancel too
        largest = std::max(largest, size);
    }

    /// Adds a difference quotient. The change of the quotient with the step measures its own error.
    template <class Function>
    void add_slope(Wide factor, Function f, Wide at) {
        const Wide step = math::ldexp(Wide(1), std::ilogb(at.high()) - 58);
        const Value<Wide> above = f(at + step), below = f(at - step);
        add(factor / (2 * step), {above.re - below.re, above.im - below.im, above.error + below.error});
        error += magnitude(factor / step) * magnitude(abs(number(above) + number(below) - Wide(2) * number(f(at))));
    }
};

// The equations in the masses are not those that the library solves.
TEST(IntegralProperties, DerivativesByAMass) {
    RandomPoints points(6);
    int sharp = 0;
    const int count = point_count(20);
    for (int i = 0; i < count; ++i) {
        const Request<Real> drawn = points.next(i % 2 == 0 ? Kind::T : Kind::V);
        if (diverges(drawn)) continue;
        const Request<Wide> request = converted<Wide>(drawn);
        const int line = request.kind == Kind::T ? 0 : 1;
        const auto parent = [&](Wide mass) {
            Request<Wide> moved{request.kind == Kind::T ? Kind::S : Kind::U, request.masses, request.s};
            moved.masses[line] = mass;
            return value_of(moved);
        };
        const Value<Wide> value = value_of(request);
        Residual residual;
        residual.add(1, value);
        residual.add_slope(1, parent, request.masses[line]);
        EXPECT_LE(magnitude(abs(residual.value)), 10 * residual.error) << exactly(drawn);
        if (residual.error < 1e-6 * size_of(request, value)) ++sharp;
    }
    EXPECT_GT(sharp, count / 3);
}

// Equations (3) and (8) of runtime/integrals/README.md, the latter multiplied by both D.
Residual insertion_equation(const Request<Wide>& request) {
    const Wide x = request.masses[0], y = request.masses[1], z = request.masses[2], u = request.masses[3];
    const Wide s = request.s, D = (s - x - y) * (s - x - y) - 4 * x * y, factor = x - y + s;
    Residual residual;
    residual.add_slope(
        D * s,
        [&](Wide at) {
            return value_of<Wide>({Kind::U, request.masses, at});
        },
        s);
    residual.add(D - (s - x - y) * s, value_of(request));
    residual.add_slope(
        factor * s,
        [&](Wide at) {
            return value_of<Wide>({Kind::S, {x, z, u}, at});
        },
        s);
    residual.add(factor, value_of<Wide>({Kind::S, {x, z, u}, s}));
    residual.add(factor, {s / 4, 0, 0});
    residual.add(-factor, value_of<Wide>({Kind::I, {y, z, u}}));
    if (x != 0) residual.add(2 * s * x, value_of<Wide>({Kind::T, {x, z, u}, s}));
    return residual;
}

Residual kite_equation(const Request<Wide>& request) {
    const Wide s = request.s, v = request.masses[4];
    const auto at = [&](Kind kind, std::array<Wide, 5> masses) { return value_of<Wide>({kind, masses, s}); };
    const auto t = [&](Wide x, Wide y, Wide z) { return x == 0 ? Value<Wide>{} : at(Kind::T, {x, y, z}); };
    const auto A = [&](Wide x) { return at(Kind::A, {x}).re; };
    const auto D = [&](Wide x, Wide y) { return (s - x - y) * (s - x - y) - 4 * x * y; };
    const Wide x0 = request.masses[0], y0 = request.masses[1], z0 = request.masses[2], u0 = request.masses[3];
    const Wide both = D(x0, z0) * D(y0, u0);
    Residual residual;
    Wide factor_of_H = -v * both;
    // P and the last bracket of (8) are the same for two of the four images, so each takes half.
    for (const auto& [x, y, z, u] :
         {std::array{x0, y0, z0, u0}, {y0, x0, u0, z0}, {z0, u0, x0, y0}, {u0, z0, y0, x0}}) {
        const Wide P = s * (u * x + y * z - v * (x + z) - 2 * x * z) + (z - x) * (u * x - y * z - v * (x - z));
        const Wide R = D(y, u) * s * (s * (v + x - y) + (x - z) * (v - x) + y * (x + z) - 2 * u * x);
        factor_of_H += D(y, u) * P / 2;
        residual.add(s / 2 * (D(y, u) * P + both * (A(v) - v)) + R * A(z), at(Kind::B, {y, u}));
        residual.add(R * z, t(z, y, v));
        residual.add(-R * z, at(Kind::U, {x, z, u, v}));
        residual.add(both * s * v / 2, t(v, x, u));
    }
    residual.add(-both * s * v, {1, 0, 0});
    const Wide x = x0, y = y0, z = z0, u = u0;
    residual.add(factor_of_H, at(Kind::I, {x, y, v}));
    residual.add(factor_of_H, at(Kind::I, {z, u, v}));
    for (const auto& [a, b] : {std::pair{x, u}, {y, z}}) {
        const auto sunrise = [&, p = a, q = b](Wide point) { return value_of<Wide>({Kind::S, {p, q, v}, point}); };
        residual.add_slope(-factor_of_H * s, sunrise, s);
        residual.add(-factor_of_H, sunrise(s));
        residual.add(-factor_of_H, {s / 4, 0, 0});
    }
    const Number bubbles = number(at(Kind::B, {x, z})) * number(at(Kind::B, {y, u}));
    residual.add(-factor_of_H * s, {bubbles.re, bubbles.im, 1e-28});
    const Wide Delta = v * s * s + s * (v * (v - x - y - z - u) + (x - y) * (z - u)) +
                       (u * x - y * z) * (u + x - y - z) + v * (x - z) * (y - u);
    residual.add(-both * Delta, value_of(request));
    residual.add_slope(
        -both * Delta * s,
        [&](Wide point) {
            return value_of<Wide>({Kind::M, request.masses, point});
        },
        s);
    return residual;
}

TEST(IntegralProperties, DifferentialEquationsInS) {
    RandomPoints points(7);
    int sharp = 0;
    const int count = point_count(12);
    for (int i = 0; i < count; ++i) {
        const Request<Real> drawn = points.next(i % 2 == 0 ? Kind::U : Kind::M);
        if (drawn.s == 0 || diverges(drawn)) continue;
        const Request<Wide> request = converted<Wide>(drawn);
        const bool kite = request.kind == Kind::M;
        const Residual residual = kite ? kite_equation(request) : insertion_equation(request);
        EXPECT_LE(magnitude(abs(residual.value)), 10 * residual.error) << exactly(drawn);
        if (residual.error < 1e-6 * residual.largest) ++sharp;
    }
    EXPECT_GT(sharp, count / 3);
}

// What the matching relies on when its formulas cancel: 28 digits at and near each coincidence of masses.
TEST(IntegralProperties, WideKeepsItsDigitsNearCoincidences) {
    const Wide w = 6461.75, z = 8315.125, h = 15800.5, t = 30001.75;
    std::vector<std::array<Wide, 4>> points;
    for (const double gap : {0.0, 1e-2, -1e-3, 1e-4, -1e-5, 1e-6, -1e-7, 1e-8, -1e-9, 1e-10, -1e-11, 1e-12}) {
        const Wide near = 1 + gap;
        points.insert(points.end(), {{w, z, w * near, t},
                                     {w, z, t * near, t},
                                     {w, z, h, z * near},
                                     {w, z, h, w * near},
                                     {w, z, 4 * t * near, t},
                                     {w, 4 * w * near, h, t},
                                     {w, z, h, z * near / 4},
                                     {w, z, 4 * w * near, t},
                                     {w, z, 4 * z * near, t}});
    }
    double worst = 0;
    for (std::size_t i = 0; i < std::min<std::size_t>(point_count(2), points.size()); ++i) {
        const auto [w_i, z_i, h_i, t_i] = points[(47 * i + 46) % points.size()];
        std::vector<Request<Wide>> requests = matching_requests(w_i, z_i, h_i, t_i);
        const std::vector<Value<Wide>> values = values_of(requests, t);
        const std::vector<Value<Wide>> scaled = values_of(matching_requests(3 * w_i, 3 * z_i, 3 * h_i, 3 * t_i), 3 * t);
        for (std::size_t k = 0; k < requests.size(); ++k) {
            if (!math::isfinite(values[k].error) && diverges(requests[k])) continue;
            const int power = dimension(requests[k].kind);
            const Wide back = power > 0 ? Wide(1) / 3 : power < 0 ? 3 : 1;
            const double error = distance(values[k], number(scaled[k]) * back) / size_of(requests[k], values[k]);
            EXPECT_LE(error, 1e-28) << describe(requests[k]);
            worst = std::max(worst, error);
        }
    }
    fmt::print("worst difference {:.2g}\n", worst);
}

}  // namespace
}  // namespace matchrun::integrals
