// make_vacuum_tables OUTPUT: writes the C++ source of the Chebyshev tables of the three-loop vacuum integrals.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <iomanip>
#include <map>
#include <sstream>

#include "tables/chebyshev.hpp"
#include "tables/output.hpp"
#include "tables/vacuum_data.hpp"
#include "vacuum/quadrature.hpp"

namespace matchrun::tables {
namespace {

using vacuum::Kind, vacuum::magnitude;
using Terms = std::array<vacuum::Number<Wide>, vacuum_degree_limit>;

constexpr int nodes = vacuum_degree_limit;
constexpr double tolerance = 1e-21;
/// Of a series, over the larger of 1 and its size. More would mean that it has too few terms.
constexpr double largest_truncation = 1e-17;

struct Catalogue {
    std::vector<std::pair<Kind, Pattern>> integrals;
    std::vector<int> place_by_code;
};

/// Every different integral that has a heavy line and is finite.
Catalogue all_patterns() {
    Catalogue all;
    std::map<int, int> places;
    for (int code = 0; code < pattern_count * std::ssize(vacuum::names); ++code) {
        const auto kind = static_cast<Kind>(code / pattern_count);
        Pattern pattern{};
        for (int i = 5, rest = code; i >= 0; --i, rest /= 3) pattern[i] = rest % 3;
        const bool has_surplus =
            std::any_of(pattern.begin() + vacuum::mass_count(kind), pattern.end(), std::identity());
        if (has_surplus || std::ranges::max(pattern) < 2 || (kind == Kind::F && pattern[0] == 0)) {
            all.place_by_code.push_back(-1);
            continue;
        }
        pattern = vacuum::least_order(kind, pattern);
        const auto [place, is_new] = places.try_emplace(code_of(kind, pattern), all.integrals.size());
        if (is_new) all.integrals.emplace_back(kind, pattern);
        all.place_by_code.push_back(place->second);
    }
    return all;
}

/// For each integral, and each power of ln Q2.
std::vector<std::array<Terms, 4>> chebyshev_series(const Catalogue& all) {
    std::vector<std::array<Terms, 4>> sums(all.integrals.size());
    for (int k = 0; k < nodes; ++k) {
        const auto T = chebyshev_polynomials<nodes>(chebyshev_node<Wide, nodes>(k));
        const std::array<Wide, 3> masses{0, math::exp((T[1] - 1) * widest_ratio / 2), 1};
        std::vector<WideVacuumIntegral> requests;
        for (const auto& [kind, pattern] : all.integrals) {
            requests.push_back({kind, {}});
            std::ranges::transform(pattern, requests.back().masses.begin(), [&](int digit) { return masses[digit]; });
        }
        double unlimited = math::infinity<double>();
        for (auto sum = sums.begin(); const auto& cubic : vacuum::integrate(requests, tolerance, unlimited)) {
            for (int n = 0; n < nodes; ++n) {
                const vacuum::Number<Wide> weight{T[n] * (n == 0 ? 1 : 2) / nodes};
                for (int power = 0; power < 4; ++power) (*sum)[power][n] = (*sum)[power][n] + cubic.c[power] * weight;
            }
            ++sum;
        }
    }
    return sums;
}

std::string text_of(Wide x) {
    std::ostringstream text;
    text << std::setprecision(25) << x;
    return x == 0 ? "0." : text.str();
}

class Writer {
public:
    /// Drops the terms that rounding hides. The error is that of the samples and of those terms.
    std::string add(const Terms& terms, bool is_constant) {
        constexpr double epsilon = 0x1p-63;  // of the x87 type; the tables are the same for every machine
        double size = 0, variance = 0, rest = magnitude(terms[nodes - 1].value) + magnitude(terms[nodes - 2].value);
        for (int n = 0; n < nodes; ++n) {
            size += (n + 1) * magnitude(terms[n].value);
            variance += terms[n].variance;
        }
        if (!(rest <= largest_truncation * std::max(size, 1.0))) throw std::runtime_error("a series does not converge");
        int count = nodes;
        for (; count > 0 && (magnitude(terms[count - 1].value) < epsilon / 2 || (is_constant && count > 1)); --count)
            rest += magnitude(terms[count - 1].value);
        for (int n = 0; n < count; ++n) coefficients_.push_back(text_of(terms[n].value));
        const double error = 8 * std::sqrt(variance) + 4 * rest;
        return fmt::format("{{{}, {}, {:.2e}, {:.2e}}}", coefficients_.size() - count, count, error, 4 * size);
    }

    std::string source(const Catalogue& all) && {
        std::string integrals;
        for (auto integral = all.integrals.begin(); const std::array<Terms, 4>& cubic : chebyshev_series(all)) {
            const bool is_constant = std::ranges::count(integral++->second, 1) == 0;
            std::array<std::string, 4> series;
            for (int power = 0; power < 4; ++power) series[power] = add(cubic[power], is_constant);
            integrals += fmt::format("{{{{{}}}}},\n", fmt::join(series, ", "));
        }
        return fmt::format(
            "// Written by make_vacuum_tables.\n#include \"tables/vacuum_data.hpp\"\n\n"
            "namespace matchrun::tables {{\nnamespace {{\n\n"
            "constexpr Real coefficients[]{{\n{}L}};\n"
            "constexpr std::array<VacuumSeries, 4> integrals[]{{\n{}}};\n"
            "constexpr std::int16_t places[]{{{}}};\n"
            "constexpr VacuumData whole{{coefficients, integrals, places}};\n\n}}  // namespace\n\n"
            "const VacuumData& vacuum_data() {{ return whole; }}\n\n}}  // namespace matchrun::tables\n",
            fmt::join(coefficients_, "L,\n"), integrals, fmt::join(all.place_by_code, ","));
    }

private:
    std::vector<std::string> coefficients_;
};

}  // namespace
}  // namespace matchrun::tables

int main(int argc, char** argv) {
    try {
        using namespace matchrun::tables;
        if (argc != 2) throw std::runtime_error("usage: make_vacuum_tables OUTPUT");
        write_whole(argv[1], Writer().source(all_patterns()));
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "make_vacuum_tables: %s\n", error.what());
        return 1;
    }
}
