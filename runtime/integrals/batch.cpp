#include "integrals/batch.hpp"

#include <fmt/core.h>

#include <matchrun/errors.hpp>
#include <optional>

#include "integrals/evaluator.hpp"

namespace matchrun::integrals {
namespace {

// Errors, in units of epsilon times the larger of an integral's value and its natural size.
constexpr double good_by_product = 1 << 11;  // above this, the integral gets a path of its own
constexpr double good_repeat = 1 << 7;       // what a repeat in a wider type aims at

// Above this, an integral is repeated: 9e-16 in long double, and 1e-28 in Wide.
template <class R>
constexpr double good_result = std::is_same_v<R, Wide> ? 1 << 11 : 1 << 13;

template <class R>
void check(const Request<R>& request) {
    for (int i = 0; i < mass_count(request.kind); ++i) {
        const R x = request.masses[i];
        if (!math::isfinite(x) || x < R(0)) {
            throw InvalidInput(
                fmt::format("the squared mass {} of an integral must be finite and not negative",
                            static_cast<double>(x)));
        }
    }
    if (depends_on_s(request.kind) && !math::isfinite(request.s)) {
        throw InvalidInput(fmt::format("s = {} must be finite", static_cast<double>(request.s)));
    }
}

// The largest systems come first, because they yield the smaller ones on the way.
template <class R>
bool comes_before(const Request<R>& a, const Request<R>& b) {
    if (a.kind != b.kind) return a.kind > b.kind;
    return a.s != b.s ? a.s < b.s : a.masses < b.masses;
}

template <class To, class From>
ScaleDependence<To> narrowed(const ScaleDependence<From>& wide) {
    ScaleDependence<To> value{static_cast<To>(wide.reference), {}, {}, wide.divergence};
    for (int i = 0; i < 3; ++i) {
        value.coefficients[i] = Complex<To>(wide.coefficients[i]);
        value.errors[i] =
            static_cast<To>(wide.errors[i]) +
            math::epsilon<To>() * (math::abs(value.coefficients[i].re) + math::abs(value.coefficients[i].im));
    }
    return value;
}

// The distinct integrals of a batch, and the best value found so far for each.
template <class R>
class Table {
public:
    explicit Table(std::vector<Request<R>> requests) : requests_(std::move(requests)) {
        std::sort(requests_.begin(), requests_.end(), comes_before<R>);
        requests_.erase(std::unique(requests_.begin(), requests_.end()), requests_.end());
        entries_.resize(requests_.size());
        Evaluator<R> evaluator;
        for (std::size_t i = 0; i < requests_.size(); ++i) {
            if (entries_[i].error > good_by_product) offer(evaluator.evaluate(requests_[i]));
        }
        repeat_poor_results<Wider<R>>();
        if constexpr (!std::is_same_v<Wider<R>, Extended>) repeat_poor_results<Extended>();
    }

    const ScaleDependence<R>& operator[](const Request<R>& request) const {
        return entries_[place(request)].value;
    }

private:
    struct Entry {
        ScaleDependence<R> value{R(1), {}, {math::infinity<R>()}};
        double error = math::infinity<double>();
    };

    [[nodiscard]] std::size_t place(const Request<R>& request) const {
        return std::lower_bound(requests_.begin(), requests_.end(), request, comes_before<R>) -
               requests_.begin();
    }

    template <class T>
    void offer(const std::vector<Result<T>>& results) {
        for (const Result<T>& result : results) {
            const Request<R> request = converted<R>(result.request);
            const std::size_t i = place(request);
            if (i == requests_.size() || requests_[i] != request) continue;
            const ScaleDependence<R> value = narrowed<R>(result.value);
            const double error = relative_error(request, value) / magnitude(math::epsilon<R>());
            // A wider type may find that s only lies very near the threshold on which the integral diverges.
            if (error < entries_[i].error || value.divergence != nullptr) entries_[i] = {value, error};
        }
    }

    // The digits that were lost say how many more are needed, unless all were lost.
    template <class T>
    void repeat_poor_results() {
        const double epsilon = magnitude(math::epsilon<R>()), finest = magnitude(math::epsilon<T>());
        std::optional<Evaluator<T>> evaluator;
        for (std::size_t i = 0; i < requests_.size(); ++i) {
            for (double tolerance = epsilon; entries_[i].error > good_result<R> && tolerance > finest;) {
                if (!evaluator) evaluator.emplace();
                const double gain = good_repeat / entries_[i].error;
                tolerance = tolerance < epsilon ? finest : std::max(epsilon * gain, finest);
                offer(evaluator->evaluate(converted<T>(requests_[i]), tolerance));
            }
        }
    }

    std::vector<Request<R>> requests_;
    std::vector<Entry> entries_;
};

}  // namespace

template <class R>
Batch<R>::Batch(std::span<const Request<R>> requests) {
    std::vector<Request<R>> ordered;
    ordered.reserve(requests.size());
    for (const Request<R>& request : requests) {
        check(request);
        ordered.push_back(canonical(request));
    }
    const Table<R> table(ordered);
    entries_.reserve(ordered.size());
    for (const Request<R>& request : ordered) entries_.push_back(table[request]);
}

template <class R>
void Batch<R>::at_scale(R Q2, std::span<Value<R>> out) const {
    std::map<R, R> logarithms;  // a batch has few references
    for (std::size_t i = 0; i < entries_.size(); ++i) {
        const auto& [reference, c, errors, divergence] = entries_[i];
        const auto [known, is_new] = logarithms.try_emplace(reference);
        if (is_new) known->second = math::log(Q2 / reference);
        const R l = known->second, size = math::abs(l);
        const Complex<R> value = c[0] + l * (c[1] + l * c[2]);
        const R rounding = math::epsilon<R>() * (math::abs(value.re) + math::abs(value.im));
        out[i] = {value.re, value.im, errors[0] + size * (errors[1] + size * errors[2]) + rounding};
    }
}

template class Batch<long double>;
template class Batch<Wide>;
template class Batch<Extended>;

}  // namespace matchrun::integrals
