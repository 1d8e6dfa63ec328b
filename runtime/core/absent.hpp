#pragma once
#include <array>
#include <limits>
#include <matchrun/real.hpp>
#include <vector>

namespace matchrun {

/// That many NaN. They are copied, since the x87 unit is slow to store a number.
inline std::vector<Real> absent_values(std::size_t count) {
    static constexpr auto stock = [] {
        std::array<Real, 512> all{};
        all.fill(std::numeric_limits<Real>::quiet_NaN());
        return all;
    }();
    if (count > stock.size()) return std::vector<Real>(count, stock[0]);
    return {stock.begin(), stock.begin() + count};
}

}  // namespace matchrun
