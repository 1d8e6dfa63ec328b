#include "published/published.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <numeric>
#include <optional>
#include <set>

namespace mrgen {
namespace {

using Type = Expression::Type;
using Tokens = std::span<const Token>;

constexpr int max_nesting = 100;
constexpr int max_exponent = 100;
constexpr int max_decimal_exponent = 300;

Location option(const char* name) { return {std::make_shared<const std::string>(name)}; }

Expression node(Type type, Expression operand, std::string text = {}, int exponent = 0) {
    Expression result{.type = type, .where = operand.where, .text = std::move(text), .exponent = exponent};
    result.operands.push_back(std::move(operand));
    return result;
}

Expression unless_single(Expression list) {
    return list.operands.size() == 1 ? std::move(list.operands[0]) : std::move(list);
}

/// "1.5e-3" is 15/10000.
Expression exact_number(const Token& token) {
    const std::size_t mark = std::min(token.text.find('e'), token.text.size());
    std::string digits = token.text.substr(0, mark);
    const std::string exponent = token.text.substr(mark);
    int shift = exponent.empty() ? 0 : (exponent.size() > 6 ? max_decimal_exponent + 1 : std::stoi(exponent.substr(1)));
    if (const std::size_t point = digits.find('.'); point != std::string::npos) {
        digits.erase(point, 1);
        shift -= static_cast<int>(digits.size() - point);
    }
    if (std::abs(shift) > max_decimal_exponent || (shift > 0 && std::ssize(digits) > max_exponent)) {
        throw SourceError(token.where, "this decimal is too long, too large or too small");
    }
    digits.erase(0, std::min(digits.find_first_not_of('0'), digits.size() - 1));
    if (shift >= 0) return {Type::Integer, token.where, digits + std::string(shift, '0')};
    Expression fraction = node(Type::Product, {Type::Integer, token.where, digits});
    fraction.operands.push_back(
        node(Type::Power, {Type::Integer, token.where, "1" + std::string(-shift, '0')}, "", -1));
    return fraction;
}

/// The value of an exponent, as numerator and denominator.
std::optional<std::pair<long, long>> small_fraction(const Expression& expression) {
    if (expression.type == Type::Integer && expression.text.size() <= 4) return {{std::stol(expression.text), 1}};
    const bool is_sum = expression.type == Type::Sum;
    const bool inverts = expression.type == Type::Power && expression.exponent == -1;
    if (!is_sum && !inverts && expression.type != Type::Product && expression.type != Type::Negation) return {};
    long p = is_sum ? 0 : (expression.type == Type::Negation ? -1 : 1);
    long q = 1;
    for (const Expression& operand : expression.operands) {
        auto part = small_fraction(operand);
        if (!part || (inverts && part->first == 0)) return {};
        if (inverts) std::swap(part->first, part->second);
        p = is_sum ? p * part->second + part->first * q : p * part->first;
        q *= part->second;
        const long common = std::gcd(p, q) * (q < 0 ? -1 : 1);
        p /= common;
        q /= common;
        if (std::abs(p) > 10'000 || q > 10'000) return {};
    }
    return {{p, q}};
}

bool is_root(const Expression& expression) { return expression.type == Type::Function && expression.text == "sqrt"; }

bool has_root_factor(const Expression& expression) {
    if (expression.type != Type::Product && expression.type != Type::Power) return is_root(expression);
    return std::ranges::any_of(expression.operands, has_root_factor);
}

std::string our_name(const std::string& name) {
    static const std::map<std::string, std::string> names{
        {"Log", "log"},    {"ln", "log"},   {"ln_", "log"}, {"Sqrt", "sqrt"}, {"sqrt_", "sqrt"}, {"Zeta", "zeta"},
        {"PolyLog", "Li"}, {"li2_", "Li2"}, {"I2", "I"},    {"pi_", "Pi"},    {"pi", "Pi"}};
    const auto found = names.find(name);
    return found == names.end() ? name : found->second;
}

std::string joined(Tokens tokens) {
    std::string text;
    for (const Token& token : tokens) text += token.text == "(" ? "[" : (token.text == ")" ? "]" : token.text);
    return text;
}

/// Of a name, of a name with fixed indices such as beta[a1], or of a function with parameters.
struct Definition {
    std::vector<std::string> parameters;
    Tokens value;
    bool is_square = false;
};

/// The left side without parameters, and their number.
using Key = std::pair<std::string, std::size_t>;
using Definitions = std::map<Key, std::vector<Definition>>;

void define(Definitions& definitions, Tokens target, Tokens value, bool needs_blanks) {
    Definition definition{{}, value, target.size() == 3 && target[1].text == "^" && target[2].text == "2"};
    std::string key = definition.is_square ? target[0].text : joined(target);
    if (target.size() > 3 && bracket_step(target[1]) > 0) {
        const std::vector<Tokens> arguments = split_at(target.subspan(2, target.size() - 3), ",");
        const auto is_parameter = [&](Tokens argument) {
            if (argument.empty() || argument[0].type != Token::Type::Name) return false;
            return argument.size() == 2 ? argument[1].text == "_" : argument.size() == 1 && !needs_blanks;
        };
        if (std::ranges::all_of(arguments, is_parameter)) {
            for (const Tokens argument : arguments) definition.parameters.push_back(argument[0].text);
            key = target[0].text;
        }
    }
    definitions[{key, definition.parameters.size()}].push_back(definition);
}

std::vector<Statement> split_assignments(Tokens tokens) {
    std::vector<Statement> assignments;
    for (const Tokens entry : split_at(tokens, ",")) {
        if (entry.empty()) continue;
        const std::vector<Tokens> sides = split_at(entry, "=");
        if (sides.size() != 2 || sides[0].empty() || sides[1].empty() || entry[0].type != Token::Type::Name) {
            throw SourceError(entry[0].where, "expected 'name=value', with commas between the entries");
        }
        assignments.push_back({sides[0], sides[1]});
    }
    return assignments;
}

class Reader {
public:
    Reader(Syntax syntax, int part) : syntax_(syntax), part_(part) {}

