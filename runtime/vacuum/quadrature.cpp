#include "vacuum/quadrature.hpp"

#include "vacuum/algebra.hpp"
#include "vacuum/tetrahedron.hpp"

namespace matchrun::vacuum {
namespace {

/// Above this many epsilons of the larger of its value and its natural size, an integral is repeated: 9e-16 in long
/// double, and 4e-28 in Wide. A long double of 53 bits has `least_good` instead.
constexpr double good_result = 1 << 13, least_good = 5e-14;

/// The first tolerance of a type. That of Extended is what its one constant and the time allow.
template <class R>
double finest() {
    return std::max(epsilon<R>(), 1e-36);
}

template <class R>
Cubic<R> by_algebra(Algebra<R>& algebra, const Request<R>& request, R first_mass) {
    const std::array<R, 6>& m = request.masses;
    if (request.kind == Kind::E) return algebra.E({m[0], m[1], m[2], m[3]});
    if (request.kind == Kind::G) return algebra.G(m[0], m[1], m[2], m[3], m[4]);
    if (request.kind == Kind::F && m[0] > R(0)) return algebra.F(m[0], m[1], m[2], m[3]);
    const Cubic<R> finite = algebra.Fbar(m[0], m[1], m[2], m[3]);
    return request.kind == Kind::F ? finite - algebra.ln(first_mass) * algebra.I(m[1], m[2], m[3]) : finite;
}

template <class To, class From>
Request<To> over_largest_mass(const Request<From>& request) {
    const auto unit = static_cast<To>(largest_mass(request));
    Request<To> scaled{request.kind, {}};
    for (int i = 0; i < 6; ++i) scaled.masses[i] = static_cast<To>(request.masses[i]) / unit;
    return scaled;
}

/// Integrals with the same largest mass.
template <class R>
class Group {
public:
    Group(std::span<const Request<R>> requests, R Q2, std::vector<integrals::Value<R>>& results)
        : requests_(requests), Q2_(Q2), results_(results) {}

    /// Keeps the better of the old and the new results, and returns the members that are still poor.
    template <class T>
    std::vector<std::size_t> compute(const std::vector<std::size_t>& members, double tolerance, double& work_left) {
        if (members.empty()) return {};
        std::vector<Request<T>> scaled;
        scaled.reserve(members.size());
        for (const std::size_t i : members) scaled.push_back(over_largest_mass<T>(requests_[i]));
        const R unit = largest_mass(requests_[members[0]]);
        const T l = math::log(T(Q2_) / T(unit));
        std::vector<std::size_t> poor;
        for (auto i = members.begin(); const Cubic<T>& cubic : integrate(std::move(scaled), tolerance, work_left)) {
            const Number<T> number = cubic.at(l);
            const double size = std::max(magnitude(number.value), 1.0);
            const double error = number.error() + epsilon<R>() * size;
            if (error > std::min(good_result * epsilon<R>(), least_good) * size) poor.push_back(*i);
            R factor = 1;
            for (int n = 0; n < dimension(requests_[*i].kind); ++n) factor *= unit;
            if (std::isfinite(error) && R(error) * factor < results_[*i].error)
                results_[*i] = {static_cast<R>(number.value) * factor, R(0), R(error) * factor};
            ++i;
        }
        return poor;
    }

private:
    std::span<const Request<R>> requests_;
    R Q2_;
    std::vector<integrals::Value<R>>& results_;
};

}  // namespace

template <class R>
std::vector<Cubic<R>> integrate(std::vector<Request<R>> requests, double tolerance, double& work_left) {
    std::vector<R> first_masses;
    std::vector<std::array<R, 6>> six_lines;
    double low = 1;
    for (auto& [kind, masses] : requests) {
        first_masses.push_back(masses[0]);
        for (R& x : masses) {
            // Only the logarithm of F sees such a mass, whose square might underflow.
            if (magnitude(x) < squared(tolerance)) x = 0;
            if (x > R(0) && kind != Kind::H) low = std::min(low, magnitude(x));
        }
        if (kind == Kind::H) six_lines.push_back(masses);
    }
    const std::vector<Cubic<R>> tetrahedral = tetrahedra(six_lines, tolerance, work_left);
    Algebra<R> algebra(low, tolerance);
    std::vector<Cubic<R>> results;
    results.reserve(requests.size());
    for (auto next = tetrahedral.begin(); const Request<R>& request : requests)
        results.push_back(request.kind == Kind::H ? *next++
                                                  : by_algebra(algebra, request, first_masses[results.size()]));
    work_left -= algebra.work();
    return results;
}

template <class R>
std::vector<integrals::Value<R>> values(std::span<const Request<R>> requests, R Q2, integrals::Effort& effort) {
    std::vector<integrals::Value<R>> results(requests.size(), {R(0), R(0), math::infinity<R>()});
    std::map<R, std::vector<std::size_t>> groups;
    for (std::size_t i = 0; i < requests.size(); ++i) {
        if (divergence(requests[i]) != nullptr) continue;
        const R unit = largest_mass(requests[i]);
        if (unit > R(0)) {
            groups[unit].push_back(i);
        } else {
            results[i].error = 0;
        }
    }
    Group<R> group(requests, Q2, results);
    for (const auto& [unit, members] : groups) {
        const std::vector<std::size_t> poor = group.template compute<R>(members, finest<R>(), effort.most_work);
        if (std::is_same_v<R, long double> || (std::is_same_v<R, Wide> && effort.repeats_in_extended))
            group.template compute<Wider<R>>(poor, epsilon<R>() / 1000, effort.most_work);
    }
    return results;
}

template std::vector<Cubic<Wide>> integrate(std::vector<Request<Wide>>, double, double&);
template std::vector<IntegralValue> values(std::span<const Request<Real>>, Real, integrals::Effort&);
template std::vector<WideIntegralValue> values(std::span<const Request<Wide>>, Wide, integrals::Effort&);
template std::vector<integrals::Value<Extended>> values(std::span<const Request<Extended>>, Extended,
                                                        integrals::Effort&);

}  // namespace matchrun::vacuum
