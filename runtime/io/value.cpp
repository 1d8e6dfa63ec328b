#include "io/value.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <utility>

#include "io/csv.hpp"
#include "io/numbers.hpp"

namespace matchrun::io {
namespace {

std::string json_string(std::string_view text) {
    std::string literal = "\"";
    for (const char c : text) {
        if (c == '"' || c == '\\') literal += '\\';
        literal += static_cast<unsigned char>(c) < ' ' ? fmt::format("\\u{:04x}", int{c}) : std::string(1, c);
    }
    return literal + '"';
}

template <class NumberText>
std::string flat_text(const Value& value, const NumberText& number_text) {
    if (const auto* number = value.as<Real>()) return number_text(*number);
    if (const auto* text = value.as<std::string>()) return *text;
    if (const auto* integer = value.as<int>()) return std::to_string(*integer);
    if (const auto* truth = value.as<bool>()) return *truth ? "true" : "false";
    std::vector<std::string> parts;
    if (const auto* items = value.as<Value::List>()) {
        for (const Value& item : *items) parts.push_back(flat_text(item, number_text));
    } else if (const auto* fields = value.as<Record>()) {
        for (const Field& field : *fields) parts.push_back(field.key + "=" + flat_text(field.value, number_text));
    }
    return fmt::format("{}", fmt::join(parts, ","));
}

}  // namespace

void append_json(std::string& text, const Value& value, const std::string& newline) {
    const std::string deeper = newline.empty() ? "" : newline + "  ";
    const auto append_all = [&](const auto& members, std::string_view brackets, bool on_one_line, const auto& append) {
        text += brackets[0];
        for (const char* separator = ""; const auto& member : members) {
            text += std::exchange(separator, on_one_line ? ", " : ",") + (on_one_line ? "" : deeper);
            append(member);
        }
        text += (on_one_line ? "" : newline) + brackets[1];
    };
    if (const auto* fields = value.as<Record>()) {
        append_all(*fields, "{}", newline.empty() || fields->empty(), [&](const Field& field) {
            append_json(text += json_string(field.key) + ": ", field.value, deeper);
        });
    } else if (const auto* make = value.as<Value::Deferred>()) {
        append_json(text, (*make)(), newline);
    } else if (const auto* items = value.as<Value::List>()) {
        const bool has_records =
            std::ranges::any_of(*items, &Value::as<Record>) || std::ranges::any_of(*items, &Value::as<Value::Deferred>);
        append_all(*items, "[]", newline.empty() || !has_records,
                   [&](const Value& item) { append_json(text, item, deeper); });
    } else if (const auto* string = value.as<std::string>()) {
        text += json_string(*string);
    } else {
        text += value.is_absent() ? "null" : exact_text(value);
    }
}

std::string exact_text(const Value& value) {
    return flat_text(value, [](Real number) { return exact_text(number); });
}

std::string csv_field(const Value& value) { return csv_text(exact_text(value)); }

std::string rounded(const Value& value, int digits) {
    if (value.is_absent()) return "-";
    return flat_text(value, [digits](Real number) { return fmt::format("{:.{}g}", number, digits); });
}

}  // namespace matchrun::io
