// What the analysis of stability gives, and what each result means.
#include <fmt/format.h>

#include "analysis/decay.hpp"
#include "analysis/stability.hpp"

namespace matchrun {

template <auto member>
static std::optional<Real> get(const Stability& result) {
    return result.*member;
}

const std::vector<analysis::Observable>& analysis::observables() {
    using S = Stability;
    const auto text = [](std::string_view constant) { return std::string(vacuum_constant(constant).text); };
    constexpr const char* critical = "pole mass at which lambda = beta_lambda = 0; gauge independent; no cut-off";
    static const std::vector<Observable> all{
        {"lambda_zero_scale", "GeV", get<&S::lambda_zero_scale>,
         "MS-bar lambda = 0; gauge independent, unlike the field value at which the potential turns negative"},
        {"lambda_min", "", get<&S::lambda_min>, "of the MS-bar lambda, up to the Planck mass; gauge independent"},
        {"lambda_min_scale", "GeV", get<&S::lambda_min_scale>},
        {"critical_Mt", "GeV", get<&S::critical_Mt>, critical, true},
        {"critical_Mt_scale", "GeV", get<&S::critical_Mt_scale>, "", true},
        {"critical_MH", "GeV", get<&S::critical_MH>, critical, true},
        {"critical_MH_scale", "GeV", get<&S::critical_MH_scale>, "", true},
        {"log10_decay_rate", "", get<&S::log10_decay_rate>,
         "per Gyr Gpc^3; one loop, gauge independent; no gravity; the bounce's centre is cut off at " +
             text("reduced_planck_mass") + " GeV"},
        {"log10_expected_decays", "", get<&S::log10_expected_decays>,
         "in our past light cone of " + text("light_cone_volume") + " Gyr Gpc^3"},
        {"log10_lifetime", "", get<&S::log10_lifetime>, "years; the rate per volume to the power -1/4"},
        {"log10_lifetime_over_age", "", get<&S::log10_lifetime_over_age>,
         "the universe is " + text("age_of_universe") + " years old"},
        {"nonperturbative_scale", "GeV", get<&S::nonperturbative_scale>}};
    return all;
}

std::vector<std::pair<std::string, std::string>> stability_criteria() {
    std::vector<std::pair<std::string, std::string>> all{
        {"verdict",
         "stable: lambda > 0 up to the Planck mass, 1.22e19 GeV; unstable: over one decay in our past light cone"}};
    for (const analysis::Observable& observable : analysis::observables()) {
        if (!observable.criterion.empty()) all.emplace_back(observable.name, observable.criterion);
    }
    return all;
}

std::string name_of(Verdict verdict) {
    constexpr std::array names{"stable", "metastable", "unstable", "non-perturbative"};
    return names.at(static_cast<std::size_t>(verdict));
}

std::string nonperturbative_message(const Stability& result) {
    if (!result.nonperturbative_scale) return {};
    return fmt::format("Landau pole: the couplings become non-perturbative at mu = {:.3g} GeV, below the Planck mass",
                       *result.nonperturbative_scale);
}

}  // namespace matchrun
