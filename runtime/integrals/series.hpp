// Truncated series with logarithms on one disc. Nothing here knows about Feynman integrals.
#pragma once
#include <array>
#include <initializer_list>
#include <memory>

#include "integrals/path.hpp"

namespace matchrun::integrals {

/// A run of terms that are held in the type T.
template <class T>
struct Run {
    int begin, end;
};

/// The sum of c(l, k) t^k ln^l t. The leading terms of each row l are held in R, and the rest in double.
/// It is a view of memory that the disc owns.
template <class R>
struct Series {
    Complex<R>* head = nullptr;
    Complex<double>* tail = nullptr;
    int precise_terms = 0;
    int terms = 0;
    int rows = 0;         ///< 0 for the series that vanishes
    double variance = 0;  ///< of the values on the disc

    /// Indexed by k, within the run of T.
    template <class T>
    [[nodiscard]] Complex<T>* row(int l) const {
        if constexpr (std::is_same_v<T, R>) {
            return head + l * precise_terms;
        } else {
            return tail + l * terms;
        }
    }

    /// Any coefficient, also one that is not stored.
    template <class T>
    [[nodiscard]] Complex<T> at(int l, int k) const {
        if (k < 0 || k >= terms || l >= rows) return T(0);
        return k < precise_terms ? Complex<T>(row<R>(l)[k]) : Complex<T>(row<double>(l)[k]);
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
const T* reciprocals() {
    static const auto table = [] {
        std::array<T, max_terms + 1> values{};
        for (int k = 1; k <= max_terms; ++k) values[k] = T(1) / T(k);
        return values;
    }();
    return table.data();
}

/// The operations on series. A `state` is the value where the path enters, and becomes that where it leaves.
template <class R>
class Disc {
public:
    Disc();

    /// Ends the life of all series.
    void move_to(const Leg<R>& leg);

    [[nodiscard]] const Leg<R>& leg() const { return leg_; }
    [[nodiscard]] Complex<R> centre() const { return centre_; }

    Series<R> allocate(int rows, double variance);

    /// `release` ends the life of the series that were made since `mark`.
    [[nodiscard]] int mark() const { return rows_in_use_; }
    void release(int mark) { rows_in_use_ = mark; }

    /// Calls body(Run<R>) and then body(Run<double>).
    template <class Body>
    void ascend(Body body) const {
        body(Run<R>{0, leg_.precise_terms});
        body(Run<double>{leg_.precise_terms, leg_.terms});
    }

    template <class Body>
    void descend(Body body) const {
        body(Run<double>{leg_.precise_terms, leg_.terms});
        body(Run<R>{0, leg_.precise_terms});
    }

    Series<R> sum(std::initializer_list<Multiple<R>> multiples, const Polynomial<R>& polynomial = {});

    /// a + (s - origin) b
    Series<R> plus_s_times(const Series<R>& a, const Series<R>& b, R origin = R(0));

    Series<R> product(const Series<R>& a, const Series<R>& b);

    /// a / (s - root). If the root lies inside the disc, a must vanish there.
    Series<R> divide(const Series<R>& a, const Point<R>& root);

    /// The same for a root at which a is known to vanish, and which is far inside a's circle of convergence.
    Series<R> deflate(const Series<R>& a, const Point<R>& root);

    Series<R> derivative(const Series<R>& a);

    /// Solves y' = g.
    Series<R> integrate(const Series<R>& g, Estimate<R>& state);

    /// Solves D y' - D' y/2 = g with D = (s - low)(s - high), for the y that is regular at `low`.
    Series<R> solve(R low, R high, const Series<R>& g, Estimate<R>& state);

    /// Solves (s - root) y' - y = g. If the first disc is centred on the root, `state` is the factor of s.
    Series<R> solve(R root, const Series<R>& g, Estimate<R>& state);

    /// The value at t = 1.
    [[nodiscard]] Complex<R> total(const Series<R>& a) const;

    /// The value where the path leaves.
    [[nodiscard]] Estimate<R> read(const Series<R>& a) const;

    /// The value of a/s there. The series a must vanish at s = 0.
    [[nodiscard]] Estimate<R> read_over_s(const Series<R>& a);

private:
    struct Equation;

    void add_polynomial(Series<R>& y, const Polynomial<R>& polynomial) const;
    [[nodiscard]] double norm_of_distance(const Point<R>& root) const;
    Series<R> source(const Equation& equation, const Series<R>& g, const Series<R>& y, int l);
    void recur(const Equation& equation, const Series<R>& right, Complex<R> start, Series<R>& y, int l) const;
    Series<R> solve_forwards(const Equation& equation, const Series<R>& g, const Estimate<R>& state);
    Series<R> solve_regular(const Equation& equation, const Series<R>& g);
    Series<R> solve_at_root(const Series<R>& g, const Estimate<R>& state);

    Leg<R> leg_{};
    Complex<R> centre_{};
    double step_norm_ = 0;
    std::unique_ptr<Complex<R>[]> heads_;
    std::unique_ptr<Complex<double>[]> tails_;
    int rows_in_use_ = 0;
};

}  // namespace matchrun::integrals
