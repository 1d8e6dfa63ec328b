// The master integrals near the measured masses, from Chebyshev tables. Method: docs/speed.md.
#pragma once
#include <vector>

#include "core/lane_math.hpp"
#include "tables/data.hpp"

namespace matchrun::tables {

/// Masses and a scale, as the tables see them.
struct Place {
    static Place of(const SquaredMasses& masses, double Q2);

    /// The bottom may lie anywhere.
    [[nodiscard]] bool is_in_box() const { return (outside & ~(1U << b_h)) == 0; }

    /// Outside the box too, a table serves if its own masses lie within. An integral is named by kernels::Node::table.
    [[nodiscard]] bool has(int integral) const {
        const Entry& entry = data().entries[integral][side];
        return entry.exists && (entry.coordinates & outside) == 0;
    }

    std::array<double, Unused> position;  ///< each from -1 to 1
    Coordinates outside;                  ///< their position is 0
    Side side;
    std::array<double, 4> units, logarithms;  ///< the first four masses, and ln(Q2/mass)
};

/// A complex number in each lane, with a bound on its error, and its size. Most uses read only the first half.
struct LaneValue {
    Lanes re, error, im, size;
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
