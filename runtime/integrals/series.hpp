// Truncated series with logarithms on one disc. Nothing here knows about Feynman integrals.
#pragma once
#include <array>
#include <initializer_list>
#include <memory>

#include "integrals/path.hpp"
#include "integrals/term.hpp"

namespace matchrun::integrals {

/// A run of terms that are held in the lanes T.
template <class T>
struct Run {
    int begin, end;
};

/// The sum of c(l, k) t^k ln^l t. The leading terms of each row l have the digits of R, and the rest those
/// of a double. It is a view of memory that the disc owns.
template <class R>
struct Series {
    using Fine = lanes::For<R>;

    Term<Fine>* head = nullptr;
    Term<Coarse>* tail = nullptr;
    int precise_terms = 0;
    int terms = 0;
    int rows = 0;         ///< 0 for the series that vanishes
    double variance = 0;  ///< of the values on the disc

    /// Indexed by k, within the run of T.
    template <class T>
    [[nodiscard]] Term<T>* row(std::ptrdiff_t l) const {
        if constexpr (std::is_same_v<T, Fine>) {
            return head + l * precise_terms;
        } else {
            return tail + l * terms;
        }
    }

    /// Any coefficient, also one that is not stored.
    template <class T = Fine>
    [[nodiscard]] Term<T> at(int l, int k) const {
        if (k < 0 || k >= terms || l >= rows) return {};
        return k < precise_terms ? Term<T>(row<Fine>(l)[k]) : Term<T>(row<Coarse>(l)[k]);
    }

    /// The last term of row l before the run, or 0.
    template <class T>
    [[nodiscard]] Term<T> before(Run<T> run, int l) const {
        if constexpr (std::is_same_v<T, Fine>) return {};
        return Term<T>(row<Fine>(l)[run.begin - 1]);
    }
};

template <class R>
struct Multiple {
    Tracked<R> factor;
    const Series<R>& series;
};

/// The coefficients of 1, s and s^2.
template <class R>
struct Polynomial {
    Tracked<R> constant{}, linear{}, quadratic{};
};

/// 1/k for 0 < k <= max_terms.
template <class T>
const Factor<T>* reciprocals() {
    static const auto table = [] {
        std::array<Factor<T>, max_terms + 1> values{};
        for (int k = 1; k <= max_terms; ++k) values[k] = Factor<T>(k).reciprocal();
        return values;
    }();
    return table.data();
}

/// The operations on series. A `state` is the value where the path enters, and becomes that where it leaves.
template <class R>
class Disc {
public:
    using Fine = lanes::For<R>;

    Disc();

    /// Ends the life of all series.
    void move_to(const Leg<R>& leg);
    /// The terms computed on all discs so far. Each counts as many times as it is dearer than one in double.
    [[nodiscard]] double work() const { return static_cast<double>(work_); }

    [[nodiscard]] const Leg<R>& leg() const { return leg_; }
    [[nodiscard]] Complex<R> centre() const { return centre_; }

    Series<R> allocate(int rows, double variance) {
        const std::ptrdiff_t first = rows_in_use_;
        constexpr int cost = std::is_same_v<R, Extended> ? 50 : (std::is_same_v<R, Wide> ? 4 : 2);
        work_ += std::int64_t{rows} * (leg_.terms + cost * leg_.precise_terms);
        rows_in_use_ += rows;
        if (rows_in_use_ > max_rows) overflow();
        return {&heads_[first * leg_.precise_terms],
                &tails_[first * leg_.terms],
                leg_.precise_terms,
                leg_.terms,
                rows,
                variance};
    }

    /// `release` ends the life of the series that were made since `mark`.
    [[nodiscard]] int mark() const { return rows_in_use_; }
    void release(int mark) { rows_in_use_ = mark; }

    /// Calls body(Run<Fine>) and then body(Run<Coarse>).
    template <class Body>
    void ascend(const Body& body) const {
        body(Run<Fine>{0, leg_.precise_terms});
        body(Run<Coarse>{leg_.precise_terms, leg_.terms});
    }

