#include "evaluation/lookup.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <matchrun/errors.hpp>
#include <set>
#include <unordered_map>

#include "core/absent.hpp"

namespace matchrun {

using kernels::catalogue;

std::vector<FormulaInfo> formulas() {
    std::vector<FormulaInfo> list;
    for (const kernels::Formula& entry : catalogue().formulas) {
        list.push_back({std::string(entry.label), std::string(entry.variant), std::string(entry.origin),
                        std::string(entry.source), std::string(entry.file), std::string(entry.hash), entry.operations});
    }
    return list;
}

namespace evaluation {
namespace {

using Entries = std::span<const kernels::Formula>;

std::optional<Index> find_order(Entries entries, std::span<const int> order) {
    for (const kernels::Formula& entry : entries) {
        if (std::ranges::equal(entry.order, order)) return entry.node;
    }
    return std::nullopt;
}

[[noreturn]] void refuse(std::string_view name, std::span<const int> order) {
    throw InvalidInput(fmt::format("the order {}[{}] is not built in", name, fmt::join(order, ",")));
}

}  // namespace

Entries formulas_named(std::string_view name) {
    static const auto by_name = [] {
        std::unordered_map<std::string_view, Entries> all;
        for (const kernels::Formula& entry : catalogue().formulas) {
            Entries& entries = all.try_emplace(entry.name, &entry, 0).first->second;
            entries = {entries.data(), entries.size() + 1};
        }
        return all;
    }();
    const auto found = by_name.find(name);
    return found == by_name.end() ? Entries{} : found->second;
}

Entries formulas_starting(std::string_view prefix) {
    const auto start = [&](const kernels::Formula& entry) { return entry.name.substr(0, prefix.size()); };
    const auto [first, last] = std::ranges::equal_range(catalogue().formulas, prefix, {}, start);
    return {first, last};
}

std::optional<Index> find_formula(std::string_view name, std::initializer_list<int> order) {
    return find_order(formulas_named(name), order);
}

Index formula(std::string_view name, std::span<const int> order) {
    if (const std::optional<Index> node = find_order(formulas_named(name), order)) return *node;
    refuse(name, order);
}

std::vector<Index> series(std::string_view name, int loops) {
    const Entries entries = formulas_named(name);
    std::vector<Index> nodes;
    nodes.reserve(entries.size());
    for (int n = 1; n <= loops; ++n) {
        const std::optional<Index> node = find_order(entries, std::array{n});
        if (!node) refuse(name, std::array{n});
        nodes.push_back(*node);
    }
    return nodes;
}

int highest_order(std::string_view name) {
    const Entries entries = formulas_named(name);
    int order = 0;
    while (find_order(entries, std::array{order + 1})) ++order;
    return order;
}

void check_variants(const Variants& variants) {
    if (variants.empty()) return;
    std::set<std::string_view> known;
    const kernels::Formula* previous = nullptr;  // the variants of one formula are neighbours
    for (const kernels::Formula& entry : catalogue().formulas) {
        if (entry.variant.empty()) continue;
        known.insert(entry.variant);
        if (std::ranges::count(variants, entry.variant) == 0) continue;
        if (previous != nullptr && previous->node == entry.node) {
            throw InvalidInput(fmt::format("the variants '{}' and '{}' both replace {}; choose one", previous->variant,
                                           entry.variant, catalogue().nodes[entry.node].name));
        }
        previous = &entry;
    }
    for (const std::string& name : variants) {
        if (!known.contains(name)) {
            throw InvalidInput(fmt::format("unknown variant '{}'; the variants are: {}", name, fmt::join(known, ", ")));
        }
    }
}

Index variable(std::string_view name) {
    static const auto by_name = [] {
        std::unordered_map<std::string_view, Index> all;
        for (const std::string_view known : catalogue().variables) all.emplace(known, all.size());
        return all;
    }();
    const auto found = by_name.find(name);
    if (found == by_name.end()) throw Error(fmt::format("no formula has a variable '{}'", name));
    return found->second;
}

Point::Point(std::initializer_list<std::pair<std::string_view, Real>> values)
    : values_(absent_values(catalogue().variables.size())) {
    values_[0] = 0;
    for (const auto& [name, value] : values) values_[variable(name)] = value;
}

}  // namespace evaluation
}  // namespace matchrun
