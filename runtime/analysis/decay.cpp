#include "analysis/decay.hpp"

#include <numbers>

#include "evaluation/evaluator.hpp"
#include "numerics/solver.hpp"
#include "standard_model/inputs.hpp"

namespace matchrun::analysis {
namespace {

/// One of the formulas decay.*, all of which have the variable x.
class Function {
public:
    explicit Function(std::string_view name, int order = 1)
        : plan_(std::array{evaluation::formula(name, {order})}, {}), x_(evaluation::variable("x")) {}

    double operator()(evaluation::Point& point, double x) const {
        point[x_] = x;
        return static_cast<double>(evaluation::evaluate(plan_, point.values()).front().value);
    }

private:
    evaluation::Plan plan_;
    evaluation::Index x_;
};

struct Ingredients {
    Function action{"decay.action", 0};
    Function higgs{"decay.higgs"};
    Function fermion_small{"decay.fermion_small"};
    Function fermion_large{"decay.fermion_large"};
    Function gauge_small{"decay.gauge_small"};
    Function gauge_large{"decay.gauge_large"};
    Function gauge_angle{"decay.gauge_angle"};
    Function gauge_zero_mode{"decay.gauge_zero_mode"};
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
        const double action = f_.action(point_, size);
        const double zero_mode = f_.gauge_zero_mode(point_, size);
        const double g_squared = squared(g2_);
        double sum = 0;
        for (const double term : {f_.higgs(point_, size), f_.top_copies * fermion(squared(yt_) / size),
                                  f_.w_copies * (gauge(g_squared / (4 * size)) + zero_mode),
                                  gauge((g_squared + squared(gp_)) / (4 * size)) + zero_mode}) {
            if (std::abs(term) > f_.largest_correction * action) return std::nullopt;
            sum += term;
        }
        if (std::abs(sum) > f_.largest_correction * action) return std::nullopt;
        const double group_volume = 2 * std::numbers::pi * std::numbers::pi;
        return std::log(group_volume) + 4 * ln_mu - action - sum;
    }

private:
    double fermion(double x) {
        return x < f_.fermion_switch ? f_.fermion_small(point_, x) : f_.fermion_large(point_, x);
    }

    double gauge(double x) {
        if (x < f_.gauge_switch) return f_.gauge_small(point_, x);
        const double angle = f_.gauge_angle(point_, x);
        const double ln_cosh = angle + std::log((1 + std::exp(-2 * angle)) / 2);
        return f_.gauge_large(point_, x) - ln_cosh / 2;
    }

    const Profile& profile_;
    std::size_t yt_ = profile_.coupling("yt"), g2_ = profile_.coupling("g2"), gp_ = profile_.coupling("gp");
    const Ingredients& f_ = ingredients();
    evaluation::Point point_{};
};

struct Sample {
    double ln_mu;
    double value;
};

using Interval = std::pair<Sample, Sample>;

/// The parts of a coarse grid on which the integrand exists, each cut at the edge of that region.
std::vector<Interval> support(Integrand& integrand, double from, double to) {
    constexpr double spacing = 0.5;
    const auto exists = [&](double ln_mu) { return integrand(ln_mu).has_value(); };
    const auto at_edge = [&](double inside, double outside) {
        const double edge = numerics::edge_between(inside, outside, exists, 16);
        return Sample{edge, *integrand(edge)};
    };
    std::vector<Interval> intervals;
    std::optional<double> left = integrand(from);
    for (double a = from; a < to;) {
        const double b = std::min(a + spacing, to);
        const std::optional<double> right = integrand(b);
        if (left || right)
            intervals.emplace_back(left ? Sample{a, *left} : at_edge(b, a), right ? Sample{b, *right} : at_edge(a, b));
        a = b;
        left = right;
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
    constexpr double negligible_fall = 20;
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
        for (int piece = 1; piece < pieces; ++piece) {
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
