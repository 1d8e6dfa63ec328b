// What only the library's interface reaches. The rest is tested through the program, in tests/interfaces.
#include <matchrun/matchrun.hpp>
#include <random>

#include "support/expectations.hpp"

namespace matchrun::testing {
namespace {

TEST(Inputs, TwoFormsOfOneMassAreRefused) {
    Inputs inputs = default_inputs();
    inputs.Mb = 4.9L;
    EXPECT_TRUE(throws<InvalidInput>([&] { return match(inputs); }, "two forms of one mass"));
    set_input(inputs, "Mb", 4.9L);
    EXPECT_GT(match(inputs).parameters.yb, 0);
    EXPECT_TRUE(throws<InvalidInput>([&] { return set_input(inputs, "Mtop", 1), 0; }, "Mtop"));
}

TEST(Inputs, TheTopsRunningMassGivesThePoleMassThatQcdDoes) {
    Inputs inputs = default_inputs();
    set_input(inputs, "mt_msbar", 163);
    const Real Mt = with_top_pole_mass(inputs).Mt;
    const Real gs = match(inputs, {.mu = Scale(163)}).parameters.gs;
    const StrongCoupling coupling{gs * gs / (4 * std::acos(-1.0L)), Scale(163), 6};
    EXPECT_TRUE(close_to(Mt, pole_mass_from_running({163, coupling}), 1e-14));
    EXPECT_EQ(match(inputs).parameters.mu, Mt);
}

TEST(Inputs, TheBreitWignerConversionHasAnInverse) {
    EXPECT_TRUE(close_to(breit_wigner_from_pole_mass(pole_mass_from_breit_wigner(91, 2.5L), 2.5L), 91, 1e-18));
}

TEST(Scan, ThreadsGiveTheBitsOfSinglePointsInOrder) {
    const auto results = scan({}, {"Mt"}, {{170}, {-1}, {175}, {180}}, {.stability = true, .threads = 3});
    ASSERT_EQ(results.size(), 4U);
    EXPECT_EQ(results[0].stability->verdict, Verdict::Stable);
    EXPECT_EQ(results[1].status, "Mt = -1 must be positive");
    Inputs inputs = default_inputs();
    inputs.Mt = 175;
    EXPECT_EQ(results[2].stability->log10_decay_rate, stability(match(inputs).parameters).log10_decay_rate);
    EXPECT_EQ(results[3].stability->verdict, Verdict::Unstable);
}

TEST(Scan, WhatTheSinkThrowsEndsIt) {
    int calls = 0;
    const auto sink = [&](const ScanPoint&, const ScanResult&) { return ++calls < 2 ? true : throw Error("full"); };
    EXPECT_TRUE(throws<Error>([&] { return scan({}, *grid_points({"Mt=170:176:1000"}), {}, sink), 0; }, "full"));
    EXPECT_EQ(calls, 2);
}

TEST(Uncertainty, ANegativeErrorIsRefused) {
    EXPECT_TRUE(throws<InvalidInput>([] { return uncertainties({.errors = {.Mt = -1}}); }, "the error of Mt"));
}

TEST(Readers, ADamagedFileIsReadOrRefused) {
    const std::vector<std::pair<std::string, std::string>> files{
        {"a.toml", "Mt = 172.5\nrg_loops = [3]\n[error]\nMH = 0.1\n"},
        {"a.json", R"({"Mt": 172.5, "rg_loops": [3], "error": {"MH": 0.1}})"},
        {"a.slha", "Block SMINPUTS\n 6 1.725D2 # top\nBlock MASS\n 25 125\n"},
        {"a.dat", "SMDR_Mt_pole = 345/2; /* top */\nSMDR_mcmc = 1;\n"},
        {"a.csv", "note;Mt\n\"a;b\";172,5\n"}};
    std::mt19937 random(1);
    for (const auto& [name, text] : files) {
        EXPECT_EQ(read_settings(parse_input_file(text, name).assignments).inputs.Mt, 172.5L) << name;
        int refused = 0;
        for (int trial = 0; trial < 200; ++trial) {
            std::string damaged = text;
            damaged[random() % text.size()] = text[random() % text.size()];
            damaged.resize(text.size() - random() % 3);
            try {
                (void)read_settings(parse_input_file(damaged, name).assignments);
            } catch (const InvalidInput&) {
                ++refused;
            }
        }
        EXPECT_GT(refused, 20) << name;
    }
}

TEST(Stability, TheVerdictTurnsAtTheLargestStableTopMass) {
    Settings settings;
    settings.inputs.MH = 150;
    const Real largest = stable_top_mass(settings);
    for (const Real shift : {-0.002L, 0.002L}) {
        settings.inputs.Mt = largest + shift;
        EXPECT_EQ(stability(match(settings.inputs).parameters).verdict == Verdict::Stable, shift < 0);
    }
}

}  // namespace
}  // namespace matchrun::testing
