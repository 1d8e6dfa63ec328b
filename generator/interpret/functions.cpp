#include "interpret/functions.hpp"

#include <cln/float.h>
#include <cln/integer.h>
#include <cln/rational.h>

#include <algorithm>
#include <bit>
#include <map>
#include <set>
#include <stdexcept>

#include "integrals/names.hpp"
#include "parse/syntax.hpp"
#include "vacuum/quadrature.hpp"

namespace mrgen::interpret {

bool operator<(const IntegralCall& a, const IntegralCall& b) {
    if (a.name != b.name) return a.name < b.name;
    if (a.Q2 != b.Q2) return a.Q2 < b.Q2;
    return std::lexicographical_compare(a.arguments.begin(), a.arguments.end(), b.arguments.begin(), b.arguments.end());
}

using matchrun::Wide;
namespace integrals = matchrun::integrals;
namespace vacuum = matchrun::vacuum;

int dimension_of(const std::string& integral) {
    const std::optional<vacuum::Kind> kind = vacuum::kind_named(integral);
    return kind ? vacuum::dimension(*kind) : integrals::dimension(*integrals::kind_named(integral));
}

namespace {

/// A number below 2^40 that depends on nothing but the arguments.
std::uint64_t scramble(const std::string& name, const std::vector<Real>& arguments) {
    std::uint64_t state = 0;
    const auto mix = [&](std::uint64_t word) {
        state = (state ^ word) * 0x9e3779b97f4a7c15 + 1;
        state ^= state >> 29;
    };
    for (const char c : name) mix(c);
    for (const Real& argument : arguments) mix(std::bit_cast<std::uint64_t>(cln::double_approx(argument)));
    mix(0);
    return state >> 24;
}

class StandIns : public Functions {
public:
    [[nodiscard]] bool is_numeric() const override { return false; }
    Real pi() override { return draw("Pi", {}); }

    /// An even one is a power of Pi, by (n + 1)/2 zeta(n) = the sum of zeta(k) zeta(n - k) over even k.
    Real zeta(int n) override {
        if (n % 2 == 1) return draw("zeta", {n});
        std::vector<Real> even{0, pi() * pi() / 6};
        for (int m = 2; m <= n / 2; ++m) {
            Real sum = 0;
            for (int k = 1; k < m; ++k) sum = sum + even[k] * even[m - k];
            even.push_back(2 * sum / (2 * m + 1));
        }
        return even.back();
    }

    Real polylog(int n, const Real& x) override { return draw("Li", {n, x}); }

    Real log(const Real& positive) override {
        const auto [known, fresh] = logarithms_.try_emplace(positive);
        const cln::cl_RA x = cln::rational(positive);
        if (fresh) known->second = integer_log(cln::numerator(x)) - integer_log(cln::denominator(x));
        return known->second;
    }

    Real sqrt(const Real& positive) override {
        cln::cl_RA root;
        return cln::sqrtp(cln::rational(positive), &root) ? Real(root) : draw("sqrt", {positive});
    }

    Number integral(const IntegralCall& call) override {
        std::vector<Real> arguments = call.arguments;
        if (call.name == "B" && arguments[1] < arguments[0]) std::swap(arguments[0], arguments[1]);
        if (call.name == "I") std::sort(arguments.begin(), arguments.end());
        if (const auto kind = vacuum::kind_named(call.name)) arguments = vacuum::least_order(*kind, arguments);
        return cln::complex(draw(call.name, arguments),
                            takes_momentum(call.name) ? draw("Im " + call.name, arguments) : 0);
    }

private:
    static Real draw(const std::string& name, const std::vector<Real>& arguments) {
        return cln::cl_I(static_cast<unsigned long>(scramble(name, arguments)));
    }

    /// The audit's masses have small prime factors. What is left of another number counts as a prime.
    static Real integer_log(cln::cl_I n) {
        Real sum = 0;
        for (int factor = 2; factor < 1000; ++factor) {
            for (; cln::zerop(cln::mod(n, factor)); n = cln::exquo(n, factor)) sum = sum + draw("log", {factor});
        }
        return n == 1 ? sum : sum + draw("log", {n});
    }

