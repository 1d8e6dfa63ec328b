// The way from alpha(0) and the light masses to the whole model, step by step and as a whole.
#include <matchrun/matchrun.hpp>
#include <numbers>
#include <random>

#include "evaluation/evaluator.hpp"
#include "low_energy/tower.hpp"
#include "support/expectations.hpp"
#include "support/table.hpp"

namespace matchrun::testing {
namespace {

using enum low::Fermion;
using low::alpha_slot, low::alphas_slot, low::first_mass;

const MatchingOptions all_flavours{.method = Method::Best, .flavour = Flavours::All};

low::State state_with(Real mu, Real inv_alpha, Real alphas, const std::array<int, 3>& counts) {
    low::State state = low::five_quarks(mu, 1 / inv_alpha, alphas, {1, 1, 1, 1, 1, 1, 1, 1});
    std::ranges::copy(counts, &state.values[low::first_count]);
    return state;
}

Settings settings_for(const Inputs& inputs, const MatchingOptions& options = all_flavours) {
    return {.inputs = inputs, .matching = options};
}

TEST(LowEnergy, TheElectroweakDecouplingTermByTerm) {
    constexpr Real loop = 16 * std::numbers::pi_v<Real> * std::numbers::pi_v<Real>;
    const std::map<std::string, std::string> names{{"alpha", "alpha"}, {"alphas", "as"}, {"m_b", "b"},
                                                   {"m_d", "d"},       {"m_u", "u"},     {"m_e", "e"}};
    for (const Row& row : read_table("flavour/ew_decoupling.tsv")) {
        if (row.text("quantity") == "v2") continue;
        const auto squared = [&](const char* name) { return row.real(name) * row.real(name); };
        const Real w = squared("g2") * squared("v") / 4, z = w + squared("gp") * squared("v") / 4;
        const evaluation::Point point{{"w", w},
                                      {"z", z},
                                      {"h", 2 * row.real("lambda") * squared("v")},
                                      {"t", squared("yt") * squared("v") / 2},
                                      {"Q2", squared("mu")},
                                      {"nL", 2},
                                      {"nH", 1},
                                      {"b", 0}};
        const int i = row.integer("i"), j = row.integer("j");
        const Real couplings = std::pow(squared("g2") * (1 - w / z) / loop, i) * std::pow(squared("gs") / loop, j);
        for (const auto& [prefix, column] : {std::pair("ew.MS.", "tree"), {"ew.L.", "landau"}}) {
            const std::array formula{evaluation::formula(prefix + names.at(row.text("quantity")), {i, j})};
            EXPECT_TRUE(close_to(evaluation::values(formula, point, {})[0] * couplings, row.real(column), 1e-12L, 1))
                << row.line;
        }
    }
}

TEST(LowEnergy, TheRunningOfQcdAndQed) {
    for (const Row& row : read_table("flavour/qcd_qed_running.tsv")) {
        theory::Evolution evolution = low::Relations().evolution();
        evolution.orders = theory::orders_up_to(low::theory(), row.integer("loops"));
        const low::State start = state_with(row.real("mu0"), row.real("inv_alpha0"), row.real("alphas0"),
                                            {row.integer("nu"), row.integer("nd"), row.integer("ne")});
        const std::vector<Real> end = run(start, Scale(row.real("mu")), evolution).values;
        const std::map<std::string, Real> found{{"alphas", end[alphas_slot]},
                                                {"inv_alpha", 1 / end[alpha_slot]},
                                                {"cu", end[first_mass + Charm]},
                                                {"cd", end[first_mass + Down]},
                                                {"ce", end[first_mass + Muon]}};
        for (const auto& [name, value] : found)
            EXPECT_TRUE(close_to(value, row.real(name), 1e-11L)) << name << " " << row.line;
    }
}

TEST(LowEnergy, TheThresholdsOfBottomTauAndCharm) {
    for (const Row& row : read_table("flavour/qcd_qed_decoupling.tsv")) {
        const low::Fermion heavy =
            std::map<std::string, low::Fermion>{{"d", Bottom}, {"e", Tau}, {"u", Charm}}.at(row.text("type"));
        const low::State above =
            state_with(row.real("mu"), row.real("inv_alpha"), row.real("alphas"), {2, heavy == Bottom ? 3 : 2, 3});
        const std::vector<Real> below =
            low::Relations().without(heavy, row.real("m"), above, row.integer("loops")).values;
        const std::map<std::string, std::size_t> places{{"z_alphas", alphas_slot},
                                                        {"z_alpha", alpha_slot},
                                                        {"z_u", first_mass + Up},
                                                        {"z_d", first_mass + Down},
                                                        {"z_e", first_mass + Muon}};
        for (const auto& [name, place] : places)
            EXPECT_TRUE(close_to(below[place] / above.values[place], row.real(name), 1e-11L))
                << name << " " << row.line;
    }
}

TEST(LowEnergy, TheRunningMassesOfTheLeptons) {
    for (const Row& row : read_table("flavour/lepton_masses.tsv")) {
        std::vector<std::pair<low::Fermion, Real>> others{
            {Up, 0.3L}, {Down, 0.3L}, {Strange, 0.4L}, {Muon, row.real("other")}};
        if (row.integer("ne") == 3) others.insert(others.end(), {{Charm, row.real("mc")}, {Electron, 0}});
        const Real mass = low::Relations().lepton_mass(row.real("M"), row.real("mu"), 1 / row.real("inv_alpha"), others,
                                                       row.integer("loops"));
        EXPECT_TRUE(close_to(mass, row.real("m"), 1e-11L)) << row.line;
    }
}

void expect_inputs(const Inputs& found, const Inputs& given, Real MW_bw, Real tolerance) {
    EXPECT_TRUE(close_to(*found.MW_bw, MW_bw, tolerance));
    for (const auto member : {&Inputs::MH, &Inputs::Mt, &Inputs::GF, &Inputs::alphas, &Inputs::Mtau})
        EXPECT_TRUE(close_to(found.*member, given.*member, tolerance));
    for (const auto member : {&Inputs::MZ_bw, &Inputs::inv_alpha0, &Inputs::mb_msbar, &Inputs::mc_msbar, &Inputs::Mmu,
                              &Inputs::Me, &Inputs::mup_2gev, &Inputs::mdown_2gev, &Inputs::mstrange_2gev, &Inputs::s12,
                              &Inputs::s23, &Inputs::s13, &Inputs::delta})
        EXPECT_TRUE(close_to(*(found.*member), *(given.*member), tolerance));
}

TEST(LowEnergy, FromTheInputsToTheCouplingsAndBack) {
    std::mt19937 random(18);
    const auto factor = [&](Real width) { return 1 + width * std::uniform_real_distribution<double>(-1, 1)(random); };
    for (int draw = 0; draw < 20; ++draw) {
        Inputs given = default_inputs(Method::Best);
        for (Real* value : {&given.MH, &given.Mt, &given.alphas, &given.Mtau, &*given.inv_alpha0})
            *value *= factor(0.02L);
        for (auto* value : {&given.mb_msbar, &given.mc_msbar, &given.Mmu, &given.Me, &given.mup_2gev, &given.mdown_2gev,
                            &given.mstrange_2gev, &given.s12, &given.s23, &given.s13, &given.delta})
            **value *= factor(0.1L);
        MatchingOptions options = all_flavours;
        options.mu = Scale(200 * factor(0.5L));
        if (draw % 2 == 1)
            options.thresholds = {Scale(5 * factor(0.5L)), Scale(3 * factor(0.5L)), Scale(3 * factor(0.5L))};
        Settings settings = settings_for(default_inputs(Method::Best), options);
        settings.start = match(given, options).parameters;
        expect_inputs(*low_energy(settings, {}).observables, given, predictions(given, options).MW_bw, 1e-10L);
    }
}

TEST(LowEnergy, AUsersMatricesAtAHighScaleGiveTheMassesAndAngles) {
    const Inputs given = default_inputs(Method::Best);
    Parameters high = run(match(given, all_flavours).parameters, Scale(1e16));
    high.v_landau.reset();
    Settings settings = settings_for(given);
    settings.start = with_matrices(high, yukawa_matrices(high));
    expect_inputs(*low_energy(settings, {}).observables, given, predictions(given).MW_bw, 1e-10L);
}

TEST(LowEnergy, EachElectroweakInputPredictsTheOthers) {
    const Inputs from_alpha = default_inputs(Method::Best);
    const Predictions expected = predictions(from_alpha);
    const Parameters parameters = match(from_alpha, all_flavours).parameters;
    for (const auto& [name, value] :
         {std::pair("MW_bw", expected.MW_bw), {"inv_alpha_hat_MZ", expected.inv_alpha_hat_MZ}}) {
        Inputs other = from_alpha;
        other.inv_alpha0 = 130;
        set_input(other, name, value);
        const Predictions found = predictions(other);
        EXPECT_TRUE(close_to(*found.inv_alpha0, *expected.inv_alpha0, 1e-11L)) << name;
        EXPECT_TRUE(close_to(found.MW_bw, expected.MW_bw, 1e-11L)) << name;
        set_input(other, "alphas_mu", parameters.gs * parameters.gs / (4 * std::numbers::pi_v<Real>));
        const Parameters same = match(other, all_flavours).parameters;
        EXPECT_TRUE(close_to(same.g1, parameters.g1, 1e-11L)) << name;
        EXPECT_TRUE(close_to(same.ytau, parameters.ytau, 1e-11L)) << name;
        EXPECT_TRUE(close_to(same.flavour->yc, parameters.flavour->yc, 1e-11L)) << name;
    }
}

TEST(LowEnergy, TheResultsHardlyMoveWithTheThresholdsInAnyOrder) {
    const auto at_z = [](const LightThresholds& thresholds) {
        return low_energy(
                   settings_for(default_inputs(Method::Best), {.method = Method::Best, .thresholds = thresholds}),
                   {Scale(91.1879L)})
            .points[0];
    };
    const LowEnergyPoint usual = at_z({});
    const std::vector<std::pair<LightThresholds, Real>> cases{{{Scale(8.372L)}, 5e-5L},
                                                              {{Scale(2.5L)}, 3e-4L},
                                                              {{{}, Scale(10)}, 1e-5L},
                                                              {{{}, {}, Scale(3)}, 1e-5L},
                                                              {{Scale(3), Scale(4), Scale(5)}, 2e-4L}};
    for (const auto& [thresholds, bound] : cases) {
        const LowEnergyPoint moved = at_z(thresholds);
        EXPECT_NE(moved.m_mu, usual.m_mu);
        EXPECT_TRUE(close_to(*moved.m_c, *usual.m_c, bound));
        EXPECT_TRUE(close_to(moved.m_s, usual.m_s, bound));
        EXPECT_TRUE(close_to(moved.m_mu, usual.m_mu, 1e-5L));
    }
}

TEST(LowEnergy, InputsThatFitNoTowerAreRefusedByName) {
    const auto refused = [](const char* name, Real value, const std::string& words,
                            const MatchingOptions& options = all_flavours) {
        Inputs inputs = default_inputs(Method::Best);
        set_input(inputs, name, value);
        return throws<InvalidInput>([&] { return match(inputs, options); }, words);
    };
    EXPECT_TRUE(refused("mc_msbar", 5, "m_c = 5 GeV must be below m_b"));
    EXPECT_TRUE(refused("mstrange_2gev", 2, "m_s = 2 GeV must be below m_c"));
    EXPECT_TRUE(refused("mdown_2gev", 0.1L, "must not exceed ys"));
    EXPECT_TRUE(refused("s12", 1.2L, "s12 = 1.2 is a sine"));
    EXPECT_TRUE(refused("Mb", 4.78L, "give mb_msbar"));
    EXPECT_TRUE(refused("inv_alpha0", 0.0073L, "the inverse of alpha"));
    EXPECT_TRUE(refused("Me", 0.511L, "looks like MeV"));
    EXPECT_TRUE(refused("MH", 125, "needs the method best", {}));
}

}  // namespace
}  // namespace matchrun::testing
