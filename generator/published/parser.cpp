#include "published/parser.hpp"

#include <cln/integer_io.h>

#include <algorithm>
#include <map>

namespace mrgen::published {
namespace {

constexpr int max_brackets = 100;
constexpr int max_recursion = 450;
constexpr int max_decimal_exponent = 300;

/// The Wolfram Language's own numbers, where one is needed by name.
namespace precedence {
constexpr int compound = 10, assignment = 40, pattern = 150, negation = 230, comparison = 290, span = 305, sum = 310,
              product = 400, sign = 480, increment = 660, call = 1000;
}

enum class Form : std::uint8_t { Left, Right, Chain, Postfix, Special };

struct Operator {
    int precedence;
    Form form;
    const char* head = "";
};

const std::map<std::string_view, Operator>& wolfram_operators() {
    using enum Form;
    using namespace precedence;
    static const std::map<std::string_view, Operator> all{
        {";", {compound, Special}},
        {"=", {assignment, Right, "Set"}},
        {":=", {assignment, Right, "SetDelayed"}},
        {"^=", {assignment, Right, "UpSet"}},
        {"^:=", {assignment, Right, "UpSetDelayed"}},
        {"/:", {assignment, Right, "TagSet"}},
        {"=.", {assignment, Postfix, "Unset"}},
        {"//", {70, Special}},
        {"//=", {75, Right, "ApplyTo"}},
        {"&", {90, Postfix, "Function"}},
        {"|->", {90, Right, "Function"}},
        {"+=", {100, Right, "AddTo"}},
        {"-=", {100, Right, "SubtractFrom"}},
        {"*=", {100, Right, "TimesBy"}},
        {"/=", {100, Right, "DivideBy"}},
        {"/.", {110, Left, "ReplaceAll"}},
        {"//.", {110, Left, "ReplaceRepeated"}},
        {"->", {120, Right, "Rule"}},
        {":>", {120, Right, "RuleDelayed"}},
        {"/;", {130, Left, "Condition"}},
        {":", {pattern, Special}},
        {"|", {160, Chain, "Alternatives"}},
        {"..", {170, Postfix, "Repeated"}},
        {"...", {170, Postfix, "RepeatedNull"}},
        {"||", {215, Chain, "Or"}},
        {"&&", {225, Chain, "And"}},
        {"===", {280, Chain, "SameQ"}},
        {"=!=", {280, Chain, "UnsameQ"}},
        {"==", {comparison, Special, "Equal"}},
        {"!=", {comparison, Special, "Unequal"}},
        {"<", {comparison, Special, "Less"}},
        {"<=", {comparison, Special, "LessEqual"}},
        {">", {comparison, Special, "Greater"}},
        {">=", {comparison, Special, "GreaterEqual"}},
        {";;", {span, Special}},
        {"+", {sum, Special}},
        {"-", {sum, Special}},
        {"*", {product, Special}},
        {"/", {product, Special}},
        {".", {490, Chain, "Dot"}},
        {"**", {510, Chain, "NonCommutativeMultiply"}},
        {"^", {590, Right, "Power"}},
        {"<>", {600, Chain, "StringJoin"}},
        {"!", {610, Postfix, "Factorial"}},
        {"!!", {610, Postfix, "Factorial2"}},
        {"/@", {620, Right, "Map"}},
        {"//@", {620, Right, "MapAll"}},
        {"@@", {620, Right, "Apply"}},
        {"@@@", {620, Right, "MapApply"}},
        {"~", {630, Special}},
        {"@", {640, Special}},
        {"++", {increment, Postfix, "Increment"}},
        {"--", {increment, Postfix, "Decrement"}},
        {"'", {670, Special}},
        {"?", {680, Left, "PatternTest"}},
        {"::", {750, Chain, "MessageName"}},
        {"[", {call, Special}},
    };
    return all;
}

/// "1.5e-3" is 15/10000.
Term exact_number(const Token& token) {
    const std::size_t mark = std::min(token.text.find('e'), token.text.size());
    std::string digits = token.text.substr(0, mark);
    const std::string exponent = token.text.substr(mark);
    int shift =
        exponent.empty() ? 0 : (exponent.size() > 6 ? 10 * max_decimal_exponent : std::stoi(exponent.substr(1)));
    const std::size_t point = digits.find('.');
    if (point != std::string::npos) {
        digits.erase(point, 1);
        shift -= static_cast<int>(digits.size() - point);
    }
    if (std::abs(shift) > max_decimal_exponent) {
        throw Refusal(token.where, "this decimal is too long, too large or too small");
    }
    const cln::cl_RA value = cln::cl_I(digits.c_str()) * cln::expt(cln::cl_RA(10), shift);
    return Term::number(value, token.where, point != std::string::npos);
}

Term negated(const Term& term) {
    if (term.is_number()) return Term::number(-term.value(), term.where(), term.is_decimal());
    std::vector<Term> factors = term.operands_of("Times");
    if (!factors.empty() && factors[0].is_number()) {
        factors[0] = negated(factors[0]);
    } else {
        factors.insert(factors.begin(), Term::number(-1, term.where()));
    }
    return Term::call("Times", std::move(factors), term.where());
}

/// A symbol, or one of x_, x__Integer, x_., #, #2 and ##.
Term wolfram_name(const Token& token) {
    const std::string& text = token.text;
    const Location& where = token.where;
    if (text == "#" || text == "##" || (text.size() == 2 && text[0] == '#')) {
        const Term index = Term::number(text.back() == '#' ? 1 : text.back() - '0', where);
        return Term::call(text == "##" ? "SlotSequence" : "Slot", {index}, where);
    }
    const std::size_t first = text.find('_');
    if (first == std::string::npos && text[0] != '#') return Term::symbol(text, where);
    const std::size_t end = std::min(text.find_first_not_of('_', first), text.size());
    if (text[0] == '#' || end - first > 3 || text.find('_', end) != std::string::npos) {
        throw Refusal(where, token.quoted() + " is neither a name nor a pattern");
    }
    const std::string type = text.substr(end);
    const char* blank = end - first == 1 ? "Blank" : (end - first == 2 ? "BlankSequence" : "BlankNullSequence");
    Term pattern = Term::call(blank, {}, where);
    if (!type.empty() && type != ".") pattern = pattern.with({Term::symbol(type, where)});
    if (first > 0) pattern = Term::call("Pattern", {Term::symbol(text.substr(0, first), where), pattern}, where);
    return type == "." ? Term::call("Optional", {pattern}, where) : pattern;
}

std::string described(const Token& token) {
    if (static_cast<unsigned char>(token.text[0]) < ' ') return "a control character";
    return is_string(token) ? "a string" : token.quoted();
}

class Parser {
public:
    Parser(Tokens tokens, Grammar grammar) : tokens_(tokens), grammar_(grammar) {}

