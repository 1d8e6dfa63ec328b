#pragma once
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "syntax/source_error.hpp"

namespace matchrun::syntax {

/// The part of one line that belongs to a field.
struct Fragment {
    std::string text;
    Location start;
};

struct Token {
    enum class Type : std::uint8_t { Integer, Decimal, Name, Symbol, End };
    Type type;
    std::string text;
    Location where;

    [[nodiscard]] std::string quoted() const { return type == Type::End ? "the end of the field" : "'" + text + "'"; }
};

/// The tokens of one field, read from left to right.
class TokenStream {
public:
    /// With `exact_decimals`, 0.3 and 1e-3 are numbers of the type Integer.
    explicit TokenStream(const std::vector<Fragment>& fragments, bool exact_decimals = false);

    [[nodiscard]] const Token& peek() const { return tokens_[position_]; }
    [[nodiscard]] bool at(std::string_view text) const { return peek().text == text; }
    const Token& next();
    bool accept(std::string_view text);
    void expect(std::string_view text);
    const Token& expect(Token::Type type, std::string_view what);
    int expect_integer(std::string_view what, int largest);
    void expect_end() { expect(Token::Type::End, "the end of the field"); }

    /// All tokens, one space apart: the field without its layout.
    [[nodiscard]] std::string normalised() const;

private:
    void scan(const Fragment& fragment, bool exact_decimals);

    std::vector<Token> tokens_;
    std::size_t position_ = 0;
};

}  // namespace matchrun::syntax
