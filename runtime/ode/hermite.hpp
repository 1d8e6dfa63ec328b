// The solution between steps: the polynomial that has its values and slopes at six neighbouring points.
#pragma once
#include <array>
#include <span>

#include "ode/position.hpp"

namespace matchrun::ode {

template <class State>
class Hermite {
public:
    using T = typename State::value_type;
    static constexpr std::size_t points = 6;

    /// Newton's divided differences, with each point taken twice.
    explicit Hermite(std::span<const Position<State>, points> nodes) {
        for (std::size_t k = 0; k < terms; ++k) {
            times_[k] = nodes[k / 2].time;
            differences_[k] = nodes[k / 2].y;
        }
        for (std::size_t level = 1; level < terms; ++level) {
            for (std::size_t k = terms - 1; k >= level; --k) {
                if (level == 1 && k % 2 == 1) {
                    differences_[k] = nodes[k / 2].slope;
                    continue;
                }
                const T inverse_width = 1 / (times_[k] - times_[k - level]);
                for (std::size_t i = 0; i < differences_[k].size(); ++i) {
                    differences_[k][i] = (differences_[k][i] - differences_[k - 1][i]) * inverse_width;
                }
            }
        }
    }

    [[nodiscard]] Position<State> at(T time) const {
        State y = differences_.back();
        State slope{};
        for (std::size_t k = terms - 1; k-- > 0;) {
            const T distance = time - times_[k];
            for (std::size_t i = 0; i < y.size(); ++i) {
                slope[i] = slope[i] * distance + y[i];
                y[i] = y[i] * distance + differences_[k][i];
            }
        }
        return {time, y, slope};
    }

private:
    static constexpr std::size_t terms = 2 * points;

    std::array<T, terms> times_;
    std::array<State, terms> differences_;
};

}  // namespace matchrun::ode