    std::map<Real, Real> logarithms_;
};

Real exact(double x) { return cln::rational(cln::cl_DF(x)); }

Real exact(Wide x) {
    Real sum = 0;
    for (int part = 0; part < 3; ++part) {
        sum = sum + exact(static_cast<double>(x));
        x -= Wide(static_cast<double>(x));
    }
    return sum;
}

Wide to_wide(const Real& x) {
    Real rest = cln::rational(x);
    if (!std::isfinite(cln::double_approx(rest))) throw std::domain_error("a mass is beyond the range of a double");
    Wide sum = 0;
    for (int part = 0; part < 3; ++part) {
        sum += Wide(cln::double_approx(rest));
        rest = rest - exact(cln::double_approx(rest));
    }
    return sum;
}

class Numeric : public NumericFunctions {
public:
    Numeric(int digits, ThreeLoops three_loops) : format_(cln::float_format(digits)), three_loops_(three_loops) {}

    void shake(unsigned seed) override { seed_ = seed; }
    void set_digits(int digits) override {
        format_ = cln::float_format(digits);
        remembered_.clear();
    }

    [[nodiscard]] bool is_numeric() const override { return true; }
    Real pi() override { return cln::pi(format_); }
    Real zeta(int n) override {
        return remember({"zeta", {}, n}, [&] { return cln::zeta(n, format_); });
    }
    Real log(const Real& positive) override {
        return remember({"log", {}, positive},
                        [&] { return positive == 1 ? Real(0) : Real(cln::ln(rounded(positive))); });
    }
    Real sqrt(const Real& positive) override { return cln::sqrt(rounded(positive)); }

    Real polylog(int n, const Real& x) override {
        if (2 * cln::abs(x) <= 1) return remember({"Li", {n}, x}, [&] { return polylog_series(n, x); });
        if (x == 1) return zeta(2);
        if (x > 1) return 2 * zeta(2) - cln::square(log(x)) / 2 - polylog(2, 1 / x);
        if (x > 0) return zeta(2) - log(x) * log(1 - x) - polylog(2, 1 - x);
        return -polylog(2, x / (x - 1)) - cln::square(log(1 - x)) / 2;
    }

    Real decimal(const Real& value, const Real& error) override {
        return value + direction("decimal", {value}) * error;
    }

    void prepare(const std::vector<IntegralCall>& calls) override {
        three_loops_ == ThreeLoops::Wide ? prepare_three_loops<Wide>(calls) : prepare_three_loops<long double>(calls);
        std::vector<IntegralCall> wanted;
        std::vector<integrals::Request<Wide>> requests;
        for (const IntegralCall& call : calls) {
            if (call.name == "A" || call.name == "B" || wide_.contains(call)) continue;
            integrals::Request<Wide> request{*integrals::kind_named(call.name), {0, 0, 0, 0, 0}, 0};
            for (int i = 0; i < integrals::mass_count(request.kind); ++i) {
                request.masses.at(i) = to_wide(call.arguments[i]);
            }
            if (integrals::depends_on_s(request.kind)) request.s = to_wide(call.arguments.back());
            wanted.push_back(call);
            requests.push_back(request);
        }
        if (wanted.empty()) return;
        std::vector<integrals::Value<Wide>> values(requests.size());
        integrals::Batch<Wide>(requests).at_scale(to_wide(wanted[0].Q2), values);
        for (std::size_t i = 0; i < wanted.size(); ++i) wide_.emplace(wanted[i], values[i]);
    }

