// The one file that knows toml++.
#include <cfloat>
// That comes first: after Apple's <math.h>, libc++ leaves it empty.
#include <fmt/format.h>

#include <algorithm>
#include <matchrun/errors.hpp>

#include "io/numbers.hpp"
#include "io/readers.hpp"

// Some assertions of version 3.3 fail on malformed files, which it then goes on to refuse properly. With
// NDEBUG they would become promises to the optimiser.
#undef NDEBUG
#define TOML_ASSERT(condition) static_cast<void>(0)
#define TOML_HEADER_ONLY 1
#define TOML_ENABLE_FORMATTERS 0
#define TOML_MAX_NESTED_VALUES 64
#include <toml++/toml.h>

namespace matchrun::io {
namespace {

/// toml++ does not limit dotted keys, whose tables it takes apart by recursion.
constexpr std::size_t most_dots = 5000;

/// Version 3.3 has undefined behaviour on some letters beyond ASCII, and only two of those mean anything to us.
std::string as_ascii(std::string_view text) {
    std::string ascii;
    for (; !text.empty(); text.remove_prefix(1)) {
        const auto byte = static_cast<unsigned char>(text.front());
        if (text.starts_with("\u00B1")) {
            ascii += "+-";
        } else if (text.starts_with("\u03B1")) {
            ascii += "alpha";
        } else if (byte < 0x80 || byte >= 0xC0) {
            ascii += byte < 0x80 ? text.front() : '?';
        }
    }
    return ascii;
}

class Flattener {
public:
    Flattener(const std::string& text, const std::string& name) : text_(text), name_(name), lines_(lines_of(text)) {}

    Card read() && {
        check_dots();
        try {
            add(toml::parse(text_), "", 0);
        } catch (const toml::parse_error& error) {
            const std::size_t line = error.source().begin.line;
            throw InvalidInput(fmt::format("{}: '{}' is not valid TOML, such as Mt = 172.5: {}", place_of(name_, line),
                                           excerpt(line_at(line)), error.description()));
        }
        std::ranges::sort(found_, {}, &Found::first);
        Card file;
        for (Found& entry : found_) file.assignments.push_back(std::move(entry.second));
        return file;
    }

private:
    using Found = std::pair<std::size_t, Assignment>;

    static std::vector<std::string_view> lines_of(std::string_view text) {
        std::vector<std::string_view> lines;
        for (; !text.empty(); text.remove_prefix(lines.back().size() + 1))
            lines.push_back(text.substr(0, text.find('\n')));
        return lines;
    }

    [[nodiscard]] std::string_view line_at(std::size_t line) const {
        return line >= 1 && line <= lines_.size() ? lines_[line - 1] : "";
    }

    void check_dots() const {
        std::size_t dots = 0;
        for (std::size_t line = 1; line <= lines_.size(); ++line) {
            if (!trimmed(line_at(line)).starts_with('#')) dots += std::ranges::count(line_at(line), '.');
            if (dots > most_dots) {
                throw InvalidInput(fmt::format("{}: more nested keys or numbers than the limit of {}",
                                               place_of(name_, line), most_dots));
            }
        }
    }

    /// The file's own digits, since toml++ keeps only those of a double.
    [[nodiscard]] std::string digits_of(const toml::node& node, double value) const {
        const auto& [begin, end, path] = node.source();
        const std::string_view line = line_at(begin.line);
        std::string digits(
            line.substr(std::min<std::size_t>(begin.column - 1, line.size()), end.column - begin.column));
        std::erase(digits, '_');
        const std::optional<Real> number = try_number(digits);
        return number && std::abs(*number - value) <= 1e-15L * std::abs(value) ? digits : fmt::format("{}", value);
    }

    [[nodiscard]] std::string text_of(const toml::node& node, const std::string& key) const {
        if (const auto* text = node.as_string()) return text->get();
        if (const auto* integer = node.as_integer()) return std::to_string(integer->get());
        if (const auto* number = node.as_floating_point()) return digits_of(node, number->get());
        if (const auto* truth = node.as_boolean()) return truth->get() ? "true" : "false";
        const toml::array* items = node.as_array();
        if (items == nullptr) {
            throw InvalidInput(fmt::format("{}: {} must be a number, a text or a list of those",
                                           place_of(name_, node.source().begin.line), key));
        }
        std::string list;
        for (const toml::node& item : *items) list += (list.empty() ? "" : ",") + text_of(item, key);
        return list;
    }

    void add(const toml::node& node, const std::string& key, int depth) {
        const std::size_t line = node.source().begin.line;
        if (depth > deepest_nesting) {
            throw InvalidInput(
                fmt::format("{}: nested deeper than the limit of {} levels", place_of(name_, line), deepest_nesting));
        }
        if (const toml::table* table = node.as_table()) {
            for (const auto& [word, member] : *table)
                add(member, (key.empty() ? "" : key + ".") + excerpt(word.str()), depth + 1);
        } else {
            found_.emplace_back(line, Assignment{key, text_of(node, key), place_of(name_, line)});
        }
    }

    const std::string& text_;
    const std::string& name_;
    std::vector<std::string_view> lines_;
    std::vector<Found> found_;
};

}  // namespace

Card read_toml(const std::string& text, const std::string& name) {
    return Flattener(with_plain_exponents(as_ascii(text)), name).read();
}

}  // namespace matchrun::io
