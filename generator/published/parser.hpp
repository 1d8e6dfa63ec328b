// Tokens as a term, unevaluated: a - b/c is Plus[a, Times[-1, b, Power[c, -1]]].
#pragma once
#include "parse/syntax.hpp"
#include "published/term.hpp"

namespace mrgen::published {

using Tokens = std::span<const Token>;

enum class Grammar : std::uint8_t {
    Wolfram,
    Algebraic,  ///< of FORM and GiNaC: f(x), and no product without its '*'
    Option,     ///< of --map and --at: f(x) or f[x], 2 x, and a.b
};

/// The name under which % and a leading [[...]] are parsed.
inline constexpr const char* file_result = "%";

/// All of the tokens, of which there is at least one. @throws Refusal
Term parse(Tokens tokens, Grammar grammar);

}  // namespace mrgen::published
