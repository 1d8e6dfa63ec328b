#include "standard_model/orders.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/checks.hpp"
#include "evaluation/lookup.hpp"

namespace matchrun {
namespace {

using sm::relation;

bool has_term(std::string_view series, Order term) {
    return evaluation::find_formula(series, {term.i, term.j}).has_value();
}
bool has_pure_qcd_terms(std::string_view series) { return has_term(series, {0, 1}); }

std::vector<std::string_view> names_of(std::initializer_list<const sm::Relation*> relations) {
    std::vector<std::string_view> names;
    for (const theory::Index series : sm::series_of(relations)) names.push_back(sm::theory().series[series].name);
    return names;
}

/// The series from which the default orders follow. Those of the light fermions stop earlier.
const std::vector<std::string_view>& main_series(Method method) {
    static const std::vector paper =
        names_of({&relation("matching"), &relation("alpha_series"), &relation("bottom_from_pole"), &relation("poles"),
                  &relation("bottom_pole")});
    static const std::vector best = names_of(
        {&relation("loops_at_running_masses"), &relation("loops_at_higgs_pole"), &relation("loops_at_top_pole")});
    return method == Method::Best ? best : paper;
}

bool is_built_in(Order term, Method method) {
    return std::ranges::any_of(main_series(method), [&](std::string_view name) { return has_term(name, term); });
}

bool is_available(Order term, Method method) {
    if (method == Method::Best) return is_built_in(term, method);
    return std::ranges::all_of(main_series(method), [&](std::string_view name) {
        return has_term(name, term) || (term.i == 0 && !has_pure_qcd_terms(name));
    });
}

int most_loops(bool electroweak, Method method) {
    for (int loops = 1;; ++loops) {
        for (int i = electroweak ? 1 : 0; i <= (electroweak ? loops : 0); ++i) {
            if (!is_available({i, loops - i}, method)) return loops - 1;
        }
    }
}

/// Electroweak, and in QCD alone.
Order most_loops(Method method) {
    static const Order paper{most_loops(true, Method::Paper), most_loops(false, Method::Paper)};
    static const Order best{most_loops(true, Method::Best), most_loops(false, Method::Best)};
    return method == Method::Best ? best : paper;
}

}  // namespace

MatchingOrder resolved(MatchingOrder order) { return resolved(std::move(order), Method::Paper); }

MatchingOrder resolved(MatchingOrder order, Method method) {
    const auto [ew, qcd] = most_loops(method);
    order.ew_loops = order.ew_loops.value_or(ew);
    order.qcd_loops = order.qcd_loops.value_or(qcd);
    if (order.ew_loops > ew && order.ew_loops <= most_loops(Method::Best).i) {
        throw InvalidInput(fmt::format("ew-loops = {} is not available; choose from 0 to {}, or take the method best",
                                       *order.ew_loops, ew));
    }
    require_within("ew-loops", *order.ew_loops, 0, ew);
    require_within("qcd-loops", *order.qcd_loops, 0, qcd);
    for (const Order term : order.without) {
        const auto& [i, j] = term;
        if (!is_built_in(term, method))
            throw InvalidInput(fmt::format("the order ({}, {}) cannot be left out: there is no such term", i, j));
        if (std::ranges::count(order.with, term) > 0)
            throw InvalidInput(fmt::format("the order ({}, {}) is both added and left out", i, j));
    }
    for (const Order term : order.with) {
        if (method == Method::Best && !is_built_in(term, method))
            throw InvalidInput(
                fmt::format("the order ({}, {}) cannot be added: there is no such term", term.i, term.j));
    }
    return order;
}

namespace sm {

std::set<theory::Index> series_of(std::initializer_list<const Relation*> relations) {
    std::set<theory::Index> all;
    for (const Relation* relation : relations) {
        if (relation != nullptr) all.insert(relation->series.begin(), relation->series.end());
    }
    return all;
}

std::vector<Order> orders_kept(const MatchingOrder& selection, Method method, const declared::Series& series) {
    const MatchingOrder order = resolved(selection, method);
    std::vector<Order> orders;
    const int qcd_loops = has_pure_qcd_terms(series.name) ? *order.qcd_loops : 0;
    for (int j = 1; j <= qcd_loops; ++j) orders.push_back({0, j});
    for (int i = 1; i <= *order.ew_loops; ++i) {
        for (int j = 0; i + j <= *order.ew_loops; ++j) {
            if (method == Method::Paper || has_term(series.name, {i, j})) orders.push_back({i, j});
        }
    }
    if (!series.further.empty() && order.ew_loops == most_loops(method).i)
        orders.push_back({series.further[0], series.further[1]});
    std::erase_if(orders, [&](Order kept) { return std::ranges::count(order.without, kept) > 0; });
    for (const Order further : order.with) {
        if (std::ranges::count(orders, further) == 0 && has_term(series.name, further)) orders.push_back(further);
    }
    return orders;
}

Notes gaps(const std::vector<std::string_view>& names, const MatchingOrder& order) {
    Notes notes;
    for (const auto& [i, j] : order.with) {
        std::vector<std::string_view> having;
        std::vector<std::string_view> lacking;
        for (const std::string_view name : names) {
            if (has_term(name, {i, j})) {
                having.push_back(name);
            } else if (i > 0 || has_pure_qcd_terms(name)) {
                lacking.push_back(name);
            }
        }
        if (having.empty()) {
            throw InvalidInput(fmt::format("the order ({}, {}) cannot be added: it is built in for none of {}", i, j,
                                           fmt::join(names, ", ")));
        }
        if (lacking.empty()) continue;
        notes.add(NoteKind::Series, "the order ({}, {}) is added to {} only; it is not built in for {}", i, j,
                  fmt::join(having, ", "), fmt::join(lacking, ", "));
    }
    return notes;
}

MatchingOrder within_paper(const MatchingOrder& order, Method method) {
    MatchingOrder within = resolved(order, method);
    within.ew_loops = std::min(*within.ew_loops, most_loops(Method::Paper).i);
    within.qcd_loops = std::min(*within.qcd_loops, most_loops(Method::Paper).j);
    for (std::vector<Order>* list : {&within.with, &within.without})
        std::erase_if(*list, [](Order term) { return !is_available(term, Method::Paper); });
    return within;
}

}  // namespace sm
}  // namespace matchrun
