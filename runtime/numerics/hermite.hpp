// A solution between its steps, from values and slopes.
#pragma once
#include <algorithm>
#include <array>
#include <cstring>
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

/// The curve through six points, for two or more unknowns.
template <class T>
class Hermite {
public:
    static constexpr std::size_t points = 6;

    /// Newton's divided differences, with each point taken twice.
    explicit Hermite(std::span<const Position<T>, points> nodes) : pairs_((nodes[0].y.size() + 1) / 2) {
        const auto fill = [&](std::size_t k, const std::vector<T>& y) {
            for (std::size_t i = 0; i < pairs_.size(); ++i)
                std::memcpy(&pairs_[i][k].of, &y[first(i, y)], sizeof(Pair));
        };
        const auto divide = [&](std::size_t k, std::size_t level) {
            const T inverse_width = 1 / (times_[k] - times_[k - level]);
            for (auto& d : pairs_) d[k].of = (d[k].of - d[k - 1].of) * inverse_width;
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
        std::array<T, terms> distances;
        for (std::size_t k = 0; k < terms; ++k) distances[k] = time - times_[k];
        for (std::size_t i = 0; i < pairs_.size(); ++i) {
            Pair y = pairs_[i].back(), slope{};
            for (std::size_t k = terms - 1; k-- > 0;) {
                slope.of = slope.of * distances[k] + y.of;
                y.of = y.of * distances[k] + pairs_[i][k].of;
            }
            std::memcpy(&position.y[first(i, position.y)], &y.of, sizeof(Pair));
            std::memcpy(&position.slope[first(i, position.y)], &slope.of, sizeof(Pair));
        }
    }

private:
    static constexpr std::size_t terms = 2 * points;
    /// Two unknowns share a vector register. Of an odd number, the last two pairs overlap.
    struct Pair {
        T of __attribute__((vector_size(2 * sizeof(T))));
    };
    static std::size_t first(std::size_t pair, const std::vector<T>& y) { return std::min(2 * pair, y.size() - 2); }

    std::array<T, terms> times_;
    std::vector<std::array<Pair, terms>> pairs_;
};

}  // namespace matchrun::numerics
