#include "interfaces/cli/json.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <matchrun/errors.hpp>

namespace matchrun::cli {
namespace {

std::string quoted(const std::string& text) {
    std::string literal = "\"";
    for (const char c : text) {
        if (c == '"' || c == '\\') literal += '\\';
        literal += static_cast<unsigned char>(c) < ' ' ? fmt::format("\\u{:04x}", int{c}) : std::string(1, c);
    }
    return literal + '"';
}

bool is_object(const Json& json) { return std::holds_alternative<Json::Object>(json.value()); }

}  // namespace

std::string exact_text(Real value) {
    if (!std::isfinite(value)) throw Error("a result is not finite");
    std::array<char, 64> buffer{};
    const bool plain = value == 0 || (std::abs(value) >= 1e-4L && std::abs(value) < 1e6L);
    const auto notation = plain ? std::chars_format::fixed : std::chars_format::scientific;
    return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, notation).ptr};
}

std::string Json::text() const {
    std::string text;
    write(text, "\n");
    return text;
}

void Json::write(std::string& text, const std::string& indent) const {
    const std::string deeper = indent + "  ";
    if (const auto* members = std::get_if<Object>(&value_)) {
        text += '{';
        for (const char* separator = ""; const auto& [key, member] : *members) {
            text += std::exchange(separator, ",") + deeper + quoted(key) + ": ";
            member.write(text, deeper);
        }
        text += members->empty() ? "}" : indent + '}';
    } else if (const auto* items = std::get_if<Array>(&value_)) {
        const bool one_line = std::ranges::none_of(*items, is_object);
        text += '[';
        for (const char* separator = ""; const Json& item : *items) {
            text += std::exchange(separator, one_line ? ", " : ",") + (one_line ? "" : deeper);
            item.write(text, deeper);
        }
        text += one_line ? "]" : indent + ']';
    } else if (const auto* string = std::get_if<std::string>(&value_)) {
        text += quoted(*string);
    } else if (const auto* number = std::get_if<Real>(&value_)) {
        text += exact_text(*number);
    } else if (const auto* integer = std::get_if<int>(&value_)) {
        text += std::to_string(*integer);
    } else if (const auto* truth = std::get_if<bool>(&value_)) {
        text += *truth ? "true" : "false";
    } else {
        text += "null";
    }
}

Json::Object operator+(Json::Object left, const Json::Object& right) {
    left.insert(left.end(), right.begin(), right.end());
    return left;
}

}  // namespace matchrun::cli
