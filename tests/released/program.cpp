// A C++17 program written against the headers of commit 9a051c1. It gives structs their members by position,
// takes the small results apart, and calls every function.
#include <cstdio>
#include <fstream>
#include <matchrun/matchrun.hpp>
#include <sstream>

using namespace matchrun;

namespace {

void show(const char* name, std::initializer_list<Real> values) {
    std::printf("%s", name);
    for (const Real value : values) std::printf(" %.17Lg", value);
    std::printf("\n");
}

void show(const char* name, const Parameters& p) {
    show(name, {p.mu, p.g1, p.gp(), p.g2, p.gs, p.yt, p.yb, p.ytau, p.lambda, p.mphi, p.v.value_or(-1)});
}

template <class Container>
Real count(const Container& items) {
    return static_cast<Real>(items.size());
}

constexpr Inputs inputs{80.36L, 91.15L, 125.1L, 172.4L, 0, 1.16638e-5L, 0.118L, std::nullopt, 1.777L, 4.18L, {}};
constexpr InputErrors errors{0.01L, 0.002L, 0.1L, 0.3L, 0.01L, 6e-12L, 0.001L, 1e-4L};
constexpr Parameters start{173, 0.46L, 0.65L, 1.17L, 0.94L, 0.016L, 0.01L, 0.126L, 131.5L, 260};
constexpr RgOrders orders{3, 3, 4, 2, 1, 0, 3, 2, 1};

MatchingOptions matching_options() { return {Scale(200), {2, 3, {{0, 1}}, {}}, AlphaMethod::Series, {"paper"}, true}; }

Settings settings() {
    return {inputs, errors, {}, {orders, 3, 1e-12L, {}}, std::nullopt, {Scale(1e3)},
            false,  0,      1,  preset("pdg2024"),       {},           {}};
}

void matching() {
    const auto [parameters, alpha, masses, notes] = match(inputs, matching_options());
    const auto [W, Z, H, t, b] = masses;
    show("match", parameters);
    show("masses", {alpha, W, Z, H, t, b, count(notes)});
    show("match_at_scales", match_at_scales(inputs, {Scale(100), Scale(300)}).back().parameters);
    Inputs swapped = inputs;
    std::swap(swapped.MW, swapped.MZ);
    for (const auto& [matched, error, message] : match_all({inputs, swapped}, {}, 1))
        show("match_all", {matched ? matched->alpha : 0, Real(error != nullptr), Real(message.empty())});
    const auto [pole_masses, GF, pole_notes] = poles(start, resolved({1}), Variants{"paper"});
    show("poles",
         {pole_masses.W, pole_masses.Z, pole_masses.H, pole_masses.t, pole_masses.b, GF, Real(!pole_notes.empty())});

    const CoefficientOptions wanted{Tags{2, 1, 1}, {}, 1, 1, {"y"}, {"t"}};
    const auto [list, remarks] = coefficients(Scheme::OnShell, Masses{80, 91, 125, 173, 4.4L}, Scale(173), wanted);
    for (const auto& [quantity, particle, order, value, error] : list)
        show((quantity + particle).c_str(), {Real(order.i), Real(order.j), *value, Real(error < 1e-10L)});
    const auto [name, variant, origin, source, file, hash, operations] = formulas().front();
    show("formulas", {count(variant), count(hash)});
}

void measured() {
    Inputs changed = default_inputs();
    set_input(changed, "mt_msbar", 163);
    set_input(changed, "Mb", 4.8L);
    show("top", {changed.Mt, with_top_pole_mass(changed).Mt, Real(changed.mb_msbar.has_value())});
    for (const auto& [name, value, error, scheme] : named(changed, default_errors()))
        show(name.c_str(), {value, error});
    for (const char* name :
         {"pdg2026", "pdg2025", "pdg2024", "pdg2022", "pdg2020", "pdg2018", "pdg2016", "pdg2014", "paper"}) {
        const Preset p = preset(name);
        const Inputs& in = p.inputs;
        const InputErrors& e = p.errors;
        show(name, {in.MW, in.MZ, in.MH, in.Mt, in.Mb, in.GF, in.alphas, in.Mtau, in.mb_msbar.value_or(-1)});
        show(name, {e.MW, e.MZ, e.MH, e.Mt, e.Mb, e.GF, e.alphas, e.Mtau, p.width_W, p.width_Z, p.bottom_pole_mass});
    }
    const Preset own{"own", "nowhere", inputs, 2, 2.5L, errors, 4.7L};
    show("widths", {pole_mass_from_breit_wigner(80, own.width_W), breit_wigner_from_pole_mass(91, own.width_Z)});
    show("presets", {Real(presets().size() >= 9)});
}

void running() {
    const auto [parameters, derivatives, notes] = run(start, {Scale(10), Scale(1e15)}, {orders, 4, 1e-15L, {"zoller"}});
    for (std::size_t i = 0; i < parameters.size(); ++i) {
        show("run", parameters[i]);
        show("derivatives", derivatives[i]);
    }
    show("run", run(start, Scale(planck_mass), {rg_orders_up_to(2)}));
    const RgOrders n = highest_rg_orders();
    show("orders", {Real(n.a1 >= 4 && n.a2 >= 4 && n.as >= 5 && n.at >= 5 && n.ab >= 5 && n.atau >= 3 && n.alam >= 4)});
    const std::array<Real, 9> slopes = beta_functions({1e-3L, 2e-3L, 8e-3L, 5e-3L, 1e-6L, 1e-6L, 8e-4L}, {orders});
    for (const Real slope : slopes) show("beta", {slope});
    try {
        (void)run({173, 0.46L, 0.65L, 1.17L, 0.94L, 0, 0, 1, 131.5L}, Scale(planck_mass), {rg_orders_up_to(1)});
    } catch (const LandauPole& pole) {
        show("pole of stability", {pole.scale()});
    }
}

void qcd() {
    const StrongCoupling five{0.118L, Scale(91), 5};
    const QcdOptions options{4, {}};
    const std::vector<Threshold> thresholds{{5, 4.18L, Scale(5), MassScheme::MSbar}, {6, 173, Scale(173)}};
    const auto [alphas, mu, nf] = run_alphas(five, Scale(1e3), thresholds, options);
    const auto [mass, coupling] = run_mass({0.05L, five}, Scale(1), thresholds);
    show("qcd", {alphas, mu.squared(), Real(nf), mass, coupling.alphas, qcd_beta_function(0.1L, 5, options)});
    show("masses", {decouple({3, five}, Direction::Up, 173, MassScheme::Pole).mass, running_mass_from_pole(90, five),
                    pole_mass_from_running({90, five}), Real(highest_qcd_loops() >= 5)});
}

void analyses() {
    const ErrorBudget budget = uncertainties(settings());
    const auto& [quantity, experimental, theory, shifts, shares, parts] = budget["yt"];
    show("uncertainty", {*experimental, *theory, shifts[3].second, shares[3].second, parts[0].second});
    show("uncertainty", {*budget.correlation[4][7], *uncertainties(settings(), {Scale(1e9)})[0]["lambda"].theory});
    show("methods", {Real(experimental_method(settings()).empty()), Real(theory_method().empty())});

    const FitFormulas fit = fit_formulas(settings(), Scale(1e3));
    const auto& [input, centre, slope] = fit.formulas[4].terms[0];
    show("fit_formula", {*fit.mu, fit.formulas[4].value, fit.formulas[4].accuracy, centre, slope, fit.range[0].error});
    show("texts", {Real(as_text(fit).empty()), Real(as_latex(fit).empty())});

    const Stability s = stability(settings());
    show(("stability " + name_of(s.verdict)).c_str(),
         {*s.lambda_zero_scale, s.lambda_min, s.lambda_min_scale, *s.critical_Mt, *s.critical_MH, *s.log10_lifetime});
    const Stability by_position{Verdict::NonPerturbative, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, {}, 13, 14, {}};
    show("stability", {stability(start).lambda_min, *by_position.critical_MH, *by_position.sigmas_with_theory,
                       Real(nonperturbative_message(by_position).empty()), Real(stability_criteria().size() >= 9)});
    const auto [MH, critical, scale, unstable, uncertainty, status] = stability_boundary(settings(), {125}).front();
    show("boundary", {MH, *critical, *scale, *unstable, stability_tolerance});
}

void scans() {
    const ScanOptions options{Scale(1e3), true, false, 1};
    const auto [parameters, fate, status, notes] = scan(settings(), {"Mt", "MZ_bw"}, {{171, 91.19L}}, options).front();
    show("scan", *parameters);
    std::istringstream table("Mt,label\n170,a\n");
    scan(settings(), *stream_points(table, "table"), {}, [](const ScanPoint& point, const ScanResult& result) {
        show(point.texts[0].c_str(), {point.values[0], result.parameters->yt});
        return true;
    });
    std::ostringstream rows;
    const ScanOutput output{ScanFormat::Json, [](const ScanProgress& progress) { return progress.rows < 2; }};
    const ScanProgress cut = scan_to_stream({}, *grid_points({"Mt=170:176:7"}), {{}, false, false, 1}, rows, output);
    const ScanProgress whole = scan_to_file({}, *grid_points({"MH=124,126"}), {}, "points.csv", true);
    show("rows", {Real(cut.rows), Real(cut.finished), Real(whole.rows), Real(whole.finished)});
    std::ofstream("mine.csv") << "Mt,MH\n171,125\n";
    show("limits",
         {count(file_points("mine.csv", {"MH"})->keys), Real(most_grid_points), Real(longest_row), Real(most_samples)});
}

void reading() {
    auto [assignments, notes] = parse_input_file("Mt = 171\nrg_loops = 2\n[error]\nMH = 0.5\n", "in.toml");
    assignments.push_back({"MW-bw", "80.4", "here"});
    Settings read = read_settings(assignments);
    set_value(read, "MZ_bw", 91.2L);
    show("settings", {read.inputs.Mt, read.inputs.MW, read.inputs.MZ, read.errors.MH, Real(read.running.orders.at),
                      count(read.given), Real(setting_keys().size() >= 31), Real(suggested_key("Mtop") == "Mt")});
    const auto [parameters, remarks] = starting_point(read);
    std::printf("%s", as_slha(read, {parameters}).c_str());
    try {
        (void)read_input_file("no such file");
    } catch (const InvalidInput&) {
        show("limits", {Real(largest_input_file), Real(deepest_nesting)});
    }
}

void integrals() {
    const auto [re, im, error] = evaluate({IntegralKind::B, {1, 4}, 10}, 1);
    const WideIntegral wide{IntegralKind::I, {Wide(1), Wide::parse("0.1"), Wide(3)}};
    show("integrals", {re, im, IntegralBatch({{IntegralKind::A, {2}}}).at(3)[0].re, Real(evaluate_wide(wide, 1).re)});
    show("polylog", {li2(0.3L), li3(std::complex<Real>(2, 1)).imag(), Real(li2(WideComplex{2, 1}).re)});
}

}  // namespace

int main() {
    for (void (*part)() : {matching, measured, running, qcd, analyses, scans, reading, integrals}) part();
}
