#include "parse/formula_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <span>

namespace mrgen {
namespace {

constexpr std::array<std::string_view, 8> field_names{"name",     "order",  "variant", "variables",
                                                      "requires", "origin", "source",  "value"};
constexpr std::string_view blanks = " \t\r";

struct Field {
    std::string key;
    Location where;
    std::vector<Fragment> fragments;
};

/// A field starts with "key:" in the first column, and goes on through the indented lines below.
std::vector<Field> split_into_fields(std::string_view text, Location where) {
    if (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
    std::vector<Field> fields;
    for (; !text.empty(); ++where.line) {
        std::string_view line = text.substr(0, text.find('\n'));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
        line = line.substr(0, line.find('#'));
        line = line.substr(0, line.find_last_not_of(blanks) + 1);
        if (line.empty()) continue;
        std::size_t start = 0;
        if (blanks.find(line[0]) == std::string_view::npos) {
            const std::size_t colon = line.find(':');
            if (colon == std::string_view::npos) {
                throw SourceError(where, "expected 'field: ...'; a line that continues a field is indented");
            }
            fields.push_back({std::string(line.substr(0, colon)), where, {}});
            start = colon + 1;
        } else if (fields.empty()) {
            throw SourceError(where, "an indented line must continue a field");
        }
        fields.back().fragments.push_back(
            {std::string(line.substr(start)), {where.file, where.line, static_cast<int>(start) + 1}});
    }
    return fields;
}

void check_version(const std::vector<Field>& fields, const Location& start) {
    if (fields.empty() || fields[0].key != "format") {
        throw SourceError(fields.empty() ? start : fields[0].where,
                          fmt::format("a formula file starts with 'format: {}'", format_version));
    }
    TokenStream tokens(fields[0].fragments);
    const Token& version = tokens.expect(Token::Type::Integer, "a format version");
    if (version.text != std::to_string(format_version)) {
        throw SourceError(version.where, fmt::format("format {} is not known; this mrgen reads format {}", version.text,
                                                     format_version));
    }
    tokens.expect_end();
}

std::string read_word(const Field& field) {
    TokenStream tokens(field.fragments);
    std::string word = tokens.expect(Token::Type::Name, "a name").text;
    tokens.expect_end();
    return word;
}

std::vector<std::string> read_variables(const Field& field) {
    TokenStream tokens(field.fragments);
    std::vector<std::string> names;
    if (tokens.peek().type == Token::Type::End) return names;
    do {
        const Token& name = tokens.expect(Token::Type::Name, "a variable");
        if (is_reserved(name.text) || name.text.find('.') != std::string::npos) {
            throw SourceError(name.where,
                              fmt::format("'{}' cannot be a variable: it is built in, or has a dot", name.text));
        }
        if (std::ranges::count(names, name.text) > 0) {
            throw SourceError(name.where, fmt::format("duplicate variable '{}'", name.text));
        }
        names.push_back(name.text);
    } while (tokens.accept(","));
    tokens.expect_end();
    return names;
}

std::string trimmed(const std::string& text) {
    const std::size_t first = text.find_first_not_of(blanks);
    return first == std::string::npos ? "" : text.substr(first, text.find_last_not_of(blanks) + 1 - first);
}

std::string joined_text(const Field& field) {
    std::string text;
    for (const Fragment& fragment : field.fragments) text += " " + trimmed(fragment.text);
    return trimmed(text);
}

std::vector<Requirement> read_requirements(const Field& field, const std::vector<std::string>& variables) {
    TokenStream tokens(field.fragments);
    std::vector<Requirement> requirements;
    do {
        Requirement requirement{parse_expression(tokens, variables), {}, joined_text(field)};
        if (tokens.accept(">")) {
            tokens.expect("0");
        } else {
            tokens.expect("in");
            tokens.expect("{");
            do {
                requirement.allowed.push_back(tokens.expect_integer("an allowed value", 1000));
            } while (tokens.accept(","));
            tokens.expect("}");
        }
        requirements.push_back(std::move(requirement));
    } while (tokens.accept(";"));
    tokens.expect_end();
    return requirements;
}

/// A citation is a key in square brackets at the start of a word.
std::vector<Citation> read_citations(const Field& field) {
    std::vector<Citation> citations;
    for (const auto& [text, start] : field.fragments) {
        for (std::size_t open = text.find('['); open != std::string::npos; open = text.find('[', open + 1)) {
            if (open > 0 && blanks.find(text[open - 1]) == std::string_view::npos) continue;
            const Location where{start.file, start.line, start.column + static_cast<int>(open)};
            const std::size_t close = text.find(']', open);
            if (close == std::string::npos) throw SourceError(where, "this citation lacks its ']'");
            citations.push_back({text.substr(open + 1, close - open - 1), where});
            open = close;
        }
    }
    return citations;
}

Formula read_formula(std::span<const Field> fields) {
    std::map<std::string, const Field*> by_key;
    for (const Field& field : fields) {
        if (std::ranges::count(field_names, field.key) == 0) {
            throw SourceError(field.where, fmt::format("unknown field '{}'; the fields are: {}", field.key,
                                                       fmt::join(field_names, ", ")));
        }
        if (!by_key.emplace(field.key, &field).second) {
            throw SourceError(field.where, fmt::format("duplicate field '{}'", field.key));
        }
    }
    Formula formula{fields[0].where};
    if (fields[0].key != "name") throw SourceError(formula.where, "a formula starts with its 'name:'");
    const auto required = [&](const std::string& key) -> const Field& {
        if (!by_key.contains(key)) throw SourceError(formula.where, "this formula lacks '" + key + ":'");
        return *by_key[key];
    };

    formula.name = read_word(required("name"));
    TokenStream order(required("order").fragments);
    formula.order = parse_order(order);
    order.expect_end();
    if (by_key.contains("variant")) formula.variant = read_word(required("variant"));
    formula.variables = read_variables(required("variables"));
    formula.origin = read_word(required("origin"));
    if (formula.origin != "transcribed" && formula.origin != "derived") {
        throw SourceError(required("origin").where,
                          "the origin is 'transcribed' or 'derived', not '" + formula.origin + "'");
    }
    formula.source = joined_text(required("source"));
    if (formula.source.empty()) throw SourceError(required("source").where, "the source is empty");
    formula.citations = read_citations(required("source"));

    TokenStream value(required("value").fragments);
    formula.value = parse_expression(value, formula.variables);
    value.expect(Token::Type::End, "an operator");
    std::string content = value.normalised();
    if (by_key.contains("requires")) {
        formula.requirements = read_requirements(required("requires"), formula.variables);
        content += " requires " + TokenStream(required("requires").fragments).normalised();
    }
    formula.hash = hash_of(content);
    return formula;
}

}  // namespace

std::string hash_of(std::string_view text) {
    std::uint64_t hash = 0xcbf29ce484222325;
    for (const char c : text) hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001b3;
    return fmt::format("{:016x}", hash);
}

std::vector<Formula> parse_formula_file(std::string_view text, const std::string& path) {
    const Location start{std::make_shared<const std::string>(path)};
    if (text.size() > max_file_size) {
        throw SourceError(start, fmt::format("a formula file has at most {} MiB", max_file_size >> 20));
    }
    const std::vector<Field> fields = split_into_fields(text, start);
    check_version(fields, start);
    if (fields.size() == 1) throw SourceError(fields[0].where, "this file holds no formula");
    std::vector<Formula> formulas;
    for (auto first = fields.begin() + 1; first != fields.end();) {
        const auto last = std::ranges::find(first + 1, fields.end(), "name", &Field::key);
        formulas.push_back(read_formula({first, last}));
        first = last;
    }
    return formulas;
}

}  // namespace mrgen