    Definitions mapped;
    Definitions defined;
    /// What % stands for.
    std::function<Tokens()> file_result;

    /// `is_ours`: the names are already ours, so neither the map nor the file's definitions apply.
    Expression read(Tokens tokens, bool is_ours) { return whole({tokens, tokens.data(), is_ours, {}}); }

private:
    struct Frame {
        Tokens tokens;
        const Token* statement;  ///< where in the file these tokens stand
        bool is_ours;
        std::map<std::string, Expression> parameters;
        std::size_t next = 0;

        [[nodiscard]] bool at_end() const { return next == tokens.size(); }
        [[nodiscard]] bool at(std::string_view text) const { return !at_end() && tokens[next].text == text; }
        [[nodiscard]] const Location& where() const { return tokens[at_end() ? next - 1 : next].where; }
    };

    [[noreturn]] static void expected(const Frame& frame, const std::string& what) {
        const bool is_rule = frame.at("/.") || frame.at("//");
        throw SourceError(frame.where(),
                          is_rule ? "rules and functions are not applied; select what stands before them, and use --map"
                                  : "expected " + what + ", found " +
                                        (frame.at_end() ? "the end" : frame.tokens[frame.next].quoted()));
    }

    void spend(std::size_t tokens, const Location& where) {
        spent_ += tokens;
        if (spent_ <= max_published_tokens) return;
        throw SourceError(
            where, "with its definitions put in, this has over " + std::to_string(max_published_tokens) + " tokens");
    }

    const Token& take(Frame& frame) {
        spend(1, frame.where());
        return frame.tokens[frame.next++];
    }

    bool accept(Frame& frame, std::string_view text) {
        if (!frame.at(text)) return false;
        take(frame);
        return true;
    }

