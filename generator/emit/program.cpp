#include "emit/program.hpp"

#include <cln/rational.h>
#include <cln/real.h>

#include <algorithm>
#include <optional>

namespace mrgen {
namespace {

using GiNaC::numeric;
using Op = Instruction::Op;

/// The exact value of a floating-point number.
numeric as_rational(const numeric& value) { return numeric(cln::rational(cln::the<cln::cl_R>(value.to_cl_N()))); }

SplitConstant split(numeric value) {
    if (value > numeric(10).power(250) || (value < numeric(10).power(-250) && !value.is_zero())) {
        throw std::range_error("a coefficient is outside the range 1e-250 to 1e250");
    }
    SplitConstant parts{};
    for (double& part : parts) {
        part = value.to_double();
        value -= numeric(cln::rational(cln::cl_DF(part)));
    }
    return parts;
}

/// Null for a node that is no kernel.
const KernelNode* default_kernel(const Graph& graph, const std::string& name) {
    const Node& node = graph.nodes.at(name);
    const auto* choice = std::get_if<ChoiceNode>(&node);
    return choice != nullptr ? default_kernel(graph, choice->at("")) : std::get_if<KernelNode>(&node);
}

/// Signs are carried along until a sum absorbs them, so that x - y and y - x are one instruction.
struct Value {
    int instruction;
    bool negative = false;
};

/// No call has two arguments that both emit: C++ leaves their order open, and it would reach the output.
class Compiler {
public:
    explicit Compiler(const std::map<std::string, numeric>& constants) : constants_(constants) {}

    Program compile(const std::vector<Term>& terms) && {
        for (const Term& term : terms) add_output(coefficient(term));
        add_divisors(terms);
        return std::move(program_);
    }

    Program fuse(const Graph& graph, const std::vector<std::string>& nodes) && {
        for (const std::string& node : nodes) add_output(value_of(graph, node));
        return std::move(program_);
    }

private:
    void add_output(Value value) {
        program_.outputs.push_back(value.negative ? emit({Op::Negate, value.instruction}) : value.instruction);
    }

    Value value_of(const Graph& graph, const std::string& node) {
        std::optional<Value> sum;
        for (const Term& term : default_kernel(graph, node)->terms) {
            Value product = coefficient(term);
            for (const auto& [input, exponent] : term.inputs)
                product = multiply(product, power(value_of(graph, input), exponent));
            sum = sum ? add(*sum, product) : product;
        }
        return sum ? *sum : constant(0);
    }

    void add_divisors(const std::vector<Term>& terms) {
        std::map<Polynomial, std::vector<int>> users;
        for (int index = 0; const Term& term : terms) {
            for (const auto& factor : term.denominator) users[fold_constants(factor.first)].push_back(index);
            ++index;
        }
        for (const auto& [polynomial, indices] : users) {
            Polynomial sizes = polynomial;
            for (auto& term : sizes) term.second = abs(term.second);
            const Value inverse_size = power(horner(sizes), -1);
            program_.divisors.push_back({multiply(horner(polynomial), inverse_size).instruction, indices});
        }
    }

    int emit(const Instruction& instruction) {
        const auto [known, fresh] = known_.emplace(instruction, static_cast<int>(program_.instructions.size()));
        if (fresh) program_.instructions.push_back(instruction);
        return known->second;
    }

    template <class Item>
    static int index_in(std::vector<Item>& items, std::map<Item, int>& indices, const Item& item) {
        const auto [known, fresh] = indices.emplace(item, static_cast<int>(items.size()));
        if (fresh) items.push_back(item);
        return known->second;
    }

    Value constant(const numeric& value) {
        return {emit({Op::Constant, index_in(program_.constants, constant_indices_, split(abs(value)))}),
                value.is_negative()};
    }

    Value multiply(Value a, Value b) {
        const int one = constant(1).instruction;
        const bool negative = a.negative != b.negative;
        if (a.instruction == one) return {b.instruction, negative};
        if (b.instruction == one) return {a.instruction, negative};
        const auto [low, high] = std::minmax(a.instruction, b.instruction);
        return {emit({Op::Multiply, low, high}), negative};
    }

    Value add(Value a, Value b) {
        if (b.instruction < a.instruction) std::swap(a, b);
        return {emit({a.negative == b.negative ? Op::Add : Op::Subtract, a.instruction, b.instruction}), a.negative};
    }

