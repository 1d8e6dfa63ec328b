#include "tables/tables.hpp"

#include <cstring>

namespace matchrun::tables {

using math::spread;

Place Place::of(const SquaredMasses& masses, double Q2) {
    struct Range {
        double centre, inverse_half_width;
    };
    static const auto ranges = [] {
        std::array<Range, Unused> all{};
        std::ranges::transform(intervals(), all.begin(), [](const Interval& interval) {
            return Range{static_cast<double>(interval.centre), static_cast<double>(1 / interval.half_width)};
        });
        return all;
    }();
    Place place{};
    const auto set = [&](std::size_t coordinate, double value) {
        const double position = (value - ranges[coordinate].centre) * ranges[coordinate].inverse_half_width;
        const bool is_inside = std::abs(position) <= 1;
        place.position[coordinate] = is_inside ? position : 0;
        place.outside |= is_inside ? 0 : 1U << coordinate;
    };
    std::array<double, mass_names.size()> m{};
    std::ranges::transform(masses, m.begin(), [](const Real& mass) { return static_cast<double>(mass); });
    for (std::size_t i = 0; i < ratios.size(); ++i) {
        const double ratio = m[ratios[i][0]] / m[ratios[i][1]];
        set(i, ratio > 0 ? std::log(ratio) : math::infinity<double>());
    }
    const math::Fine edge = threshold(masses[w], masses[z]);
    const double distance = std::log1p(static_cast<double>((masses[t] - edge) / edge));
    place.side = distance < 0 ? Below : Above;
    set(place.side == Below ? DepthBelow : HeightAbove, std::sqrt(std::abs(distance)));
    for (std::size_t i = 0; i < place.units.size(); ++i) place.logarithms[i] = std::log(Q2 / (place.units[i] = m[i]));
    return place;
}

/// Each series is summed in the same order for one place as for four, which so get the same bits.
class Tables::Evaluation {
public:
    Evaluation(const Tables& tables, std::span<const Place> places)
        : tables_(tables), places_(places), sums_(1 + block_width * data_.blocks.size()) {}

    MATCHRUN_INLINE void run(LaneValue* slots) {
        LaneMask is_above{};
        for (std::size_t lane = 0; lane < lane_count; ++lane) {
            const Place& place = places_[lane < places_.size() ? lane : 0];
            is_above[lane] = place.side == Above ? -1 : 0;
            for (std::size_t c = 0; c < Unused; ++c) polynomials_[c][1][lane] = place.position[c];
            for (std::size_t unit = 0; unit < place.units.size(); ++unit) {
                powers_[unit][2][lane] = place.units[unit];
                logarithms_[unit][lane] = place.logarithms[unit];
            }
        }
        for (auto& powers : powers_) {
            powers[0] = 1 / powers[2];
            powers[1] = spread(1);
        }
        const bool has_above = math::any_of(is_above), has_below = math::any_of(~is_above);
        set_polynomials();
        sums_[0] = Lanes{};
        for (const std::size_t index : tables_.blocks_) {
            const Block& block = data_.blocks[index];
            if ((block.coordinates[1] == HeightAbove && !has_above) ||
                (block.coordinates[1] == DepthBelow && !has_below))
                continue;
            Lanes* out = &sums_[1 + block_width * index];
            places_.size() == 1 ? sum_for_one(block, out) : sum_for_all(block, out);
        }
        for (const auto& [integral, slot] : tables_.wanted_) {
            const auto& [below, above] = data_.entries[integral];
            set_value(has_below ? below : above, slots[slot]);
            if (!has_below || !has_above || below.series == above.series) continue;
            LaneValue other;
            set_value(above, other);
            for (const auto part : {&LaneValue::re, &LaneValue::im, &LaneValue::size, &LaneValue::error})
                slots[slot].*part = is_above ? other.*part : slots[slot].*part;
        }
    }

private:
    MATCHRUN_INLINE void set_polynomials() {
        for (std::size_t c = 0; c <= Unused; ++c) {
            auto& T = polynomials_[c];
            T[0] = spread(1);
            for (int n = 2; n < tables_.degree_counts_[c]; ++n) T[n] = 2 * T[n / 2] * T[n - n / 2] - T[n % 2];
        }
    }

