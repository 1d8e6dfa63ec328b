#include "model/listing.hpp"

#include <fmt/format.h>

#include "syntax/encoding.hpp"

namespace matchrun::model {
namespace {

using syntax::plain_name, syntax::split_at;

std::vector<Token> scanned(std::string_view text, const Location& start) {
    return scan_published(text, syntax::Syntax::Wolfram, start);
}

/// The file goes on with a program that solves the equations.
std::string first_section(std::string text) {
    constexpr std::string_view mark = "(* ::Subsection:: *)";
    const std::size_t second = text.find(mark, std::min(text.find("GaugeCouplings"), text.size()));
    text.resize(std::min(second, text.size()));
    return text;
}

bool starts_with(Tokens tokens, std::initializer_list<std::string_view> texts) {
    return tokens.size() >= texts.size() &&
           std::ranges::equal(tokens.first(texts.size()), texts, [](const Token& token, std::string_view text) {
               return text.empty() || token.text == text;
           });
}

Listing::Coupling& declare(Listing& listing, Tokens name, Kind kind, const Location& where) {
    if (name.empty() || name[0].type != Token::Type::Name) throw SourceError(where, "expected the name of a coupling");
    const std::string plain = plain_name(name[0].text);
    if (std::ranges::count(listing.couplings, plain, &Listing::Coupling::name) > 0)
        throw SourceError(name[0].where, plain + " is listed twice");
    if (listing.couplings.size() == 200) throw SourceError(name[0].where, "a file has at most 200 couplings");
    listing.couplings.push_back({plain, kind, name[0].where, name.size() > 1});
    return listing.couplings.back();
}

void read_list(Listing& listing, Tokens statement) {
    constexpr std::array lists{"GaugeCouplings", "YukawaCouplings", "QuarticCouplings"};
    const auto kind = std::ranges::find(lists, statement[0].text) - lists.begin();
    for (const Tokens item : items_in(statement.subspan(2))) {
        if (item.size() != 1) throw SourceError(statement[0].where, "expected a list of names");
        if (kind < std::ssize(lists)) declare(listing, item, Kind(kind), statement[0].where);
        if (kind == std::ssize(lists)) listing.skipped.push_back(plain_name(item[0].text));
    }
}

void read_function(Listing& listing, Tokens statement) {
    const Token &name = statement[2], &order = statement[4];
    if (std::ranges::count(listing.skipped, plain_name(name.text)) > 0) return;
    const auto coupling = std::ranges::find(listing.couplings, plain_name(name.text), &Listing::Coupling::name);
    if (coupling == listing.couplings.end()) throw SourceError(name.where, "no list of couplings has " + name.text);
    if (order.text.size() != 1 || order.text < "1" || order.text > "9")
        throw SourceError(order.where, "expected the number of loops");
    if (statement.size() == 7) throw SourceError(statement.back().where, "expected a beta function");
    if (!coupling->orders.try_emplace(order.text[0] - '0', statement.begin() + 7, statement.end()).second)
        throw SourceError(name.where, "this function is given twice");
}

/// PyR@TE does not declare them, but each stands transposed or in a product of matrices somewhere.
void find_matrices(Listing& listing, Tokens tokens) {
    std::set<std::string> names;
    for (std::size_t i = 0; i + 2 < tokens.size(); ++i) {
        if (tokens[i].text.ends_with("Transpose")) names.insert(plain_name(tokens[i + 2].text));
        if (tokens[i + 1].text == ".") names.insert({plain_name(tokens[i].text), plain_name(tokens[i + 2].text)});
    }
    for (Listing::Coupling& coupling : listing.couplings) coupling.is_matrix = names.contains(coupling.name);
}

}  // namespace

std::vector<Tokens> items_in(Tokens tokens) {
    int depth = 0;
    for (const Token& token : tokens) {
        depth += bracket_step(token);
        if ((depth <= 0) != (&token == &tokens.back()) || tokens.size() < 2)
            throw SourceError(token.where, "expected one list in brackets; is the file cut off?");
    }
    return tokens.size() <= 2 ? std::vector<Tokens>{} : split_at(tokens.subspan(1, tokens.size() - 2), ",");
}

Listing read_pyrate(std::string_view bytes, const std::string& path) {
    const Location start{std::make_shared<const std::string>(path)};
    const std::vector<Token> tokens = scanned(first_section(syntax::clean_text(bytes, start)), start);
    if (std::ranges::count(tokens, "GaugeCouplings", &Token::text) == 0) {
        throw SourceError(start,
                          "this is no file of PyR@TE 3, which has a list GaugeCouplings. For SARAH, give the folder "
                          "RGEs; RGBeta's results are not read");
    }
    Listing listing{.tool = "PyR@TE", .bytes = bytes.size()};
    for (const Tokens line : split_at(tokens, "\n")) {
        if (!line.empty() && line.back().text != ";")
            throw SourceError(line.back().where,
                              "PyR@TE ends each statement with ';'. Is the file cut off, or this line broken?");
        for (const Tokens statement : split_at(line, ";")) {
            // The factor in the solver's own definition is found from the terms, and the gauge enters the vevs only.
            if (statement.empty() || starts_with(statement, {"\\[Beta]", "[", "x_", "]", ":="}) ||
                starts_with(statement, {"xiGauge", "="}))
                continue;
            if (starts_with(statement, {"", "=", "{"})) {
                read_list(listing, statement);
            } else if (starts_with(statement, {"\\[Beta]", "[", "", ",", "", "]", "="})) {
                read_function(listing, statement);
            } else {
                throw SourceError(statement[0].where,
                                  "this statement is neither a list of couplings nor \\[Beta][NAME, LOOPS] = ...");
            }
        }
    }
    find_matrices(listing, tokens);
    return listing;
}

void add_sarah(Listing& listing, std::string_view bytes, const std::string& path, Kind kind) {
    const Location start{std::make_shared<const std::string>(path)};
    std::vector<Token> tokens = scanned(syntax::clean_text(bytes, start), start);
    if (!tokens.empty() && tokens.back().text == ";") tokens.pop_back();
    if (!starts_with(tokens, {"{"}))
        throw SourceError(start, "expected SARAH's list {{coupling, one loop, two loops}, ...}");
    listing.bytes += bytes.size();
    for (const Tokens row : items_in(tokens)) {
        const std::vector<Tokens> columns = starts_with(row, {"{"}) ? items_in(row) : std::vector<Tokens>{};
        const Location& where = row.empty() ? start : row[0].where;
        if (columns.size() < 2 || std::ranges::any_of(columns, &Tokens::empty))
            throw SourceError(where, "expected {coupling, one loop, two loops}");
        if (columns[0].size() > 1) items_in(columns[0].subspan(1));
        Listing::Coupling& coupling = declare(listing, columns[0], kind, where);
        for (std::size_t order = 1; order < columns.size(); ++order)
            coupling.orders[static_cast<int>(order)].assign(columns[order].begin(), columns[order].end());
    }
}

}  // namespace matchrun::model
