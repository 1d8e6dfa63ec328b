#include "algebra/graph.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algebra/symbols.hpp"

namespace mrgen {
namespace {

using GiNaC::ex;

/// Runs `action`, and turns a fault of the algebra into one with a place.
template <class Action>
auto located(const Location& where, const std::string& context, const Action& action) {
    try {
        return action();
    } catch (const GiNaC::pole_error&) {
        throw SourceError(where, context + "division by zero");
    } catch (const std::logic_error& fault) {
        throw SourceError(where, context + fault.what());
    }
}

constexpr std::size_t steps_per_kernel = 300;
constexpr std::size_t max_shown = 80;

std::size_t size_of(const Expression& expression) {
    std::size_t size = 1;
    for (const Expression& operand : expression.operands) size += size_of(operand);
    return size;
}

class GraphBuilder {
public:
    explicit GraphBuilder(const Library& library) : library_(library) {}

    Graph build() && {
        for (const auto& [label, variants] : library_.formulas()) {
            symbols_.effort = Effort();
            counted_.clear();
            symbols_.reference({label, false, library_.variables(label)});
            add_node(label);
        }
        return std::move(graph_);
    }

private:
    ex translate(const Expression& expression, const Formula& formula) {
        GiNaC::exvector operands;
        for (const Expression& operand : expression.operands) operands.push_back(translate(operand, formula));
        return located(expression.where, "", [&] { return combine(expression, operands, formula); });
    }

    ex combine(const Expression& expression, GiNaC::exvector& operands, const Formula& formula) {
        switch (expression.type) {
            using enum Expression::Type;
            case Integer:
                return GiNaC::numeric(expression.text.c_str());
            case Decimal: {
                const mrgen::Decimal figure(expression.text);
                return GiNaC::numeric(figure.digits.c_str()) / GiNaC::numeric(10).power(figure.places);
            }
            case Variable:
                return symbols_.variable(expression.text);
            case Pi:
                return symbols_.pi();
            case Sum:
                return GiNaC::add(operands);
            case Product:
                return GiNaC::mul(operands);
            case Negation:
                return -operands[0];
            case Power:
                return power(operands[0], expression.exponent);
            case Function:
                return symbols_.function(expression.text, operands);
            case Derivative:
                return symbols_.differentiate(operands[0], expression.text);
            case Integral:
                if (!takes_momentum(expression.text)) operands.emplace_back(0);
                return symbols_.integral({expression.text, {operands.begin(), operands.end() - 1}, operands.back()});
            case Reference:
                return refer(expression, operands, formula);
        }
        throw std::logic_error("unknown kind of expression");
    }

    ex power(const ex& base, int exponent) const {
        constexpr int max_bits = 100'000;
        const GiNaC::numeric size = base.integer_content();
        if ((size.numer().int_length() + size.denom().int_length()) * std::abs(exponent) > max_bits) {
            throw std::length_error(fmt::format("this power has a number of over {} bits", max_bits));
        }
        if (exponent < 0) {
            for (const std::string& name : symbols_in(base)) check_divisor(name);
        }
        return GiNaC::power(base, exponent);  // pow() would leak its object if the base is zero
    }

    ex refer(const Expression& expression, const GiNaC::exvector& values, const Formula& formula) {
        const std::string label = formula_label(expression.text, expression.order);
        const bool own_default = label == formula_label(formula.name, formula.order);
        Substitution substitution;
        for (std::size_t i = 0; i < values.size(); ++i) substitution[expression.replaced[i]] = values[i];
        const Reference whole{label, own_default, library_.variables(label), {}, expression.is_complex};
        return symbols_.substitute(symbols_.reference(whole), substitution);
    }

    [[nodiscard]] bool is_input(const std::string& name) const {
        const Meaning& meaning = symbols_.meaning(name);
        return !std::holds_alternative<Variable>(meaning) && !std::holds_alternative<Constant>(meaning);
    }

    void check_divisor(const std::string& name) const {
        if (is_input(name)) {
            throw std::domain_error(name + " stands in a denominator, where only variables and constants may");
        }
    }

    /// Adds the node for a symbol that is neither a variable nor a constant, and all that it needs.
    void add_node(const std::string& name) {
        if (graph_.nodes.contains(name)) return;
        const Meaning& meaning = symbols_.meaning(name);
        if (const auto* call = std::get_if<FunctionCall>(&meaning)) {
            graph_.nodes.emplace(name, FunctionNode{call->name, add_argument(call->argument)});
        } else if (const auto* integral = std::get_if<IntegralCall>(&meaning)) {
            IntegralNode node{integral->name, {}, to_text(canonical_form(integral->s))};
            for (const ex& mass : integral->masses) node.masses.push_back(to_text(canonical_form(mass)));
            graph_.nodes.emplace(name, node);
        } else {
            add_reference(name, std::get<Reference>(meaning));
        }
    }

    void add_reference(const std::string& name, const Reference& reference) {
        if (reference.is_complex) {
            Reference real = reference;
            real.is_complex = false;
            const std::string kernel = *symbols_in(symbols_.reference(real)).begin();
            add_node(kernel);
            graph_.nodes.emplace(name, FunctionNode{"complex", kernel});
            return;
        }
        const Library::Variants& variants = library_.formulas().at(reference.label);
        if (variants.size() == 1 || reference.default_only) {
            add_formula(name, variants.at(""), reference.operations);
            return;
        }
        ChoiceNode choice;
        for (const auto& [variant, definition] : variants) {
            choice[variant] = fmt::format("{}@{}", name, variant);
            add_formula(choice[variant], definition, reference.operations);
        }
        graph_.nodes.emplace(name, choice);
    }