    Term whole() {
        Term result = expression(0);
        if (!at_end()) expected("an operator");
        return result;
    }

private:
    [[nodiscard]] bool is_wolfram() const { return grammar_ == Grammar::Wolfram; }
    [[nodiscard]] bool at_end() const { return next_ == tokens_.size(); }
    [[nodiscard]] bool at(std::string_view text) const { return !at_end() && tokens_[next_].text == text; }
    [[nodiscard]] const Location& where() const { return tokens_[at_end() ? next_ - 1 : next_].where; }

    bool accept(std::string_view text) {
        if (!at(text)) return false;
        ++next_;
        return true;
    }

    [[noreturn]] void expected(const std::string& what) const {
        throw Refusal(where(), "expected " + what + ", found " + (at_end() ? "the end" : described(tokens_[next_])));
    }

    void expect(const std::string& text) {
        if (!accept(text)) expected("'" + text + "'");
    }

    [[nodiscard]] bool at_atom() const {
        return !at_end() && (tokens_[next_].type != Token::Type::Symbol || is_string(tokens_[next_]) || at("(") ||
                             at("{") || at("<|") || at("%"));
    }

    [[nodiscard]] bool at_operand() const { return at_atom() || at("-") || at("+") || at("!") || at("++") || at("--"); }
    [[nodiscard]] bool at_adjacent_factor() const { return grammar_ != Grammar::Algebraic && at_atom(); }