    static void check_depth(int depth, const Location& where) {
        if (depth <= max_nesting) return;
        throw SourceError(where, "brackets and definitions are nested over " + std::to_string(max_nesting) + " deep");
    }

    /// Counts a copy of the tree against both limits. A bracket is up to four levels of it.
    void charge(const Expression& expression, int levels = 0) {
        spend(1, expression.where);
        check_depth(depth_ + levels / 4, expression.where);
        for (const Expression& operand : expression.operands) charge(operand, levels + 1);
    }

    Expression whole(Frame frame) {
        Expression result = sum(frame);
        if (!frame.at_end()) expected(frame, "an operator");
        return result;
    }

    bool is_negated(Frame& frame) {
        bool negative = false;
        while (frame.at("+") || frame.at("-")) negative = negative != (take(frame).text == "-");
        return negative;
    }

    Expression sum(Frame& frame) {
        check_depth(++depth_, frame.where());
        Expression result{Type::Sum, frame.where()};
        do {
            const bool negative = is_negated(frame);
            result.operands.push_back(negative ? node(Type::Negation, product(frame)) : product(frame));
        } while (frame.at("+") || frame.at("-"));
        --depth_;
        return unless_single(std::move(result));
    }

    [[nodiscard]] bool at_adjacent_factor(const Frame& frame) const {
        return (syntax_ == Syntax::Wolfram || frame.is_ours) && !frame.at_end() &&
               (frame.tokens[frame.next].type != Token::Type::Symbol || frame.at("(") || frame.at("{") ||
                frame.at("%"));
    }

    Expression product(Frame& frame) {
        Expression result{Type::Product, frame.where()};
        result.operands.push_back(signed_power(frame));
        while (true) {
            if (accept(frame, "/")) {
                result.operands.push_back(raise(signed_power(frame), -1));
            } else if (accept(frame, "*") || at_adjacent_factor(frame)) {
                result.operands.push_back(signed_power(frame));
            } else {
                return unless_single(std::move(result));
            }
        }
    }

    Expression signed_power(Frame& frame) {
        const bool negative = is_negated(frame);
        Expression base = atom(frame);
        if (accept(frame, "^")) {
            const Location where = frame.where();
            check_depth(++depth_, where);
            const auto exponent = small_fraction(signed_power(frame));
            --depth_;
            if (!exponent || exponent->second > 2)
                throw SourceError(where, "an exponent is an integer, or half of one");
            if (exponent->second == 2) base = node(Type::Function, std::move(base), "sqrt");
            base = raise(std::move(base), static_cast<int>(exponent->first));
        }
        return negative ? node(Type::Negation, std::move(base)) : std::move(base);
    }

    /// A formula has no root in a denominator, so 1/sqrt(x) becomes sqrt(x)/x.
    Expression raise(Expression base, int exponent) {
        if (std::abs(exponent) > max_exponent) {
            throw SourceError(base.where, "an exponent is at most " + std::to_string(max_exponent));
        }
        if (exponent == 1) return base;
        if (exponent >= 0 || !has_root_factor(base)) return node(Type::Power, std::move(base), "", exponent);
        charge(base);
        if (base.type == Type::Power) return raise(std::move(base.operands[0]), base.exponent * exponent);
        Expression result{Type::Product, base.where};
        if (is_root(base)) result.operands.push_back(raise(base, -exponent));
        for (Expression& factor : base.operands) result.operands.push_back(raise(std::move(factor), exponent));
        return result;
    }

    /// From an opening bracket through its partner.
    Tokens bracketed(Frame& frame) {
        const std::size_t first = frame.next;
        int depth = 0;
        do {
            if (frame.at_end()) throw SourceError(frame.tokens[first].where, "this bracket is not closed");
            depth += bracket_step(take(frame));
            check_depth(depth, frame.where());
        } while (depth > 0);
        return frame.tokens.subspan(first, frame.next - first);
    }

