// The tables in tests/data/running.
#include <matchrun/qcd.hpp>
#include <matchrun/running.hpp>
#include <numbers>

#include "evaluation/evaluator.hpp"
#include "support/coefficient.hpp"
#include "support/expectations.hpp"
#include "support/table.hpp"

namespace matchrun::testing {
namespace {

constexpr Real loop_factor = 16 * std::numbers::pi_v<Real> * std::numbers::pi_v<Real>;

Real formula_value(const std::string& name, int order, const evaluation::Point& point) {
    return evaluation::values(std::array{evaluation::formula(name, {order})}, point, {})[0];
}

TEST(Running, EachOrderOfEachBetaFunction) {
    for (const Row& row : read_table("running/beta_values.tsv")) {
        evaluation::Point point{{"xiW", 0}, {"xiB", 0}};  // the field is that of the Landau gauge
        for (const std::string name : {"NG", "a1", "a2", "as", "at", "ab", "atau", "alam"}) {
            point[evaluation::variable(name)] = row.real(name);
        }
        EXPECT_TRUE(close_to(formula_value("rg." + row.text("quantity"), row.integer("loops"), point), row.real("term"),
                             after_cancelling(1e-14)))
            << row.line;
    }
}

/// The tables hold g^2/(16 pi^2) for these.
const std::map<std::string, Real Parameters::*>& squared_couplings() {
    static const std::map<std::string, Real Parameters::*> members{
        {"a1", &Parameters::g1}, {"a2", &Parameters::g2}, {"as", &Parameters::gs},
        {"at", &Parameters::yt}, {"ab", &Parameters::yb}, {"atau", &Parameters::ytau}};
    return members;
}

Trajectory trajectory_for(const std::vector<Row>& rows) {
    const Row& first = rows.front();
    Parameters start{.mu = first.real("mu0")};
    for (const Row& row : rows) {
        const std::string& name = row.text("quantity");
        if (squared_couplings().contains(name))
            start.*squared_couplings().at(name) = std::sqrt(row.real("initial") * loop_factor);
        if (name == "alam") start.lambda = row.real("initial") * loop_factor;
        if (name == "mphi") start.mphi = row.real("initial");
        if (name == "v") start.v = row.real("initial");
    }
    std::vector<int> n;
    for (const std::string& order : split(first.text("orders"), ',')) n.push_back(std::stoi(order));
    RunningOptions options{{n[0], n[1], n[2], n[3], n[4], n[5], n[6], n[7], n[8]}, first.integer("NG")};
    if (first.text("variant") != "default") options.variants = {first.text("variant")};
    return run(start, std::vector{Scale(first.real("mu"))}, options);
}

void expect_row(const Row& row, const Parameters& value, const Parameters& slope) {
    SCOPED_TRACE(row.line);
    const std::string& name = row.text("quantity");
    const auto expect = [&](Real ours, Real derivative, Real tolerance, Real unit = 0) {
        EXPECT_TRUE(close_to(ours, row.real("value"), tolerance, unit));
        EXPECT_TRUE(close_to(derivative, row.real("derivative"), tolerance, std::max(std::abs(ours) / 10, unit)));
    };
    if (name == "alam") {
        expect(value.lambda / loop_factor, slope.lambda / loop_factor, 1e-13, 1 / loop_factor);
    } else if (name == "mphi") {
        expect(value.mphi, slope.mphi, 1e-12);
    } else if (name == "v") {
        ASSERT_EQ(value.v.has_value(), row.text("value") != "nan");
        if (value.v) expect(*value.v, *slope.v, 1e-10);
    } else {
        const auto g = squared_couplings().at(name);
        expect(value.*g * value.*g / loop_factor, 2 * value.*g * slope.*g / loop_factor, 1e-12);
    }
}

TEST(Running, Trajectories) {
    std::map<std::string, std::vector<Row>> runs;
    for (const Row& row : read_table("running/trajectories.tsv")) {
        runs[row.text("point") + row.text("variant") + row.text("NG") + row.text("orders") + row.text("mu")].push_back(
            row);
    }
    for (const auto& [key, rows] : runs) {
        const Trajectory trajectory = trajectory_for(rows);
        for (const Row& row : rows) expect_row(row, trajectory.parameters[0], trajectory.derivatives[0]);
    }
}

Row inputs_of(const Row& row) {
    Row inputs;
    for (const std::string& item : split(row.text("inputs"), ';'))
        inputs.cells[split(item, '=')[0]] = split(item, '=')[1];
    return inputs;
}

Real qcd_running(const std::string& task, const Row& in, const QcdOptions& options) {
    const StrongCoupling start{in.real("alphas"), Scale(in.real("mu0")), in.integer("nf")};
    const Scale to(in.real("mu"));
    if (task == "mass_run") return run_mass({in.real("m"), start}, to, {}, options).mass;
    std::vector<Threshold> thresholds;
    if (task == "alphas_thresholds") {
        const int step = to.gev() > start.mu.gev() ? 1 : -1;
        for (int nf = step > 0 ? start.nf + 1 : start.nf; const std::string& item : split(in.text("thresholds"), ',')) {
            thresholds.push_back({nf, std::stold(split(item, '@')[0]), Scale(std::stold(split(item, '@')[1])),
                                  in.text("scheme") == "pole" ? MassScheme::Pole : MassScheme::MSbar});
            nf += step;
        }
    }
    return run_alphas(start, to, thresholds, options).alphas;
}

Real qcd_relation(const std::string& task, const Row& in, QcdOptions options) {
    const bool up = task.find("_up_") != std::string::npos;
    const StrongCoupling coupling{in.real("alphas"), Scale(in.real("mu")), in.integer("nl") + (up ? 0 : 1)};
    const Real mass = in.real("mass");
    if (in.cells.contains("z4") && in.text("z4") == "2015") options.variants = {"paper"};
    if (task == "m_over_M") return running_mass_from_pole(mass, coupling, options) / mass;
    if (task == "M_over_m") return pole_mass_from_running({mass, coupling}, options) / mass;
    const RunningMass other = decouple({1, coupling}, up ? Direction::Up : Direction::Down, mass,
                                       task.ends_with("pole") ? MassScheme::Pole : MassScheme::MSbar, options);
    return task.starts_with("m_") ? other.mass : other.coupling.alphas;
}

/// From the bottom's two-loop term, in which the top is the second mass.
Real second_mass_function(Real x) {
    const Masses masses{80, 91, 125, 4 * x, 4};
    const Coefficients all = coefficients(Scheme::OnShell, masses, Scale(4), {.ew_loops = 0});
    return *find(all, "x", "b", {0, 2}).value - formula_value("qcd.m_over_M", 2, {{"L", 0}, {"nl", 5}, {"nh", 1}});
}

TEST(Running, QcdValues) {
    for (const Row& row : read_table("running/qcd_values.tsv")) {
        const std::string& task = row.text("task");
        const Row in = inputs_of(row);
        Real ours = 0;
        if (task == "Delta") {
            ours = second_mass_function(in.real("x"));
        } else {
            ours = (in.cells.contains("mu0") ? qcd_running(task, in, {row.integer("loops")})
                                             : qcd_relation(task, in, {row.integer("loops")}));
        }
        EXPECT_TRUE(close_to(ours, row.real("value"), task == "Delta" ? after_cancelling(1e-13) : 1e-13)) << row.line;
    }
}

}  // namespace
}  // namespace matchrun::testing
