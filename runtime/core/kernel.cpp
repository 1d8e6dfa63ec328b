#include "core/kernel.hpp"

#include <algorithm>
#include <vector>

namespace matchrun::kernels {

void Code::lane_by_lane(const Lanes* point, std::span<const Index> at, Lanes* out) const {
    std::vector<double> variables(at.empty() ? 0 : std::ranges::max(at) + 1), results(terms + denominators);
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
        for (const Index index : at) variables[index] = point[index][lane];
        narrow(variables.data(), at.data(), results.data());
        for (std::size_t i = 0; i < results.size(); ++i) out[i][lane] = results[i];
    }
}

}  // namespace matchrun::kernels