    Value power(Value base, int exponent) {
        if (exponent < 0) return power({emit({Op::Invert, base.instruction}), base.negative}, -exponent);
        if (exponent == 1) return base;
        const Value half = power(base, exponent / 2);
        return multiply(half, power(base, exponent - exponent / 2));
    }

    Value monomial(const Monomial& factors) {
        Value product = constant(1);
        for (const auto& [name, exponent] : factors) {
            const int variable = emit({Op::Variable, index_in(program_.variables, variable_indices_, name)});
            product = multiply(product, power({variable}, exponent));
        }
        return product;
    }

    /// Takes out the variable that the most terms contain, again and again.
    Value horner(const Polynomial& polynomial) {
        if (polynomial.empty()) return constant(0);
        const Monomial common = common_monomial(polynomial);
        if (!common.empty()) {
            const Value outer = monomial(common);
            return multiply(outer, horner(scaled(polynomial, 1, inverse(common))));
        }
        if (polynomial.size() == 1) return constant(polynomial.begin()->second);

        std::map<std::string, int> counts;
        for (const auto& term : polynomial) {
            for (const auto& factor : term.first) ++counts[factor.first];
        }
        const std::string& name =
            std::ranges::max_element(counts, {}, [](const auto& count) { return count.second; })->first;
        Polynomial with;
        Polynomial without;
        for (const auto& term : polynomial) (term.first.contains(name) ? with : without).insert(term);
        const Value first = horner(with);
        return add(first, horner(without));
    }

    /// Replaces Pi, zeta(3) and the like by their values, so that each power of the variables has one constant.
    [[nodiscard]] Polynomial fold_constants(const Polynomial& polynomial) const {
        Polynomial folded;
        for (const auto& [factors, coefficient] : polynomial) {
            Monomial variables;
            numeric value = coefficient;
            for (const auto& [name, exponent] : factors) {
                if (constants_.contains(name)) {
                    value *= as_rational(constants_.at(name)).power(exponent);
                } else {
                    variables.emplace(name, exponent);
                }
            }
            folded.try_emplace(variables, 0).first->second += value;
        }
        std::erase_if(folded, [](const auto& term) { return term.second.is_zero(); });
        return folded;
    }

    Value coefficient(const Term& term) {
        const Polynomial numerator = fold_constants(term.numerator);
        if (numerator.empty()) return constant(0);
        // Small integers are exact in every type, and make polynomials equal that differ by a factor.
        numeric factor = content(numerator);
        if (std::ranges::any_of(numerator,
                                [&](const auto& part) { return (part.second / factor).int_length() > 53; })) {
            factor = 1;
        }
        const Monomial common = common_monomial(numerator);
        Value outer = monomial(common);
        Value below = constant(1);
        for (const auto& [polynomial, exponent] : term.denominator) {
            below = multiply(below, power(horner(fold_constants(polynomial)), -exponent));
        }
        outer = multiply(outer, below);
        const Value inner = horner(scaled(numerator, factor.inverse(), inverse(common)));
        const Value product = multiply(inner, outer);
        return multiply(product, constant(factor));
    }

    const std::map<std::string, numeric>& constants_;
    Program program_;
    std::map<Instruction, int> known_;
    std::map<SplitConstant, int> constant_indices_;
    std::map<std::string, int> variable_indices_;
};

}  // namespace

int Program::operations() const {
    return static_cast<int>(std::ranges::count(instructions, false, &Instruction::is_leaf));
}

Program compile(const std::vector<Term>& terms, const std::map<std::string, numeric>& constants) {
    return Compiler(constants).compile(terms);
}

bool is_rational(const Graph& graph, const std::string& node) {
    const KernelNode* kernel = default_kernel(graph, node);
    return kernel != nullptr && kernel->conditions.empty() && std::ranges::all_of(kernel->terms, [&](const Term& term) {
               return std::ranges::all_of(term.inputs,
                                          [&](const auto& input) { return is_rational(graph, input.first); });
           });
}

Program compile_fused(const Graph& graph, const std::vector<std::string>& nodes) {
    return Compiler(graph.constants).fuse(graph, nodes);
}

}  // namespace mrgen
