#include <fmt/format.h>
#include <fmt/ranges.h>

#include "model/check.hpp"
#include "model/import.hpp"

namespace matchrun::model {
namespace {

using syntax::plain_name;
using Values = std::map<std::string, Diagonal>;

constexpr std::size_t generations = 3, longest_diagonal = 9;

/// The terms then confirm what the names suggest. The Higgs quartic is found by its terms alone.
std::string default_name(const Listing::Coupling& coupling) {
    const std::map<std::string, std::string> gauge{{"g1", "g1"}, {"gy", "g1"}, {"gp", "g1"}, {"gu1y", "g1"},
                                                   {"g2", "g2"}, {"gl", "g2"}, {"gw", "g2"}, {"gsu2l", "g2"},
                                                   {"g3", "gs"}, {"gs", "gs"}, {"gc", "gs"}, {"gsu3c", "gs"}},
        yukawa{{"yu", "yt"},   {"yt", "yt"},   {"yd", "yb"},    {"yb", "yb"},
               {"ye", "ytau"}, {"yl", "ytau"}, {"ytau", "ytau"}};
    std::string lower = coupling.name;
    for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    const auto& usual = coupling.kind == Kind::Gauge ? gauge : yukawa;
    if (coupling.kind != Kind::Quartic && usual.contains(lower)) return usual.at(lower);
    return coupling.is_matrix && coupling.name.starts_with('Y') ? "y" + coupling.name.substr(1) : coupling.name;
}

/// The one name of which it is a multiple; empty for a number.
std::string name_in(const Polynomial& value, const Algebra& algebra, const Location& where) {
    const std::set<std::string> names = algebra.variables_in(value);
    if (names.empty() && value.terms.size() <= 1) return "";
    if (names.size() == 1 && value.terms.size() == 1 && power_in(value.terms.begin()->first, *names.begin()) == 1)
        return *names.begin();
    throw SourceError(where, "a value in the map must be a number, or a number times one name");
}

Values read_map(const std::string& text, Algebra& algebra) {
    const Location start{std::make_shared<const std::string>("map")};
    const std::vector<Token> tokens = scan_published(text, syntax::Syntax::Wolfram, start);
    const auto free_name = [&](const Token& token) {
        const std::string name = plain_name(token.text);
        if (!is_name(name)) throw SourceError(token.where, objection_to(name, true));
        return Diagonal{
            {algebra.definitions.contains(name) ? algebra.definitions.at(name) : Polynomial::variable(name)}};
    };
    Values values;
    for (const Tokens entry : tokens.empty() ? std::vector<Tokens>{} : split_at(tokens, ",")) {
        if (entry.size() < 3 || entry[1].text != "=")
            throw SourceError(entry.empty() ? start : entry[0].where, "expected NAME=VALUE or NAME=diag(A,B,C)");
        Diagonal value{{}, entry[2].text == "diag"};
        for (const Tokens item : value.is_matrix ? items_in(entry.subspan(3)) : std::vector{entry.subspan(2)}) {
            if (item.empty()) throw SourceError(entry[2].where, "an entry of this diagonal is empty");
            name_in(value.entries.emplace_back(evaluated(item, free_name, algebra).entries[0]), algebra, item[0].where);
        }
        if (value.entries.empty() || value.entries.size() > longest_diagonal)
            throw SourceError(entry[2].where, fmt::format("a diagonal has 1 to {} entries", longest_diagonal));
        if (!values.emplace(plain_name(entry[0].text), value).second)
            throw SourceError(entry[0].where, entry[0].text + " is mapped twice");
    }
    return values;
}

class Converter {
public:
    Converter(const Listing& listing, const std::string& map)
        : listing_(listing), algebra_(standard_algebra(4 * listing.bytes)), values_(read_map(map, algebra_)) {
        for (const auto& entry : values_) unused_.insert(entry.first);
        std::size_t size = generations;
        for (const auto& entry : values_) size = std::max(size, entry.second.entries.size());
        for (const Listing::Coupling& coupling : listing.couplings) {
            unused_.erase(coupling.name);
            const bool is_default = !values_.contains(coupling.name);
            if (is_default && !is_name(coupling.name))
                throw SourceError(coupling.where, fmt::format("give {} a plain name in the map", coupling.name));
            Diagonal& value =
                values_.try_emplace(coupling.name, Diagonal{{Polynomial::variable(default_name(coupling))}})
                    .first->second;
            if (value.is_matrix && !coupling.is_matrix)
                throw SourceError(coupling.where, coupling.name + " is no matrix, but the map gives it a diagonal");
            value.is_matrix = coupling.is_matrix;
            if (value.is_matrix) value.entries.insert(value.entries.begin(), size - value.entries.size(), 0);
            declare(coupling, value, is_default);
        }
    }

