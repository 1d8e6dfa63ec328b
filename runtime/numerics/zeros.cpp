#include <gsl/gsl_linalg.h>

#include <algorithm>
#include <map>
#include <memory>

#include "numerics/solver.hpp"

namespace matchrun::numerics {
namespace {

using Vector = std::vector<Real>;

Real norm(const Vector& x) {
    return std::abs(*std::ranges::max_element(x, {}, [](Real y) { return std::abs(y); }));
}

Vector moved(Vector x, const Vector& step, Real part) {
    for (std::size_t i = 0; i < x.size(); ++i) x[i] += part * step[i];
    return x;
}

class Jacobian {
public:
    explicit Jacobian(std::size_t size)
        : size_(size), entries_(size * size), order_(gsl_permutation_alloc(size), gsl_permutation_free) {}

    /// By one-sided differences. Whether it exists and is regular.
    bool take_at(const Vector& x, const Vector& value, const PartialMap& f, Real noise) {
        for (std::size_t column = 0; column < size_; ++column) {
            Vector beside = x;
            Real width = std::max(1e-6L, std::sqrt(noise));
            beside[column] = x[column] + width;
            std::optional<Vector> there = f(beside);
            if (!there) {
                beside[column] = x[column] + (width = -width);
                there = f(beside);
            }
            if (!there) return false;
            for (std::size_t row = 0; row < size_; ++row)
                entries_[row * size_ + column] = static_cast<double>(((*there)[row] - value[row]) / width);
        }
        int sign = 0;
        gsl_matrix_view matrix = gsl_matrix_view_array(entries_.data(), size_, size_);
        gsl_linalg_LU_decomp(&matrix.matrix, order_.get(), &sign);
        for (std::size_t i = 0; i < size_; ++i) {
            if (!std::isnormal(entries_[i * size_ + i])) return false;
        }
        return true;
    }

    [[nodiscard]] Vector step_for(const Vector& value) const {
        std::vector<double> step(size_);
        std::ranges::transform(value, step.begin(), [](Real y) { return static_cast<double>(-y); });
        const gsl_matrix_const_view matrix = gsl_matrix_const_view_array(entries_.data(), size_, size_);
        gsl_vector_view view = gsl_vector_view_array(step.data(), size_);
        gsl_linalg_LU_svx(&matrix.matrix, order_.get(), &view.vector);
        return {step.begin(), step.end()};
    }

private:
    std::size_t size_;
    std::vector<double> entries_;
    std::unique_ptr<gsl_permutation, void (*)(gsl_permutation*)> order_;
};

/// The function at all the points that were asked for.
class Samples {
public:
    explicit Samples(const Function& f) : f_(f) {}

    double operator()(double x) { return known_.contains(x) ? known_.at(x) : known_[x] = f_(x); }
    [[nodiscard]] std::vector<std::pair<double, double>> sorted() const { return {known_.begin(), known_.end()}; }

private:
    const Function& f_;
    std::map<double, double> known_;
};

/// By golden sections, until the sign changes.
void follow_dip(Samples& f, double low, double middle, double high) {
    constexpr double section = 0.381966;
    const double sign = f(middle) > 0 ? 1 : -1;
    for (int pass = 0; pass < 24 && sign * f(middle) > 0; ++pass) {
        const bool goes_up = high - middle > middle - low;
        const double trial = middle + section * ((goes_up ? high : low) - middle);
        if (sign * f(trial) < sign * f(middle)) {
            (goes_up ? low : high) = std::exchange(middle, trial);
        } else {
            (goes_up ? high : low) = trial;
        }
    }
}

std::optional<double> zero_in(Samples& f, double low, double high) {
    // The tolerance is relative, and a zero may lie at 0.
    const auto place = [&](double u) { return u == 2 ? high : low + (u - 1) * (high - low); };
    const auto finite = [&](double u) { return std::isnan(f(place(u))) ? 0 : f(place(u)); };
    const double zero = place(root_between(finite, 1, 2, 1e-10));
    const bool is_zero = std::abs(f(zero)) <= std::max(1e-4 * std::abs(f(high) - f(low)), 1e-11);
    return is_zero ? std::optional(zero) : std::nullopt;
}

}  // namespace

std::optional<Vector> zero_near(Vector x, const PartialMap& f, Real noise) {
    constexpr Real fast_fall = 0.02L;  // after which the Jacobian serves again
    const Real tolerance = std::max(1e3L * noise, 1e-14L);
    std::optional<Vector> value = f(x);
    Jacobian jacobian(x.size());
    bool is_stale = true;
    for (int pass = 0; value && pass < 60; ++pass) {
        if (is_stale && !jacobian.take_at(x, *value, f, noise)) return std::nullopt;
        const Vector step = jacobian.step_for(*value);
        const Real length = norm(step);
        if (!std::isfinite(length)) return std::nullopt;
        if (length < tolerance) return moved(x, step, 1);
        Real part = 2, next = length;
        for (int halvings = 0; !(next < length); ++halvings) {
            if (halvings == 20) return std::nullopt;
            value = f(moved(x, step, part /= 2));
            if (value) next = norm(jacobian.step_for(*value));
        }
        x = moved(x, step, part);
        is_stale = next > fast_fall * length;
    }
    return std::nullopt;
}

std::vector<double> zeros_between(const Function& function, double low, double high, int intervals) {
    Samples f(function);
    for (int i = 0; i <= intervals; ++i) f(i == intervals ? high : low + (high - low) * i / intervals);
    std::vector<std::pair<double, double>> points = f.sorted();
    for (std::size_t i = 1; i < points.size(); ++i) {
        const auto [before, y] = points[i - 1];
        const auto [x, z] = points[i];
        if (std::isnan(y) != std::isnan(z)) {
            const auto exists = [&](double u) { return !std::isnan(f(u)); };
            edge_between(std::isnan(y) ? x : before, std::isnan(y) ? before : x, exists, 16);
        }
        if (i + 1 == points.size()) break;
        const auto [after, w] = points[i + 1];
        if (y * z > 0 && z * w > 0 && std::abs(z) < std::abs(y) && std::abs(z) <= std::abs(w))
            follow_dip(f, before, x, after);
    }
    points = f.sorted();
    std::vector<double> zeros;
    for (std::size_t i = 0; i < points.size(); ++i) {
        if (points[i].second == 0) zeros.push_back(points[i].first);
        if (i + 1 == points.size() || !(points[i].second * points[i + 1].second < 0)) continue;
        if (const std::optional<double> zero = zero_in(f, points[i].first, points[i + 1].first)) zeros.push_back(*zero);
    }
    return zeros;
}

}  // namespace matchrun::numerics
