#include "published/term.hpp"

#include <cln/integer_io.h>

#include <algorithm>
#include <cstring>
#include <set>
#include <sstream>

#include "parse/syntax.hpp"

namespace mrgen::published {
namespace {

constexpr int max_depth = 500;
constexpr std::size_t max_bits = 20'000;
constexpr std::size_t max_shown = 60;

/// SplitMix64's finaliser, with another increment for each half.
void mix(Term::Fingerprint& state, const Term::Fingerprint& input) {
    constexpr Term::Fingerprint increments{0x9e3779b97f4a7c15, 0xd1b54a32d192ed03};
    for (std::size_t i = 0; i < state.size(); ++i) {
        std::uint64_t x = state[i] * 5 + input[i] + increments[i];
        x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
        x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
        state[i] = x ^ (x >> 31);
    }
}

void mix(Term::Fingerprint& state, std::uint64_t word) { mix(state, Term::Fingerprint{word, word}); }

void mix_integer(Term::Fingerprint& state, const cln::cl_I& integer) {
    const std::size_t length = cln::integer_length(integer);
    mix(state, length);
    for (std::size_t bit = 0; bit <= length; bit += 32) {
        mix(state, cln::cl_I_to_ulong(cln::ldb(integer, cln::cl_byte(32, bit))));
    }
}

bool is_pattern_head(const std::string& head) {
    static const std::set<std::string> heads{
        "Pattern",  "Blank",       "BlankSequence", "BlankNullSequence", "Alternatives",   "Condition",
        "Optional", "PatternTest", "HoldPattern",   "Repeated",          "RepeatedNull",   "Except",
        "Verbatim", "Longest",     "Shortest",      "PatternSequence",   "OptionsPattern", "KeyValuePattern"};
    return heads.contains(head);
}

void show(const Term& term, std::string& text) {
    if (term.is_number()) {
        text += digits_of(cln::numerator(term.value()));
        if (cln::denominator(term.value()) != 1) text += "/" + digits_of(cln::denominator(term.value()));
    } else if (term.kind() == Term::Kind::String) {
        text += '"' + term.text() + '"';
    } else if (!term.is_call()) {
        text += term.text().substr(term.text().rfind('`') + 1);
    } else {
        show(term.head(), text);
        text += "[";
        for (std::size_t i = 0; i < term.arguments().size() && text.size() <= max_shown; ++i) {
            if (i > 0) text += ",";
            show(term[i], text);
        }
        text += "]";
    }
}

}  // namespace

Term Term::finish(Node node) {
    mix(node.fingerprint, static_cast<std::uint64_t>(node.kind) * 2 + (node.is_decimal ? 1 : 0));
    mix(node.fingerprint, node.text.size());
    for (std::size_t i = 0; i < node.text.size(); i += sizeof(std::uint64_t)) {
        std::uint64_t word = 0;
        std::memcpy(&word, &node.text[i], std::min(sizeof word, node.text.size() - i));
        mix(node.fingerprint, word);
    }
    if (node.kind == Kind::Number) {
        mix_integer(node.fingerprint, cln::numerator(node.value));
        mix_integer(node.fingerprint, cln::denominator(node.value));
    }
    const bool is_orderless = node.text == "Plus" || node.text == "Times";
    node.has_opaque = node.is_opaque;
    node.has_pattern = node.kind == Kind::Call && !is_orderless && is_pattern_head(node.text);
    Fingerprint parts{};
    const auto include = [&](const Node& part) {
        node.has_opaque = node.has_opaque || part.has_opaque;
        node.has_pattern = node.has_pattern || part.has_pattern;
        node.depth = std::max(node.depth, part.depth + 1);
        node.size += part.size;
        if (!is_orderless) return mix(parts, part.fingerprint);
        parts = {parts[0] + part.fingerprint[0], parts[1] + part.fingerprint[1]};
    };
    if (node.compound_head) include(*node.compound_head);
    for (const Term& argument : node.arguments) include(*argument.node_);
    mix(node.fingerprint, parts);
    if (node.depth > max_depth) {
        throw Refusal(node.where, "this expression is nested over " + std::to_string(max_depth) + " deep");
    }
    if (node.size > max_published_tokens) {
        throw Refusal(node.where,
                      "with its definitions put in, this has over " + std::to_string(max_published_tokens) + " tokens");
    }
    return Term(std::make_shared<const Node>(std::move(node)));
}

Term Term::number(const cln::cl_RA& value, const Location& where, bool is_decimal) {
    if (cln::integer_length(cln::numerator(value)) + cln::integer_length(cln::denominator(value)) > max_bits) {
        throw Refusal(where, "this gives a number of over " + std::to_string(max_bits) + " bits");
    }
    return finish({.kind = Kind::Number, .where = where, .value = value, .is_decimal = is_decimal});
}

Term Term::symbol(std::string name, const Location& where) { return finish({Kind::Symbol, where, std::move(name)}); }

Term Term::string(std::string text, const Location& where) { return finish({Kind::String, where, std::move(text)}); }

Term Term::refused(const Refusal& refusal) { return finish({Kind::Refused, refusal.where, refusal.reason}); }

Term Term::call(std::string head, std::vector<Term> arguments, const Location& where) {
    return finish({.kind = Kind::Call, .where = where, .text = std::move(head), .arguments = std::move(arguments)});
}

Term Term::call(const Term& head, std::vector<Term> arguments, const Location& where, bool is_opaque) {
    return finish({.kind = Kind::Call,
                   .where = where,
                   .text = head.is_symbol() ? head.text() : "",
                   .compound_head = head.is_symbol() ? nullptr : head.node_,
                   .arguments = std::move(arguments),
                   .is_opaque = is_opaque});
}

bool Term::is_integer() const { return is_number() && !is_decimal() && cln::denominator(value()) == 1; }

std::optional<int> Term::small_integer() const {
    if (!is_integer() || cln::integer_length(cln::numerator(value())) > 30) return {};
    return cln::cl_I_to_int(cln::numerator(value()));
}

Term Term::head() const {
    if (is_call()) return node_->compound_head ? Term(node_->compound_head) : symbol(text(), where());
    if (is_number()) return symbol(is_decimal() ? "Real" : (is_integer() ? "Integer" : "Rational"), where());
    return symbol(is_symbol() ? "Symbol" : "String", where());
}

Term Term::root() const { return is_call() ? head().root() : *this; }

Term Term::with(std::vector<Term> arguments) const { return call(head(), std::move(arguments), where(), is_opaque()); }

std::vector<Term> Term::operands_of(std::string_view head) const {
    return is_call(head) ? arguments() : std::vector{*this};
}

const Term& Term::checked() const {
    if (kind() == Kind::Refused) throw Refusal(where(), text());
    return *this;
}

std::string shown(const Term& term) {
    std::string text;
    show(term, text);
    return text.size() > max_shown ? text.substr(0, max_shown) + "..." : text;
}

std::string digits_of(const cln::cl_I& integer) {
    std::ostringstream text;
    cln::print_integer(text, 10, integer);
    return text.str();
}

}  // namespace mrgen::published
