#include "tables/box.hpp"

namespace matchrun::tables {
namespace {

Interval between(Real low, Real high) { return {(high + low) / 2, (high - low) / 2}; }

std::array<Interval, Unused> ranges() {
    // So that rounding cannot put a corner of the box outside.
    constexpr Real margin = 1e-9L;
    const auto highest_log = [](Real mass, Real unit) { return 2 * std::log(mass / unit) + margin; };
    std::array<Interval, Unused> all{};
    for (std::size_t i = 0; i < ratios.size(); ++i) {
        const auto [mass, unit] = ratios[i];
        all[i] = between(-highest_log(box[unit][1], box[mass][0]), highest_log(box[mass][1], box[unit][0]));
    }
    all[DepthBelow] = between(0, std::sqrt(highest_log(box[w][1] + box[z][1], box[t][0])));
    all[HeightAbove] = between(0, std::sqrt(highest_log(box[t][1], box[w][0] + box[z][0])));
    return all;
}

}  // namespace

const std::array<Interval, Unused>& intervals() {
    static const std::array<Interval, Unused> all = ranges();
    return all;
}

}  // namespace matchrun::tables
