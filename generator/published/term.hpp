// An expression of a published file, in the shape that the Wolfram Language gives it: an atom, or a head with
// arguments.
#pragma once
#include <cln/integer.h>
#include <cln/rational.h>

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "parse/syntax.hpp"

namespace mrgen::published {

/// A fault of one statement. It ends the reading only if the result could depend on that statement.
class Refusal : public SourceError {
public:
    Refusal(const Location& place, const std::string& cause) : SourceError(place, cause), where(place), reason(cause) {}

    Location where;
    std::string reason;
};

/// Immutable, and cheap to copy.
class Term {
public:
    /// A Refused term stands for a value that could not be had.
    enum class Kind : std::uint8_t { Number, Symbol, String, Call, Refused };
    /// 128 bits that stand for the content. The order in a sum or product does not enter.
    using Fingerprint = std::array<std::uint64_t, 2>;

    /// All throw Refusal beyond the limits on size and depth.
    static Term number(const cln::cl_RA& value, const Location& where, bool is_decimal = false);
    static Term symbol(std::string name, const Location& where);
    static Term string(std::string text, const Location& where);
    static Term refused(const Refusal& refusal);
    static Term call(std::string head, std::vector<Term> arguments, const Location& where);
    static Term call(const Term& head, std::vector<Term> arguments, const Location& where, bool is_opaque = false);

    [[nodiscard]] Kind kind() const { return node_->kind; }
    [[nodiscard]] bool is_number() const { return kind() == Kind::Number; }
    [[nodiscard]] bool is_symbol() const { return kind() == Kind::Symbol; }
    [[nodiscard]] bool is_call() const { return kind() == Kind::Call; }
    [[nodiscard]] bool is_symbol(std::string_view name) const { return is_symbol() && text() == name; }
    [[nodiscard]] bool is_call(std::string_view head) const { return is_call() && text() == head; }
    [[nodiscard]] bool is_call(std::string_view head, std::size_t count) const {
        return is_call(head) && arguments().size() == count;
    }
    [[nodiscard]] bool is_decimal() const { return node_->is_decimal; }
    [[nodiscard]] bool is_integer() const;
    /// For a whole number of up to nine digits.
    [[nodiscard]] std::optional<int> small_integer() const;

    /// Of a symbol or string, or the name of a call's head; empty if the head is no symbol.
    [[nodiscard]] const std::string& text() const { return node_->text; }
    [[nodiscard]] const cln::cl_RA& value() const { return node_->value; }
    [[nodiscard]] const Location& where() const { return node_->where; }
    [[nodiscard]] Term head() const;
    /// The f of f[1][x].
    [[nodiscard]] Term root() const;
    [[nodiscard]] const std::vector<Term>& arguments() const { return node_->arguments; }
    [[nodiscard]] const Term& operator[](std::size_t index) const { return arguments().at(index); }
    [[nodiscard]] Term with(std::vector<Term> arguments) const;
    /// The arguments if this is a call of `head`, or else the term itself.
    [[nodiscard]] std::vector<Term> operands_of(std::string_view head) const;

    /// The language may give an opaque call another shape, so nothing may be concluded from the one that it has here.
    [[nodiscard]] bool is_opaque() const { return node_->is_opaque; }
    [[nodiscard]] bool has_opaque() const { return node_->has_opaque; }
    [[nodiscard]] bool has_pattern() const { return node_->has_pattern; }
    [[nodiscard]] std::size_t size() const { return node_->size; }

    [[nodiscard]] const Fingerprint& fingerprint() const { return node_->fingerprint; }
    friend bool operator==(const Term& a, const Term& b) { return a.fingerprint() == b.fingerprint(); }
    friend bool operator<(const Term& a, const Term& b) { return a.fingerprint() < b.fingerprint(); }

    /// The state of the definitions under which the term is known to evaluate to itself.
    [[nodiscard]] std::uint64_t& settled_in() const { return node_->settled_in; }

    /// Itself, unless it is Refused. @throws Refusal
    const Term& checked() const;

    /// The first part, from the top, that passes the test.
    template <class Test>
    [[nodiscard]] std::optional<Term> find(const Test& test) const {
        if (test(*this)) return *this;
        if (auto found = is_call() ? head().find(test) : std::nullopt) return found;
        for (const Term& argument : arguments()) {
            if (auto found = argument.find(test)) return found;
        }
        return {};
    }

    /// With `change` applied to the head and to each argument.
    template <class Change>
    [[nodiscard]] Term map(const Change& change) const {
        if (!is_call()) return *this;
        const Term old_head = head();
        const Term new_head = change(old_head);
        std::vector<Term> changed;
        changed.reserve(arguments().size());
        for (const Term& argument : arguments()) changed.push_back(change(argument));
        return new_head == old_head && changed == arguments() ? *this : call(new_head, std::move(changed), where());
    }

private:
    struct Node {
        Kind kind;
        Location where;
        std::string text = {};
        cln::cl_RA value = 0;
        std::shared_ptr<const Node> compound_head = {};
        std::vector<Term> arguments = {};
        bool is_decimal = false;
        bool is_opaque = false;
        bool has_opaque = false;
        bool has_pattern = false;
        int depth = 1;
        std::size_t size = 1;
        Fingerprint fingerprint = {};
        mutable std::uint64_t settled_in = 0;
    };

    explicit Term(std::shared_ptr<const Node> node) : node_(std::move(node)) {}
    static Term finish(Node node);

    std::shared_ptr<const Node> node_;
};

/// Such as "f[1, x]", shortened for a message.
std::string shown(const Term& term);

std::string digits_of(const cln::cl_I& integer);

}  // namespace mrgen::published
