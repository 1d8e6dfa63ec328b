#include "vacuum/tetrahedron.hpp"

#include "vacuum/dotted.hpp"
#include "vacuum/names.hpp"

namespace matchrun::vacuum {
namespace {

/// The integrand of Eq. (7).
template <class R>
class Tetrahedron {
public:
    explicit Tetrahedron(const std::array<R, 6>& masses) : masses_(masses) {
        // By rotations, because cofactors would cancel where two eigenvalues vanish.
        std::array<Vector, 3> axes{{{0.5, 0.5, -0.5, -0.5}, {0.5, -0.5, 0.5, -0.5}, {0.5, -0.5, -0.5, 0.5}}};
        for (int turn = 0; turn < 24; ++turn) rotate(axes[turn % 3], axes[(turn + 1) % 3]);
        for (int n = 0; n < 3; ++n) {
            const Vector& f = axes[n];
            eigenvalues_[n] = form(f, f);
            std::array corners{0, 1, 2, 3};
            do {
                const auto [i, j, k, l] = corners;
                const R v = std::min(m(j, k), m(j, l)), y = std::max(m(j, k), m(j, l));
                weights_[{m(k, l), m(i, k), m(i, l), v, y}][n] += (f[k] - f[i]) * f[j] * R(0.5);
            } while (std::ranges::next_permutation(corners).found);
        }
    }

    /// How much the denominators amplify errors at this shift.
    [[nodiscard]] double gain(double shift) const {
        double sum = 0;
        for (const R& eigenvalue : eigenvalues_) sum += shift / std::abs(static_cast<double>(eigenvalue) + shift);
        return sum;
    }

    /// -dH/d ln(shift). It does not depend on Q2, so K is taken at Q2 = 1 + shift.
    Number<R> fall(R shift, Dotted<R>& dotted) const {
        const R unit = R(1) / (R(1) + shift);
        const auto raised = [&](R x) { return (x + shift) * unit; };
        std::array<Number<R>, 3> numerators{two_zeta3_, two_zeta3_, two_zeta3_};
        for (const auto& [x, weight] : weights_) {
            const Number<R> K = dotted.K(raised(x[0]), raised(x[1]), raised(x[2]), raised(x[3]), raised(x[4]));
            for (int n = 0; n < 3; ++n) numerators[n] = numerators[n] + Number<R>::rounded(weight[n]) * K;
        }
        Number<R> sum;
        for (int n = 0; n < 3; ++n) {
            const R distance = eigenvalues_[n] + shift, ratio = shift / distance;
            const double doubt = std::min(1.0, epsilon<R>() / magnitude(distance));  // from the eigenvalue
            sum = sum + numerators[n] * Number<R>{ratio, squared(doubt * magnitude(ratio))};
        }
        return sum;
    }

private:
    using Vector = std::array<R, 4>;

    [[nodiscard]] const R& m(int i, int j) const { return masses_[line_between[i][j]]; }

    [[nodiscard]] R form(const Vector& a, const Vector& b) const {
        R sum = 0;
        for (int i = 0; i < 4; ++i) {
            for (int j = 0; j < i; ++j) sum -= m(i, j) * (a[i] * b[j] + a[j] * b[i]);
        }
        return sum;
    }

    /// Jacobi's rotation, which makes form(a, b) vanish.
    void rotate(Vector& a, Vector& b) const {
        const R mixed = form(a, b), gap = (form(b, b) - form(a, a)) * R(0.5);
        if (magnitude(mixed) <= epsilon<R>() / 8) return;
        const R root = math::sqrt(gap * gap + mixed * mixed), tangent = mixed / (gap < R(0) ? gap - root : gap + root);
        const R cosine = R(1) / math::sqrt(R(1) + tangent * tangent);
        for (int i = 0; i < 4; ++i) {
            const R old = a[i];
            a[i] = cosine * (old - tangent * b[i]);
            b[i] = cosine * (b[i] + tangent * old);
        }
    }

    std::array<R, 6> masses_;
    std::array<R, 3> eigenvalues_;
    std::map<std::array<R, 5>, std::array<R, 3>> weights_;  ///< of each different K, for each eigenvalue
    Number<R> two_zeta3_ = Number<R>::rounded(R(2) * math::zeta3<R>());
};

/// A node near a zero of a denominator would lose digits.
template <class R>
double best_offset(const std::vector<Tetrahedron<R>>& all, Range range, double tolerance) {
    constexpr int tries = 8;
    std::pair best{math::infinity<double>(), 0.0};
    for (int n = 0; n < tries; ++n) {
        const double offset = static_cast<double>(n) / tries;
        double gain = 0;
        for (const Node<double>& node : grid<double>(range, tolerance, offset)) {
            for (const Tetrahedron<R>& integrand : all) gain += integrand.gain(node.x);
        }
        best = std::min(best, {gain, offset});
    }
    return best.second;
}

}  // namespace

template <class R>
std::vector<Cubic<R>> tetrahedra(const std::vector<std::array<R, 6>>& all, double tolerance, double& work_left) {
    if (all.empty()) return {};
    const std::vector<Tetrahedron<R>> integrands(all.begin(), all.end());
    double least = 1;
    for (const std::array<R, 6>& masses : all) {
        for (const R& x : masses) least = std::min(least, magnitude(x));
    }
    const Range range{std::max(least, std::pow(tolerance, 2.0 / 3)), std::max(least / 8, 1e-4) * tolerance};

    // H(1,1,1,1,1,1), which is D6 of hep-th/9803091
    const R of_equal_masses = math::constant<R>(-0x1.412100559b817p+3, 0x1.c07220aa15bb5p-51, -0x1.69346f57b137bp-105);
    const auto slope = Number<R>::rounded(R(6) * math::zeta3<R>());
    std::vector<Cubic<R>> sums(all.size(), {Number<R>::rounded(of_equal_masses), slope});
    for (const auto& [L, shift, weight] : grid<R>(range, tolerance, best_offset(integrands, range, tolerance))) {
        if (work_left <= 0) return std::vector<Cubic<R>>(all.size(), Number<R>{R(0), math::infinity<double>()});
        Dotted<R> dotted(magnitude((R(least) + shift) / (R(1) + shift)), tolerance);
        const Number<R> counter = slope * Number<R>::rounded(-shift / (R(1) + shift));
        for (std::size_t i = 0; i < all.size(); ++i)
            sums[i].c[0] = sums[i].c[0] + Number<R>{weight} * (integrands[i].fall(shift, dotted) + counter);
        work_left -= dotted.work();
    }
    return sums;
}

template std::vector<Cubic<long double>> tetrahedra(const std::vector<std::array<long double, 6>>&, double, double&);
template std::vector<Cubic<Wide>> tetrahedra(const std::vector<std::array<Wide, 6>>&, double, double&);
template std::vector<Cubic<Extended>> tetrahedra(const std::vector<std::array<Extended, 6>>&, double, double&);

}  // namespace matchrun::vacuum
