// A few lines of a formula can ask for any amount of algebra. This bounds it, in steps that are the same on any
// machine.
#pragma once
#include <cstddef>
#include <stdexcept>
#include <string>

namespace mrgen {

/// A step is about one product of two terms.
class Effort {
public:
    static constexpr std::size_t steps_per_formula = 500'000;
    static constexpr std::size_t steps_per_token = 30;

    /// For work that is not a formula's own, such as the comparison of two.
    static Effort unbounded() { return Effort(static_cast<std::size_t>(-1)); }

    explicit Effort(std::size_t allowance = steps_per_formula) : allowance_(allowance) {}

    /// A long formula may take longer.
    void allow_tokens(std::size_t tokens) { allowance_ += steps_per_token * tokens; }

    /// @throws std::length_error
    void spend(std::size_t steps) {
        spent_ += steps;
        if (spent_ <= allowance_) return;
        throw std::length_error("multiplying out, with all references and derivatives, takes over " +
                                std::to_string(allowance_) + " steps, which is the limit for a formula of this length");
    }

private:
    std::size_t allowance_;
    std::size_t spent_ = 0;
};

}  // namespace mrgen
