// The layout that formula, theory and model files share: fields of the form "key: text", grouped into entries.
#pragma once
#include <map>
#include <span>

#include "syntax/tokens.hpp"

namespace matchrun::syntax {

inline constexpr int format_version = 1;
inline constexpr std::size_t max_file_size = std::size_t{16} << 20;

struct Field {
    std::string key;
    Location where;
    std::vector<Fragment> fragments;
};

struct Citation {
    std::string key;
    Location where;
};

/// The first is the format's version. `path` and `kind` are for messages only. All here throws SourceError.
std::vector<Field> read_fields(std::string_view text, const std::string& path, std::string_view kind = "formula",
                               std::size_t largest = max_file_size);

/// Sixteen hexadecimal digits (64-bit FNV-1a).
std::string hash_of(std::string_view text);

std::string read_word(const Field& field);
/// Its lines as one.
std::string joined_text(const Field& field);
/// A citation is a key in square brackets at the start of a word.
std::vector<Citation> read_citations(const Field& field);

/// Fields with distinct keys, all of them `known`. `kind` names the entry in messages.
class Entry {
public:
    Entry(std::span<const Field> fields, std::string kind, const std::vector<std::string_view>& known);

    [[nodiscard]] bool has(const std::string& key) const { return by_key_.contains(key); }
    const Field& operator[](const std::string& key) const;
    /// Empty if the field is absent.
    [[nodiscard]] std::string text(const std::string& key) const { return has(key) ? joined_text((*this)[key]) : ""; }

private:
    Location where_;
    std::string kind_;
    std::map<std::string, const Field*> by_key_;
};

}  // namespace matchrun::syntax
