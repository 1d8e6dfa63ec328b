#include "syntax/statements.hpp"

#include <algorithm>
#include <array>

#include "syntax/encoding.hpp"

namespace matchrun::syntax {
namespace {

constexpr std::size_t max_token_length = 500;

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '$' || (c & 0x80) != 0; }

/// Longer ones first.
constexpr std::array<std::string_view, 41> wolfram_operators{
    "===", "=!=", "//.", "//@", "//=", "@@@", "^:=", "...", ">>>", "|->", ":=", "==", "!=", "<=",
    ">=",  "->",  ":>",  "/.",  "//",  "/@",  "/;",  "/:",  "@@",  "+=",  "-=", "*=", "/=", "^=",
    "=.",  "++",  "--",  "&&",  "||",  "<>",  "<|",  "|>",  "::",  ";;",  "..", "**", "!!"};
constexpr std::array<std::string_view, 5> other_operators{":=", "==", "!=", "<=", ">="};

constexpr std::array<std::pair<std::string_view, std::string_view>, 17> named_operators{{
    {"\\[Rule]", "->"},
    {"\u2192", "->"},
    {"\\[RuleDelayed]", ":>"},
    {"\\[Equal]", "=="},
    {"\\[NotEqual]", "!="},
    {"\\[LessEqual]", "<="},
    {"\\[GreaterEqual]", ">="},
    {"\\[Times]", "*"},
    {"\u00D7", "*"},
    {"\\[InvisibleTimes]", "*"},
    {"\\[Minus]", "-"},
    {"\\[LeftAssociation]", "<|"},
    {"\\[RightAssociation]", "|>"},
    {"\\[LeftDoubleBracket]", "[["},
    {"\\[RightDoubleBracket]", "]]"},
    {"\u301A", "[["},
    {"\u301B", "]]"},
}};

/// From U+03B1 on.
constexpr std::array<std::string_view, 25> greek_letters{
    "Alpha", "Beta",   "Gamma",   "Delta",    "CurlyEpsilon", "Zeta",    "Eta",  "Theta", "Iota",
    "Kappa", "Lambda", "Mu",      "Nu",       "Xi",           "Omicron", "Pi",   "Rho",   "FinalSigma",
    "Sigma", "Tau",    "Upsilon", "CurlyPhi", "Chi",          "Psi",     "Omega"};

bool can_end_statement(const Token& token) {
    constexpr std::array<std::string_view, 10> postfix{"&", "!", "!!", "'", "++", "--", "=.", "..", "...", "%"};
    return token.type != Token::Type::Symbol || bracket_step(token) < 0 || is_string(token) ||
           std::ranges::count(postfix, token.text) > 0;
}

class Scanner {
public:
    Scanner(std::string_view text, Syntax syntax, Location start)
        : rest_(text), syntax_(syntax), where_(std::move(start)) {}

    std::vector<Token> scan() && {
        while (skip_blanks(), !rest_.empty()) {
            const Location where = where_;
            if (is_digit(peek()) || (peek() == '.' && is_digit(peek(1)))) {
                add({Token::Type::Integer, number(), where});
            } else if (at_name()) {
                add({Token::Type::Name, name(), where});
            } else if (is_wolfram() && rest_.starts_with("<<")) {
                add_get(where);
            } else {
                const std::string text = symbol();
                const bool is_double_bracket = text == "[[" || text == "]]";
                if (is_double_bracket) add({Token::Type::Symbol, text.substr(1), where});
                add({Token::Type::Symbol, is_double_bracket ? text.substr(1) : text, where});
            }
        }
        return std::move(tokens_);
    }

private:
    [[nodiscard]] bool is_wolfram() const { return syntax_ == Syntax::Wolfram; }
    [[nodiscard]] char peek(std::size_t ahead = 0) const { return ahead < rest_.size() ? rest_[ahead] : '\0'; }

