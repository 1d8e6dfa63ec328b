// Numbers with infinitesimal parts: truncated power series in several variables. They carry derivatives and
// expansions in the couplings through a formula, exactly and without symbolic algebra.
#pragma once
#include <cln/complex.h>

#include <array>
#include <cstdint>
#include <functional>
#include <vector>

namespace mrgen::interpret {

/// An exact rational, or a float of any length, or a complex pair of those.
using Number = cln::cl_N;

class Jet {
public:
    static constexpr int slots = 16;
    /// The power of the infinitesimal in each slot.
    using Powers = std::array<std::uint8_t, slots>;
    struct Term {
        Powers powers;
        Number coefficient;
        friend bool operator==(const Term& a, const Term& b) {
            return a.powers == b.powers && a.coefficient == b.coefficient;
        }
    };

    Jet(int constant = 0) : constant_(constant) {}
    Jet(const Number& constant) : constant_(constant) {}
    /// A variable whose powers beyond `limit` vanish.
    static Jet infinitesimal(int slot, int limit = 1);

    [[nodiscard]] const Number& constant() const { return constant_; }
    /// All but the constant.
    [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }
    [[nodiscard]] bool is_zero() const { return terms_.empty() && cln::zerop(constant_); }
    [[nodiscard]] Jet coefficient(int slot, int power) const;
    [[nodiscard]] Jet truncated(int slot, int limit) const;
    [[nodiscard]] Jet real_part() const;

    /// Each term times its degree. This is a derivative, so it obeys the chain rule.
    [[nodiscard]] Jet change() const;
    /// The f with this constant and f.change() = change_of(f).
    static Jet solve(const Number& constant, const std::function<Jet(const Jet&)>& change_of);

    Jet& operator+=(const Jet& other);
    friend Jet operator+(Jet a, const Jet& b) { return a += b; }
    friend Jet operator-(Jet a, const Jet& b) { return a += -b; }
    friend Jet operator*(const Jet& a, const Jet& b);
    /// @throws std::domain_error  the divisor's constant is zero
    friend Jet operator/(const Jet& a, const Jet& b) { return a * b.power(-1); }
    Jet operator-() const { return scaled(-1); }
    [[nodiscard]] Jet power(int exponent) const;
    friend bool operator==(const Jet& a, const Jet& b) {
        return a.constant_ == b.constant_ && a.terms_ == b.terms_ && a.limits_ == b.limits_;
    }

private:
    [[nodiscard]] Jet scaled(const Number& factor) const;
    [[nodiscard]] Jet inverse() const;
    void take_limits(const Jet& other);
    void collect();

    Number constant_;
    std::vector<Term> terms_;  // sorted by their powers; no coefficient is zero
    Powers limits_{};
};

}  // namespace mrgen::interpret
