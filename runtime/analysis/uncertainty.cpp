#include <algorithm>
#include <numbers>

#include "analysis/propagation.hpp"
#include "evaluation/checks.hpp"

namespace matchrun {
namespace analysis {

const std::vector<std::string>& parameter_names() {
    static const std::vector<std::string> names{"g1",   "gp",     "g2",   "gs", "yt",   "yb",
                                                "ytau", "lambda", "mphi", "v",  "alpha"};
    return names;
}

Model parameter_model(const std::vector<Scale>& scales) {
    return [scales](const Settings& settings) {
        std::vector<Parameters> found{match(settings.inputs, settings.matching).parameters};
        if (!scales.empty()) {
            RunningOptions options = settings.running;
            options.tolerance = std::max(options.tolerance, 1e-12L);
            found = run(found.front(), scales, options).parameters;
        }
        Values values;
        for (const Parameters& p : found) {
            const Real e = p.g2 * p.g1 == 0 ? 0 : p.g2 * p.gp() / std::hypot(p.g2, p.gp());
            values.insert(values.end(), {p.g1, p.gp(), p.g2, p.gs, p.yt, p.yb, p.ytau, p.lambda, p.mphi, p.v,
                                         e * e / (4 * std::numbers::pi_v<Real>)});
        }
        return values;
    };
}

}  // namespace analysis

const Uncertainty& ErrorBudget::operator[](std::string_view quantity) const {
    const auto found = std::ranges::find(quantities, quantity, &Uncertainty::quantity);
    if (found == quantities.end()) throw InvalidInput(fmt::format("there is no error of '{}'", quantity));
    return *found;
}

std::vector<ErrorBudget> uncertainties(const Settings& settings, const std::vector<Scale>& scales) {
    Settings fixed = analysis::prepared_for_variation(settings, "uncertainty");
    if (scales.empty()) return {};
    fixed.matching.mu = analysis::matching_scale(fixed);
    return analysis::propagate(fixed, analysis::parameter_names(), analysis::parameter_model(scales));
}

ErrorBudget uncertainties(const Settings& settings) {
    return uncertainties(settings, {analysis::matching_scale(settings)}).front();
}

std::string experimental_method(const Settings& settings) {
    if (settings.monte_carlo == 0) return "linear propagation of the inputs' errors, taken as independent";
    return fmt::format("the standard deviation of {} samples of independent Gaussian inputs, with seed {}",
                       settings.monte_carlo, settings.seed);
}

std::string theory_method() {
    return "the larger of the change when matching at mu/2 or 2 mu, and a third of the changes, in "
           "quadrature, "
           "when the last electroweak, QCD or RG order is dropped";
}

}  // namespace matchrun
