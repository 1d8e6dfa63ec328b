// A result as a tree, which each format and Python take from here.
#pragma once
#include <cmath>
#include <functional>
#include <matchrun/real.hpp>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace matchrun::io {

/// A template, so that it is complete wherever a Value needs it to be.
template <class Content>
struct Entry {
    std::string key;
    Content value;
    std::string remark = {};  ///< what the value means, with its unit
};

struct Value;
using Field = Entry<Value>;
using Record = std::vector<Field>;

struct Value {
    using List = std::vector<Value>;
    /// A record that is made when it is written, since as a tree it takes many times the room of its text. JSON only.
    using Deferred = std::function<Record()>;
    std::variant<std::monostate, bool, int, Real, std::string, List, Record, Deferred> content;

    Value() = default;
    Value(bool truth) : content(truth) {}
    Value(int number) : content(number) {}
    Value(Real number) : content(number) {}
    Value(std::string text) : content(std::move(text)) {}
    Value(std::string_view text) : content(std::string(text)) {}
    Value(const char* text) : content(std::string(text)) {}
    Value(Record fields) : content(std::move(fields)) {}
    explicit Value(Deferred make) : content(std::move(make)) {}
    template <class Item>
    Value(std::vector<Item> items)
        : content(List(std::move_iterator(items.begin()), std::move_iterator(items.end()))) {}
    template <class Item>
    Value(const std::optional<Item>& item) : Value(item ? Value(*item) : Value()) {}

    /// Null if it is something else.
    template <class Kind>
    [[nodiscard]] const Kind* as() const {
        return std::get_if<Kind>(&content);
    }
    [[nodiscard]] bool is_absent() const { return content.index() == 0; }
};

template <class Item>
std::vector<Item> operator+(std::vector<Item> left, const std::vector<Item>& right) {
    left.insert(left.end(), right.begin(), right.end());
    return left;
}

/// The common libraries write a long double with the digits of a double, or not at all. `newline` is what starts
/// a line at this depth; without one, all stays on a line.
void append_json(std::string& text, const Value& value, const std::string& newline = {});

/// On one line and with all digits, in the syntax of the flags.
std::string exact_text(const Value& value);
/// The same, quoted if need be.
std::string csv_field(const Value& value);

/// For people: numbers are rounded to `digits`, and "-" stands for none.
std::string rounded(const Value& value, int digits);

}  // namespace matchrun::io
