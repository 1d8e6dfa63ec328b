// The master integrals near the measured masses, from Chebyshev tables. Method: docs/speed.md.
#pragma once
#include <optional>
#include <vector>

#include "integrals/batch.hpp"
#include "tables/data.hpp"

namespace matchrun::tables {

/// Every tabulated integral at one set of masses. An integral is named by kernels::Node::table.
class Tables {
public:
    /// Nothing outside the box.
    static std::optional<Tables> at(const SquaredMasses& masses);

    [[nodiscard]] bool has(int integral) const {
        return entry(integral).exists && (has_bottom_ || !entry(integral).has_bottom);
    }
    void set_scale(Real Q2);
    /// At the scale set last.
    [[nodiscard]] integrals::Value<double> value(int integral) const;

private:
    Tables(const SquaredMasses& masses, Side side, const std::array<double, Unused>& position, bool has_bottom);
    [[nodiscard]] const Entry& entry(int integral) const { return entries_[integral][side_]; }

    std::span<const std::array<Entry, 2>> entries_;
    SquaredMasses masses_;
    Side side_;
    bool has_bottom_;
    std::vector<double> sums_;
    std::array<std::array<double, 3>, 4> powers_{};  ///< of each unit: -1, 0 and 1
    std::array<double, 4> logarithms_{};             ///< ln(Q2/mass)
};

}  // namespace matchrun::tables
