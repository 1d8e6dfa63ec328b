// A solution between its steps, from values and slopes.
#pragma once
#include <algorithm>
#include <array>
#include <optional>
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
    /// A place between the ends where it is not positive, if it has a minimum there that is so low.
    [[nodiscard]] std::optional<T> dip_to_zero() const {
        constexpr int samples = 64;
        for (int k = 1; leaving < 0 && arriving > 0 && k < samples; ++k) {
            if (at(T(k) / samples) <= 0) return T(k) / samples;
        }
        return std::nullopt;
    }
};

/// The curve through six points.
template <class T>
class Hermite {
public:
    static constexpr std::size_t points = 6;

    /// Newton's divided differences, with each point taken twice.
    explicit Hermite(std::span<const Position<T>, points> nodes) : differences_(nodes[0].y.size()) {
        const auto fill = [&](std::size_t k, const std::vector<T>& y) {
            for (std::size_t i = 0; i < y.size(); ++i) differences_[i][k] = y[i];
        };
        const auto divide = [&](std::size_t k, std::size_t level) {
            const T inverse_width = 1 / (times_[k] - times_[k - level]);
            for (auto& d : differences_) d[k] = (d[k] - d[k - 1]) * inverse_width;
        };
        for (std::size_t k = 0; k < terms; ++k) times_[k] = nodes[k / 2].time;
        for (std::size_t k = 0; k < terms; ++k) fill(k, nodes[k / 2].y);
        for (std::size_t k = terms - 2; k > 0; k -= 2) divide(k, 1);
        for (std::size_t k = 1; k < terms; k += 2) fill(k, nodes[k / 2].slope);
        for (std::size_t level = 2; level < terms; ++level) {
            for (std::size_t k = terms - 1; k >= level; --k) divide(k, level);
        }
    }

    /// Moves a position of this solution to that time.
    void move(Position<T>& position, T time) const {
        position.time = time;
        for (std::size_t i = 0; i < differences_.size(); ++i) {
            T y = differences_[i].back(), slope = 0;
            for (std::size_t k = terms - 1; k-- > 0;) {
                slope = slope * (time - times_[k]) + y;
                y = y * (time - times_[k]) + differences_[i][k];
            }
            position.y[i] = y;
            position.slope[i] = slope;
        }
    }

private:
    static constexpr std::size_t terms = 2 * points;

    std::array<T, terms> times_;
    std::vector<std::array<T, terms>> differences_;  ///< by unknown
};

}  // namespace matchrun::numerics
