#include "analysis/decay.hpp"

#include <numbers>

#include "evaluation/rational.hpp"
#include "numerics/solver.hpp"
#include "standard_model/inputs.hpp"

namespace matchrun::analysis {
namespace {

/// The formulas decay.*, all of which have the variable x.
enum Formula { Action, Higgs, ZeroMode, FermionSmall, FermionLarge, GaugeSmall, GaugeLarge, GaugeAngle };

struct Ingredients {
    static evaluation::Index of(std::string_view name) { return evaluation::formula(name, {1}); }

    std::vector<evaluation::Index> formulas{evaluation::formula("decay.action", {0}),
                                            of("decay.higgs"),
                                            of("decay.gauge_zero_mode"),
                                            of("decay.fermion_small"),
                                            of("decay.fermion_large"),
                                            of("decay.gauge_small"),
                                            of("decay.gauge_large"),
                                            of("decay.gauge_angle")};
    evaluation::Index x = evaluation::variable("x");
    double cut_off = vacuum_value("reduced_planck_mass"), largest_correction = vacuum_value("largest_correction");
    double top_copies = vacuum_value("top_copies"), w_copies = vacuum_value("w_copies");
    double fermion_switch = vacuum_value("fermion_switch"), gauge_switch = vacuum_value("gauge_switch");
};

const Ingredients& ingredients() {
    static const Ingredients all;
    return all;
}

/// The logarithm of d gamma/d ln(1/R), in GeV^4, at ln(1/R).
class Integrand {
public:
    explicit Integrand(const Profile& profile) : profile_(profile) {}

    std::optional<double> operator()(double ln_mu) {
        const double size = -profile_.lambda(ln_mu);
        if (size <= 0 || std::sqrt(8 / size) * std::exp(ln_mu) > f_.cut_off) return std::nullopt;
        const auto squared = [&](std::size_t coupling) { return std::pow(profile_.at(coupling, ln_mu), 2); };
        const double g_squared = squared(g2_);
        x_ = Lanes{size, squared(yt_) / size, g_squared / (4 * size), (g_squared + squared(gp_)) / (4 * size)};
        in_lanes<&evaluation::RationalEvaluator<Lanes>::evaluate>(terms_);
        const double action = value(Action, Quartic), zero_mode = value(ZeroMode, Quartic);
        double sum = 0;
        for (const double term : {value(Higgs, Quartic),
                                  f_.top_copies * value(x_[Top] < f_.fermion_switch ? FermionSmall : FermionLarge, Top),
                                  f_.w_copies * (gauge(W) + zero_mode), gauge(Z) + zero_mode}) {
            if (std::abs(term) > f_.largest_correction * action) return std::nullopt;
            sum += term;
        }
        if (std::abs(sum) > f_.largest_correction * action) return std::nullopt;
        const double group_volume = 2 * std::numbers::pi * std::numbers::pi;
        return std::log(group_volume) + 4 * ln_mu - action - sum;
    }

private:
    /// Each particle has a lane for its x.
    enum Particle { Quartic, Top, W, Z };

    [[nodiscard]] double value(Formula formula, Particle particle) const { return terms_.result(formula)[particle]; }

    [[nodiscard]] double gauge(Particle boson) const {
        if (x_[boson] < f_.gauge_switch) return value(GaugeSmall, boson);
        const double angle = value(GaugeAngle, boson);
        const double ln_cosh = angle + std::log((1 + std::exp(-2 * angle)) / 2);
        return value(GaugeLarge, boson) - ln_cosh / 2;
    }

    const Profile& profile_;
    std::size_t yt_ = profile_.coupling("yt"), g2_ = profile_.coupling("g2"), gp_ = profile_.coupling("gp");
    const Ingredients& f_ = ingredients();
    evaluation::RationalEvaluator<Lanes> terms_{f_.formulas, {}, {{"x", 1}}};
    Lanes& x_ = terms_.variable(f_.x);
};

struct Sample {
    double ln_mu;
    double value;
};

using Interval = std::pair<Sample, Sample>;

/// The parts of a coarse grid on which the integrand exists, each cut at the edge of that region. An edge far below
/// the peak is not looked for.
std::vector<Interval> support(Integrand& integrand, double from, double to) {
    constexpr double spacing = 0.5, far_below = 100;
    std::vector<std::pair<double, std::optional<double>>> grid{{from, integrand(from)}};
    std::optional<double> peak = grid[0].second;
    while (grid.back().first < to) {
        const double ln_mu = std::min(grid.back().first + spacing, to);
        peak = std::max(peak, grid.emplace_back(ln_mu, integrand(ln_mu)).second);
    }
    const auto exists = [&](double ln_mu) { return integrand(ln_mu).has_value(); };
    const auto at_edge = [&](double inside, double outside) {
        const double edge = numerics::edge_between(inside, outside, exists, 16);
        return Sample{edge, *integrand(edge)};
    };
    std::vector<Interval> intervals;
    for (std::size_t i = 1; i < grid.size(); ++i) {
        const auto& [a, left] = grid[i - 1];
        const auto& [b, right] = grid[i];
        if (!peak || std::max(left, right) < *peak - far_below) continue;
        intervals.emplace_back(left ? Sample{a, *left} : at_edge(b, a), right ? Sample{b, *right} : at_edge(a, b));
    }
    return intervals;
}

/// The integral of exp(value - offset), with the value taken as linear, since it may fall by hundreds.
double exponential_area(const Sample& a, const Sample& b, double offset) {
    const double fall = std::abs(a.value - b.value);
    const double shape = fall > 0 ? -std::expm1(-fall) / fall : 1;
    return (b.ln_mu - a.ln_mu) * std::exp(std::max(a.value, b.value) - offset) * shape;
}

}  // namespace

const declared::Constant& vacuum_constant(std::string_view name) { return theory::named(sm::theory().constants, name); }

std::optional<double> log10_decay_rate(const Profile& profile) {
    constexpr double negligible_fall = 20, rough_fall = 14;
    constexpr int pieces = 10;
    Integrand integrand(profile);
    const std::vector<Interval> intervals = support(integrand, profile.begin() + std::log(10.0), profile.end());
    if (intervals.empty()) return std::nullopt;
    const auto height = [](const Interval& part) { return std::max(part.first.value, part.second.value); };
    const double peak = height(std::ranges::max(intervals, {}, height));

    double area = 0;
    for (const Interval& part : intervals) {
        if (height(part) < peak - negligible_fall) continue;
        Sample left = part.first;
        for (int piece = 1; piece < pieces && height(part) > peak - rough_fall; ++piece) {
            const double ln_mu = std::lerp(part.first.ln_mu, part.second.ln_mu, static_cast<double>(piece) / pieces);
            if (const std::optional<double> value = integrand(ln_mu)) {
                area += exponential_area(left, {ln_mu, *value}, peak);
                left = {ln_mu, *value};
            }
        }
        area += exponential_area(left, part.second, peak);
    }
    if (!std::isnormal(area)) return std::nullopt;
    return (peak + std::log(area) + vacuum_value("ln_rate_unit")) / std::numbers::ln10;
}

}  // namespace matchrun::analysis