    void add_formula(const std::string& name, const Definition& definition, const std::vector<Operation>& operations) {
        if (graph_.nodes.contains(name)) return;
        const Formula& formula = definition.formula;
        if (counted_.insert(&formula).second) symbols_.effort.allow_tokens(size_of(formula.value));
        if (!values_.contains(&formula)) values_.emplace(&formula, translate(formula.value, formula));
        const std::string shown = name.size() > max_shown ? name.substr(0, max_shown) + "..." : name;
        KernelNode kernel = located(formula.where, "in " + shown + ": ", [&] {
            symbols_.effort.spend(steps_per_kernel);
            KernelNode node{definition.unit, terms_of(apply(values_.at(&formula), operations, true))};
            node.is_complex = formula.is_complex;
            for (const Requirement& requirement : formula.requirements) {
                const ex subject = apply(translate(requirement.subject, formula), operations, false);
                node.conditions.push_back({add_argument(subject), requirement.allowed,
                                           fmt::format("{} requires {}", formula.label(), requirement.text)});
            }
            return node;
        });
        graph_.nodes.emplace(name, std::move(kernel));
    }

    ex apply(ex value, const std::vector<Operation>& operations, bool with_derivatives) {
        for (const Operation& operation : operations) {
            if (const auto* substitution = std::get_if<Substitution>(&operation)) {
                value = symbols_.substitute(value, *substitution);
            } else if (with_derivatives) {
                value = symbols_.differentiate(value, std::get<std::string>(operation));
            }
        }
        return value;
    }

    std::string add_argument(const ex& argument) {
        for (const std::string& symbol : symbols_in(argument)) {
            const auto* reference = std::get_if<Reference>(&symbols_.meaning(symbol));
            if (std::holds_alternative<IntegralCall>(symbols_.meaning(symbol)) ||
                (reference != nullptr && reference->is_complex)) {
                throw std::domain_error(symbol + " is complex, and cannot stand in a function or requirement");
            }
        }
        std::string name = "(" + to_text(canonical_form(argument, symbols_.effort)) + ")";
        if (!graph_.nodes.contains(name)) graph_.nodes.emplace(name, KernelNode{arguments_unit, terms_of(argument)});
        return name;
    }

    /// A substitution can put sqrt(x) into a denominator, from where this moves it up.
    [[nodiscard]] ex without_inverse_roots(const ex& value) {
        if (GiNaC::is_a<GiNaC::power>(value) && GiNaC::is_a<GiNaC::symbol>(value.op(0)) &&
            value.op(1).info(GiNaC::info_flags::negative)) {
            const auto* call = std::get_if<FunctionCall>(&symbols_.meaning(*symbols_in(value).begin()));
            if (call != nullptr && call->name == "sqrt") return GiNaC::pow(call->argument / value.op(0), value.op(1));
        }
        GiNaC::pointer_to_member_to_map_function<GraphBuilder> deeper(&GraphBuilder::without_inverse_roots, *this);
        return value.map(deeper);
    }

    /// One term for each product of inputs and each denominator.
    std::vector<Term> terms_of(const ex& given) {
        const ex value = without_inverse_roots(given);
        for (const std::string& name : symbols_in(value)) {
            if (const auto* constant = std::get_if<Constant>(&symbols_.meaning(name))) {
                graph_.constants.emplace(name, constant->value);
            }
        }
        std::map<std::pair<Monomial, Denominator>, Polynomial> groups;
        for (const auto& [denominator, numerator] : canonical_form(value, symbols_.effort)) {
            for (const auto& factor : denominator) {
                for (const auto& term : factor.first) {
                    for (const auto& symbol : term.first) check_divisor(symbol.first);
                }
            }
            for (const auto& [monomial, coefficient] : numerator) {
                Monomial inputs;
                Monomial rest;
                for (const auto& [name, exponent] : monomial) {
                    if (exponent < 0) check_divisor(name);
                    (is_input(name) ? inputs : rest).emplace(name, exponent);
                }
                groups[{inputs, denominator}].emplace(rest, coefficient);
            }
        }
        std::vector<Term> terms;
        for (auto& [key, numerator] : groups) {
            for (const auto& input : key.first) add_node(input.first);
            terms.push_back({key.first, std::move(numerator), key.second});
            cancel(terms.back().numerator, terms.back().denominator);
        }
        // The evaluator's loop over a term's factors then has a length that the processor can predict.
        std::ranges::stable_sort(terms, {}, [](const Term& term) {
            int factors = 0;
            for (const auto& input : term.inputs) factors += input.second;
            return factors;
        });
        return terms;
    }

    const Library& library_;
    SymbolTable symbols_;
    std::map<const Formula*, ex> values_;
    std::set<const Formula*> counted_;  ///< in the effort that the formula at hand is allowed
    Graph graph_;
};

}  // namespace

Graph build_graph(const Library& library) { return GraphBuilder(library).build(); }

}  // namespace mrgen