    Equations convert() && {
        count_loops();
        for (const Listing::Coupling& coupling : listing_.couplings) {
            for (int order = 1; order <= equations_.loops.at(int(coupling.kind)); ++order) take(coupling, order);
        }
        if (!unused_.empty())
            throw InvalidInput(fmt::format("the map has {}, which the file does not use", fmt::join(unused_, ", ")));
        return std::move(equations_);
    }

private:
    void declare(const Listing::Coupling& coupling, const Diagonal& value, bool is_default) {
        std::vector<std::string> texts;
        for (const Polynomial& entry : value.entries) {
            texts.push_back(entry.text());
            const std::string name = name_in(entry, algebra_, coupling.where);
            if (name.empty() && !entry.is_zero())
                throw InvalidInput(fmt::format("the map gives {} a fixed value, but it runs", coupling.name));
            const Equations::Coupling* earlier = equations_.named(name);
            if (earlier != nullptr && (earlier->kind != coupling.kind || is_default))
                throw InvalidInput(fmt::format("both {} and {} would be called {}; name them in the map",
                                               earlier->given, coupling.name, name));
            if (!name.empty() && earlier == nullptr)
                equations_.couplings.push_back(
                    {name, coupling.kind, coupling.name, entry != Polynomial::variable(name)});
        }
        const std::string text = value.is_matrix ? fmt::format("diag({})", fmt::join(texts, ", ")) : texts[0];
        if (text != coupling.name) equations_.found.push_back(fmt::format("{} is taken as {}", coupling.name, text));
    }

    /// SARAH writes 0 for an order that it did not compute.
    void count_loops() {
        for (const auto& [name, kind, where, is_matrix, orders] : listing_.couplings) {
            int& loops = equations_.loops.at(int(kind));
            for (const auto& [order, tokens] : orders) {
                if (tokens.size() > 1 || tokens[0].text != "0") loops = std::max(loops, order);
            }
            if (const int most = kind == Kind::Gauge ? 3 : 2; loops > most)
                throw SourceError(
                    where, fmt::format("{} has {} loops, but at most {} are imported for its kind", name, loops, most));
        }
    }

    void take(const Listing::Coupling& coupling, int order) {
        if (!coupling.orders.contains(order))
            throw SourceError(coupling.where, fmt::format("{} lacks the order {}, which others of its kind have",
                                                          coupling.name, order));
        const auto symbol = [&](const Token& token) {
            const auto value = values_.find(plain_name(token.text));
            if (value == values_.end())
                throw SourceError(
                    token.where,
                    token.text + " is no dimensionless coupling of this file; the map can give it a number");
            if (unused_.erase(value->first) > 0 &&
                (value->second.is_matrix || !algebra_.variables_in(value->second.entries[0]).empty()))
                throw SourceError(token.where, token.text + " is no coupling, so the map must give it a number");
            return value->second;
        };
        const Tokens tokens = coupling.orders.at(order);
        Diagonal slope = evaluated(tokens, symbol, algebra_);
        const Diagonal& value = values_.at(coupling.name);
        if (!slope.is_matrix && slope.entries[0].is_zero()) slope.entries.resize(value.entries.size());
        if (slope.entries.size() != value.entries.size())
            throw SourceError(tokens[0].where, "this function has another shape than " + coupling.name);
        for (std::size_t i = 0; i < value.entries.size(); ++i) {
            const std::string name = name_in(value.entries[i], algebra_, coupling.where);
            const Polynomial own =
                name.empty() ? slope.entries[i] : slope.entries[i] * value.entries[i].derivative(name).power(-1);
            const Polynomial miss =
                name.empty() ? own : own - equations_.beta[name].try_emplace(order, own).first->second;
            if (miss.is_zero()) continue;
            throw InvalidInput(fmt::format(
                "the running does not keep this choice for {}: at {} loop(s), {} by {}", coupling.name, order,
                name.empty() ? "an entry that is zero grows" : "the entries that are " + name + " differ",
                shown(miss)));
        }
    }

    const Listing& listing_;
    Algebra algebra_;
    Values values_;
    std::set<std::string> unused_;
    Equations equations_;
};

}  // namespace

const Equations::Coupling* Equations::named(std::string_view name) const {
    const auto coupling = std::ranges::find(couplings, name, &Coupling::name);
    return coupling == couplings.end() ? nullptr : &*coupling;
}

void Equations::rescale(const std::string& name, const Polynomial& factor, const std::string& renamed) {
    for (auto& [coupling, orders] : beta) {
        for (auto& entry : orders)
            entry.second = entry.second.substituted({{name, factor * Polynomial::variable(renamed)}}) *
                           (coupling == name ? factor.power(-1) : 1);
    }
    std::map<int, Polynomial> own = std::move(beta[name]);
    beta.erase(name);
    beta[renamed] = std::move(own);
    std::ranges::find(couplings, name, &Coupling::name)->name = renamed;
}

Equations equations_of(const Listing& listing, const std::string& map) { return Converter(listing, map).convert(); }

}  // namespace matchrun::model
