#include "thresholds/singularities.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <matchrun/errors.hpp>

namespace matchrun::thresholds {
namespace {

struct Cut {
    std::string_view name;
    Real mass;
    Real threshold;

    [[nodiscard]] Real distance() const { return std::abs(mass / threshold - 1); }
};

std::array<Cut, 3> cuts(const Masses& m) {
    return {{{"MH = 2 MW", m.H, 2 * m.W}, {"MH = 2 MZ", m.H, 2 * m.Z}, {"MZ = 2 Mt", m.Z, 2 * m.t}}};
}

}  // namespace

void warn_near_thresholds(const Masses& masses, std::vector<std::string>& notes) {
    constexpr Real close =
        0.01L;  // about the relative width of the particles that the formulas take as stable
    for (const Cut& cut : cuts(masses)) {
        if (cut.distance() < close) {
            notes.push_back(
                fmt::format("the masses are within 1% of the threshold {}, where two-loop terms diverge; "
                            "the series is unreliable here",
                            cut.name));
        }
    }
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
