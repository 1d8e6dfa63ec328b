#include "thresholds/light_fermions.hpp"

#include <algorithm>
#include <matchrun/qcd.hpp>

#include "evaluation/checks.hpp"
#include "evaluation/evaluator.hpp"

namespace matchrun::thresholds {
namespace {

/// These series have the orders alpha and alpha*alpha_s.
MatchingOrder light_order(const MatchingOrder& order) {
    MatchingOrder light = resolved(order);
    light.ew_loops = std::min(*light.ew_loops, 2);
    light.without.push_back({2, 0});
    std::erase_if(light.with, [](Order term) { return term.i != 1 || term.j > 1; });
    return light;
}

bool keeps(const MatchingOrder& order, Order term) {
    if (std::ranges::count(order.with, term) > 0) return true;
    return term.i + term.j <= *order.ew_loops && std::ranges::count(order.without, term) == 0;
}

enum QedTerm { Decoupling, Beta, MassRunning, MixedMassRunning, QcdMassRunning, PoleMass };

std::vector<evaluation::Index> qed_formulas() {
    using evaluation::formula;
    return {formula("qed.decoupling", {1, 0}), formula("qed.inverse_a", {1, 0}), formula("qed.ln_m", {1, 0}),
            formula("qed.ln_m", {1, 1}),       formula("qcd.ln_m", {1}),         formula("qed.m_over_M", {1, 0})};
}

/// QED with five quarks and three leptons, from the matching scale down.
class LowEnergyQed {
public:
    LowEnergyQed(const evaluation::Plan& plan, const Inputs& in, Scale mu, Real alpha) : mu_(mu) {
        const evaluation::Point point{{"w", in.MW * in.MW}, {"t", in.Mt * in.Mt}, {"Q2", mu.squared()}, {"as", 1}};
        for (const auto& term : evaluation::evaluate(plan, point.values())) terms_.push_back(term.value);
        inverse_a_ = positive(4 * pi / alpha + terms_[Decoupling], "alpha", mu);
    }

    /// m(mu)/m(from).
    [[nodiscard]] Real running(Real from, Real charge) const {
        return std::pow(inverse_a_ * a(from), charge * charge * terms_[MassRunning] / terms_[Beta]);
    }

    /// The mixed order rescales the leading anomalous dimension of QCD, whose effect is `qcd_running`.
    [[nodiscard]] Real mixed_running(Real from, Real charge, Real qcd_running) const {
        const Real midway = a(std::sqrt(from * mu_.gev()));
        return std::pow(qcd_running, charge * charge * midway * terms_[MixedMassRunning] / terms_[QcdMassRunning]);
    }

    /// m(M)/M of a lepton.
    [[nodiscard]] Real from_pole(Real mass) const { return 1 + terms_[PoleMass] * a(mass); }

private:
    [[nodiscard]] Real a(Real scale) const {
        return 1 / positive(inverse_a_ + 2 * terms_[Beta] * std::log(scale / mu_.gev()), "alpha", mu_);
    }

    Scale mu_;
    std::vector<Real> terms_;
    Real inverse_a_;
};

}  // namespace

BottomInQcd bottom_in_qcd(const Inputs& in, Scale mu, const Variants& variants) {
    const QcdOptions options{.variants = variants};
    const Scale top(in.Mt);
    StrongCoupling five{in.alphas, Scale(in.MZ), 5};
    if (in.alphas_mu) {
        const StrongCoupling six = run_alphas({*in.alphas_mu, mu, 6}, top, {}, options);
        five = decouple({0, six}, Direction::Down, in.Mt, MassScheme::Pole, options).coupling;
    }
    const RunningMass at_mb = run_mass({1, five}, Scale(*in.mb_msbar), {}, options);
    const RunningMass at_mu = run_mass({1, five}, mu, {}, options);
    const Real running = at_mu.mass / at_mb.mass;
    const Real decoupling = decouple({1, at_mu.coupling}, Direction::Up, in.Mt, MassScheme::Pole, options).mass;
    return {running, decoupling, *in.mb_msbar * running * decoupling};
}

LightFermions::LightFermions(const MatchingOptions& options)
    : order_(light_order(options.order)),
      series_({"y5.bottom", "y5.tau"}, order_, options.variants, options.tables),
      qed_(qed_formulas(), options.variants) {}

LightYukawas LightFermions::operator()(const Inputs& in, const std::optional<BottomInQcd>& bottom, Scale mu, Real alpha,
                                       Real s, Guard& guard) const {
    constexpr Real bottom_charge = -1.0L / 3;
    Real mb = bottom ? bottom->mass : 0;
    Real mtau = in.Mtau;
    const LowEnergyQed qed(qed_, in, mu, alpha);
    if (keeps(order_, {1, 0})) {
        if (bottom) mb *= qed.running(*in.mb_msbar, bottom_charge);
        if (mtau > 0) mtau *= qed.from_pole(in.Mtau) * qed.running(in.Mtau, -1);
    }
    if (bottom && keeps(order_, {1, 1})) mb *= qed.mixed_running(*in.mb_msbar, bottom_charge, bottom->running);

    std::vector<std::string> repeated_notes;
    const std::vector<Series> series = series_.at({in.MW, in.MZ, in.MH, in.Mt, 0}, mu, guard, repeated_notes);
    const Real a = alpha / (4 * pi);
    const Real unit = std::sqrt(2 * sqrt2 * in.GF);
    return {unit * mb * positive(series[0](a, s), "yb", mu), unit * mtau * positive(series[1](a, s), "ytau", mu)};
}

}  // namespace matchrun::thresholds