    template <class Body>
    void descend(const Body& body) const {
        body(Run<Coarse>{leg_.precise_terms, leg_.terms});
        body(Run<Fine>{0, leg_.precise_terms});
    }

    Series<R> sum(std::initializer_list<Multiple<R>> multiples);
    Series<R> sum(std::initializer_list<Multiple<R>> multiples, const Polynomial<R>& polynomial);

    /// a + (s - origin) b
    Series<R> plus_s_times(const Series<R>& a, const Series<R>& b, const R& origin = R(0));

    Series<R> product(const Series<R>& a, const Series<R>& b);

    /// a / (s - root). If the root lies inside the disc, a must vanish there.
    Series<R> divide(const Series<R>& a, const Point<R>& root);

    /// The same for a root at which a is known to vanish, and which is far inside a's circle of convergence.
    Series<R> deflate(const Series<R>& a, const Point<R>& root);

    Series<R> derivative(const Series<R>& a);

    /// Solves y' = g.
    Series<R> integrate(const Series<R>& g, Estimate<R>& state);

    /// Solves (s - centre) y' = g on a last disc.
    Series<R> integrate_over_centre(const Series<R>& g, Estimate<R>& state);

    /// Solves D y' - D' y/2 = g with D = (s - low)(s - high), for the y that is regular at `low`.
    Series<R> solve(R low, R high, const Series<R>& g, Estimate<R>& state);

    /// Solves (s - root) y' - y = g. If the first disc is centred on the root, `state` is the factor of s.
    Series<R> solve(R root, const Series<R>& g, Estimate<R>& state);

    /// The value at t = 1, or of a series without logarithms at t = -1.
    [[nodiscard]] Term<Fine> total(const Series<R>& a, bool alternating = false) const;

    /// The value where the path leaves.
    [[nodiscard]] Estimate<R> read(const Series<R>& a) const;

    /// The value of a/s there. The series a must vanish at s = 0.
    [[nodiscard]] Estimate<R> read_over_s(const Series<R>& a);

private:
    static constexpr int max_rows = 512;  // on one disc, of all series together

    struct Equation;

    /// A solution of the equation without source, which all functions on one cut share.
    struct Homogeneous {
        R low, high;
        Series<R> series;
        Term<Fine> weight;  ///< 1 over its value at t = 1
    };

    [[noreturn]] static void overflow();
    static double norm_of_values(const Series<R>& a);
    [[nodiscard]] double norm_of_distance(const Term<Fine>& distance) const;
    [[nodiscard]] double growth(const Term<Fine>& distance) const;
    Series<R> source(const Equation& equation, const Series<R>& g, const Series<R>& y, int l);
    void recur(const Equation& equation, const Series<R>& right, Term<Fine> start, Series<R>& y, int l) const;
    Series<R> solve_forwards(const Equation& equation, const Series<R>& g, const Estimate<R>& state);
    const Homogeneous& homogeneous(const Equation& equation, R low, R high);
    void match(const Equation& equation, const Homogeneous& free, const Series<R>& g, const Estimate<R>& state,
               Series<R>& y);
    Series<R> solve_regular(const Equation& equation, const Series<R>& g);
    Series<R> solve_at_root(const Series<R>& g, const Estimate<R>& state);

    Leg<R> leg_{};
    Complex<R> centre_{};
    Term<Fine> s_{}, h_{}, over_h_{};  // s_ is the centre
    double step_norm_ = 0;
    double reach_ = 0;  // about the largest |s|^2 on the disc
    bool leaves_at_one_ = true;
    std::unique_ptr<Term<Fine>[]> heads_;
    std::unique_ptr<Term<Coarse>[]> tails_;
    int rows_in_use_ = 0;
    std::int64_t work_ = 0;
    std::vector<Homogeneous> homogeneous_;
};

}  // namespace matchrun::integrals
