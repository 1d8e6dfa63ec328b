#include "evaluation/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <matchrun/errors.hpp>

#include "integrals/names.hpp"

namespace matchrun::evaluation {
namespace {

using kernels::catalogue;
using kernels::Node;

Index chosen(const Node& choice, const Variants& variants) {
    for (std::size_t i = 1; i < choice.variants.size(); ++i) {
        if (std::ranges::count(variants, choice.variants[i]) > 0) return choice.inputs[i];
    }
    return choice.inputs[0];
}

std::variant<integrals::Kind, vacuum::Kind> kind_of(const Node& integral) {
    static const auto by_table = [] {
        std::vector<std::variant<integrals::Kind, vacuum::Kind>> all;
        for (const Node& node : catalogue().nodes) {
            if (node.type != Node::Type::Integral) continue;
            const std::optional<integrals::Kind> kind = integrals::kind_named(node.integral);
            kind ? all.emplace_back(*kind) : all.emplace_back(vacuum::kind_named(node.integral).value());
        }
        return all;
    }();
    return by_table[integral.table];
}

}  // namespace

Plan::Plan(std::span<const Index> formulas, const Variants& variants) {
    check_variants(variants);
    std::vector<int> slots(catalogue().nodes.size(), -1);
    results_.reserve(formulas.size());
    steps_.reserve(64);
    inputs_.reserve(128);
    for (const Index node : formulas) results_.push_back(add(node, variants, slots));
}

Index Plan::add(Index node_index, const Variants& variants, std::vector<int>& slots) {
    if (slots[node_index] >= 0) return static_cast<Index>(slots[node_index]);
    const Node& node = catalogue().nodes[node_index];
    if (node.type == Node::Type::Choice) return add(chosen(node, variants), variants, slots);

    const std::size_t first = inputs_.size();
    inputs_.insert(inputs_.end(), node.inputs.begin(), node.inputs.end());
    for (const kernels::Condition& condition : node.conditions) inputs_.push_back(condition.subject);
    for (std::size_t i = first, end = inputs_.size(); i < end; ++i) {
        const int known = slots[inputs_[i]];  // most are, and a call costs more than this test
        const Index slot = known >= 0 ? static_cast<Index>(known) : add(inputs_[i], variants, slots);
        inputs_[i] = slot;
    }

    const auto slot = static_cast<Index>(steps_.size());
    slots[node_index] = slot;
    bool has_three_loops = std::any_of(
        inputs_.begin() + first, inputs_.begin() + first + node.inputs.size(),
        [&](Index input) { return steps_[input].has_three_loops && steps_[input].node->type == Node::Type::Integral; });
    if (node.type == Node::Type::Integral) {
        integrals_.push_back({slot, node.table, kind_of(node), node.variables});
        has_three_loops = std::holds_alternative<vacuum::Kind>(integrals_.back().kind);
    }
    steps_.push_back({&node, first, has_three_loops});
    if (node.type == Node::Type::Kernel)
        most_outputs_ = std::max(most_outputs_, node.code->terms + node.code->denominators);
    return slot;
}

bool Plan::is_three_loop_vacuum() const {
    bool has_three_loops = false;
    for (const IntegralStep& step : integrals_) {
        const auto* kind = std::get_if<integrals::Kind>(&step.kind);
        if (kind != nullptr && integrals::depends_on_s(*kind)) return false;
        has_three_loops = has_three_loops || kind == nullptr;
    }
    return has_three_loops;
}

void Plan::check_variables(const Point& point) const {
    for (const Step& step : steps_) {
        for (const Index index : step.node->variables) {
            if (!point.has(index)) {
                throw Error(fmt::format("the formula {} reads the variable '{}', which has no meaning there",
                                        step.node->name, catalogue().variables[index]));
            }
        }
    }
}

}  // namespace matchrun::evaluation
