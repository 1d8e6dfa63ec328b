#include "tables/vacuum_tables.hpp"

#include "tables/chebyshev.hpp"
#include "tables/vacuum_data.hpp"

namespace matchrun::tables {
namespace {

/// The rounding of the further terms in double is far below a table's error.
constexpr int leading_terms = 7;

const std::vector<double>& rough_coefficients() {
    static const std::vector<double> all(vacuum_data().coefficients.begin(), vacuum_data().coefficients.end());
    return all;
}

/// Keeps what the integrals of a formula share, which have few different masses.
class Lookup {
public:
    explicit Lookup(Real Q2) : Q2_(Q2) {}

    std::optional<IntegralValue> operator()(const VacuumIntegral& request) {
        const Real heavy = vacuum::largest_mass(request);
        Real light = 0;
        Pattern pattern{};
        for (int i = 0; i < 6; ++i) {
            const Real x = request.masses[i];
            if (x == 0) continue;
            if (x != heavy && light != 0 && x != light) return std::nullopt;
            if (x != heavy) light = x;
            pattern[i] = x == heavy ? 2 : 1;
        }
        const int place = data_.place_by_code[code_of(request.kind, pattern)];
        if (place < 0 || (light != 0 && !set_ratio(light / heavy))) return std::nullopt;

        const Real l = logarithm(heavy);
        Real value = 0, error = 0;
        for (int power = 3; power >= 0; --power) {
            const auto [first, count, series_error, series_size] = data_.integrals[place][power];
            double tail = 0;
            for (int n = count - 1; n >= leading_terms; --n) tail += rough_[first + n] * rough_polynomials_[n];
            Real sum = tail;
            for (int n = std::min(count, leading_terms) - 1; n >= 0; --n)
                sum += data_.coefficients[first + n] * polynomials_[n];
            value = value * l + sum;
            error = error * std::abs(l) + series_error + math::epsilon<Real>() * series_size;
        }
        const int dimension = vacuum::dimension(request.kind);
        const Real size = dimension == 0 ? 1 : (dimension == 1 ? heavy : heavy * heavy);
        return IntegralValue{size * value, 0, size * error};
    }

private:
    /// Whether the tables reach it.
    bool set_ratio(Real ratio) {
        if (ratio == ratio_) return true;
        const Real position = 1 + 2 * std::log(ratio) / widest_ratio;
        if (position < -1) return false;
        polynomials_ = chebyshev_polynomials<vacuum_degree_limit>(position);
        std::ranges::copy(polynomials_, rough_polynomials_.begin());
        ratio_ = ratio;
        return true;
    }

    Real logarithm(Real heavy) {
        if (heavy != logarithms_[0].first) std::swap(logarithms_[0], logarithms_[1]);
        if (heavy != logarithms_[0].first) logarithms_[0] = {heavy, std::log(Q2_ / heavy)};
        return logarithms_[0].second;
    }

    const VacuumData& data_ = vacuum_data();
    const std::vector<double>& rough_ = rough_coefficients();
    std::array<double, vacuum_degree_limit> rough_polynomials_{};
    Real Q2_;
    Real ratio_ = 0;
    std::array<Real, vacuum_degree_limit> polynomials_{1};  ///< an integral of one mass reads only the first
    std::array<std::pair<Real, Real>, 2> logarithms_{};     ///< the last two heavy masses, each with ln(Q2/mass)
};

}  // namespace

template <>
std::vector<IntegralValue> vacuum_values(std::span<const VacuumIntegral> requests, Real Q2, integrals::Effort& effort) {
    Lookup lookup(Q2);
    std::vector<IntegralValue> results(requests.size());
    std::vector<VacuumIntegral> others;
    std::vector<std::size_t> places;
    for (std::size_t i = 0; i < requests.size(); ++i) {
        if (const std::optional<IntegralValue> found = lookup(requests[i])) {
            results[i] = *found;
        } else {
            others.push_back(requests[i]);
            places.push_back(i);
        }
    }
    for (auto place = places.begin(); const IntegralValue& value : vacuum::values<Real>(others, Q2, effort))
        results[*place++] = value;
    return results;
}

}  // namespace matchrun::tables
