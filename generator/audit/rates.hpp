// How the squared masses and the couplings of the threshold corrections run, from formulas/rg.
#pragma once
#include "audit/check.hpp"

namespace mrgen::audit {

inline constexpr int alpha_slot = 0;
inline constexpr int strong_slot = 1;
inline constexpr int scale_slot = 2;
inline constexpr int light_generations = 11;

inline Kind identity(const char* name) { return {Kind::Evidence::Identity, name}; }

/// Squares of primes: no two masses are related, and the roots are exact. The beta functions have nH = 1.
Point generic_point();

/// Each order (i, j) up to these, but for (0, 0).
std::vector<std::pair<int, int>> orders_up_to(int i, int j);

struct Rates {
    Interpreter& interpreter;
    bool is_gaugeless;
    bool light_bottom;
    Jet generations;
    bool in_landau_gauge = false;  ///< of the vev; it is otherwise the tree-level minimum

    /// At alpha/(4 Pi) = 1.
    [[nodiscard]] Point couplings_at(const Point& masses) const;
    /// One order of the derivative of the logarithm of a squared mass, of v2, mphi2, lambda, alpha or as.
    [[nodiscard]] Jet term(const std::string& name, const Point& at, int i, int j) const;
    /// The same of a vanishing Yukawa coupling in that matrix. `at` has the traces too.
    [[nodiscard]] Jet matrix_term(const std::string& matrix, const Point& at, int i, int j) const;
};

}  // namespace mrgen::audit
