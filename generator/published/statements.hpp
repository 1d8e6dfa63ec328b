// Cuts a published file into tokens and statements. It accepts any code; only what is used gets parsed.
#pragma once
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "parse/tokens.hpp"

namespace mrgen {

/// Ginac is that of a formula's value, with decimals, and with a sign allowed after an operator.
enum class Syntax : std::uint8_t { Wolfram, Form, Ginac };

/// Applies to a file, and again to an expression once the definitions that it uses are put in.
inline constexpr std::size_t max_published_tokens = 4'000'000;

/// Any number has the type Integer, with a text such as "1.5e-3". A line break in Wolfram code that ends a
/// statement becomes ";". @throws SourceError
std::vector<Token> scan_published(std::string_view text, Syntax syntax, const Location& start);

/// The stretches between separators that are outside all brackets.
std::vector<std::span<const Token>> split_at(std::span<const Token> tokens, std::string_view separator);

/// How a token changes the depth of brackets: 1, 0 or -1.
int bracket_step(const Token& token);

struct Statement {
    std::span<const Token> target;  ///< empty for a bare expression
    std::span<const Token> value;
};

/// Leaves out FORM's declarations. @throws SourceError  FORM code changes an expression after defining it
std::vector<Statement> split_statements(std::span<const Token> tokens, Syntax syntax);

}  // namespace mrgen
