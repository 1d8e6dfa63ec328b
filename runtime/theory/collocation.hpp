// Long steps at weak coupling: the Gauss-Legendre rule, solved by iteration with its sixteen nodes in lanes.
// Method: docs/speed.md.
#pragma once
#include "numerics/gauss.hpp"
#include "numerics/hermite.hpp"
#include "theory/slopes.hpp"

namespace matchrun::theory {

/// Time is ln(mu^2/mu0^2). The changes are found in double, and added up in T.
template <class T>
class Collocation {
public:
    using Position = numerics::Position<T>;

    /// Whether it can follow these equations to their tolerance.
    static bool serves(const State& start, const Evolution& evolution);

    Collocation(const State& start, const Evolution& evolution);

    /// If `is_dense`, the steps meet the tolerance all through, and not only at their ends.
    [[nodiscard]] Position start(const std::vector<T>& y, bool upwards, bool is_dense);
    /// A step stretches this far to end on its goal, which spares a short one.
    [[nodiscard]] static T reach(const Position& from) { return from.step * T(1.12); }
    /// One step towards `goal`, and not beyond it. Nothing if a coupling is strong, or a pole is near.
    [[nodiscard]] std::optional<Position> step(const Position& from, T goal);

    /// Within the last step, which left `from`.
    void move(const Position& from, T time, Position& position) const;
    /// The time in that step at which a quartic first fails to be positive, if it does.
    [[nodiscard]] std::optional<T> first_zero(Index quartic, const Position& from, const Position& to) const;

private:
    using Terms = kernels::Terms;

    /// The iteration works on a z that starts at 0, and whose slope depends little on z itself.
    enum class Form { Sum, Exponential, Reciprocal };  // y0 + z; y0 exp(z); y0/(1 - z)

    struct Unknown {
        numerics::AtNodes y, slope;  ///< dz by the place in the step, from 0 to 1
        numerics::AtNodes to_z;      ///< dz/dy
        numerics::AtNodes last_y;    ///< at which the slope was taken
        numerics::AtNodes series;    ///< that slope in Legendre polynomials
        Form form;
        bool is_coupling, is_still;
        double start, over_start;
        double unit;   ///< errors in z count relative to it; 0 if they do not count
        double limit;  ///< of |y|, beyond which the iteration has failed
    };

    static T value_of(Form form, T start, double z);
    static double slope_of_z(const Unknown& unknown, double y, double slope);
    [[nodiscard]] T first_size(const Position& at) const;
    [[nodiscard]] double place_of(double span) const;

    MATCHRUN_INLINE void set_slope(Position& at);
    /// The error over the tolerance; infinite if the iteration fails.
    MATCHRUN_INLINE double attempt(const Position& from, const T& span, Position& to);
    MATCHRUN_INLINE void begin(const Position& from, double span);
    MATCHRUN_INLINE double update_values();
    MATCHRUN_INLINE void update_slopes(Terms terms);
    MATCHRUN_INLINE void update_passive_slopes();
    MATCHRUN_INLINE double truncation_error();

    const Theory& theory_;
    double tolerance_;
    bool is_dense_ = false, upwards_ = true, has_passive_ = false;
    Slopes<Lanes> slopes_;
    std::optional<AddedTerms<Lanes, numerics::node_groups>> added_;  ///< at all nodes, which shares the look-ups
    const numerics::GaussRule& rule_ = numerics::gauss_rule();
    std::span<Unknown> unknowns_;
    Scratch<Unknown> storage_;
    Scratch<Lanes> y_, f_;  ///< of one group of nodes
    /// A step is even in the logarithm of the distance from the pole of the fastest coupling.
    double closeness_ = 0;  ///< 1 over that distance
    double growth_ = 0;     ///< of that logarithm over the step
    double span_ = 0;
    numerics::AtNodes rates_;  ///< d time/d place
};

}  // namespace matchrun::theory
