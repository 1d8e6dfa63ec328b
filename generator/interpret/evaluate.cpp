#include "interpret/evaluate.hpp"

#include <cln/float.h>
#include <cln/integer.h>
#include <cln/integer_io.h>
#include <cln/rational.h>

#include <algorithm>
#include <sstream>
#include <utility>

#include "published/published.hpp"

namespace mrgen::interpret {
namespace {

constexpr int guard_digits = 30;
constexpr int most_lost_digits = 2000;

Real power_of_ten(int n) { return cln::expt(cln::cl_RA(10), n); }

/// The n with 10^n <= |x| < 10^(n + 1).
int decade(const Real& x) {
    const Real size = cln::rational(cln::abs(x));
    const cln::cl_F rough = cln::cl_float(size, cln::float_format(20));
    int n = static_cast<int>(0.30103 * static_cast<double>(cln::float_exponent(rough))) + 1;
    while (size < power_of_ten(n)) --n;
    return n;
}

int digits_in_common(const Real& a, const Real& b, int most) {
    const Real difference = cln::rational(a) - cln::rational(b);
    if (cln::zerop(difference)) return most;
    return cln::zerop(a) ? 0 : std::clamp(decade(a) - decade(difference) - 1, 0, most);
}

void check_names(const Library& library, const Formula& formula, const Point& point) {
    std::set<std::string> known;  // one point may serve many formulas
    for (const auto& entry : library.formulas()) known.merge(library.variables(entry.first));
    for (const auto& entry : point) {
        if (!known.contains(entry.first)) throw std::invalid_argument("no formula has a variable " + entry.first);
    }
    std::string lacking;
    for (const std::string& name : formula.variables) {
        if (!point.contains(name)) lacking += " " + name;
    }
    if (!lacking.empty()) throw std::invalid_argument("--at lacks a value for:" + lacking);
}

}  // namespace

Point read_point(Interpreter& interpreter, const std::string& text, const Location& where) {
    Point point;
    for (const auto& [name, expression] : read_assignments(text, where)) {
        try {
            if (point.emplace(name, interpreter.value(expression, {})).second) continue;
        } catch (const std::domain_error& fault) {
            throw SourceError(expression.where, fault.what());
        }
        throw SourceError(expression.where, name + " is given twice");
    }
    return point;
}

Evaluated evaluate(const Library& library, const std::string& label, const std::set<std::string>& variants,
                   const std::string& point, int digits, bool imaginary_part) {
    const std::unique_ptr<NumericFunctions> functions = numeric_functions(digits);
    const auto with_precision = [&](int working) {
        functions->set_digits(working);
        Interpreter interpreter(library, *functions);
        interpreter.use({variants});
        const Point values = read_point(interpreter, point, {std::make_shared<const std::string>("--at")});
        check_names(library, interpreter.formula(label), values);
        const Number value = interpreter.whole(interpreter.formula(label), values).constant();
        return imaginary_part ? cln::imagpart(value) : cln::realpart(value);
    };
    int guard = guard_digits;
    Evaluated result{with_precision(digits + guard), 0};
    while (result.digits < digits && guard < most_lost_digits) {
        guard *= 2;
        const Real previous = std::exchange(result.value, with_precision(digits + guard));
        result.digits = digits_in_common(result.value, previous, digits);
    }
    for (unsigned seed = 1; seed <= 4; ++seed) {
        functions->shake(seed);
        result.digits = digits_in_common(result.value, with_precision(digits + guard), result.digits);
    }
    return result;
}

std::string decimal(const Real& x, int digits) {
    if (cln::zerop(x)) return "0";
    int exponent = decade(x);
    std::ostringstream stream;
    stream << cln::round1(cln::rational(cln::abs(x)) * power_of_ten(digits - 1 - exponent));
    std::string text = stream.str();
    if (std::ssize(text) > digits) ++exponent;  // 9.99 became 10.0
    text.resize(digits);
    const bool is_plain = exponent >= 0 && exponent < digits;
    if (const int point = is_plain ? exponent + 1 : 1; point < digits) text.insert(point, ".");
    return (x < 0 ? "-" : "") + text + (is_plain ? "" : "e" + std::to_string(exponent));
}

}  // namespace mrgen::interpret