    std::string take(std::size_t count) {
        const std::string_view taken = rest_.substr(0, count);
        for (const char c : taken) {
            where_.line += c == '\n' ? 1 : 0;
            where_.column = c == '\n' ? 1 : where_.column + 1;
        }
        rest_.remove_prefix(taken.size());
        return std::string(taken);
    }

    std::string take_through_bracket() {
        const std::size_t end = rest_.find(']');
        if (end == std::string_view::npos) throw SourceError(where_, "the closing ] is missing");
        return take(end + 1);
    }

    void add(Token token) {
        if (token.text.size() > max_token_length && !is_string(token)) {
            throw SourceError(token.where,
                              "a name or number has at most " + std::to_string(max_token_length) + " characters");
        }
        if (tokens_.size() >= max_published_tokens) {
            throw SourceError(token.where, "a file has at most " + std::to_string(max_published_tokens) + " tokens");
        }
        if (is_wolfram() && after_line_break_ && depth_ == 0 && !tokens_.empty() && can_end_statement(tokens_.back())) {
            tokens_.push_back({Token::Type::Symbol, "\n", token.where});
        }
        after_line_break_ = false;
        depth_ += bracket_step(token);
        tokens_.push_back(std::move(token));
    }

    /// <<file is Get["file"].
    void add_get(const Location& where) {
        take(rest_.find_first_not_of(" \t", 2));
        const std::string file = peek() == '"' ? string() : '"' + take(rest_.find_first_of(" \t\n;,)]"));
        add({Token::Type::Name, "Get", where});
        for (const std::string& text : {std::string("["), file, std::string("]")}) {
            add({Token::Type::Symbol, text, where});
        }
    }

    /// A backslash at the end of a line joins the next to it, also within a number.
    bool skip_continuation() {
        if (!rest_.starts_with("\\\n")) return false;
        take(rest_.find_first_not_of(" \t", 2));
        return true;
    }

    void skip_wolfram_comment() {
        const Location start = where_;
        int depth = 0;
        do {
            if (rest_.empty()) throw SourceError(start, "this comment lacks its '*)'");
            const int step = rest_.starts_with("(*") ? 1 : (rest_.starts_with("*)") ? -1 : 0);
            depth += step;
            take(step == 0 ? 1 : 2);
        } while (depth > 0);
    }

    void skip_blanks() {
        while (!rest_.empty()) {
            if ((syntax_ == Syntax::Ginac && peek() == '#') || (tokens_.empty() && rest_.starts_with("#!"))) {
                take(rest_.find('\n'));
            } else if (is_wolfram() && rest_.starts_with("(*")) {
                skip_wolfram_comment();
            } else if (peek() == ' ' || peek() == '\t' || peek() == '\n') {
                after_line_break_ = take(1) == "\n" || after_line_break_;
            } else if (!skip_continuation()) {
                return;
            }
        }
    }

    std::string digits() {
        std::string text;
        while (is_digit(peek()) || skip_continuation()) {
            if (is_digit(peek())) text += take(1);
        }
        return text;
    }

    std::string number() {
        std::string text = digits();
        if (peek() == '.') {
            text += take(1);
            text += digits();
        }
        if (peek() == '`') take(rest_.find_first_not_of("`.0123456789"));  // Wolfram's mark of precision
        const bool with_e = !is_wolfram() && (peek() == 'e' || peek() == 'E');
        const std::size_t mark = rest_.starts_with("*^") ? 2 : (with_e ? 1 : 0);
        const std::size_t sign = peek(mark) == '-' || peek(mark) == '+' ? 1 : 0;
        if (mark == 0 || !is_digit(peek(mark + sign))) return text;
        take(mark);
        text += "e" + take(sign);
        return text + digits();
    }

    [[nodiscard]] const auto* named_operator() const {
        return std::ranges::find_if(named_operators, [&](const auto& named) { return rest_.starts_with(named.first); });
    }

