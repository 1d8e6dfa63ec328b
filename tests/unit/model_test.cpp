// Models and solve() through the C++ interface.
#include <gtest/gtest.h>

#include <matchrun/matchrun.hpp>
#include <numbers>

#include "support/expectations.hpp"

namespace matchrun::testing {
namespace {

/// 1/k is linear in ln mu.
constexpr const char* toy =
    "format: 1\nmodel: toy\nparameters: M = 1e3\nquartic: k = 0.5\nthreshold: M\nloops: 1\nbeta.k[1]: 18*k^2\nbound.k: "
    "k\n";
constexpr Real rate = 18 / (16 * std::numbers::pi_v<Real> * std::numbers::pi_v<Real>);

Settings with_toy() {
    Settings settings;
    settings.model = {Model::from_text(toy)};
    return settings;
}

TEST(Model, ItsCouplingHoldsAtTheThresholdWhereverTheStepIs) {
    Settings settings = with_toy();
    settings.model->threshold_factor = 3;
    const ModelTrajectory found = run_model(settings, {Scale(2e3), Scale(1e6)});
    EXPECT_FALSE(found.points[0].contains("k"));
    EXPECT_TRUE(close_to(found.points[1].at("k"), 1 / (2 - rate * std::log(1e3L)), 1e-14L));
    EXPECT_GT(uncertainties(settings, {Scale(1e6)})[0]["yt"].experimental, 1e-3L);
}

TEST(Model, ItEndsWhereACouplingReachesPi) {
    Settings settings = with_toy();
    settings.model->set["k"] = 1;
    const ModelStability found = model_stability(settings);
    EXPECT_EQ(found.verdict + " " + found.cause, "non-perturbative k");
    EXPECT_TRUE(close_to(*found.scale, 1e3L * std::exp((1 - std::numbers::inv_pi_v<Real>) / rate), 1e-8L));
}

TEST(Model, SolveFindsACouplingAScaleOrTheClosestApproach) {
    const Solutions coupling = solve(with_toy(), {{"k"}}, {"k=2@1e6"});
    EXPECT_TRUE(close_to(coupling.roots.at(0).values.at("k"), 1 / (0.5L + rate * std::log(1e3L)), 1e-10L));
    const Solutions scale = solve(with_toy(), {{"MU"}}, {"beta(k)=18/(16*Pi^2)@MU"});
    EXPECT_TRUE(close_to(scale.roots.at(0).values.at("MU"), 1e3L * std::exp(1 / rate), 1e-9L));
    const Solutions none = solve(with_toy(), {{"k", {{0.1L, 0.2L}}}}, {"k=1@M"});
    EXPECT_TRUE(none.roots.empty());
    EXPECT_TRUE(close_to(none.misses.at("k=1@M"), -0.8L, 1e-14L));
}

TEST(Model, SettingsCarryItAndAFunctionWithoutRoomForItRefusesIt) {
    const Settings settings = read_settings({{"model", "vectorlike"}, {"set", "Y=2/3"}});
    EXPECT_TRUE(close_to(settings.model->set.at("Y"), 2.0L / 3, 1e-18L));
    EXPECT_TRUE(throws<InvalidInput>([&] { return stability(settings); }, "takes no model"));
    EXPECT_TRUE(throws<InvalidInput>([] { return run_model({}, {}); }, "no model"));
}

TEST(Model, AnImportedOnePassesItsChecks) {
    const ImportedModel found = import_model(MATCHRUN_TEST_DATA_DIR "/../../examples/models/singlet.m");
    EXPECT_TRUE(check(Model::from_text(found.text)).passed());
    EXPECT_FALSE(check(Model::from_text(std::string(toy) + "beta.yt[1]: k^2\n")).passed());
}

}  // namespace
}  // namespace matchrun::testing