    /// The series stand side by side in the lanes.
    template <std::size_t groups>
    MATCHRUN_INLINE void add_rows(const Block& block, int first, int end, Lanes* sums) const {
        const auto &u = polynomials_[block.coordinates[0]], &v = polynomials_[block.coordinates[1]];
        for (int row = block.first_row + first; row < block.first_row + end; ++row) {
            const Lanes term = u[data_.degrees[row][0]] * v[data_.degrees[row][1]];
#pragma GCC unroll 4
            for (std::size_t k = 0; k < groups; ++k) {
                Lanes coefficients;
                std::memcpy(&coefficients, &data_.rows[row][k * lane_count], sizeof(Lanes));
                sums[k] += term * coefficients;
            }
        }
    }

    MATCHRUN_INLINE void sum_for_one(const Block& block, Lanes* out) const {
        constexpr std::size_t groups = block_width / lane_count;
        Lanes sums[groups]{};
        add_rows<groups / 2>(block, 0, block.narrow_rows, sums);
        add_rows<groups>(block, block.narrow_rows, block.row_count, sums);
#pragma GCC unroll 16
        for (int k = 0; k < block_width; ++k) out[k] = spread(sums[k / lane_count][k % lane_count]);
    }

    /// In halves, whose sums stay in registers.
    MATCHRUN_INLINE void sum_for_all(const Block& block, Lanes* out) const {
        const auto &u = polynomials_[block.coordinates[0]], &v = polynomials_[block.coordinates[1]];
        for (int first = 0; first < block_width; first += block_width / 2) {
            Lanes sums[block_width / 2]{};
            const int skipped = first == 0 ? 0 : block.narrow_rows;
            for (int row = block.first_row + skipped; row < block.first_row + block.row_count; ++row) {
                const Lanes term = u[data_.degrees[row][0]] * v[data_.degrees[row][1]];
#pragma GCC unroll 8
                for (std::size_t k = 0; k < std::size(sums); ++k) sums[k] += term * data_.rows[row][first + k];
            }
#pragma GCC unroll 8
            for (std::size_t k = 0; k < std::size(sums); ++k) out[first + k] = sums[k];
        }
    }

    MATCHRUN_INLINE void set_value(const Entry& entry, LaneValue& value) const {
        const auto& [exists, coordinates, unit, dimension, series, error] = entry;
        const Lanes l = logarithms_[unit], size = powers_[unit][1 + dimension];
        value.re = size * (sums_[series[0]] + l * (sums_[series[2]] + l * sums_[series[4]]));
        value.im = size * (sums_[series[1]] + l * (sums_[series[3]] + l * sums_[series[5]]));
        value.size = math::abs(value.re) + math::abs(value.im);
        value.error = size * error * (1 + math::abs(l) + l * l);
    }

    const Data data_ = data();
    const Tables& tables_;
    std::span<const Place> places_;
    Scratch<Lanes> sums_;  ///< as Entry::series counts them; only those of the wanted blocks are set
    alignas(sizeof(Lanes)) Lanes polynomials_[Unused + 1][degree_limit];
    Lanes powers_[4][3];   ///< of each unit: -1, 0 and 1
    Lanes logarithms_[4];  ///< ln(Q2/unit)
};

Tables::Tables(std::vector<Wanted> wanted) : wanted_(std::move(wanted)) {
    std::vector<bool> is_needed(data().blocks.size());
    for (const Wanted& one : wanted_) {
        for (const Entry& entry : data().entries[one.integral]) {
            for (const std::size_t series : entry.series) {
                if (series > 0) is_needed[(series - 1) / block_width] = true;
            }
        }
    }
    for (std::size_t index = 0; index < is_needed.size(); ++index) {
        if (!is_needed[index]) continue;
        blocks_.push_back(index);
        for (const Coordinate c : data().blocks[index].coordinates) degree_counts_[c] = c == Unused ? 1 : degree_limit;
    }
}

void Tables::evaluate(std::span<const Place> places, LaneValue* slots) const {
    Evaluation evaluation(*this, places);
    in_lanes<&Evaluation::run>(evaluation, slots);
}

}  // namespace matchrun::tables
