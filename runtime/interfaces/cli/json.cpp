#include "interfaces/cli/json.hpp"

#include <algorithm>

namespace matchrun::cli {
namespace {

bool is_object(const Json& json) { return std::holds_alternative<Json::Object>(json.value()); }

}  // namespace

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
            text += std::exchange(separator, ",") + deeper + io::json_string(key) + ": ";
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
        text += io::json_string(*string);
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
