#include <algorithm>

#include "qcd/series.hpp"

namespace matchrun::qcd {

/// The flavour of the charm, bottom or top quark, if the mass is that of one.
static std::optional<int> known_flavour(Real mass) {
    if (mass > 1 && mass < 2) return 4;
    if (mass > 3.5L && mass < 5.5L) return 5;
    if (mass > 150 && mass < 190) return 6;
    return std::nullopt;
}

void assign_flavours(std::vector<Threshold>& thresholds, Scale from, std::optional<int> nf) {
    std::ranges::sort(thresholds, {}, &Threshold::mass);
    const auto count = static_cast<int>(thresholds.size());
    std::optional<int> first;
    for (int i = 0; i < count && !first; ++i) {
        if (const std::optional<int> flavour = known_flavour(thresholds[i].mass)) first = *flavour - i;
    }
    if (nf && (!first || *nf < *first - 1 || *nf >= *first + count)) {
        first = *nf + 1 - static_cast<int>(std::ranges::count_if(thresholds, [&](const Threshold& t) {
            return t.mass < from.gev();
        }));
    }
    if (!first) throw InvalidInput("none of these thresholds is that of a known quark; give --nf at the start");
    for (int i = 0; i < count; ++i) thresholds[i].nf = *first + i;
}

int active_flavours(const std::vector<Threshold>& thresholds, Scale mu) {
    const auto passed =
        std::ranges::count_if(thresholds, [&](const Threshold& t) { return t.scale.gev() <= mu.gev(); });
    return thresholds.front().nf - 1 + static_cast<int>(passed);
}

}  // namespace matchrun::qcd
