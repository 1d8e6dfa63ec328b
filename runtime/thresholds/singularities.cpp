#include "thresholds/singularities.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <matchrun/errors.hpp>

namespace matchrun::thresholds {
namespace {

struct Cut {
    std::string_view name;
    std::string_view particle;  ///< as it stands in the name of a formula
    Real mass;
    Real threshold;

    [[nodiscard]] Real distance() const { return std::abs(mass / threshold - 1); }
};

std::array<Cut, 3> cuts(const Masses& m) {
    return {
        {{"MH = 2 MW", ".H[", m.H, 2 * m.W}, {"MH = 2 MZ", ".H[", m.H, 2 * m.Z}, {"MZ = 2 Mt", ".Z[", m.Z, 2 * m.t}}};
}

}  // namespace

void warn_near_thresholds(const Masses& masses, std::vector<std::string>& notes) {
    constexpr Real close = 0.01L;  // about the relative width of the particles that the formulas take as stable
    for (const Cut& cut : cuts(masses)) {
        if (cut.distance() < close) {
            notes.push_back(
                fmt::format("the masses are within 1% of the threshold {}, where two-loop terms diverge; "
                            "the series is unreliable here",
                            cut.name));
        }
    }
}

bool is_on_its_threshold(std::string_view formula, const Masses& masses) {
    return std::ranges::any_of(cuts(masses), [&](const Cut& cut) {
        return cut.mass == cut.threshold && formula.find(cut.particle) != std::string_view::npos;
    });
}

void refuse(std::string_view formula, const Masses& masses) {
    for (const Cut& cut : cuts(masses)) {
        if (cut.distance() < 1e-9L) {
            throw Singularity(
                fmt::format("{} diverges on the threshold {} = {:.10g} GeV; move off it, or use one "
                            "electroweak loop",
                            formula, cut.name, cut.threshold));
        }
    }
    throw PrecisionLoss(
        fmt::format("{} cancels too many digits at MW, MZ, MH, Mt, Mb = {:.10g}, {:.10g}, {:.10g}, "
                    "{:.10g}, {:.10g} GeV",
                    formula, masses.W, masses.Z, masses.H, masses.t, masses.b));
}

}  // namespace matchrun::thresholds
