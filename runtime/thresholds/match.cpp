// MS-bar parameters from measured quantities: arXiv:1601.08143, Eq. (7). Each series is summed as it stands.
#include <matchrun/qcd.hpp>
#ifdef _OPENMP
#include <omp.h>
#endif

#include "evaluation/checks.hpp"
#include "thresholds/alpha.hpp"

namespace matchrun {
namespace {

using thresholds::pi;
using thresholds::sqrt2;

/// Five flavours up to Mt, where the top enters, and six from there to mu, even if that is below Mt.
Real six_flavour_alphas(const Inputs& inputs, Scale mu, const Variants& variants) {
    if (inputs.alphas_mu) {
        require_positive("alphas-mu", *inputs.alphas_mu);
        return *inputs.alphas_mu;
    }
    const Scale top(inputs.Mt);
    const QcdOptions options{.variants = variants};
    const StrongCoupling at_top =
        run_alphas({inputs.alphas, Scale(inputs.MZ), 5}, top, {{6, inputs.Mt, top}}, options);
    return run_alphas(at_top, mu, {}, options).alphas;
}

class Matcher {
public:
    explicit Matcher(const MatchingOptions& options)
        : options_(options), series_(names(options.alpha), options.order, options.variants) {}

    Matched operator()(const Inputs& in) const {
        const Masses masses{in.MW, in.MZ, in.MH, in.Mt, in.Mb};
        thresholds::check_masses(masses, Scheme::OnShell);
        require_positive("GF", in.GF);
        const Scale mu = options_.mu.value_or(Scale(in.Mt));
        const Real s = six_flavour_alphas(in, mu, options_.variants) / (4 * pi);

        Matched result;
        const std::vector<thresholds::Series> series = series_.at(masses, mu, result.notes);
        const Real tree_alpha = thresholds::fermi_alpha(in);
        result.alpha =
            options_.alpha == AlphaMethod::Solve
                ? thresholds::solve_alpha(in, series[W], series[Z], s, mu)
                : tree_alpha * thresholds::positive(series[Alpha](tree_alpha / (4 * pi), s), "alpha", mu);
        const auto sum = [&](Position position, std::string_view what) {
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
        p.yb = std::sqrt(2 * inverse_v2) * in.Mb * sum(Bottom, "yb");
        p.lambda = inverse_v2 / 2 * in.MH * in.MH * sum(Higgs, "lambda");
        p.mphi = std::sqrt(2 * p.lambda) * v;
        p.v = v;
        result.masses = thresholds::running_masses(p, v);
        if (in.Mb > 4.1L && in.Mb < 4.3L) {
            result.notes.push_back(
                fmt::format("Mb = {:.6g} GeV looks like the running mass mb(mb), but is used as a pole "
                            "mass, which is about 4.78 GeV",
                            in.Mb));
        }
        return result;
    }

private:
    enum Position { W, Z, Higgs, Top, Bottom, Fermi, Alpha };

    static std::vector<std::string_view> names(AlphaMethod method) {
        std::vector<std::string_view> list{"y.OS.W", "y.OS.Z", "y.OS.H", "y.OS.t", "y.OS.b", "dr.OS"};
        if (method == AlphaMethod::Series) list.emplace_back("alphaGF.OS");
        return list;
    }

    const MatchingOptions& options_;
    thresholds::SeriesSet series_;
};

}  // namespace

Matched match(const Inputs& inputs, const MatchingOptions& options) { return Matcher(options)(inputs); }

std::vector<MatchOutcome> match_all(const std::vector<Inputs>& points, const MatchingOptions& options,
                                    int threads) {
    require_within("threads", threads, 0, 4096);
    const Matcher matcher(options);
    std::vector<MatchOutcome> outcomes(points.size());
    const auto match_one = [&](std::size_t i) {
        try {
            outcomes[i].matched = matcher(points[i]);
        } catch (const std::exception& error) {
            outcomes[i].error = std::current_exception();
            outcomes[i].message = error.what();
        }
    };
#ifdef _OPENMP
#pragma omp parallel for schedule(dynamic) num_threads(threads > 0 ? threads : omp_get_max_threads())
#endif
    for (std::size_t i = 0; i < points.size(); ++i) match_one(i);
    return outcomes;
}

}  // namespace matchrun