    [[nodiscard]] const Operator* next_operator() const {
        if (at_end()) return nullptr;
        if (!is_wolfram() && !at("+") && !at("-") && !at("*") && !at("/") && !at("^") && !at(".") && !at_atom()) {
            return nullptr;
        }
        const auto found = wolfram_operators().find(at_adjacent_factor() ? std::string_view("*") : tokens_[next_].text);
        return found == wolfram_operators().end() ? nullptr : &found->second;
    }

    /// Takes the operators that bind more tightly than `above`.
    Term expression(int above) {
        if (++recursion_ > max_recursion) {
            throw Refusal(where(), "operators are nested over " + std::to_string(max_recursion) + " deep");
        }
        Term left = prefixed();
        for (const Operator* op = next_operator(); op != nullptr && op->precedence > above; op = next_operator()) {
            left = op->form == Form::Special ? special(left, *op) : regular(left, *op);
        }
        --recursion_;
        return left;
    }

    Term regular(const Term& left, const Operator& op) {
        const std::string& symbol = tokens_[next_++].text;
        std::vector<Term> operands{left};
        if (op.form != Form::Postfix) operands.push_back(expression(op.precedence - (op.form == Form::Right ? 1 : 0)));
        while (op.form == Form::Chain && accept(symbol)) operands.push_back(expression(op.precedence));
        return Term::call(op.head, std::move(operands), left.where());
    }

    Term special(const Term& left, const Operator& op) {
        const Location& start = left.where();
        if (op.precedence == precedence::sum) return sum(left);
        if (op.precedence == precedence::product) return product(left);
        if (op.precedence == precedence::comparison) return comparison(left);
        if (op.precedence == precedence::span) return span(left);
        if (op.precedence == precedence::compound) return compound(left);
        if (op.precedence == precedence::call) return wolfram_call(left);
        if (accept("//")) return Term::call(expression(op.precedence), {left}, start);
        if (accept("@")) return Term::call(left, {expression(op.precedence - 1)}, start);
        if (accept("'")) return Term::call(Term::call("Derivative", {Term::number(1, start)}, start), {left}, start);
        if (accept(":"))
            return Term::call(left.is_symbol() ? "Pattern" : "Optional", {left, expression(op.precedence)}, start);
        expect("~");
        const Term head = expression(op.precedence);
        expect("~");
        return Term::call(head, {left, expression(op.precedence)}, start);
    }

    Term sum(const Term& first) {
        std::vector<Term> terms{first};
        while (at("+") || at("-")) {
            const bool negative = tokens_[next_++].text == "-";
            const Term term = expression(precedence::sum);
            terms.push_back(negative ? negated(term) : term);
        }
        return Term::call("Plus", std::move(terms), first.where());
    }

    Term product(const Term& first) {
        std::vector<Term> factors = first.operands_of("Times");
        while (true) {
            if (accept("/")) {
                const Term divisor = expression(precedence::product);
                factors.push_back(Term::call("Power", {divisor, Term::number(-1, divisor.where())}, divisor.where()));
            } else if (accept("*") || at_adjacent_factor()) {
                factors.push_back(expression(precedence::product));
            } else {
                return Term::call("Times", std::move(factors), first.where());
            }
        }
    }

    /// a < b <= c is a < b && b <= c.
    Term comparison(Term left) {
        std::vector<Term> tests;
        for (const Operator* op = next_operator(); op != nullptr && op->precedence == precedence::comparison;
             op = next_operator()) {
            if (at("!=") && !tests.empty()) expected("no chain of '!='");
            ++next_;
            const Term right = expression(precedence::comparison);
            tests.push_back(Term::call(op->head, {left, right}, left.where()));
            left = right;
        }
        return tests.size() == 1 ? tests[0] : Term::call("And", tests, tests[0].where());
    }

