#include "integrals/batch.hpp"

#include <fmt/core.h>

#include <matchrun/errors.hpp>
#include <optional>

#include "integrals/evaluator.hpp"

namespace matchrun::integrals {
namespace {

// Errors, in units of epsilon times the larger of an integral's value and its natural size.
constexpr double good_by_product = 1 << 12;  // above this, the integral gets a path of its own
constexpr double good_result = 1 << 15;      // above this, long double is replaced by Wide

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

template <class R>
bool is_within(double units, const Request<R>& request, const ScaleDependence<R>& value) {
    const R size = std::max(natural_size(request), abs(value.coefficients[0]));
    return value.errors[0] <= R(units) * math::epsilon<R>() * size;
}

// The distinct integrals of a batch, and the best value found so far for each.
template <class R>
class Table {
public:
    explicit Table(std::vector<Request<R>> requests) : requests_(std::move(requests)) {
        std::sort(requests_.begin(), requests_.end(), comes_before<R>);
        requests_.erase(std::unique(requests_.begin(), requests_.end()), requests_.end());
        values_.resize(requests_.size());
        Evaluator<R> evaluator;
        for (std::size_t i = 0; i < requests_.size(); ++i) {
            if (values_[i] && is_within(good_by_product, requests_[i], *values_[i])) continue;
            for (const Result<R>& result : evaluator.evaluate(requests_[i])) offer(result);
        }
    }

    const ScaleDependence<R>& operator[](const Request<R>& request) const { return *values_[place(request)]; }

private:
    [[nodiscard]] std::size_t place(const Request<R>& request) const {
        return std::lower_bound(requests_.begin(), requests_.end(), request, comes_before<R>) -
               requests_.begin();
    }

    void offer(const Result<R>& result) {
        const std::size_t i = place(result.request);
        if (i == requests_.size() || requests_[i] != result.request) return;
        if (!values_[i] || result.value.errors[0] < values_[i]->errors[0]) values_[i] = result.value;
    }

    std::vector<Request<R>> requests_;
    std::vector<std::optional<ScaleDependence<R>>> values_;
};

Request<Wide> widened(const Request<long double>& request) {
    const auto [x, y, z, u, v] = request.masses;
    return {request.kind, {x, y, z, u, v}, request.s};
}

ScaleDependence<long double> narrowed(const ScaleDependence<Wide>& wide) {
    ScaleDependence<long double> value{static_cast<long double>(wide.reference), {}, {}};
    for (int i = 0; i < 3; ++i) {
        value.coefficients[i] = Complex<long double>(wide.coefficients[i]);
        value.errors[i] = static_cast<long double>(wide.errors[i]);
    }
    return value;
}

void repeat_poor_results(const std::vector<Request<long double>>& requests,
                         std::vector<ScaleDependence<long double>>& values) {
    std::vector<std::size_t> poor;
    std::vector<Request<Wide>> again;
    for (std::size_t i = 0; i < requests.size(); ++i) {
        if (is_within(good_result, requests[i], values[i])) continue;
        poor.push_back(i);
        again.push_back(widened(requests[i]));
    }
    if (poor.empty()) return;
    const Table<Wide> table(again);
    for (std::size_t k = 0; k < poor.size(); ++k) values[poor[k]] = narrowed(table[again[k]]);
}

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
    if constexpr (!std::is_same_v<R, Wide>) repeat_poor_results(ordered, entries_);
}

template <class R>
void Batch<R>::at_scale(R Q2, std::span<Value<R>> out) const {
    std::map<R, R> logarithms;  // a batch has few references
    for (std::size_t i = 0; i < entries_.size(); ++i) {
        const auto& [reference, c, errors] = entries_[i];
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

}  // namespace matchrun::integrals
