// Constant arrays in generated C++.
#pragma once
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>
#include <string>
#include <vector>

namespace mrgen {

inline std::string quoted(const std::string& text) {
    std::string literal = "\"";
    for (const char c : text) {
        const bool plain = c >= ' ' && c <= '~' && c != '"' && c != '\\' && c != '?';
        literal += plain ? std::string(1, c) : fmt::format("\\{:03o}", static_cast<unsigned char>(c));
    }
    return literal + "\"";
}

class Tables {
public:
    /// Defines an array, unless an equal one exists, and returns what initialises a span of it.
    template <class Items>
    std::string of(std::string_view type, const Items& items) {
        if (items.empty()) return "{}";
        const std::string content = fmt::format("{}", fmt::join(items, ", "));
        const auto [known, fresh] =
            names_.emplace(std::pair(std::string(type), content), fmt::format("list{}", names_.size()));
        if (fresh) source_ += fmt::format("constexpr {} {}[]{{{}}};\n", type, known->second, content);
        return known->second;
    }

    std::string of_texts(std::vector<std::string> texts) {
        for (std::string& text : texts) text = mrgen::quoted(text);
        return of("std::string_view", texts);
    }

    [[nodiscard]] const std::string& source() const { return source_; }

private:
    std::map<std::pair<std::string, std::string>, std::string> names_;
    std::string source_;
};

}  // namespace mrgen
