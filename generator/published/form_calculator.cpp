#include "published/form_calculator.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

namespace mrgen::published::form {
namespace {

constexpr long largest = 1'000'000'000;
constexpr std::size_t max_length = 300;

/// The last of these operators outside all brackets that has an operand on its left.
template <std::size_t N>
std::optional<std::pair<std::size_t, std::string_view>> last_operator(
    std::string_view text, const std::array<std::string_view, N>& operators) {
    std::optional<std::pair<std::size_t, std::string_view>> last;
    int depth = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        depth += text[i] == '(' ? 1 : (text[i] == ')' ? -1 : 0);
        const auto* found =
            std::ranges::find_if(operators, [&](auto symbol) { return text.substr(i).starts_with(symbol); });
        const std::string_view left = trimmed(text.substr(0, i));
        if (depth != 0 || found == operators.end() || left.empty()) continue;
        if (std::string_view("+-*/%^").find(left.back()) != std::string_view::npos) continue;
        last = {i, *found};
        i += found->size() - 1;
    }
    return last;
}

std::optional<long> operate(long left, char operation, long right) {
    if (((operation == '/' || operation == '%') && right == 0) || (operation == '^' && (right < 0 || right > 64)))
        return {};
    long result = 1;
    if (operation == '+' || operation == '-') result = operation == '+' ? left + right : left - right;
    if (operation == '*') result = left * right;
    if (operation == '/' || operation == '%') result = operation == '/' ? left / right : left % right;
    for (; operation == '^' && right > 0 && std::abs(result) <= largest; --right) result *= left;
    return std::abs(result) <= largest ? std::optional(result) : std::nullopt;
}

bool is_bracketed(std::string_view text) { return text.starts_with('(') && text.ends_with(')'); }

}  // namespace

std::string_view trimmed(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
    return text.substr(0, text.find_last_not_of(" \t\n") + 1);
}

std::optional<long> calculate(std::string_view text) {
    text = trimmed(text);
    if (text.empty() || text.size() > max_length) return {};
    auto split = last_operator<2>(text, {"+", "-"});
    if (!split) split = last_operator<3>(text, {"*", "/", "%"});
    if (!split && (text[0] == '-' || text[0] == '+')) {
        const std::optional<long> value = calculate(text.substr(1));
        return value ? operate(0, text[0], *value) : std::nullopt;
    }
    if (!split) split = last_operator<1>(text, {"^"});
    if (split) {
        const std::optional<long> left = calculate(text.substr(0, split->first));
        const std::optional<long> right = calculate(text.substr(split->first + 1));
        return left && right ? operate(*left, split->second[0], *right) : std::nullopt;
    }
    if (is_bracketed(text)) return calculate(text.substr(1, text.size() - 2));
    if (text.size() > 9 || text.find_first_not_of("0123456789") != std::string_view::npos) return {};
    return std::stol(std::string(text));
}

std::optional<bool> decide(std::string_view condition) {
    const std::string_view text = trimmed(condition);
    if (text.size() > max_length) return {};
    const auto either = last_operator<1>(text, {"||"});
    const auto both = last_operator<1>(text, {"&&"});
    if (either && both) return {};
    const auto split =
        either ? either : (both ? both : last_operator<7>(text, {"==", "!=", "<=", ">=", "<", ">", "="}));
    const auto number = [](std::string_view side) {
        const bool is_plain = side.size() < 2 || side.find_first_not_of("0123456789", 1) == std::string_view::npos;
        return is_plain ? calculate(side) : std::nullopt;
    };
    if (!split) {
        if (is_bracketed(text)) return decide(text.substr(1, text.size() - 2));
        return number(text) ? std::optional(*number(text) != 0) : std::nullopt;
    }
    const std::string_view symbol = split->second;
    const std::string_view left = trimmed(text.substr(0, split->first));
    const std::string_view right = trimmed(text.substr(split->first + symbol.size()));
    if (either || both) {
        const std::optional<bool> a = decide(left);
        const std::optional<bool> b = decide(right);
        return a && b ? std::optional(either ? *a || *b : *a && *b) : std::nullopt;
    }
    const bool is_equation = symbol[0] == '=' || symbol[0] == '!';
    if (const auto a = number(left), b = number(right); a && b) {
        if (is_equation) return (*a == *b) == (symbol[0] == '=');
        return *a == *b ? symbol.size() == 2 : (*a < *b) == (symbol[0] == '<');
    }
    const auto word = [](std::string_view side) -> std::optional<std::string_view> {
        if (side.size() > 1 && side.starts_with('"') && side.ends_with('"')) return side.substr(1, side.size() - 2);
        const bool is_word = std::ranges::all_of(side, [](unsigned char c) { return std::isalnum(c) != 0; });
        return is_word && !side.empty() ? std::optional(side) : std::nullopt;
    };
    if (!is_equation || !word(left) || !word(right)) return {};
    return (word(left) == word(right)) == (symbol[0] == '=');
}

}  // namespace mrgen::published::form
