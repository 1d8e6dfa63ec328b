// JSON for output. The common libraries write a long double with the digits of a double, or not at all.
#pragma once
#include <matchrun/real.hpp>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "io/text.hpp"

namespace matchrun::cli {

using io::exact_text;

class Json {
public:
    using Array = std::vector<Json>;
    using Object = std::vector<std::pair<std::string, Json>>;
    using Value = std::variant<std::monostate, bool, int, Real, std::string, Array, Object>;

    Json() = default;
    Json(bool value) : value_(value) {}
    Json(int value) : value_(value) {}
    Json(Real value) : value_(value) {}
    Json(std::string value) : value_(std::move(value)) {}
    Json(const char* value) : value_(std::string(value)) {}
    Json(Object members) : value_(std::move(members)) {}
    template <class Item>
    Json(const std::vector<Item>& items) : value_(Array(items.begin(), items.end())) {}
    template <class Item>
    Json(const std::optional<Item>& item) : Json(item ? Json(*item) : Json()) {}

    [[nodiscard]] const Value& value() const { return value_; }
    [[nodiscard]] std::string text() const;

private:
    void write(std::string& text, const std::string& indent) const;

    Value value_;
};

Json::Object operator+(Json::Object left, const Json::Object& right);

}  // namespace matchrun::cli
