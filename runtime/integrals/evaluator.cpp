#include "integrals/evaluator.hpp"

#include "integrals/kite.hpp"
#include "integrals/one_loop.hpp"

namespace matchrun::integrals {
namespace {

// From the spread that the variances predict to the error that is reported.
constexpr double safety = 2;

constexpr const char* infrared = "two massless lines carry the momentum, and s = 0";

template <class R>
R largest_argument(const Request<R>& request) {
    return std::max(*std::max_element(request.masses.begin(), request.masses.end()), math::abs(request.s));
}

template <class R>
R to_dimension_of(Kind kind, R square) {
    return dimension(kind) < 0 ? R(1) / square : dimension(kind) > 0 ? square : R(1);
}

template <class R>
R power_of_four_near(R x) {
    return x == R(0) ? R(1) : math::ldexp(R(1), (std::ilogb(static_cast<long double>(x)) + 1) & ~1);
}

}  // namespace

template <class R>
Request<R> canonical(Request<R> request) {
    std::array<R, 5>& m = request.masses;
    std::fill(m.begin() + mass_count(request.kind), m.end(), R(0));
    if (!depends_on_s(request.kind)) request.s = R(0);
    if (request.kind == Kind::M) {
        const auto [x, y, z, u, v] = m;
        m = std::min({m, {y, x, u, z, v}, {z, u, x, y, v}, {u, z, y, x, v}});
    } else if (request.kind == Kind::I || request.kind == Kind::S) {
        order(m[0], m[1], m[2]);
    } else if (const int count = mass_count(request.kind); count > 1) {
        order(m[count - 2], m[count - 1]);
    }
    return request;
}

template <class R>
R natural_size(const Request<R>& request) {
    const R largest = largest_argument(request);
    return largest == R(0) ? largest : to_dimension_of(request.kind, largest);
}

template <class R>
double relative_error(const Request<R>& request, const ScaleDependence<R>& value) {
    const auto [re, im] = value.coefficients[0];
    if (!math::isfinite(value.errors[0] + re + im)) return math::infinity<double>();
    const R size = std::max({natural_size(request), math::abs(re), math::abs(im)});
    return size == R(0) ? 0 : magnitude(value.errors[0] / size);
}

template <class R>
const std::vector<Result<R>>& Evaluator<R>::evaluate(const Request<R>& request, double tolerance) {
    results_.clear();
    request_ = request;
    tolerance_ = tolerance;
    unit_ = power_of_four_near(largest_argument(request));
    std::array<R, 5> masses = request.masses;
    for (R& x : masses) x /= unit_;
    const bool vacuum_sunrise = request.kind == Kind::S && request.s == R(0);
    if (!depends_on_s(request.kind) || request.kind == Kind::B || vacuum_sunrise) {
        evaluate_closed_form(request.kind, masses, request.s / unit_);
        return results_;
    }
    System<R> system(vacuum_, request.s / unit_, tolerance);
    evaluate_series(request.kind, masses, system);
    // A threshold that is off by rounding moves the result like a root times a logarithm, and V like a pole.
    double distance = 1;
    for (const Bubble<R>& cut : system.bubbles) {
        distance = std::min(distance, system.distance_to_rounded_threshold(cut));
    }
    double shift = (4 - std::log(distance)) * magnitude(math::epsilon<R>()) / std::sqrt(distance);
    if (std::ranges::count(system.singularities.massive, system.s) > 0) {
        shift += 1000 * std::sqrt(distance_left(tolerance));  // the factor stands for a logarithm
    }
    for (Result<R>& result : results_) {
        R change = natural_size(result.request) * R(shift);
        if (result.request.kind == Kind::V) {
            const double own = system.distance_to_rounded_threshold(system.bubble(masses[0], masses[1]));
            change += abs(result.value.coefficients[0]) * math::epsilon<R>() * R(1 / own);
        }
        if (math::isfinite(result.value.errors[0])) result.value.errors[0] += change;
    }
    const auto is_asked = [&](const Result<R>& result) { return result.request == request; };
    std::iter_swap(results_.begin(), std::ranges::find_if(results_, is_asked));
    return results_;
}

template <class R>
void Evaluator<R>::evaluate_closed_form(Kind kind, const std::array<R, 5>& masses, R s) {
    using N = Tracked<R>;
    const auto [x, y, z, u, v] = masses;
    if (kind == Kind::A) {
        report(kind, masses, {vacuum_.line(x).A, N(-x)});
    } else if (kind == Kind::Aeps) {
        report(kind, masses, {vacuum_.line(x).Aeps(), vacuum_.line(x).A, N(x) * -0.5});
    } else if (kind == Kind::I || kind == Kind::S) {
        report(kind, masses, sunrise_coefficients(vacuum_.sunrise(x, y, z), masses, s));
    } else if (y == R(0) && s == R(0)) {
        report_divergence(infrared);
    } else {
        const Complex<R> value = bubble(x, y, s);
        report(kind, masses, {Estimate<R>(value, 64 + rough_norm(value)), N(1)});
    }
}

template <class R>
void Evaluator<R>::evaluate_series(Kind kind, const std::array<R, 5>& masses, System<R>& system) {
    const auto [x, y, z, u, v] = masses;
    if (kind == Kind::Beps) return evaluate_beps(x, y, system);
    if (kind == Kind::Tbar) return evaluate_tbar(masses, system);
    if (kind == Kind::V) return evaluate_v(masses, system);
    if (kind == Kind::M) return evaluate_m(masses, system);
    if (kind == Kind::T && x == R(0)) return report_divergence("its first mass is 0; Tbar is finite there");
    if (kind == Kind::U) {
        if (x + y == R(0) && system.s == R(0)) return report_divergence(infrared);
        system.insertion(x, y, z, u);
    } else {
        system.sunrise(x, y, z);
    }
    system.run(disc_, [] {});
    report_by_products(system);
}

template <class R>
void Evaluator<R>::evaluate_beps(R x, R y, System<R>& system) {
    if (y == R(0) && system.s == R(0)) return report_divergence(infrared);
    const Bubble<R>& cut = system.bubble(x, y);
    CutFunction<R> beps;
    system.run(disc_, [&] { cut.advance_beps(disc_, beps); });
    report(Kind::Beps, {x, y}, {disc_.read_over_s(beps.times_s), disc_.read(cut.B), Tracked<R>(0.5)});
}

template <class R>
void Evaluator<R>::evaluate_tbar(const std::array<R, 5>& masses, System<R>& system) {
    using N = Tracked<R>;
    const auto [x, y, z, u, v] = masses;
    if (z == R(0) && system.s == R(0)) return report_divergence(infrared);
    const Sunrise<R>& sunrise = system.sunrise(x, y, z);
    const Bubble<R>& cut = system.bubble(y, z);
    const Line<R>& line = vacuum_.line(x);
    CutFunction<R> tbar;
    system.run(disc_, [&] {
        if (line.massless()) sunrise.advance_tbar(disc_, tbar);
    });
    const Estimate<R> B = disc_.read(cut.B);
    const Estimate<R> value = line.massless() ? disc_.read_over_s(tbar.times_s) : read_t(sunrise, line) + line.L * B;
    report(Kind::Tbar, masses, {value, Estimate<R>(N(1)) + N(-1) * B, N(-0.5)});
    report_by_products(system);
}

template <class R>
void Evaluator<R>::evaluate_v(const std::array<R, 5>& masses, System<R>& system) {
    const auto [x, y, z, u, v] = masses;
    const Insertion<R>& insertion = system.insertion(x, y, z, u);
    if (y == R(0)) return report_divergence("its second mass is 0");
    if (insertion.cut.high == system.s) return report_divergence("s is the threshold of its first two lines");
    System<R> at_zero(vacuum_, R(0), tolerance_);
    const Sunrise<R>& inner = at_zero.sunrise(y, z, u);
    at_zero.run(disc_, [] {});
    const Estimate<R> T = read_t(inner, insertion.y);
    // A NaN, from poles too near to resolve, would drop out of the maxima that Tracked takes.
    const double error_of_T = std::isnan(T.variance) ? math::infinity<double>() : std::sqrt(T.variance);
    CutFunction<R> V, slope;
    system.run(disc_, [&] {
        insertion.advance_slope(disc_, Tracked<R>(T.value.re, error_of_T), V);
        insertion.cut.advance_slope(disc_, insertion.y, slope);
    });
    report(Kind::V, masses, {disc_.read_over_s(V.times_s), disc_.read_over_s(slope.times_s)});
    report_by_products(system);
}

template <class R>
void Evaluator<R>::evaluate_m(const std::array<R, 5>& masses, System<R>& system) {
    Kite<R> kite(system, masses);
    if (kite.diverges()) {
        return report_divergence(system.s == R(0) ? infrared
                                                  : "s is the threshold of both cuts, and the fifth line is massless");
    }
    system.run(disc_, [&] { kite.advance(disc_); });
    report(Kind::M, masses, {kite.read(disc_)});
    report_by_products(system);
}

template <class R>
Estimate<R> Evaluator<R>::read_t(const Sunrise<R>& sunrise, const Line<R>& line) {
    return 1 / Tracked<R>(line.x) * disc_.read(sunrise.t(line));
}

template <class R>
auto Evaluator<R>::sunrise_coefficients(const Estimate<R>& value, const std::array<R, 5>& masses, R s) -> Coefficients {
    Tracked<R> tadpoles, total;
    for (int i = 0; i < 3; ++i) {
        tadpoles = tadpoles + vacuum_.line(masses[i]).A;
        total = total + masses[i];
    }
    return {value, tadpoles - total + R(0.5) * s, total * -0.5};
}

template <class R>
Request<R> Evaluator<R>::unscaled(Kind kind, const std::array<R, 5>& masses) const {
    return {kind,
            {masses[0] * unit_, masses[1] * unit_, masses[2] * unit_, masses[3] * unit_, masses[4] * unit_},
            request_.s};
}

template <class R>
bool Evaluator<R>::is_wanted(Kind kind, const std::array<R, 5>& masses) const {
    return !wanted_ || kind == request_.kind || wanted_(unscaled(kind, masses));
}

template <class R>
void Evaluator<R>::report_by_products(const System<R>& system) {
    using N = Tracked<R>;
    for (const Sunrise<R>& sunrise : system.sunrises) {
        const std::array<R, 5> m{sunrise.lines[0]->x, sunrise.lines[1]->x, sunrise.lines[2]->x};
        if (is_wanted(Kind::S, m)) report(Kind::S, m, sunrise_coefficients(disc_.read(sunrise.S), m, system.s));
        for (int i = 0; i < 3; ++i) {
            const Line<R>& line = *sunrise.lines[i];
            if (line.massless() || (i > 0 && m[i] == m[i - 1])) continue;
            const std::array<R, 5> turned{m[i], m[i == 0 ? 1 : 0], m[i == 2 ? 1 : 2]};
            if (is_wanted(Kind::T, turned)) report(Kind::T, turned, {read_t(sunrise, line), 1 - line.L, N(0.5)});
        }
    }
    for (const Insertion<R>& f : system.insertions) {
        const std::array<R, 5> m{f.x.x, f.y.x, f.z.x, f.u.x};
        if ((f.cut.high == R(0) && system.s == R(0)) || !is_wanted(Kind::U, m)) continue;
        report(Kind::U, m, {disc_.read_over_s(f.U.times_s), Estimate<R>(N(1)) + disc_.read(f.cut.B), N(0.5)});
    }
}

template <class R>
void Evaluator<R>::report(Kind kind, const std::array<R, 5>& masses, const Coefficients& coefficients) {
    Result<R>& result = results_.emplace_back(Result<R>{unscaled(kind, masses), {unit_, {}, {}}});
    const R size = to_dimension_of(kind, unit_), rounding = size * R(tolerance_);
    for (int i = 0; i < 3; ++i) {
        const auto& [value, variance] = coefficients[i];
        result.value.coefficients[i] = value * size;
        result.value.errors[i] = rounding * R(safety * std::sqrt(variance + rough_norm(value)));
    }
}

template <class R>
void Evaluator<R>::report_divergence(const char* cause) {
    results_.push_back({request_, {R(1), {}, {math::infinity<R>()}, cause}});
}

template Request<long double> canonical(Request<long double>);
template Request<Wide> canonical(Request<Wide>);
template Request<Extended> canonical(Request<Extended>);
template long double natural_size(const Request<long double>&);
template Wide natural_size(const Request<Wide>&);
template Extended natural_size(const Request<Extended>&);
template double relative_error(const Request<long double>&, const ScaleDependence<long double>&);
template double relative_error(const Request<Wide>&, const ScaleDependence<Wide>&);
template double relative_error(const Request<Extended>&, const ScaleDependence<Extended>&);
template class Evaluator<long double>;
template class Evaluator<Wide>;
template class Evaluator<Extended>;

}  // namespace matchrun::integrals
