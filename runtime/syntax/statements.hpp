// Cuts published code into tokens, and those into statements. It accepts any code; the parser judges it.
#pragma once
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "syntax/tokens.hpp"

namespace matchrun::syntax {

/// Ginac is that of a formula's value, with decimals, and with a sign allowed after an operator.
enum class Syntax : std::uint8_t { Wolfram, Form, Ginac };

/// Applies to a file, and again to an expression once the definitions that it uses are put in.
inline constexpr std::size_t max_published_tokens = 4'000'000;

/// Any number has the type Integer, with a text such as "1.5e-3". A string is a Symbol that starts with '"'.
/// In Wolfram code, x_Integer and #1 are Names, and a line break that ends a statement is the Symbol "\n".
/// @throws SourceError
std::vector<Token> scan_published(std::string_view text, Syntax syntax, const Location& start);

/// The stretches between separators that are outside all brackets.
std::vector<std::span<const Token>> split_at(std::span<const Token> tokens, std::string_view separator);

/// How a token changes the depth of brackets: 1, 0 or -1.
int bracket_step(const Token& token);

/// Without a context and without escapes: Model`g\[Tau] is gTau.
std::string plain_name(std::string_view name);

inline bool is_string(const Token& token) { return token.text.starts_with('"'); }

}  // namespace matchrun::syntax
