// A solution between its steps, from values and slopes.
#pragma once
#include <algorithm>
#include <array>
#include <span>
#include <vector>

namespace matchrun::numerics {

/// A point on a solution, which starts at time 0.
template <class T>
struct Position {
    T time;
    std::vector<T> y;
    std::vector<T> slope;
    T step = 1;  ///< the size to try next
    int steps_taken = 0;
};

/// The curve through two points, for x from 0 to 1.
template <class T>
struct Cubic {
    T first, last;
    T leaving, arriving;  ///< the slopes there

    [[nodiscard]] T at(T x) const {
        const T rise = last - first;
        return first + x * rise + x * (1 - x) * ((1 - x) * (leaving - rise) - x * (arriving - rise));
    }
    [[nodiscard]] T slope(T x) const {
        return leaving * (1 - x) * (1 - 3 * x) + arriving * x * (3 * x - 2) + 6 * (last - first) * x * (1 - x);
    }
};

/// The curve through six points, for two or more unknowns.
template <class T>
class Hermite {
public:
    static constexpr std::size_t points = 6;

    /// Newton's divided differences, with each point taken twice.
    explicit Hermite(std::span<const Position<T>, points> nodes) : pairs_((nodes[0].y.size() + 1) / 2) {
        const auto pair_of = [](const std::vector<T>& y, std::size_t i) {
            return Pair{y[first_of(i, y)], y[first_of(i, y) + 1]};
        };
        for (std::size_t k = 0; k < terms; ++k) {
            times_[k] = nodes[k / 2].time;
            for (std::size_t i = 0; i < pairs_.size(); ++i) pairs_[i][k] = pair_of(nodes[k / 2].y, i);
        }
        for (std::size_t level = 1; level < terms; ++level) {
            for (std::size_t k = terms - 1; k >= level; --k) {
                if (level == 1 && k % 2 == 1) {
                    for (std::size_t i = 0; i < pairs_.size(); ++i) pairs_[i][k] = pair_of(nodes[k / 2].slope, i);
                    continue;
                }
                const T per_time = 1 / (times_[k] - times_[k - level]);
                for (auto& d : pairs_) d[k] = {(d[k][0] - d[k - 1][0]) * per_time, (d[k][1] - d[k - 1][1]) * per_time};
            }
        }
    }

    /// Moves a position of this solution to that time.
    void move(Position<T>& position, T time) const {
        position.time = time;
        for (std::size_t i = 0; i < pairs_.size(); ++i) {
            Pair y = pairs_[i].back(), slope{};
            for (std::size_t k = terms - 1; k-- > 0;) {
                const T distance = time - times_[k];
                slope = {slope[0] * distance + y[0], slope[1] * distance + y[1]};
                y = {y[0] * distance + pairs_[i][k][0], y[1] * distance + pairs_[i][k][1]};
            }
            std::ranges::copy(y, &position.y[first_of(i, position.y)]);
            std::ranges::copy(slope, &position.slope[first_of(i, position.y)]);
        }
    }

private:
    static constexpr std::size_t terms = 2 * points;
    /// Two unknowns at a time fill a vector register. Of an odd number, the last two pairs overlap.
    using Pair = std::array<T, 2>;
    static std::size_t first_of(std::size_t pair, const std::vector<T>& y) { return std::min(2 * pair, y.size() - 2); }

    std::array<T, terms> times_;
    std::vector<std::array<Pair, terms>> pairs_;
};

}  // namespace matchrun::numerics
