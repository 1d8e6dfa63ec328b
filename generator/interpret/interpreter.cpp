#include "interpret/interpreter.hpp"

#include <cln/integer.h>
#include <cln/rational.h>
#include <cln/rational_ring.h>

#include <algorithm>

#include "vacuum/names.hpp"

namespace mrgen::interpret {
namespace {

using Type = Expression::Type;

Number integer(const std::string& digits) {
    if (digits.size() <= 9) return std::stoi(digits);
    return cln::cl_I(digits.c_str());
}

Real real_constant(const Jet& x) {
    if (!cln::zerop(cln::imagpart(x.constant()))) throw std::domain_error("an argument is complex");
    return cln::realpart(x.constant());
}

int small_integer(const Jet& x, int lowest, int highest, const char* rule) {
    for (int n = lowest; n <= highest; ++n) {
        if (x == Jet(n)) return n;
    }
    throw std::domain_error(rule);
}

const Jet& variable(const Point& point, const std::string& name) {
    const auto found = point.find(name);
    if (found == point.end()) throw std::domain_error("the variable " + name + " has no value");
    return found->second;
}

IntegralCall call_of(const std::string& name, const std::vector<Jet>& arguments, const Jet& Q2) {
    IntegralCall call{name, {}, real_constant(Q2)};
    for (const Jet& argument : arguments) call.arguments.push_back(real_constant(argument));
    const auto end_of_masses = call.arguments.end() - (takes_momentum(name) ? 1 : 0);
    if (call.Q2 <= 0 || std::any_of(call.arguments.begin(), end_of_masses, [](const Real& x) { return x < 0; })) {
        throw std::domain_error("the integral " + name + " needs Q2 > 0, and no squared mass below 0");
    }
    return call;
}

bool are_constant(const std::vector<Jet>& all) {
    return std::ranges::all_of(all, [](const Jet& x) { return x.terms().empty(); });
}

/// The change of ln x. A mass that is zero stays so.
Jet relative_change(const Jet& x) { return x.terms().empty() ? Jet(0) : x.change() / x; }

/// Guards against powers of powers, which would fill the memory.
void check_size(const Number& base, int exponent) {
    constexpr std::size_t max_bits = 1'000'000;
    if (!cln:: instanceof (base, cln::cl_RA_ring)) return;
    const auto& x = cln::the<cln::cl_RA>(base);
    if ((cln::integer_length(cln::numerator(x)) + cln::integer_length(cln::denominator(x))) * std::abs(exponent) >
        max_bits) {
        throw std::domain_error("a power has over a million bits");
    }
}

}  // namespace

void Interpreter::use(Setting setting) {
    setting_ = std::move(setting);
    defined_.clear();
    reached_.clear();
    free_slot_ = first_reserved_slot;
}

const Formula& Interpreter::formula(const std::string& label) const {
    const bool replaced = setting_.light_bottom && label == "x.MS.b[1,0]";
    std::string wanted = replaced ? "x_light.MS.b[1,0]" : label;
    if (setting_.gaugeless && (label.starts_with("x.MS.") || label.starts_with("dr.MS")) &&
        label.find("[0") == std::string::npos)
        wanted.insert(label.find('.'), "gl");
    const auto found = library_.formulas().find(wanted);
    if (found == library_.formulas().end()) throw Unavailable("there is no " + wanted);
    for (const auto& [variant, definition] : found->second) {
        if (setting_.variants.contains(variant)) return definition.formula;
    }
    return found->second.at("").formula;
}

const Interpreter::Summary& Interpreter::summary(const Formula& formula) {
    const auto [known, fresh] = summaries_.try_emplace(&formula);
    Summary& result = known->second;
    if (!fresh) return result;
    result.variables = library_.variables(formula_label(formula.name, formula.order));
    for (std::vector pending{&formula.value}; !pending.empty();) {
        const Expression* next = pending.back();
        pending.pop_back();
        if (next->type == Type::Integral) result.integrals.push_back(next);
        if (next->type == Type::Reference) result.has_references = true;
        for (const Expression& operand : next->operands) pending.push_back(&operand);
    }
    return result;
}

Jet Interpreter::whole(const Formula& formula, const Point& point) {
    reached_.insert(&formula);
    const Summary& about = summary(formula);
    Point own;
    for (const auto& entry : point) {
        if (about.variables.contains(entry.first)) own.insert(entry);
    }
    if (setting_.light_bottom && own.contains("b") && !formula.name.ends_with(".b")) own["b"] = 0;

    auto& memory = (about.has_references ? defined_ : primary_)[&formula];
    const auto known = std::ranges::find(memory, own, &std::pair<Point, Jet>::first);
    Jet result = known != memory.end() ? known->second : memory.emplace_back(own, compute(formula, own)).second;
    if (&formula != setting_.doubled) return result;
    return formula.value.type == Type::Integer ? result + 1 : result * 2;
}

Jet Interpreter::compute(const Formula& formula, const Point& point) {
    const Scope scope{&formula, point};
    if (functions_.is_numeric()) {
        for (const auto& [subject, allowed, text] : formula.requirements) {
            const Real x = real_constant(evaluate(subject, scope));
            if (allowed.empty() ? x <= 0 : std::ranges::none_of(allowed, [&](int n) { return x == n; })) {
                throw std::domain_error(formula.label() + " requires " + text);
            }
        }
        std::vector<IntegralCall> calls;
        for (const Expression* call : summary(formula).integrals) {
            calls.push_back(call_of(call->text, operands(*call, scope), variable(point, "Q2")));
        }
        functions_.prepare(calls);
    }
    return evaluate(formula.value, scope);
}

std::vector<Jet> Interpreter::operands(const Expression& expression, const Scope& scope) {
    std::vector<Jet> values;
    values.reserve(expression.operands.size());
    for (const Expression& operand : expression.operands) values.push_back(evaluate(operand, scope));
    return values;
}

Jet Interpreter::evaluate(const Expression& expression, const Scope& scope) {
    switch (expression.type) {
        case Type::Integer:
            return integer(expression.text);
        case Type::Decimal: {
            const Decimal figure(expression.text);
            const Real unit = cln::expt(cln::cl_RA(10), -figure.places);
            return Number(
                functions_.decimal(cln::cl_I(figure.digits.c_str()) * unit, cln::cl_I(figure.error.c_str()) * unit));
        }
        case Type::Variable:
            return variable(scope.point, expression.text);
        case Type::Pi:
            return Number(functions_.pi());
        case Type::Sum: {
            Jet sum = 0;
            for (const Expression& term : expression.operands) sum += evaluate(term, scope);
            return sum;
        }
        case Type::Product: {
            Jet product = 1;  // from the right, where the coefficient of an integral stands
            for (std::size_t i = expression.operands.size(); i-- > 0;) {
                product = evaluate(expression.operands[i], scope) * product;
            }
            return product;
        }
        case Type::Negation:
            return -evaluate(expression.operands[0], scope);
        case Type::Power: {
            const Jet base = evaluate(expression.operands[0], scope);
            check_size(base.constant(), expression.exponent);
            return base.power(expression.exponent);
        }
        case Type::Function:
            return function(expression.text, operands(expression, scope));
        case Type::Integral:
            return integral(expression.text, operands(expression, scope), variable(scope.point, "Q2"));
        case Type::Reference:
            return refer(expression, scope);
        case Type::Derivative:
            return derivative(expression, scope);
    }
    throw std::logic_error("unknown kind of expression");
}

Jet Interpreter::refer(const Expression& reference, const Scope& scope) {
    Point point = scope.point;
    const std::vector<Jet> values = operands(reference, scope);
    for (std::size_t i = 0; i < values.size(); ++i) point[reference.replaced[i]] = values[i];
    const std::string label = formula_label(reference.text, reference.order);
    const bool own_default = label == formula_label(scope.formula->name, scope.formula->order);
    const Jet found = whole(own_default ? library_.formulas().at(label).at("").formula : formula(label), point);
    return reference.is_complex ? found : found.real_part();
}

Jet Interpreter::derivative(const Expression& expression, const Scope& scope) {
    if (free_slot_ == Jet::slots) throw Unavailable("derivatives are nested too deep");
    const int slot = free_slot_++;
    Point moved = scope.point;
    moved[expression.text] = variable(scope.point, expression.text) + Jet::infinitesimal(slot);
    const Jet result = evaluate(expression.operands[0], {scope.formula, moved});
    --free_slot_;
    return result.coefficient(slot, 1);
}

Jet Interpreter::log(const Jet& x) {
    const Real x0 = real_constant(x);
    if (x0 <= 0) throw std::domain_error("the argument of a logarithm is not positive");
    const Jet change = relative_change(x);
    return Jet::solve(functions_.log(x0), [&](const Jet&) { return Jet(change); });
}

Jet Interpreter::function(const std::string& name, const std::vector<Jet>& arguments) {
    const Jet& x = arguments.back();
    if (name == "Re") return x.real_part();
    if (name == "log") return log(x);
    if (name == "zeta") return Number(functions_.zeta(small_integer(x, 2, 100, "zeta takes an integer from 2 to 100")));
    const Real x0 = real_constant(x);
    if (name == "sqrt") {
        if (x0 < 0) throw std::domain_error("the argument of a square root is negative");
        return Jet::solve(functions_.sqrt(x0), [&](const Jet& root) { return root * relative_change(x) / 2; });
    }
    if (name == "Li2") {
        const Jet change = x.terms().empty() ? Jet(0) : -log((1 - x).power(2)) / 2 * relative_change(x);
        return Jet::solve(functions_.polylog(2, x0), [&](const Jet&) { return Jet(change); });
    }
    constexpr const char* rule = "Li(n, x) is a constant, with n from 1 to 20 and |x| <= 1/2";
    if (!x.terms().empty() || 2 * cln::abs(x0) > 1) throw std::domain_error(rule);
    return Number(functions_.polylog(small_integer(arguments[0], 1, 20, rule), x0));
}

// The closed forms and derivatives below are those of hep-ph/0307101.

Jet Interpreter::tadpole(const Jet& x, const Jet& Q2) { return x.is_zero() ? x : x * (log(x / Q2) - 1); }

Jet Interpreter::bubble(const Jet& x, const Jet& y, const Jet& s, const Jet& Q2) {
    if (y.is_zero() && !x.is_zero()) return bubble(y, x, s, Q2);
    if (s.is_zero()) return x == y ? -log(x / Q2) : (tadpole(x, Q2) - tadpole(y, Q2)) / (y - x);
    if (x.is_zero() && y == s) return 2 - log(y / Q2);
    const auto by_log_of_mass = [&](const Jet& m, const Jet& other, const Jet& B) {
        return (m * (m - other - s) * (B - 1) + (m + other - s) * tadpole(m, Q2) - 2 * m * tadpole(other, Q2)) /
               ((s - x - y).power(2) - 4 * x * y);
    };
    // B depends on ratios only, so each argument's change counts relative to that of s.
    return Jet::solve(functions_.integral(call_of("B", {x, y, s}, Q2)), [&](const Jet& B) {
        Jet change = relative_change(Q2) - relative_change(s);
        for (const auto& [m, other] : {std::pair(&x, &y), std::pair(&y, &x)}) {
            const Jet moved = relative_change(*m) - relative_change(s);
            if (!moved.is_zero() && !m->is_zero()) change += by_log_of_mass(*m, *other, B) * moved;
        }
        return change;
    });
}

Jet Interpreter::sunset(std::vector<Jet> m, const Jet& Q2) {
    std::ranges::stable_partition(m, &Jet::is_zero);
    if (m[2].is_zero()) return 0;
    if (m[1].is_zero()) {
        const Jet L = log(m[2] / Q2);
        return m[2] * (2 * L - (L * L + 5) / 2 - Number(functions_.zeta(2)));
    }
    const std::array A{tadpole(m[0], Q2), tadpole(m[1], Q2), tadpole(m[2], Q2)};
    if (m[0].is_zero() && m[1] == m[2]) return 2 * (A[2] - m[2]) - A[2] * A[2] / m[2];
    const Jet kallen = (m[0] - m[1] - m[2]).power(2) - 4 * m[1] * m[2];
    if (cln::zerop(kallen.constant()) && !are_constant(m)) return by_differences("I", m, Q2);
    const Jet by_scale = scale_slope("I", m, Q2);
    return Jet::solve(functions_.integral(call_of("I", m, Q2)), [&](const Jet& I) {
        Jet change = by_scale * relative_change(Q2);
        for (int i = 0; i < 3; ++i) {
            const int j = (i + 1) % 3, k = (i + 2) % 3;
            if (m[i].terms().empty()) continue;
            change += (m[i] * (m[i] - m[j] - m[k]) * (I - by_scale) - 2 * m[i] * A[j] * A[k] +
                       A[i] * ((m[i] - m[j] + m[k]) * A[j] + (m[i] + m[j] - m[k]) * A[k])) /
                      kallen * relative_change(m[i]);
        }
        return change;
    });
}

/// Eq. (3) of runtime/vacuum/README.md.
Jet Interpreter::three_loop_slope(const std::string& name, const std::vector<Jet>& m, const Jet& Q2) {
    if (name == "H") return 6 * Jet(functions_.zeta(3));
    const auto A = [&](int line) { return tadpole(m[line], Q2); };
    Jet sum = 0;
    if (name == "G") {
        for (int i = 1; i < 5; ++i) sum += A(i) - 2 * m[i];
        return sum + m[0] + sunset({m[0], m[1], m[2]}, Q2) + sunset({m[0], m[3], m[4]}, Q2);
    }
    if (name == "E") {
        for (int i = 0; i < 4; ++i) {
            sum += (3 * m[i] / 2 - m[0] - m[1] - m[2] - m[3]) * A(i) - 9 * m[i] * m[i] / 8;
            for (int j = 0; j < i; ++j) sum += A(i) * A(j) + m[i] * m[j];
        }
        return sum;
    }
    const std::vector others{m[1], m[2], m[3]};
    const Jet of_others = scale_slope("I", others, Q2), shared = of_others - A(0) + 7 * m[0] / 4;
    return shared - (name == "Fbar" ? sunset(others, Q2) : log(m[0] / Q2) * of_others);
}

/// The derivative with respect to ln Q2.
Jet Interpreter::scale_slope(const std::string& name, const std::vector<Jet>& arguments, const Jet& Q2) {
    const std::vector<Jet>& m = arguments;
    if (name == "M") return 0;
    if (name == "T") return -tadpole(m[0], Q2) / m[0];
    if (name == "Tbar") return 1 - bubble(m[1], m[2], m[3], Q2);
    if (name == "U") return 1 + bubble(m[0], m[1], m[4], Q2);
    if (name == "Aeps") return tadpole(m[0], Q2);
    if (name == "Beps") return bubble(m[0], m[1], m[2], Q2);
    if (matchrun::vacuum::kind_named(name)) return three_loop_slope(name, m, Q2);
    if (name == "V") throw Unavailable("it needs the scale dependence of V");
    Jet sum = name == "S" ? m[3] / 2 : Jet(0);
    for (int i = 0; i < 3; ++i) sum += tadpole(m[i], Q2) - m[i];
    return sum;
}

/// To first order in the changes of the masses, good to about 24 digits. Equal arguments move together, which keeps
/// an integral on its threshold.
Jet Interpreter::by_differences(const std::string& name, const std::vector<Jet>& arguments, const Jet& Q2) {
    std::vector<Jet> centre, moving;
    for (const Jet& x : arguments) {
        centre.emplace_back(x.constant());
        if (!x.terms().empty() && std::ranges::count(moving, x) == 0) moving.push_back(x);
    }
    const Jet step = Jet(2).power(-20);
    Jet value = integral(name, centre, Q2);
    for (const Jet& x : moving) {
        const Jet change = x - x.constant();
        if (!functions_.is_numeric() ||
            std::ranges::any_of(moving, [&](const Jet& y) { return !(change * (y - y.constant())).is_zero(); }))
            throw Unavailable("it needs the derivative of " + name + " with respect to a mass");
        const auto at = [&](int steps) {
            std::vector<Jet> moved = centre;
            for (std::size_t i = 0; i < moved.size(); ++i)
                moved[i] = moved[i] * (1 + step * (arguments[i] == x ? steps : 0));
            return integral(name, moved, Q2);
        };
        value += change * (8 * (at(1) - at(-1)) - at(2) + at(-2)) / (12 * step * x.constant());
    }
    return value;
}

Jet Interpreter::integral(const std::string& name, const std::vector<Jet>& arguments, const Jet& Q2) {
    if (name == "A") return tadpole(arguments[0], Q2);
    if (name == "B") return bubble(arguments[0], arguments[1], arguments[2], Q2);
    if (name == "I") return sunset(arguments, Q2);
    if (!are_constant(arguments)) return by_differences(name, arguments, Q2);
    const Jet change = Q2.terms().empty() ? Jet(0) : scale_slope(name, arguments, Q2) * relative_change(Q2);
    return Jet::solve(functions_.integral(call_of(name, arguments, Q2)), [&](const Jet&) { return Jet(change); });
}

}  // namespace mrgen::interpret