    [[nodiscard]] bool at_letter() const {
        if (peek() != '\\' && (peek() & 0x80) == 0) return is_letter(peek());
        return (peek() != '\\' || peek(1) == '[') && named_operator() == named_operators.end();
    }

    [[nodiscard]] bool at_name() const {
        if (is_wolfram() && (peek() == '_' || peek() == '#' || peek() == '`')) return true;
        return at_letter() || (syntax_ == Syntax::Form && peek() == '[');
    }

    /// A Greek letter is the same name as its escape.
    std::string letter() {
        if (peek() == '\\') return take_through_bracket();
        const int index = (peek() & 0x1F) * 64 + (peek(1) & 0x3F) - 0x3B1;
        if ((peek() & 0xE0) != 0xC0 || (peek(1) & 0xC0) != 0x80 || index < 0 || index >= std::ssize(greek_letters)) {
            return take(1);
        }
        take(2);
        return "\\[" + std::string(greek_letters.at(index)) + "]";
    }

    std::string name() {
        if (peek() == '[') return take_through_bracket();
        if (peek() == '#') return take(rest_.find_first_not_of("#0123456789"));
        std::string text;
        while (at_letter() || is_digit(peek()) || peek() == '_' || (is_wolfram() && peek() == '`')) text += letter();
        if (is_wolfram() && text.ends_with('_') && peek() == '.' && peek(1) != '.') text += take(1);
        return text == "\\[Pi]" ? "Pi" : text;
    }

    /// With its opening quote only.
    std::string string() {
        std::size_t end = 1;
        while (end < rest_.size() && rest_[end] != '"') end += rest_[end] == '\\' ? 2 : 1;
        if (end >= rest_.size()) throw SourceError(where_, "the closing \" is missing");
        return take(end + 1).substr(0, end);
    }

    std::string symbol() {
        if (peek() == '"') return string();
        if (const auto* named = named_operator(); named != named_operators.end()) {
            take(named->first.size());
            return std::string(named->second);
        }
        using Operators = std::span<const std::string_view>;
        for (const std::string_view text : is_wolfram() ? Operators(wolfram_operators) : Operators(other_operators)) {
            const bool opens_decimal = text.ends_with('.') && is_digit(peek(text.size()));  // x/.5 is a quotient
            if (rest_.starts_with(text) && !opens_decimal) return take(text.size());
        }
        if (peek() == '%') return take(rest_.find_first_not_of("%0123456789"));
        if (!rest_.starts_with("**")) return take(1);
        take(2);
        return "^";
    }

    std::string_view rest_;
    Syntax syntax_;
    Location where_;
    std::vector<Token> tokens_;
    int depth_ = 0;
    bool after_line_break_ = false;
};

}  // namespace

std::vector<Token> scan_published(std::string_view text, Syntax syntax, const Location& start) {
    return Scanner(clean_text(text, start), syntax, start).scan();
}

int bracket_step(const Token& token) {
    if (token.type != Token::Type::Symbol) return 0;
    const char c = token.text[0];
    if (c == '(' || c == '[' || c == '{' || token.text == "<|") return 1;
    return c == ')' || c == ']' || c == '}' || token.text == "|>" ? -1 : 0;
}

std::vector<std::span<const Token>> split_at(std::span<const Token> tokens, std::string_view separator) {
    std::vector<std::span<const Token>> parts;
    std::size_t first = 0;
    int depth = 0;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        depth += bracket_step(tokens[i]);
        if (depth != 0 || tokens[i].text != separator) continue;
        parts.push_back(tokens.subspan(first, i - first));
        first = i + 1;
    }
    parts.push_back(tokens.subspan(first));
    return parts;
}

std::string plain_name(std::string_view name) {
    if (name.starts_with('[')) return std::string(name);  // FORM's names in brackets
    std::string plain(name.substr(name.rfind('`') + 1));
    std::erase_if(plain, [](char c) { return c == '\\' || c == '[' || c == ']'; });
    return plain;
}

}  // namespace matchrun::syntax
