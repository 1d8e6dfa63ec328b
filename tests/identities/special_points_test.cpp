// Masses at which a denominator of the formulas vanishes, true thresholds, and points far from the measured
// one. The tests named DISABLED_ are slow; tests/slow runs them.
#include <matchrun/matchrun.hpp>

#include "evaluation/evaluator.hpp"
#include "support/coefficient.hpp"
#include "support/expectations.hpp"

namespace matchrun::testing {
namespace {

struct Surface {
    std::string name;
    Masses on;
    Real Masses::*moving;
    /// Nearer than this, the reference comes from the two neighbours at this distance. It suits the highest pole.
    double nearest = 1e-13;
    std::string divergent = {};  ///< the particle for which this is a true threshold

    friend std::ostream& operator<<(std::ostream& out, const Surface& surface) { return out << surface.name; }
};

std::vector<Surface> surfaces() {
    constexpr double root = 1e-27;
    return {{"MH_is_MW", {80, 91, 80, 173, 4.4L}, &Masses::H},
            {"MH_is_Mt", {80, 91, 173, 173, 4.4L}, &Masses::H},
            {"Mt_is_MZ", {80, 91, 125, 91, 4.4L}, &Masses::t},
            {"Mt_is_MW", {80, 91, 125, 80, 4.4L}, &Masses::t},
            {"Mt_is_MW_plus_MZ", {80, 91, 125, 171, 4.4L}, &Masses::t},
            {"Mt_is_MW_plus_MH", {80, 91, 125, 205, 4.4L}, &Masses::t},
            {"Mt_is_MH_minus_MW", {80, 91, 250, 170, 4.4L}, &Masses::t},
            {"MH_is_2_Mt", {80, 91, 346, 173, 4.4L}, &Masses::H, root},
            {"MZ_is_2_MW", {45, 90, 125, 173, 4.4L}, &Masses::W, root},
            {"MH_is_2_MW", {80, 91, 160, 173, 4.4L}, &Masses::H, root, "H"},
            {"MH_is_2_MZ", {80, 91, 182, 173, 4.4L}, &Masses::H, root, "H"},
            {"MZ_is_2_Mt", {80, 92, 125, 46, 4.4L}, &Masses::t, root, "Z"}};
}

std::vector<evaluation::Index> formulas_of(Scheme scheme, const std::vector<Coefficient>& list) {
    std::vector<evaluation::Index> formulas;
    formulas.reserve(list.size());
    for (const Coefficient& c : list) {
        const std::string name =
            c.quantity + (scheme == Scheme::OnShell ? ".OS" : ".MS") + (c.particle.empty() ? "" : "." + c.particle);
        formulas.push_back(evaluation::formula(name, {c.order.i, c.order.j}));
    }
    return formulas;
}

/// With 56 digits, and the moving mass larger by the share `shift`.
std::vector<evaluation::Estimate<Extended>> precisely(const evaluation::Plan& plan, const Surface& surface,
                                                      const Masses& masses, double shift) {
    const evaluation::Point tags{{"Q2", 173 * 173}, {"nL", 2}, {"nH", 1}};
    std::vector<Extended> point(tags.values().size(), 0);
    for (const char* name : {"Q2", "nL", "nH"}) point[evaluation::variable(name)] = tags[evaluation::variable(name)];
    for (const auto& [name, member] :
         {std::pair{"w", &Masses::W}, {"z", &Masses::Z}, {"h", &Masses::H}, {"t", &Masses::t}, {"b", &Masses::b}}) {
        const Extended factor = Extended(1) + Extended(member == surface.moving ? shift : 0);
        point[evaluation::variable(name)] = Extended(masses.*member * masses.*member) * factor * factor;
    }
    return evaluation::evaluate<Extended>(plan, point);
}

/// Each coefficient is within 1e-9, and within ten times its own estimate, of the curve through its neighbours.
void expect_smooth(const Surface& surface, Scheme scheme, Real distance, const CoefficientOptions& options = {}) {
    Masses masses = surface.on;
    masses.*surface.moving *= 1 + distance;
    const std::vector<Coefficient> found = coefficients(scheme, masses, Scale(173), options).list;
    const evaluation::Plan plan(formulas_of(scheme, found), {});
    std::vector<Real> value(found.size()), error(found.size(), HUGE_VALL);
    // The second spacing is for the bottom's pole of fourth order at Mt = MW, across which it is analytic.
    for (const double spacing : {distance == 0 ? surface.nearest : 1e-9 * std::abs(double(distance)), 1e-7}) {
        if (std::ranges::all_of(error, [](Real e) { return e < 1e-10; })) break;
        const auto above = precisely(plan, surface, masses, spacing),
                   below = precisely(plan, surface, masses, -spacing);
        for (std::size_t i = 0; i < found.size(); ++i) {
            if (error[i] < 1e-10) continue;
            value[i] = static_cast<Real>((above[i].value + below[i].value) / 2);
            error[i] = (above[i].error + below[i].error) / std::max<Real>(std::abs(value[i]), 1);
        }
    }
    for (std::size_t i = 0; i < found.size(); ++i) {
        SCOPED_TRACE(label(found[i]) + " at the distance " + ::testing::PrintToString(double(distance)));
        EXPECT_LT(error[i], 1e-10) << "the reference is too poor";
        const Real estimate = found[i].error / std::max<Real>(std::abs(value[i]), 1);
        EXPECT_TRUE(close_to(*found[i].value, value[i], std::min(1e-9L, 10 * estimate + error[i] + 1e-11L), 1));
    }
}

class SpecialSurface : public ::testing::TestWithParam<Surface> {};

TEST_P(SpecialSurface, DISABLED_EveryCoefficientIsSmoothAtEveryDistance) {
    const Surface& surface = GetParam();
    for (int power = 2; power <= 12; power += 2) {
        const Real distance = std::pow(10.0L, -power);
        expect_smooth(surface, Scheme::OnShell, power % 4 == 0 ? distance : -distance);
        expect_smooth(surface, Scheme::MSbar, power % 4 == 0 ? -distance / 10 : distance / 10);
    }
    CoefficientOptions finite{.quantities = {"x", "dr"}, .particles = {"W", "Z", "H", "t", "b"}};
    std::erase(finite.particles, surface.divergent);
    expect_smooth(surface, Scheme::OnShell, 0, surface.divergent.empty() ? CoefficientOptions{} : finite);
    expect_smooth(surface, Scheme::MSbar, 0, finite);
}

Inputs inputs_with(const Masses& m) {
    return {.MW = m.W, .MZ = m.Z, .MH = m.H, .Mt = m.t, .Mb = m.b, .GF = 1.166e-5L, .alphas_mu = 0.108L};
}

std::vector<Real> couplings(const Masses& masses) {
    const Parameters p = match(inputs_with(masses), {.mu = Scale(173), .alpha = AlphaMethod::Series}).parameters;
    return {p.g1, p.g2, p.yt, p.yb, p.lambda, p.mphi};
}

TEST_P(SpecialSurface, MatchingIsContinuousOrNamesTheThreshold) {
    const Surface& surface = GetParam();
    Masses near = surface.on;
    if (!surface.divergent.empty()) {
        EXPECT_TRUE(throws<Singularity>([&] { return couplings(surface.on); }, "diverges on the threshold"));
        near.*surface.moving *= 1.001L;
        EXPECT_TRUE(mentions(match(inputs_with(near)).notes, "within 1% of the threshold"));
        return;
    }
    // The steepest approach is a square root, with a coefficient of two-loop size.
    near.*surface.moving *= 1 + 1e-12L;
    const std::vector<Real> on = couplings(surface.on), beside = couplings(near);
    for (std::size_t i = 0; i < on.size(); ++i) {
        EXPECT_TRUE(close_to(on[i], beside[i], surface.nearest < 1e-20 ? 1e-6 : 1e-10)) << i;
    }
}

INSTANTIATE_TEST_SUITE_P(All, SpecialSurface, ::testing::ValuesIn(surfaces()), ::testing::PrintToStringParamName());

TEST(SpecialPoints, TheBottomIsRightAroundTheThresholdOfTheTop) {
    for (const Real distance : {1e-3L, -1e-4L, 1e-5L, -1e-7L, 1e-10L, 0.0L}) {
        expect_smooth(surfaces()[4], Scheme::OnShell, distance, {.quantities = {"x"}, .particles = {"b"}});
    }
}

TEST(SpecialPoints, TheOtherParticlesAreContinuousAtAMasslessBottom) {
    const Coefficients massless = coefficients(Scheme::OnShell, {80, 91, 125, 173, 0}, Scale(173));
    for (const Real Mb : {1e-6L, 1e-9L, 1e-12L}) {
        const Coefficients light = coefficients(Scheme::OnShell, {80, 91, 125, 173, Mb}, Scale(173));
        for (std::size_t i = 0; i < light.list.size(); ++i) {
            const Coefficient& c = light.list[i];
            EXPECT_LT(c.error, 1e-11 * std::max<Real>(std::abs(*c.value), 1)) << label(c);
            if (c.particle == "b") continue;
            EXPECT_TRUE(close_to(*c.value, *massless.list[i].value, 1e-11, 1)) << label(c);
        }
    }
}

TEST(SpecialPoints, PointsFarFromTheMeasuredOneKeepTheirDigits) {
    const Real small_angle = 91 * std::sqrt(1 - 0.001L);
    for (const Masses& masses : {Masses{80, 91, 1800, 173, 0}, Masses{80, 91, 125, 0.4L, 0},
                                 Masses{small_angle, 91, 125, 173, 0}, Masses{small_angle, 91, 1800, 0.4L, 0}}) {
        for (const Coefficient& c : coefficients(Scheme::MSbar, masses, Scale(91)).list) {
            if (c.value) {
                EXPECT_LT(c.error, 1e-11 * std::max<Real>(std::abs(*c.value), 1)) << label(c);
            }
        }
    }
}

/// A spike shows in the second difference of a two-loop coefficient, against those two steps away.
void sweep(Real Masses::*moving, Real from, Real to, Real step, const std::vector<Real>& thresholds) {
    std::vector<std::vector<Coefficient>> rows;
    for (int k = 0; from + k * step <= to; ++k) {
        Masses masses = paper_masses;
        masses.*moving = from + k * step;
        if (std::ranges::count(thresholds, masses.*moving) > 0) masses.*moving += step / 16;
        rows.push_back(coefficients(Scheme::OnShell, masses, Scale(173), {.quantities = {"y", "dr"}}).list);
    }
    for (std::size_t k = 3; k + 3 < rows.size(); ++k) {
        const Real mass = from + k * step;
        if (std::ranges::any_of(thresholds, [&](Real at) { return std::abs(mass - at) < 3.5L * step; })) continue;
        for (std::size_t i = 0; i < rows[k].size(); ++i) {
            const auto f = [&](std::size_t j) { return *rows[j][i].value; };
            const auto bend = [&](std::size_t j) { return std::abs(f(j - 1) - 2 * f(j) + f(j + 1)); };
            ASSERT_LE(bend(k), 10 * std::max(bend(k - 2), bend(k + 2)) + 1e-9 * std::abs(f(k)))
                << label(rows[k][i]) << " at " << mass;
        }
    }
}

// The steps hit every special point. Where a boson meets a pair of particles, coefficients have a cusp at least.
TEST(Sweep, DISABLED_TheHiggsMassShowsNoSpike) { sweep(&Masses::H, 10, 1000, 0.5, {160, 182, 346}); }
TEST(Sweep, DISABLED_TheTopMassShowsNoSpike) { sweep(&Masses::t, 50, 400, 0.25, {62.5, 80}); }

}  // namespace
}  // namespace matchrun::testing
