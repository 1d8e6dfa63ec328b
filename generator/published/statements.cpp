#include "published/statements.hpp"

#include <algorithm>
#include <array>

#include "parse/formula_file.hpp"

namespace mrgen {
namespace {

constexpr std::size_t max_token_length = 500;

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '$' || (c & 0x80) != 0; }

/// FORM's comments, its preprocessor and module lines, and the statistics between its printed results.
bool is_form_remark(std::string_view line) {
    if (line.starts_with('*') || line.starts_with("FORM ") || line.starts_with("TFORM ")) return true;
    line.remove_prefix(std::min(line.find_first_not_of(" \t"), line.size()));
    if (line.starts_with('#') || (line.size() > 1 && line[0] == '.' && is_letter(line[1]))) return true;
    constexpr std::array marks{"Generated terms =", "Terms in output =", "Terms left ", "Bytes used ", "sec out of"};
    return std::ranges::any_of(marks, [&](const char* mark) { return line.find(mark) != std::string_view::npos; });
}

class Scanner {
public:
    Scanner(std::string_view text, Syntax syntax, Location start)
        : rest_(text), syntax_(syntax), where_(std::move(start)) {}

    std::vector<Token> scan() && {
        if (rest_.starts_with("\xEF\xBB\xBF")) rest_.remove_prefix(3);
        while (skip_blanks(), !rest_.empty()) {
            Token token{Token::Type::Symbol, "", where_};
            if (is_digit(peek()) || (peek() == '.' && is_digit(peek(1)))) {
                token = {Token::Type::Integer, number(), token.where};
            } else if (at_name()) {
                token = {Token::Type::Name, name(), token.where};
            } else {
                token.text = symbol();
            }
            add(std::move(token));
        }
        return std::move(tokens_);
    }

private:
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

    std::string take_through(char last, std::size_t from) {
        const std::size_t end = rest_.find(last, from);
        if (end == std::string_view::npos)
            throw SourceError(where_, std::string("the closing ") + last + " is missing");
        return take(end + 1);
    }

    void add(Token token) {
        if (token.text.size() > max_token_length) {
            throw SourceError(token.where,
                              "a name or number has at most " + std::to_string(max_token_length) + " characters");
        }
        if (tokens_.size() >= max_published_tokens) {
            throw SourceError(token.where, "a file has at most " + std::to_string(max_published_tokens) + " tokens");
        }
        // Unlike Mathematica, a line that starts with an operator goes on with the statement above.
        if (syntax_ == Syntax::Wolfram && after_line_break_ && depth_ == 0 && !tokens_.empty() &&
            (tokens_.back().type != Token::Type::Symbol || bracket_step(tokens_.back()) < 0) &&
            (token.type != Token::Type::Symbol || bracket_step(token) > 0)) {
            tokens_.push_back({Token::Type::Symbol, ";", token.where});
        }
        after_line_break_ = false;
        depth_ += bracket_step(token);
        tokens_.push_back(std::move(token));
    }

    /// A backslash at the end of a line joins the next to it, also within a number.
    bool skip_continuation() {
        if (!rest_.starts_with("\\\n") && !rest_.starts_with("\\\r\n")) return false;
        take(rest_.find_first_not_of(" \t", rest_.find('\n') + 1));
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
            if ((syntax_ == Syntax::Ginac && peek() == '#') ||
                (syntax_ == Syntax::Form && where_.column == 1 && is_form_remark(rest_.substr(0, rest_.find('\n'))))) {
                take(rest_.find('\n'));
            } else if (syntax_ == Syntax::Wolfram && rest_.starts_with("(*")) {
                skip_wolfram_comment();
            } else if (peek() == ' ' || peek() == '\t' || peek() == '\r' || peek() == '\n') {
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
        const bool with_e = syntax_ != Syntax::Wolfram && (peek() == 'e' || peek() == 'E');
        const std::size_t mark = rest_.starts_with("*^") ? 2 : (with_e ? 1 : 0);
        const std::size_t sign = peek(mark) == '-' || peek(mark) == '+' ? 1 : 0;
        if (mark == 0 || !is_digit(peek(mark + sign))) return text;
        take(mark);
        text += "e" + take(sign);
        return text + digits();
    }

    [[nodiscard]] bool at_name() const {
        return is_letter(peek()) || rest_.starts_with("\\[") || (syntax_ == Syntax::Form && peek() == '[');
    }

    /// g\[Tau] becomes gTau.
    std::string name() {
        if (peek() == '[') return take_through(']', 0);
        std::string text;
        while (true) {
            if (rest_.starts_with("\\[")) {
                const std::string escape = take_through(']', 2);
                text += escape.substr(2, escape.size() - 3);
            } else if (is_letter(peek()) || is_digit(peek()) || peek() == (syntax_ == Syntax::Wolfram ? '`' : '_')) {
                text += take(1);
            } else {
                return text;
            }
        }
    }

    std::string symbol() {
        if (peek() == '"') return take_through('"', 1).substr(0, 1);
        for (const std::string_view pair : {":=", "==", "->", "/.", "//"}) {
            if (rest_.starts_with(pair)) return take(2);
        }
        if (syntax_ == Syntax::Wolfram || !rest_.starts_with("**")) return take(1);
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

bool is_keyword(const Token& token, std::initializer_list<std::string_view> keywords) {
    std::string lower = token.text;
    for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    return std::ranges::count(keywords, lower) > 0;
}

}  // namespace

std::vector<Token> scan_published(std::string_view text, Syntax syntax, const Location& start) {
    if (text.size() > max_file_size) {
        throw SourceError(start, "a file has at most " + std::to_string(max_file_size >> 20) + " MiB");
    }
    return Scanner(text, syntax, start).scan();
}

int bracket_step(const Token& token) {
    if (token.type != Token::Type::Symbol) return 0;
    const char c = token.text[0];
    return c == '(' || c == '[' || c == '{' ? 1 : (c == ')' || c == ']' || c == '}' ? -1 : 0);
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

std::vector<Statement> split_statements(std::span<const Token> tokens, Syntax syntax) {
    std::vector<Statement> statements;
    for (std::span<const Token> code : split_at(tokens, ";")) {
        if (code.empty()) continue;
        if (syntax == Syntax::Form) {
            const bool has_keyword =
                code.size() > 1 && code[0].type == Token::Type::Name && code[1].type != Token::Type::Symbol;
            if (is_keyword(code[0], {"id", "identify", "multiply"}) ||
                (has_keyword && is_keyword(code[0], {"al", "also"}))) {
                throw SourceError(code[0].where, "FORM statements are not run; give the file that FORM prints");
            }
            if (has_keyword && is_keyword(code[0], {"l", "local", "g", "global"})) {
                code = code.subspan(1);
            } else if (has_keyword || is_keyword(code[0], {"print"})) {
                continue;
            }
        }
        const std::size_t target = std::min(split_at(code, "=")[0].size(), split_at(code, ":=")[0].size());
        if (target == code.size()) {
            statements.push_back({{}, code});
        } else if (target > 0 && target + 1 < code.size()) {
            statements.push_back({code.first(target), code.subspan(target + 1)});
        } else {
            throw SourceError(code[target].where, "this definition lacks one side");
        }
    }
    return statements;
}

}  // namespace mrgen
