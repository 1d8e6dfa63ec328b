#include "emit/kernel_source.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

namespace mrgen {
namespace {

using Op = Instruction::Op;

/// Compile time grows faster than the length of a function, so long kernels are cut into parts.
constexpr int operations_per_part = 800;
constexpr int operations_per_statement = 24;

/// Writes an instruction that is used once into its user, and gives the others a name.
class BodyWriter {
public:
    BodyWriter(const Program& program, bool for_lanes)
        : program_(program),
          for_lanes_(for_lanes),
          part_(program.instructions.size(), -1),
          slot_(program.instructions.size(), -1) {
        choose_statements();
        for (const int statement : statements_) mark_crossings(statement, statement);
    }

    [[nodiscard]] int shared_count() const { return shared_count_; }

    [[nodiscard]] std::vector<std::string> parts() const {
        std::vector<std::string> bodies(statements_.empty() ? 1 : part_[statements_.back()] + 1);
        for (const int statement : statements_) {
            std::string& body = bodies[part_[statement]];
            // In lanes a constant is a double, and this spreads it.
            body += fmt::format("    const T t{} = {}{};\n", statement, expression(statement, part_[statement]),
                                for_lanes_ && is_constant(statement) ? " - T{}" : "");
            if (slot_[statement] >= 0) body += fmt::format("    shared[{}] = t{};\n", slot_[statement], statement);
            for (auto [use, end] = outputs_.equal_range(statement); use != end; ++use) {
                body += fmt::format("    out[{}] = t{};\n", use->second, statement);
            }
        }
        return bodies;
    }

private:
    [[nodiscard]] std::vector<int> operands(int index) const {
        const Instruction& instruction = program_.instructions[index];
        if (instruction.is_leaf()) return {};
        if (instruction.right < 0) return {instruction.left};
        return {instruction.left, instruction.right};
    }

    [[nodiscard]] bool is_constant(int index) const {
        return program_.instructions[index].op != Op::Variable &&
               std::ranges::all_of(operands(index),
                                   [&](int operand) { return !is_named(operand) && is_constant(operand); });
    }

    void choose_statements() {
        const int count = static_cast<int>(program_.instructions.size());
        int place = 0;
        for (const int output : program_.outputs) outputs_.emplace(output, place++);
        for (const Divisor& divisor : program_.divisors) outputs_.emplace(divisor.closeness, place++);
        std::vector<int> uses(count);
        for (int index = 0; index < count; ++index) {
            for (const int operand : operands(index)) ++uses[operand];
        }
        std::vector<int> inlined_size(count);
        int written = 0;
        for (int index = 0; index < count; ++index) {
            const bool leaf = program_.instructions[index].is_leaf();
            int size = leaf ? 0 : 1;
            for (const int operand : operands(index)) size += inlined_size[operand];
            if (outputs_.contains(index) || (!leaf && uses[index] > 1) || size >= operations_per_statement) {
                statements_.push_back(index);
                part_[index] = written / operations_per_part;
                written += size;
            } else {
                inlined_size[index] = size;
            }
        }
    }

    [[nodiscard]] bool is_named(int index) const {
        return part_[index] >= 0 && !program_.instructions[index].is_leaf();
    }

    void mark_crossings(int index, int statement) {
        for (const int operand : operands(index)) {
            if (!is_named(operand)) {
                mark_crossings(operand, statement);
            } else if (part_[operand] != part_[statement] && slot_[operand] < 0) {
                slot_[operand] = shared_count_++;
            }
        }
    }

    [[nodiscard]] std::string operand_text(int index, int part) const {
        if (program_.instructions[index].is_leaf()) return expression(index, part);
        if (!is_named(index)) return "(" + expression(index, part) + ")";
        return part_[index] == part ? fmt::format("t{}", index) : fmt::format("shared[{}]", slot_[index]);
    }

    [[nodiscard]] std::string expression(int index, int part) const {
        const auto& [op, left, right] = program_.instructions[index];
        if (op == Op::Variable) return "v_" + program_.variables[left];
        if (op == Op::Constant) {
            const SplitConstant& parts = program_.constants[left];
            if (for_lanes_) return fmt::format("{:#}", parts[0]);
            if (parts[1] == 0) return fmt::format("T({:#})", parts[0]);
            return fmt::format("math::constant<T>({:#}, {:#}, {:#})", parts[0], parts[1], parts[2]);
        }
        if (op == Op::Negate) return "-" + operand_text(left, part);
        if (op == Op::Invert) return (for_lanes_ ? "1.0 / " : "T(1) / ") + operand_text(left, part);
        const char symbol = op == Op::Add ? '+' : (op == Op::Subtract ? '-' : '*');
        return fmt::format("{} {} {}", operand_text(left, part), symbol, operand_text(right, part));
    }

