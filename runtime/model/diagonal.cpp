// The arithmetic of a listing's beta functions.
#include <fmt/format.h>

#include <utility>

#include "model/listing.hpp"

namespace matchrun::model {
namespace {

constexpr int deepest = 100;

class Evaluator {
public:
    Evaluator(Tokens tokens, const std::function<Diagonal(const Token&)>& symbol, Algebra& algebra)
        : rest_(tokens), last_(&tokens.back()), symbol_(symbol), algebra_(algebra) {}

    Diagonal all() {
        Diagonal value = sum();
        if (!rest_.empty()) fail("unexpected " + rest_[0].quoted());
        return value;
    }

private:
    [[nodiscard]] const Location& where() const { return rest_.empty() ? last_->where : rest_[0].where; }
    [[noreturn]] void fail(const std::string& message) const { throw SourceError(where(), message); }
    [[nodiscard]] bool at(std::string_view text) const { return !rest_.empty() && rest_[0].text == text; }

    const Token& next() {
        if (rest_.empty()) fail("the expression ends too early");
        return std::exchange(rest_, rest_.subspan(1))[0];
    }

    bool accept(std::string_view text) {
        if (!at(text)) return false;
        next();
        return true;
    }

    void expect(std::string_view text) {
        if (!accept(text)) fail(fmt::format("expected '{}'", text));
    }

    Diagonal times(Diagonal left, Diagonal right) {
        if (!left.is_matrix) std::swap(left, right);
        if (right.is_matrix && right.entries.size() != left.entries.size()) fail("these matrices differ in size");
        for (std::size_t i = 0; i < left.entries.size(); ++i)
            left.entries[i] = algebra_.product(left.entries[i], right.entries[right.is_matrix ? i : 0], where());
        return left;
    }

    Diagonal raised(Diagonal base, int exponent) {
        if (exponent < 0 && (base.is_matrix || base.entries[0].terms.size() != 1))
            fail("a beta function must be a polynomial");
        for (Polynomial& entry : base.entries) entry = algebra_.power(entry, exponent, where());
        return base;
    }

    Diagonal trace(const Diagonal& matrix) {
        Polynomial total;
        for (const Polynomial& entry : matrix.entries) algebra_.add(total, entry, where());
        return {{total}};
    }

    Diagonal root(const Diagonal& square) {
        const std::optional<Rational> number = square.is_matrix ? std::nullopt : square.entries[0].number();
        const std::optional<Polynomial> found = number ? Polynomial::root(*number) : std::nullopt;
        if (!found) fail("a root must be that of a small positive number");
        return {{*found}};
    }

    Diagonal sum() {
        Diagonal total = product();
        while (at("+") || at("-")) {
            const Diagonal term = product();
            if (term.is_matrix != total.is_matrix || term.entries.size() != total.entries.size())
                fail("this sum has terms of different shapes");
            for (std::size_t i = 0; i < term.entries.size(); ++i)
                algebra_.add(total.entries[i], term.entries[i], where());
        }
        return total;
    }

    Diagonal product() {
        Diagonal total = factor();
        while (!rest_.empty()) {
            if (accept("/")) {
                total = times(std::move(total), raised(factor(), -1));
            } else if (accept("*") || accept(".") || at("(") || rest_[0].type != Token::Type::Symbol) {
                total = times(std::move(total), factor());
            } else {
                break;
            }
        }
        return total;
    }

    Diagonal factor() {
        if (++depth_ > deepest) fail(fmt::format("brackets are nested over {} deep", deepest));
        Diagonal value = accept("-") ? times({{-1}}, factor()) : (accept("+") ? factor() : power());
        --depth_;
        return value;
    }

    Diagonal power() {
        Diagonal base = primary();
        while (accept("[")) base = entry_of(std::move(base));
        if (!accept("^")) return base;
        const std::optional<Rational> exponent = factor().entries.back().number();
        if (!exponent || denominator(*exponent) > 2 || abs(*exponent) > 50) fail("an exponent must be a small integer");
        return raised(denominator(*exponent) == 2 ? root(base) : base, numerator(*exponent).convert_to<int>());
    }

    /// Y[i1, i2] is the whole matrix, and Y[3, 3] one entry.
    Diagonal entry_of(Diagonal matrix) {
        std::vector<Token> indices{next()};
        while (accept(",")) indices.push_back(next());
        expect("]");
        if (!matrix.is_matrix) fail("this is no matrix, or a function that is not known");
        const auto count = std::ranges::count(indices, Token::Type::Name, &Token::type);
        const auto filled = std::ranges::count(matrix.entries, false, &Polynomial::is_zero);
        if (count == std::ssize(indices) && (count == 2 || filled <= 1)) return matrix;
        const auto place = static_cast<std::size_t>(indices[0].text[0] - '1');
        if (count > 0 || indices[0].text.size() > 1 || place >= matrix.entries.size())
            fail("these indices do not suit a diagonal matrix");
        return {{std::ranges::count(indices, indices[0].text, &Token::text) == std::ssize(indices)
                     ? matrix.entries[place]
                     : 0}};
    }

    Diagonal primary() {
        const Token& token = next();
        if (token.type == Token::Type::Integer) return {{Algebra::number(token.text, token.where)}};
        if (token.text == "(") {
            Diagonal inner = sum();
            expect(")");
            return inner;
        }
        if (token.type != Token::Type::Name) throw SourceError(token.where, "unexpected " + token.quoted());
        if (token.text == "Pi") return {{Polynomial::variable("Pi")}};
        if (token.text == "Sqrt" || token.text == "sqrt") return root(arguments());
        if (token.text == "Tr" || token.text == "trace" || token.text == "ScalarProd") return trace(arguments());
        constexpr std::array products{
            "MatMul", "Dot", "Adj", "Tp", "conj", "Conj", "Conjugate", "Transpose", "ConjugateTranspose"};
        return std::ranges::count(products, token.text) > 0 ? arguments() : symbol_(token);
    }

    /// Their product.
    Diagonal arguments() {
        const bool is_round = accept("(");
        if (!is_round) expect("[");
        Diagonal total = sum();
        while (accept(",")) total = times(std::move(total), sum());
        expect(is_round ? ")" : "]");
        return total;
    }

    Tokens rest_;
    const Token* last_;
    const std::function<Diagonal(const Token&)>& symbol_;
    Algebra& algebra_;
    int depth_ = 0;
};

}  // namespace

Diagonal evaluated(Tokens tokens, const std::function<Diagonal(const Token&)>& symbol, Algebra& algebra) {
    return Evaluator(tokens, symbol, algebra).all();
}

}  // namespace matchrun::model
