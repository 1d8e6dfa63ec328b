#include "syntax/tokens.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace matchrun::syntax {
namespace {

constexpr std::size_t max_token_length = 500;

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }
bool is_word_part(char c) { return is_digit(c) || is_letter(c) || c == '.'; }

/// The length of "93.1501(1)" at the start of the text, or 0.
std::size_t decimal_length(std::string_view text) {
    std::size_t length = 0;
    for (const char mark : {'.', '(', ')'}) {
        const std::size_t end = text.find_first_not_of("0123456789", length);
        if (end == length || end >= max_token_length || text[end] != mark) return 0;
        length = end + 1;
    }
    return length;
}

/// The length of "1.5e-3" at the start of the text, or 0.
std::size_t exact_decimal_length(std::string_view text) {
    const auto at = [&](std::size_t i) { return i < text.size() ? text[i] : ' '; };
    const auto after_digits = [&](std::size_t i) {
        return std::min(text.find_first_not_of("0123456789", i), text.size());
    };
    if (!is_digit(at(at(0) == '.' ? 1 : 0))) return 0;
    std::size_t end = after_digits(0);
    if (at(end) == '.') end = after_digits(end + 1);
    const std::size_t exponent = end + (at(end + 1) == '-' || at(end + 1) == '+' ? 2 : 1);
    if ((at(end) == 'e' || at(end) == 'E') && is_digit(at(exponent))) end = after_digits(exponent);
    return is_word_part(at(end)) || end > max_token_length ? 0 : end;
}

Token::Type classify(const std::string& word, const Location& where) {
    if (word.size() > max_token_length) {
        throw SourceError(where, fmt::format("a name or number has at most {} characters", max_token_length));
    }
    if (is_letter(word[0])) return Token::Type::Name;
    if (word.find_first_not_of("0123456789") == std::string::npos) return Token::Type::Integer;
    if (word.find_first_not_of("0123456789.eE") == std::string::npos) {
        throw SourceError(where,
                          fmt::format("decimal '{}'; write an exact fraction, such as 1/2, or a published figure "
                                      "with its error, such as 93.1501(1)",
                                      word));
    }
    throw SourceError(where, fmt::format("'{}' is neither a number nor a name; a product needs '*'", word));
}

}  // namespace

TokenStream::TokenStream(const std::vector<Fragment>& fragments, bool exact_decimals) {
    for (const Fragment& fragment : fragments) scan(fragment, exact_decimals);
    Location end = fragments.back().start;
    end.column += static_cast<int>(fragments.back().text.size());
    tokens_.push_back({Token::Type::End, "", end});
}

void TokenStream::scan(const Fragment& fragment, bool exact_decimals) {
    const std::string& text = fragment.text;
    for (std::size_t i = 0; i < text.size();) {
        Location where = fragment.start;
        where.column += static_cast<int>(i);
        const char c = text[i];
        if (const std::size_t length = is_digit(c) ? decimal_length(std::string_view(text).substr(i)) : 0) {
            tokens_.push_back({Token::Type::Decimal, text.substr(i, length), where});
            i += length;
            continue;
        }
        if (const std::size_t length = exact_decimals ? exact_decimal_length(std::string_view(text).substr(i)) : 0) {
            tokens_.push_back({Token::Type::Integer, text.substr(i, length), where});
            i += length;
            continue;
        }
        if (is_word_part(c)) {
            const std::size_t first = i;
            while (i < text.size() && is_word_part(text[i])) ++i;
            const std::string word = text.substr(first, i - first);
            tokens_.push_back({classify(word, where), word, where});
            continue;
        }
        ++i;
        if (std::string_view("+-*/^()[]{},;=<>").find(c) != std::string_view::npos) {
            tokens_.push_back({Token::Type::Symbol, std::string(1, c), where});
        } else if (c > ' ' && c <= '~') {
            throw SourceError(where, fmt::format("unexpected character '{}'", c));
        } else if (c != ' ' && c != '\t') {
            throw SourceError(where, fmt::format("unexpected byte 0x{:02x}; expressions are plain ASCII",
                                                 static_cast<unsigned char>(c)));
        }
    }
}

const Token& TokenStream::next() {
    const Token& token = peek();
    if (token.type != Token::Type::End) ++position_;
    return token;
}

bool TokenStream::accept(std::string_view text) {
    if (!at(text)) return false;
    next();
    return true;
}

void TokenStream::expect(std::string_view text) {
    if (!accept(text)) {
        throw SourceError(peek().where, fmt::format("expected '{}', found {}", text, peek().quoted()));
    }
}

const Token& TokenStream::expect(Token::Type type, std::string_view what) {
    if (peek().type != type) {
        throw SourceError(peek().where, fmt::format("expected {}, found {}", what, peek().quoted()));
    }
    return next();
}

int TokenStream::expect_integer(std::string_view what, int largest) {
    const Token& token = expect(Token::Type::Integer, what);
    if (!std::ranges::all_of(token.text, is_digit))
        throw SourceError(token.where, fmt::format("expected {}, found {}", what, token.quoted()));
    if (token.text.size() > 9 || std::stoi(token.text) > largest) {
        throw SourceError(token.where, fmt::format("{} is at most {}, not {}", what, largest, token.text));
    }
    return std::stoi(token.text);
}

std::string TokenStream::normalised() const {
    std::string text;
    for (const Token& token : tokens_) text += (text.empty() || token.text.empty() ? "" : " ") + token.text;
    return text;
}

}  // namespace matchrun::syntax