    Term span(const Term& first) {
        std::vector<Term> bounds{first};
        while (accept(";;")) {
            bounds.push_back(at_operand() ? expression(precedence::span) : Term::symbol("All", where()));
        }
        return Term::call("Span", std::move(bounds), first.where());
    }

    Term compound(const Term& first) {
        std::vector<Term> steps{first};
        while (accept(";")) {
            steps.push_back(at_operand() ? expression(precedence::compound) : Term::symbol("Null", where()));
        }
        return Term::call("CompoundExpression", std::move(steps), first.where());
    }

    /// After an opening bracket, through its partner.
    std::vector<Term> sequence(const std::string& close) {
        const Location& opening = tokens_[next_ - 1].where;
        if (++brackets_ > max_brackets) {
            throw Refusal(opening, "brackets are nested over " + std::to_string(max_brackets) + " deep");
        }
        std::vector<Term> items;
        if (!at(close)) {
            do {
                items.push_back(is_wolfram() && (at(",") || at(close)) ? Term::symbol("Null", where()) : expression(0));
            } while (accept(",") || (!is_wolfram() && accept(";")));
        }
        if (at_end()) throw Refusal(opening, "this bracket is not closed");
        expect(close);
        --brackets_;
        return items;
    }

    Term wolfram_call(const Term& left) {
        expect("[");
        if (!accept("[")) return Term::call(left, sequence("]"), left.where());
        std::vector<Term> arguments = sequence("]");
        expect("]");
        arguments.insert(arguments.begin(), left);
        return Term::call("Part", std::move(arguments), left.where());
    }

    Term prefixed() {
        const Location& start = where();
        if (at("+") || at("-")) {
            bool negative = false;
            while (at("+") || at("-")) negative = negative != (tokens_[next_++].text == "-");
            const Term operand = expression(precedence::sign);
            return negative ? negated(operand) : operand;
        }
        if (!is_wolfram()) return atom();
        if (accept("!")) return Term::call("Not", {expression(precedence::negation)}, start);
        if (accept("++")) return Term::call("PreIncrement", {expression(precedence::increment)}, start);
        if (accept("--")) return Term::call("PreDecrement", {expression(precedence::increment)}, start);
        if (at(";;")) return span(Term::number(1, start));
        if (at("[") || (next_ == 0 && (at("/.") || at("//.") || at("//")))) return Term::symbol(file_result, start);
        return atom();
    }

    Term atom() {
        if (!at_atom()) expected("a number, a name or '('");
        const Token& token = tokens_[next_++];
        if (token.type == Token::Type::Integer) return exact_number(token);
        if (token.type == Token::Type::Name) return is_wolfram() ? wolfram_name(token) : algebraic_name(token);
        if (is_string(token)) return Term::string(token.text.substr(1), token.where);
        if (token.text == "%") return Term::symbol(file_result, token.where);
        if (token.text == "{") return Term::call("List", sequence("}"), token.where);
        if (token.text == "<|") return Term::call("Association", sequence("|>"), token.where);
        const std::vector<Term> inner = sequence(")");
        if (inner.size() != 1) throw Refusal(token.where, "these brackets must hold one expression");
        return inner[0];
    }

    /// A name, a call, or FORM's wildcard x?.
    Term algebraic_name(const Token& token) {
        Term result = Term::symbol(token.text, token.where);
        if (accept("?")) return Term::call("Pattern", {result, Term::call("Blank", {}, token.where)}, token.where);
        if (accept("(")) result = Term::call(result, sequence(")"), token.where);
        while (accept("[")) result = Term::call(result, sequence("]"), token.where);
        return result;
    }

    Tokens tokens_;
    Grammar grammar_;
    std::size_t next_ = 0;
    int brackets_ = 0;
    int recursion_ = 0;
};

}  // namespace

Term parse(Tokens tokens, Grammar grammar) { return Parser(tokens, grammar).whole(); }

}  // namespace mrgen::published