    Expression list_element(Frame& frame) {
        const Tokens list = bracketed(frame);
        const std::vector<Tokens> elements = split_at(list.subspan(1, list.size() - 2), ",");
        if (part_ < 1 || part_ > std::ssize(elements) || elements[part_ - 1].empty()) {
            throw SourceError(list[0].where, "choose one of the " + std::to_string(elements.size()) +
                                                 " elements of this list with --part");
        }
        for (const auto& parameter : frame.parameters) charge(parameter.second);
        return whole({elements[part_ - 1], frame.statement, frame.is_ours, frame.parameters});
    }

    Expression atom(Frame& frame) {
        if (frame.at("{")) return list_element(frame);
        if (!frame.is_ours && accept(frame, "%")) return read(file_result(), false);
        if (accept(frame, "(")) {
            Expression inner = sum(frame);
            if (!accept(frame, ")")) expected(frame, "')'");
            return inner;
        }
        if (frame.at_end() || frame.tokens[frame.next].type == Token::Type::Symbol) {
            expected(frame, "a number, a name or '('");
        }
        const Token& token = take(frame);
        if (token.type == Token::Type::Integer) return exact_number(token);
        const bool is_call = frame.at("[") || (frame.at("(") && (syntax_ != Syntax::Wolfram || frame.is_ours));
        return is_call ? call(token, frame) : name(token, frame);
    }

    /// The map comes first, then the file's latest definition above, then its first below.
    std::optional<Expression> look_up(const std::string& name, const Frame& frame, std::vector<Expression>& arguments) {
        const Key key{name, arguments.size()};
        const bool is_mapped = mapped.contains(key);
        if (frame.is_ours || (!is_mapped && !defined.contains(key))) return {};
        const std::vector<Definition>& all = (is_mapped ? mapped : defined).at(key);
        const auto below = std::ranges::partition_point(
            all, [&](const Definition& candidate) { return std::less<>()(candidate.value.data(), frame.statement); });
        const Definition& definition = is_mapped || below == all.begin() ? all.front() : *(below - 1);
        Frame inner{definition.value, definition.value.data(), is_mapped, {}};
        for (std::size_t i = 0; i < arguments.size(); ++i) {
            inner.parameters.emplace(definition.parameters.at(i), std::move(arguments[i]));
        }
        Expression value = whole(std::move(inner));
        return definition.is_square ? node(Type::Function, std::move(value), "sqrt") : std::move(value);
    }

    Expression name(const Token& token, const Frame& frame) {
        const std::string& text = token.text;
        if (frame.parameters.contains(text)) {
            charge(frame.parameters.at(text));
            return frame.parameters.at(text);
        }
        std::vector<Expression> none;
        if (std::optional<Expression> value = look_up(text, frame, none)) return std::move(*value);
        if (our_name(text) == "Pi") return {Type::Pi, token.where};
        if (text.size() == 2 && text[0] == 'z' && text[1] >= '2' && text[1] <= '9') {
            return node(Type::Function, {Type::Integer, token.where, text.substr(1)}, "zeta");
        }
        const auto is_plain = [](unsigned char c) { return c == '_' || (c < 0x80 && std::isalnum(c) != 0); };
        if (text.empty() || is_reserved(text) || text[0] <= '9' || !std::ranges::all_of(text, is_plain)) {
            throw SourceError(token.where, token.quoted() + " cannot be a variable; say what it is with --map");
        }
        return {Type::Variable, token.where, text};
    }

    Expression call(const Token& token, Frame& frame) {
        const std::size_t open = frame.next;
        std::vector<Expression> arguments;
        const std::string prefix = token.text + "[";
        const auto has_indices = [&](const Definitions& definitions) {
            const auto found = definitions.lower_bound({prefix, 0});
            return found != definitions.end() && found->first.first.starts_with(prefix);
        };
        if (has_indices(mapped) || has_indices(defined)) {
            if (auto value = look_up(token.text + joined(bracketed(frame)), frame, arguments)) return std::move(*value);
            frame.next = open;
        }
        const std::string close = take(frame).text == "[" ? "]" : ")";
        do {
            arguments.push_back(sum(frame));
        } while (accept(frame, ",") || accept(frame, ";"));
        if (!accept(frame, close)) expected(frame, "'" + close + "'");
        if (auto value = look_up(token.text, frame, arguments)) {
            return std::move(*value);
        }
        return built_in(token, std::move(arguments));
    }