    const Program& program_;
    bool for_lanes_;
    std::multimap<int, int> outputs_;  ///< instruction, place in `out`
    std::vector<int> statements_;
    std::vector<int> part_;  ///< of each statement
    std::vector<int> slot_;  ///< of each statement that a later part reads
    int shared_count_ = 0;
};

/// For each term: the number of its factors, then their positions among the inputs.
std::vector<std::size_t> factor_table(const KernelNode& kernel) {
    const std::vector<std::string> inputs = input_names(kernel);
    std::vector<std::size_t> table;
    for (const Term& term : kernel.terms) {
        const std::size_t head = table.size();
        table.push_back(0);
        for (const auto& [name, power] : term.inputs) {
            table.insert(table.end(), power, std::ranges::lower_bound(inputs, name) - inputs.begin());
        }
        table[head] = table.size() - head - 1;
    }
    return table;
}

/// For each denominator: the number of terms that have it, then those.
std::vector<std::size_t> divisor_table(const Program& program) {
    std::vector<std::size_t> table;
    for (const Divisor& divisor : program.divisors) {
        table.push_back(divisor.terms.size());
        table.insert(table.end(), divisor.terms.begin(), divisor.terms.end());
    }
    return table;
}

std::string array_source(const std::string& name, const std::vector<std::size_t>& entries) {
    return fmt::format("constexpr std::array<Index, {}> {}{{{}}};\n", entries.size(), name, fmt::join(entries, ","));
}

/// A template on the scalar type, or a function in lanes.
std::string function_source(const std::string& name, const Program& program, bool for_lanes) {
    const BodyWriter writer(program, for_lanes);
    const std::vector<std::string> parts = writer.parts();
    std::string variables = for_lanes ? "    using T = Lanes;\n" : "";
    for (std::size_t i = 0; i < program.variables.size(); ++i) {
        variables += fmt::format("    const T& v_{} = point[at[{}]];\n", program.variables[i], i);
    }
    const char* head = for_lanes ? "MATCHRUN_LANES" : "template <class T>";
    const char* type = for_lanes ? "Lanes" : "T";
    const std::string parameters =
        fmt::format("const {0}* __restrict point, const Index* at, {0}* __restrict out", type);

    std::string text, body = variables + parts[0];
    if (parts.size() > 1) {
        body = fmt::format("    {} shared[{}];\n", type, std::max(writer.shared_count(), 1));
        for (std::size_t i = 0; i < parts.size(); ++i) {
            text += fmt::format("{}\n[[gnu::noinline]] void {}_part{}({}, {}* __restrict shared) {{\n{}{}}}\n", head,
                                name, i, parameters, type, variables, parts[i]);
            body += fmt::format("    {}_part{}(point, at, out, shared);\n", name, i);
        }
    }
    return text + fmt::format("{}\nvoid {}({}) {{\n{}}}\n", head, name, parameters, body);
}

/// Both, in a namespace that is left open.
std::string functions_source(const std::string& node, const Program& program) {
    return fmt::format("// {}: {} terms, {} operations\nnamespace {{\n{}{}", node, program.outputs.size(),
                       program.operations(), function_source(code_name(node) + "_terms", program, false),
                       function_source(code_name(node) + "_lanes", program, true));
}

}  // namespace

std::string code_name(const std::string& node) { return "k" + hash_of(node); }

std::vector<std::string> input_names(const KernelNode& kernel) {
    std::set<std::string> names;
    for (const Term& term : kernel.terms) {
        for (const auto& input : term.inputs) names.insert(input.first);
    }
    return {names.begin(), names.end()};
}

std::string kernel_source(const std::string& node, const KernelNode& kernel, const Program& program) {
    return fmt::format(
        "{1}{2}{3}}}  // namespace\nextern const Code {0}{{{0}_lanes, {0}_terms<double>, {0}_terms<long double>,\n"
        "    {0}_terms<Wide>, {0}_terms<Extended>, {4}, {5}, {0}_factors, {0}_divided}};\n\n",
        code_name(node), functions_source(node, program),
        array_source(code_name(node) + "_factors", factor_table(kernel)),
        array_source(code_name(node) + "_divided", divisor_table(program)), kernel.terms.size(),
        program.divisors.size());
}

std::string system_source(const System& system) {
    return fmt::format(
        "{1}}}  // namespace\nextern const Code {0}{{{0}_lanes, {0}_terms<double>, {0}_terms<long double>,\n"
        "    nullptr, nullptr, {2}, 0, {{}}, {{}}}};\n\n",
        code_name(system.name), functions_source(system.name, system.program), system.nodes.size());
}

}  // namespace mrgen
