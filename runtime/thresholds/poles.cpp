// Pole masses and G_F from MS-bar parameters: arXiv:1601.08143, Eq. (13).
#include "evaluation/checks.hpp"
#include "thresholds/parameter_checks.hpp"
#include "thresholds/series.hpp"

namespace matchrun {

Poles poles(const Parameters& p, const MatchingOrder& order, const Variants& variants) {
    using thresholds::pi;
    Poles result;
    check_parameters(p, result.notes);
    require_positive("g1", p.g1);
    require_positive("g2", p.g2);
    require_positive("yt", p.yt);
    require_positive("lambda", p.lambda);
    require_positive("mphi", p.mphi);
    const Scale mu(p.mu);
    const Real v = p.mphi / std::sqrt(2 * p.lambda);
    if (p.v && std::abs(*p.v / v - 1) > 1e-6L) {
        result.notes.push_back(
            fmt::format("v = {:.10g} GeV is not used; the vev is mphi/sqrt(2 lambda) = {:.10g} GeV", *p.v, v));
    }
    const Masses running = thresholds::running_masses(p, v);
    thresholds::check_masses(running, Scheme::MSbar);

    std::vector<std::string_view> names{"x.MS.W", "x.MS.Z", "x.MS.H", "x.MS.t", "dr.MS"};
    if (running.b > 0) names.emplace_back("x.MS.b");
    thresholds::Guard guard;
    const std::vector<thresholds::Series> series =
        thresholds::SeriesSet(names, order, variants).at(running, mu, guard, result.notes);
    const Real e = p.g2 * p.gp() / std::hypot(p.g2, p.gp());
    const auto sum = [&](std::size_t position, std::string_view what) {
        return thresholds::positive(series[position](e * e / (16 * pi * pi), p.gs * p.gs / (16 * pi * pi)), what, mu);
    };
    result.masses = {running.W * std::sqrt(sum(0, "MW")), running.Z * std::sqrt(sum(1, "MZ")),
                     running.H * std::sqrt(sum(2, "MH")), running.t * sum(3, "Mt"),
                     running.b > 0 ? running.b * sum(5, "Mb") : 0};
    result.GF = sum(4, "GF") / (thresholds::sqrt2 * v * v);
    return result;
}

}  // namespace matchrun
