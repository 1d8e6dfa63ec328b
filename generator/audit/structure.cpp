// All terms of a formula have the same mass dimension, and the power of the couplings that its order implies.
#include <algorithm>
#include <optional>

#include "audit/check.hpp"

namespace mrgen::audit {
namespace {

using Type = Expression::Type;
/// Zero has any degree. A root makes halves, which a double holds exactly.
using Degree = std::optional<double>;
using Weights = std::map<std::string, Degree>;

struct Mismatch : std::runtime_error {
    Mismatch(const Formula& in, const Location& where, const std::string& what)
        : std::runtime_error(where.text() + ": " + what), formula(&in) {}
    const Formula* formula;
};

std::string text_of(double degree) {
    std::string text = std::to_string(degree);
    text.erase(text.find_last_not_of('0') + 1);
    return text.substr(0, text.size() - (text.back() == '.' ? 1 : 0));
}

class Grading {
public:
    explicit Grading(const Library& library) : library_(library) {}

    Degree of(const Formula& formula, const Weights& weights) {
        const auto known = known_.find({&formula, weights});
        if (known != known_.end()) return known->second;
        const Degree degree = of(formula.value, formula, weights);
        return known_[{&formula, weights}] = degree;
    }

private:
    static Degree weight(const Weights& weights, const std::string& name) {
        const auto found = weights.find(name);
        return found == weights.end() ? 0 : found->second;
    }

    Degree of(const Expression& expression, const Formula& formula, const Weights& weights) {
        std::vector<Degree> parts;
        parts.reserve(expression.operands.size());
        for (const Expression& operand : expression.operands) parts.push_back(of(operand, formula, weights));
        const auto common = [&](Degree expected, const char* what) {
            for (std::size_t i = 0; i < parts.size(); ++i) {
                if (!expected) expected = parts[i];
                if (!parts[i] || parts[i] == expected) continue;
                throw Mismatch(
                    formula, expression.operands[i].where,
                    std::string(what) + " has the degree " + text_of(*parts[i]) + ", not " + text_of(*expected));
            }
            return expected;
        };
        const auto times = [&](double factor) { return parts[0] ? Degree(*parts[0] * factor) : Degree(); };
        switch (expression.type) {
            case Type::Integer:
                return expression.text == "0" ? Degree() : 0;
            case Type::Decimal:
            case Type::Pi:
                return 0;
            case Type::Variable:
                return weight(weights, expression.text);
            case Type::Sum:
            case Type::Negation:
                return common({}, "this term");
            case Type::Product: {
                Degree sum = 0;
                for (const Degree part : parts) sum = sum && part ? Degree(*sum + *part) : Degree();
                return sum;
            }
            case Type::Power:
                return times(expression.exponent);
            case Type::Function:
                return expression.text == "sqrt" ? times(0.5) : common(0, "this argument");
            case Type::Integral:
                return common(weight(weights, "Q2"), "this argument").value_or(0) *
                       interpret::dimension_of(expression.text);
            case Type::Derivative:
                return parts[0] ? Degree(*parts[0] - weight(weights, expression.text).value_or(0)) : Degree();
            case Type::Reference:
                break;
        }
        Weights inner = weights;
        for (std::size_t i = 0; i < parts.size(); ++i) inner[expression.replaced[i]] = parts[i];
        return of(library_.formulas().at(formula_label(expression.text, expression.order)).at("").formula, inner);
    }

    const Library& library_;
    std::map<std::pair<const Formula*, Weights>, Degree> known_;
};

/// In squared masses. A name that the library does not use may have any.
Degree expected_dimension(const std::string& name) {
    if (name.starts_with("shift.")) return 1;
    if (name.find(".L.") != std::string::npos || name.ends_with(".L")) return 0;
    const std::size_t scheme = std::min(name.find(".MS"), name.find(".OS"));
    return scheme != std::string::npos && (name.size() == scheme + 3 || name.size() == scheme + 5) ? 0 : Degree();
}

/// The power of the couplings that each equation has beyond its number of loops.
std::map<std::string, int> extra_powers(const Library& library) {
    std::map<std::string, int> powers{
        {"qcd.as", 1}, {"rg.ln_m2", 0}, {"rg.ln_v", 0}, {"rg.ln_Phi", 0}, {"qcd.ln_m", 0}};
    for (const std::string coupling : couplings) powers["rg." + coupling] = 1;
    for (const theory::Theory& theory : library.theories()) {
        for (const theory::Parameter& parameter : theory.parameters)
            powers[parameter.equation] = parameter.is_coupling() ? 1 : 0;
    }
    for (const Definition* definition : library.definitions()) {
        const std::string& name = definition->formula.name;
        if (!name.starts_with("rg.matrix.")) continue;
        const std::string last = name.substr(name.rfind('.') + 1), scalar = "rg." + last;
        // Each letter of a word stands for one coupling.
        if (name.starts_with("rg.matrix.Y")) powers[name] = last == "1" ? 0 : -static_cast<int>(last.size());
        if (!name.starts_with("rg.matrix.Y") && powers.contains(scalar)) powers[name] = powers[scalar];
    }
    return powers;
}

}  // namespace

void check_structure(const Library& library, Report& report) {
    const Weights masses{{"w", 1}, {"z", 1}, {"h", 1}, {"t", 1}, {"b", 1}, {"tau", 1}, {"m2", 1}, {"s", 1}, {"Q2", 1}};
    Weights loops;
    for (const char* coupling : couplings) loops[coupling] = 1;
    for (const auto& further : without_further_couplings(library, {})) loops[further.first] = 1;
    for (const auto& entry : with_traces(generic_couplings(library))) {
        if (entry.first.starts_with("trH")) loops[entry.first] = entry.first.size() - 3;
    }
    const std::map<std::string, int> extra = extra_powers(library);
    Grading grading(library);
    for (const Definition* definition : library.definitions()) {
        const Formula& formula = definition->formula;
        const Degree power = extra.contains(formula.name) ? formula.order[0] + extra.at(formula.name) : Degree();
        if (!power && std::ranges::count(formula.variables, "Q2") == 0) continue;
        const Kind kind{Kind::Evidence::Structure, power ? "power counting" : "mass dimension"};
        const Degree expected = power ? power : expected_dimension(formula.name);
        try {
            Weights weights = power ? loops : masses;
            if (formula.name.starts_with("potential.")) weights["g"] = 1;  // elsewhere it may be a coupling
            const Degree found = grading.of(formula, weights);
            if (found && expected && found != expected) {
                throw Mismatch(formula, formula.where,
                               "the degree is " + text_of(*found) + ", not " + text_of(*expected));
            }
            ++report.passed;
            report.coverage[&formula].insert(kind);
        } catch (const Mismatch& mismatch) {
            report.failed.push_back({kind, formula.label(), mismatch.what()});
            report.suspects.insert(mismatch.formula);
        }
    }
}

}  // namespace mrgen::audit
