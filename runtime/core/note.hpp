// Warnings for the user. Code tells them apart by their kind, and never by their words.
#pragma once
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string>
#include <vector>

namespace matchrun {

/// docs/commands.md says what each means.
enum class NoteKind { Form, Slip, Unused, Assumed, File, Scale, Series, Absent, NoError, Scan, Remark };
inline constexpr std::array note_kind_names{"form",   "slip",   "unused",   "assumed", "file",  "scale",
                                            "series", "absent", "no-error", "scan",    "remark"};

inline const char* name_of(NoteKind kind) { return note_kind_names.at(static_cast<std::size_t>(kind)); }

struct Note {
    NoteKind kind;
    std::string text;
};

/// Each text once, in the order of arrival.
class Notes {
public:
    void add(NoteKind kind, std::string text) {
        if (std::ranges::count(list_, text, &Note::text) == 0) list_.push_back({kind, std::move(text)});
    }
    template <class First, class... More>
    void add(NoteKind kind, fmt::format_string<First, More...> text, First&& first, More&&... more) {
        add(kind, fmt::format(text, std::forward<First>(first), std::forward<More>(more)...));
    }
    void add(NoteKind kind, const std::vector<std::string>& texts) {
        for (const std::string& text : texts) add(kind, text);
    }
    void add(const Notes& more) {
        for (const auto& [kind, text] : more) add(kind, text);
    }

    [[nodiscard]] std::vector<Note>::const_iterator begin() const { return list_.begin(); }
    [[nodiscard]] std::vector<Note>::const_iterator end() const { return list_.end(); }
    [[nodiscard]] std::vector<std::string> texts() const {
        std::vector<std::string> all(list_.size());
        std::ranges::transform(list_, all.begin(), &Note::text);
        return all;
    }

private:
    std::vector<Note> list_;
};

}  // namespace matchrun
