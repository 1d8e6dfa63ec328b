#pragma once
#include <matchrun/coefficients.hpp>
#include <stdexcept>

namespace matchrun::testing {

/// The masses at which arXiv:1601.08143 prints its examples, for mu = 173 GeV.
inline constexpr Masses paper_masses{80, 91, 125, 173, 4.4L};

inline const Coefficient& find(const Coefficients& all, const std::string& quantity, const std::string& particle,
                               Order order) {
    for (const Coefficient& entry : all.list) {
        if (entry.quantity == quantity && entry.particle == particle && entry.order == order) return entry;
    }
    throw std::out_of_range("no coefficient " + quantity + " " + particle);
}

inline std::string label(const Coefficient& c) {
    return c.quantity + " " + c.particle + " " + std::to_string(c.order.i) + std::to_string(c.order.j);
}

}  // namespace matchrun::testing
