#include "io/card.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/numbers.hpp"

namespace matchrun::io {

Card card_of(Output output) {
    auto& [inputs, results] = output;
    const auto find = [&](const char* key) { return std::ranges::find(output.inputs, key, &Assignment::key); };
    const auto has = [&](const char* key) { return find(key) != output.inputs.end(); };
    Card card;
    if (has("integral") || has("nf") || has("nL")) {  // these commands have no settings
        card.own = std::move(inputs);
        for (Assignment& a : card.own) a.key = a.key.size() == 1 && a.key != "s" ? "integral" : a.key;
        constexpr std::size_t longest_real = 28;
        for (const char* part : {"re", "im"}) {
            if (results.contains(part) && results[part].front().size() > longest_real) card.own.push_back({"wide", ""});
        }
        return card;
    }
    // An output spells out a matching scale that was left at Mt.
    if (has("mu") && has("Mt") && try_number(find("mu")->value) == try_number(find("Mt")->value))
        inputs.erase(find("mu"));
    if (results.contains("unstable_Mt") && !has("grid"))
        card.own.push_back({"grid", fmt::format("MH={}", fmt::join(results["MH"], ","))});
    if (results.contains("derivatives") || results.contains("d_lambda")) card.own.push_back({"derivatives", ""});
    for (const char* key : {"theory", "grid", "no_critical", "for", "where", "guess"}) {
        if (!has(key)) continue;
        card.own.push_back(*find(key));
        inputs.erase(find(key));
    }
    card.assignments = std::move(inputs);
    return card;
}

}  // namespace matchrun::io
