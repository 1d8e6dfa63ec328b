// MS-bar parameters from measured quantities: arXiv:1601.08143, Eq. (7). Each series is summed as it stands.
#include <algorithm>
#include <matchrun/qcd.hpp>

#include "evaluation/checks.hpp"
#include "evaluation/parallel.hpp"
#include "thresholds/alpha.hpp"
#include "thresholds/inputs.hpp"
#include "thresholds/light_fermions.hpp"

namespace matchrun {
namespace {

using thresholds::pi;
using thresholds::sqrt2;

bool has_light_fermions(const Inputs& in) { return in.mb_msbar || in.Mtau > 0; }
bool has_bottom_pole_mass(const Inputs& in) { return in.Mb > 0; }

/// The integrals of one point, kept from scale to scale.
struct Guards {
    thresholds::Guard heavy;
    thresholds::Guard light;
};

enum Position { W, Z, Higgs, Top, Fermi, Alpha };  // the bottom comes last

thresholds::SeriesSet series_for(const MatchingOptions& options, bool with_bottom) {
    std::vector<std::string_view> names{"y.OS.W", "y.OS.Z", "y.OS.H", "y.OS.t", "dr.OS"};
    if (options.alpha == AlphaMethod::Series) names.emplace_back("alphaGF.OS");
    if (with_bottom) names.emplace_back("y.OS.b");
    return {names, options.order, options.variants, options.tables};
}

/// The series that some points need.
struct Prepared {
    Prepared(const MatchingOptions& options, std::span<const Inputs> points) {
        if (std::ranges::any_of(points, has_bottom_pole_mass)) with_bottom = series_for(options, true);
        if (points.empty() || !std::ranges::all_of(points, has_bottom_pole_mass))
            without_bottom = series_for(options, false);
        if (std::ranges::any_of(points, has_light_fermions)) light_fermions.emplace(options);
    }

    std::optional<thresholds::SeriesSet> with_bottom;
    std::optional<thresholds::SeriesSet> without_bottom;
    std::optional<thresholds::LightFermions> light_fermions;
};

bool selects_default_series(const MatchingOptions& options) {
    const MatchingOrder order = resolved(options.order);
    const MatchingOrder highest = resolved({});
    return order.ew_loops == highest.ew_loops && order.qcd_loops == highest.qcd_loops && order.with.empty() &&
           order.without.empty() && options.alpha == AlphaMethod::Solve && options.variants.empty() && options.tables;
}

/// A constant, because preparing takes a fifth of a matching.
const Prepared& default_series() {
    static const Prepared for_any_point({}, std::array{Inputs{.Mb = 1}, Inputs{.Mtau = 1}});
    return for_any_point;
}

class Matcher {
public:
    Matcher(const MatchingOptions& options, std::span<const Inputs> points) : options_(options) {
        if (!selects_default_series(options)) own_series_.emplace(options, points);
    }

    Matched operator()(const Inputs& given) const {
        Guards guards;
        return (*this)(given, options_.mu, guards);
    }

    Matched operator()(const Inputs& given, std::optional<Scale> scale, Guards& guards) const {
        Matched result;
        thresholds::check_inputs(given, result.notes);
        const Inputs in = with_top_pole_mass(given, options_);
        Masses masses{in.MW, in.MZ, in.MH, in.Mt, in.Mb};
        thresholds::check_masses(masses, Scheme::OnShell);
        const Scale mu = scale.value_or(Scale(in.Mt));
        const Real s = thresholds::six_flavour_alphas(in, mu, options_.variants) / (4 * pi);
        std::optional<thresholds::BottomInQcd> bottom;
        if (in.mb_msbar) {
            bottom = thresholds::bottom_in_qcd(in, mu, options_.variants);
            masses.b = bottom->mass;
        }

        const Prepared& prepared = own_series_ ? *own_series_ : default_series();
        const auto& heavy = has_bottom_pole_mass(in) ? prepared.with_bottom : prepared.without_bottom;
        const std::vector<thresholds::Series> series = heavy->at(masses, mu, guards.heavy, result.notes);
        const Real tree_alpha = thresholds::fermi_alpha(in);
        result.alpha = options_.alpha == AlphaMethod::Solve
                           ? thresholds::solve_alpha(in, series[W], series[Z], s, mu)
                           : tree_alpha * thresholds::positive(series[Alpha](tree_alpha / (4 * pi), s), "alpha", mu);
        const auto sum = [&](std::size_t position, std::string_view what) {
            return thresholds::positive(series[position](result.alpha / (4 * pi), s), what, mu);
        };

        const Real inverse_v2 = sqrt2 * in.GF;
        const Real g_squared = 4 * inverse_v2 * in.MW * in.MW * sum(W, "g2");
        const Real gp_squared = 4 * inverse_v2 * in.MZ * in.MZ * sum(Z, "g1") - g_squared;
        const Real v = std::sqrt(sum(Fermi, "v") / inverse_v2);
        Parameters& p = result.parameters;
        p.mu = mu.gev();
        p.g1 = std::sqrt(thresholds::positive(gp_squared, "g1", mu) * 5 / 3);
        p.g2 = std::sqrt(g_squared);
        p.gs = 4 * pi * std::sqrt(s);
        p.yt = std::sqrt(2 * inverse_v2) * in.Mt * sum(Top, "yt");
        if (has_light_fermions(in)) {
            const thresholds::LightYukawas light =
                (*prepared.light_fermions)(in, bottom, mu, result.alpha, s, guards.light);
            p.yb = light.yb;
            p.ytau = light.ytau;
        }
        if (has_bottom_pole_mass(in)) p.yb = std::sqrt(2 * inverse_v2) * in.Mb * sum(series.size() - 1, "yb");
        p.lambda = inverse_v2 / 2 * in.MH * in.MH * sum(Higgs, "lambda");
        p.mphi = std::sqrt(2 * p.lambda) * v;
        p.v = v;
        result.masses = thresholds::running_masses(p, v);
        return result;
    }

private:
    const MatchingOptions& options_;
    std::optional<Prepared> own_series_;
};

}  // namespace

Matched match(const Inputs& inputs, const MatchingOptions& options) { return Matcher(options, {&inputs, 1})(inputs); }

std::vector<Matched> match_at_scales(const Inputs& inputs, const std::vector<Scale>& scales,
                                     const MatchingOptions& options) {
    const Matcher matcher(options, {&inputs, 1});
    Inputs in = with_top_pole_mass(inputs, options);
    std::optional<StrongCoupling> given;
    if (in.alphas_mu) given = {*in.alphas_mu, options.mu.value_or(Scale(in.Mt)), 6};
    Guards guards;
    std::vector<Matched> results;
    results.reserve(scales.size());
    for (const Scale mu : scales) {
        if (given) in.alphas_mu = run_alphas(*given, mu, {}, {.variants = options.variants}).alphas;
        results.push_back(matcher(given ? in : inputs, mu, guards));
    }
    return results;
}

std::vector<MatchOutcome> match_all(const std::vector<Inputs>& points, const MatchingOptions& options, int threads) {
    require_within("threads", threads, 0, 4096);
    const Matcher matcher(options, points);
    std::vector<MatchOutcome> outcomes(points.size());
    const auto match_one = [&](std::size_t i) {
        try {
            outcomes[i].matched = matcher(points[i]);
        } catch (const std::exception& error) {
            outcomes[i].error = std::current_exception();
            outcomes[i].message = error.what();
        }
    };
    in_parallel(points.size(), match_one, threads);
    return outcomes;
}

}  // namespace matchrun
