// The master integrals near the measured masses, from Chebyshev tables. Method: docs/speed.md.
#pragma once
#include <optional>
#include <vector>

#include "core/lane_math.hpp"
#include "tables/data.hpp"

namespace matchrun::tables {

/// Masses inside the box, and a scale.
struct Place {
    /// Nothing outside the box.
    static std::optional<Place> of(const SquaredMasses& masses, double Q2);

    /// An integral is named by kernels::Node::table.
    [[nodiscard]] bool has(int integral) const {
        const Entry& entry = data().entries[integral][side];
        return entry.exists && (has_bottom || !entry.has_bottom);
    }

    std::array<double, Unused> position;  ///< each from -1 to 1
    Side side;
    bool has_bottom;
    std::array<double, 4> units, logarithms;  ///< the first four masses, and ln(Q2/mass)
};

/// A complex number in each lane, with its size and a bound on its error.
struct LaneValue {
    Lanes re, im, size, error;
};

/// Some of the integrals. It serves any places, on any thread.
class Tables {
public:
    struct Wanted {
        int integral;
        std::size_t slot;
    };

    explicit Tables(std::vector<Wanted> wanted);

    /// Fills the slots, with a lane for each of up to four places. The first place stands for the missing ones.
    void evaluate(std::span<const Place> places, LaneValue* slots) const;

private:
    class Evaluation;

    std::vector<Wanted> wanted_;
    std::vector<std::size_t> blocks_;
    std::array<int, Unused + 1> degree_counts_{};  ///< by coordinate
};

}  // namespace matchrun::tables