    static Expression built_in(const Token& token, std::vector<Expression> arguments) {
        std::string name = our_name(token.text);
        if (name == "Li" && arguments.size() == 2 && arguments[0].text == "2") {
            name = "Li2";
            arguments.erase(arguments.begin());
        }
        const std::size_t wanted = name == "Re" ? 1 : argument_count(name);
        if (wanted == 0) {
            throw SourceError(token.where, "unknown function " + token.quoted() + "; say what it is with --map '" +
                                               token.text + "(x)=...'");
        }
        if (wanted != arguments.size()) {
            throw SourceError(token.where,
                              token.text + " takes " + std::to_string(wanted) + " argument(s)" +
                                  (is_integral(name) && takes_momentum(name) ? ", of which s is the last" : ""));
        }
        return {is_integral(name) ? Type::Integral : Type::Function, token.where, name, std::move(arguments)};
    }

    Syntax syntax_;
    int part_;
    int depth_ = 0;
    std::size_t spent_ = 0;
};

/// A bare expression at the end, or else the one definition that no other uses.
Tokens result_of(const std::vector<Statement>& statements, const Location& start) {
    if (statements.empty()) throw SourceError(start, "this file holds no expression");
    if (statements.back().target.empty() || statements.size() == 1) return statements.back().value;
    std::set<std::string> used;
    for (const Statement& statement : statements) {
        for (const Token& token : statement.value) used.insert(token.text);
    }
    std::vector<Tokens> unused;
    std::string names;
    for (const auto& [target, value] : statements) {
        if (target.empty()) continue;
        if (!used.contains(target[0].text)) unused.push_back(value);
        if (names.size() < 1000) names += " " + joined(target);
    }
    if (unused.size() != 1) throw SourceError(start, "choose with --expression among:" + names);
    return unused[0];
}

}  // namespace

Expression read_published(std::string_view text, const std::string& path, Syntax syntax, const Selection& selection) {
    const Location start{std::make_shared<const std::string>(path)};
    std::vector<Token> tokens = scan_published(text, syntax, start);
    const std::size_t own = tokens.size();
    // The selection goes after the file, so that it sees the last of each definition.
    for (Token& token : scan_published(selection.expression, syntax, option("--expression"))) {
        tokens.push_back(std::move(token));
    }
    const std::vector<Token> map = scan_published(selection.map, Syntax::Ginac, option("--map"));
    const std::vector<Statement> statements = split_statements(Tokens(tokens).first(own), syntax);

    Reader reader(syntax, selection.part);
    for (const auto& [target, value] : split_assignments(map)) define(reader.mapped, target, value, false);
    for (const auto& [key, definitions] : reader.mapped) {
        if (definitions.size() > 1) throw SourceError(definitions[1].value[0].where, key.first + " is mapped twice");
    }
    for (const auto& [target, value] : statements) {
        if (!target.empty()) define(reader.defined, target, value, true);
    }
    Tokens result;
    reader.file_result = [&] { return result.empty() ? result = result_of(statements, start) : result; };
    return reader.read(tokens.size() > own ? Tokens(tokens).subspan(own) : reader.file_result(), false);
}

std::vector<std::pair<std::string, Expression>> read_assignments(const std::string& text, const Location& where) {
    const std::vector<Token> tokens = scan_published(text, Syntax::Ginac, where);
    std::vector<std::pair<std::string, Expression>> assignments;
    for (const auto& [target, value] : split_assignments(tokens)) {
        if (target.size() > 1) throw SourceError(target[1].where, "expected '='");
        assignments.emplace_back(target[0].text, Reader(Syntax::Ginac, 0).read(value, true));
    }
    return assignments;
}

}  // namespace mrgen
