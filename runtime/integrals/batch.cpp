#include "integrals/batch.hpp"

#include <fmt/format.h>

#include <bit>
#include <matchrun/errors.hpp>
#include <optional>

#include "integrals/evaluator.hpp"

namespace matchrun::integrals {
namespace {

// Errors, in units of epsilon times the larger of an integral's value and its natural size.
// Such a long double gets its series from Wide, cut off as for the x87 type, and loses only its own rounding.
template <class R>
constexpr bool is_short = std::is_same_v<R, long double>&& math::has_short_reals;

// Above this, the integral gets a path of its own.
template <class R>
constexpr double good_by_product = is_short<R> ? 4 : 1 << 11;

// What a repeat in a wider type aims at.
template <class R>
constexpr double good_repeat = is_short<R> ? 1.0 / 8 : 1 << 7;

// Above this, an integral is repeated: 9e-16 in long double, and 1e-28 in Wide.
template <class R>
constexpr double good_result = is_short<R> ? 8 : (std::is_same_v<R, Wide> ? 1 << 11 : 1 << 13);

template <class R>
void check(const Request<R>& request) {
    for (int i = 0; i < mass_count(request.kind); ++i) {
        const R x = request.masses[i];
        if (!math::isfinite(x) || x < R(0)) {
            throw InvalidInput(fmt::format("the squared mass {} of an integral must be finite and not negative",
                                           static_cast<double>(x)));
        }
    }
    if (depends_on_s(request.kind) && !math::isfinite(request.s)) {
        throw InvalidInput(fmt::format("s = {} must be finite", static_cast<double>(request.s)));
    }
}

// Equal requests have equal keys. The largest systems get the least, because they yield the smaller ones.
template <class R>
std::uint64_t key_of(const Request<R>& request) {
    const auto bits = [](const R& x) { return std::bit_cast<std::uint64_t>(static_cast<double>(x) + 0.0); };
    constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;
    std::uint64_t hash = bits(request.s);
    for (const R& x : request.masses) hash = std::rotl(hash * golden_ratio, 29) + bits(x);
    const auto rank = static_cast<std::uint64_t>(Kind::M) - static_cast<std::uint64_t>(request.kind);
    return rank << 60 | (hash * golden_ratio) >> 4;
}

template <class To, class From>
ScaleDependence<To> narrowed(const ScaleDependence<From>& wide) {
    ScaleDependence<To> value{static_cast<To>(wide.reference), {}, {}, wide.divergence};
    for (int i = 0; i < 3; ++i) {
        value.coefficients[i] = Complex<To>(wide.coefficients[i]);
        value.errors[i] = static_cast<To>(wide.errors[i]) + math::epsilon<To>() * (math::abs(value.coefficients[i].re) +
                                                                                   math::abs(value.coefficients[i].im));
    }
    return value;
}

// The best value found so far for each request. Of equal requests, the first stands for all.
template <class R>
class Table {
public:
    Table(std::span<const Request<R>> requests, const Effort& effort) : most_work_(effort.most_work) {
        entries_.reserve(requests.size());
        order_.reserve(requests.size());
        for (const Request<R>& request : requests) {
            check(request);
            // A mass must come back from the wider type as it went.
            entries_.push_back({canonical(converted<R>(converted<Wider<R>>(request)))});
            order_.emplace_back(key_of(entries_.back().request), order_.size());
        }
        std::ranges::sort(order_);
        const double finest = is_short<R> ? 0x1p-63 : magnitude(math::epsilon<R>());
        const double tolerance = std::max(finest, effort.cut_off);
        using First = std::conditional_t<is_short<R>, Wide, R>;
        Evaluator<First> evaluator(
            [this](const Request<First>& request) { return find(converted<R>(request)) != nullptr; });
        for (const auto& [key, index] : order_) {
            Entry& entry = entries_[index];
            entry.first = find(entry.request, key);
            if (entry.first == &entry && entry.error > good_by_product<R> * (tolerance / finest))
                compute(evaluator, converted<First>(entry.request), tolerance);
        }
        if (tolerance > finest) return;
        if constexpr (!std::is_same_v<Wider<R>, Extended>) repeat_poor_results<Wide>();
        if (effort.repeats_in_extended) repeat_poor_results<Extended>();
    }

    const ScaleDependence<R>& operator[](std::size_t i) const { return entries_[i].first->value; }
    [[nodiscard]] double work() const { return work_; }

private:
    struct Entry {
        Request<R> request;
        ScaleDependence<R> value{R(1), {}, {math::infinity<R>()}};
        double error = math::infinity<double>();
        const Entry* first = nullptr;
    };
    using Place = std::pair<std::uint64_t, std::size_t>;  // a key and an index

    Entry* find(const Request<R>& request) { return find(request, key_of(request)); }

    Entry* find(const Request<R>& request, std::uint64_t key) {
        auto place = std::ranges::lower_bound(order_, key, {}, &Place::first);
        for (; place != order_.end() && place->first == key; ++place) {
            if (entries_[place->second].request == request) return &entries_[place->second];
        }
        return nullptr;
    }

    template <class T>
    void compute(Evaluator<T>& evaluator, const Request<T>& request, double tolerance) {
        const bool is_closed_form = !depends_on_s(request.kind) || request.kind == Kind::B;
        if (work_ >= most_work_ && !is_closed_form) return;
        const double before = evaluator.work();
        for (const Result<T>& result : evaluator.evaluate(request, tolerance)) {
            if constexpr (std::is_same_v<T, R>) {
                offer(result.request, result.value);
            } else {
                offer(converted<R>(result.request), narrowed<R>(result.value));
            }
        }
        work_ += evaluator.work() - before;
    }

    void offer(const Request<R>& request, const ScaleDependence<R>& value) {
        Entry* entry = find(request);
        if (entry == nullptr) return;
        const double error = relative_error(request, value) / magnitude(math::epsilon<R>());
        // A wider type may find that s only lies very near the threshold on which the integral diverges.
        if (error < entry->error || value.divergence != nullptr) {
            entry->value = value;
            entry->error = error;
        }
    }

    // The digits that were lost say how many more are needed, unless all were lost.
    template <class T>
    void repeat_poor_results() {
        const double epsilon = magnitude(math::epsilon<R>()), finest = magnitude(math::epsilon<T>());
        std::optional<Evaluator<T>> evaluator;
        for (const auto& [key, index] : order_) {
            const Entry& entry = entries_[index];
            if (entry.first != &entry) continue;
            for (double tolerance = epsilon; entry.error > good_result<R> && tolerance > finest;) {
                if (!evaluator) evaluator.emplace();
                const double gain = good_repeat<R> / entry.error * (is_short<R> ? 0x1p-11 : 1);
                tolerance = tolerance < epsilon ? finest : std::max(epsilon * gain, finest);
                compute(*evaluator, converted<T>(entry.request), tolerance);
            }
        }
    }

    double most_work_;
    double work_ = 0;
    std::vector<Entry> entries_;
    std::vector<Place> order_;
};

}  // namespace

template <class R>
Batch<R>::Batch(std::span<const Request<R>> requests, const Effort& effort) {
    const Table<R> table(requests, effort);
    work_ = table.work();
    entries_.reserve(requests.size());
    for (std::size_t i = 0; i < requests.size(); ++i) entries_.push_back(table[i]);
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