    Number integral(const IntegralCall& call) override {
        if (call.name == "B") return bubble(call.arguments[0], call.arguments[1], call.arguments[2], call.Q2);
        if (!wide_.contains(call)) prepare({call});
        const auto& [re, im, error] = wide_.at(call);
        if (!matchrun::math::isfinite(error)) throw std::domain_error("the integral " + call.name + " diverges");
        const auto moved = [&](Wide part, const std::string& which) {
            return rounded(exact(part) + direction(call.name + which, call.arguments) * exact(error));
        };
        return cln::complex(moved(re, "re"), moved(im, "im"));
    }

private:
    template <class R>
    void prepare_three_loops(const std::vector<IntegralCall>& calls) {
        std::set<IntegralCall> wanted;
        for (const IntegralCall& call : calls) {
            if (vacuum::kind_named(call.name) && !wide_.contains(call)) wanted.insert(call);
        }
        if (wanted.empty()) return;
        std::vector<vacuum::Request<R>> requests;
        for (const IntegralCall& call : wanted) {
            requests.push_back({*vacuum::kind_named(call.name), {0, 0, 0, 0, 0, 0}});
            std::ranges::transform(call.arguments, requests.back().masses.begin(),
                                   [](const Real& x) { return static_cast<R>(to_wide(x)); });
        }
        integrals::Effort effort{.repeats_in_extended = false};
        const auto Q2 = static_cast<R>(to_wide(wanted.begin()->Q2));
        for (auto call = wanted.begin(); const auto& [re, im, error] : vacuum::values<R>(requests, Q2, effort))
            wide_.emplace(*call++, integrals::Value<Wide>{re, im, error});
    }

    [[nodiscard]] cln::cl_F rounded(const Real& x) const { return cln::cl_float(x, format_); }

    [[nodiscard]] int direction(const std::string& name, std::vector<Real> key) const {
        key.emplace_back(seed_);
        return seed_ == 0 ? 0 : (scramble(name, key) % 2 == 0 ? 1 : -1);
    }

    Real remember(const IntegralCall& key, const std::function<Real()>& compute) {
        const auto known = remembered_.find(key);
        return known != remembered_.end() ? known->second : remembered_.emplace(key, compute()).first->second;
    }

    [[nodiscard]] Real polylog_series(int n, const Real& x) const {
        Real sum = 0;
        Real power = rounded(x);
        for (int k = 1;; ++k, power = power * x) {
            const Real next = sum + power / cln::expt_pos(cln::cl_I(k), n);
            if (next == sum) return sum;
            sum = next;
        }
    }

    /// Minus the integral of ln[(t x + (1 - t) y - t (1 - t) s)/Q2] over t from 0 to 1, by the argument's roots.
    Number bubble(const Real& x, const Real& y, const Real& s, const Real& Q2) {
        const Real kallen = cln::square(s - x - y) - 4 * x * y;
        const Number root = cln::sqrt(Number(rounded(kallen)));
        const auto times_log = [](const Number& factor, const Number& argument) {
            return cln::zerop(factor) ? Real(0) : cln::realpart(factor * cln::log(argument));
        };
        Real sum = 2 - log(cln::abs(s) / Q2);
        for (const int sign : {-1, 1}) {
            // With an exact real part of 0, CLN would take the phase in single precision.
            const Number t = (rounded(s + y - x) + sign * root) / (2 * s);
            sum = sum - times_log(1 - t, 1 - t) - times_log(t, -t);
        }
        const bool above_threshold = s > x + y && kallen > 0;
        return cln::complex(sum, above_threshold ? pi() * cln::realpart(root) / s : Real(0));
    }

    cln::float_format_t format_;
    ThreeLoops three_loops_;
    unsigned seed_ = 0;
    std::map<IntegralCall, Real> remembered_;
    std::map<IntegralCall, integrals::Value<Wide>> wide_;
};

}  // namespace

std::unique_ptr<Functions> stand_ins() { return std::make_unique<StandIns>(); }

std::unique_ptr<NumericFunctions> numeric_functions(int digits, ThreeLoops three_loops) {
    return std::make_unique<Numeric>(digits, three_loops);
}

}  // namespace mrgen::interpret
