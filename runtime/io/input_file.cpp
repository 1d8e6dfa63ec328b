#include <fmt/format.h>

#include <array>
#include <matchrun/errors.hpp>
#include <sstream>

#include "io/lines.hpp"
#include "io/readers.hpp"
#include "io/text.hpp"

namespace matchrun {
namespace {

std::string decoded(std::string_view bytes, const std::string& name) {
    std::istringstream stream{std::string(bytes)};
    io::LineReader lines(stream, name, largest_input_file);
    std::string text;
    while (const std::optional<std::string> line = lines.next()) {
        for (std::string_view rest = *line; !rest.empty();) {
            // Word processors and PDF files bring these.
            const bool blank = rest.starts_with("\u00A0");
            const bool minus = rest.starts_with("\u2212");
            text += blank ? ' ' : (minus ? '-' : rest.front());
            rest.remove_prefix(blank ? 2 : (minus ? 3 : 1));
        }
        text += '\n';
    }
    return text;
}

using Reader = io::Card (*)(const std::string&, const std::string&, Method);

/// In these formats a key selects the method that it needs.
template <auto read>
io::Card for_any_method(const std::string& text, const std::string& name, Method /*method*/) {
    return read(text, name);
}

/// The first line that belongs to one format only decides; a title may come before it.
Reader reader_for(const std::string& text, const std::string& name) {
    const std::string lower_name = io::lower_case(name);
    if (lower_name.ends_with(".csv") || lower_name.ends_with(".tsv")) return io::read_csv;
    for (const std::string& line : io::split(io::lower_case(text), '\n')) {
        if (line.starts_with('{') || (line.starts_with('[') && lower_name.ends_with(".json")))
            return for_any_method<io::read_json>;
        if (line.starts_with("block ") || line.starts_with("block\t")) return io::read_slha;
        if (line.starts_with("smdr_")) return io::read_smdr;
    }
    return lower_name.ends_with(".json") ? for_any_method<io::read_json> : for_any_method<io::read_toml>;
}

InputFile settings_in(const io::Card& card, const std::string& name) {
    if (card.assignments.empty()) throw InvalidInput(name + " holds no settings; give it to the command that wrote it");
    return {card.assignments, card.notes};
}

}  // namespace

InputFile parse_input_file(std::string_view bytes, const std::string& name) {
    return settings_in(io::parse_card(bytes, name, Method::Paper), name);
}

InputFile read_input_file(const std::string& path) { return settings_in(io::read_card(path, Method::Paper), path); }

namespace io {

Card parse_card(std::string_view bytes, const std::string& name, Method method) {
    if (bytes.size() > largest_input_file)
        throw InvalidInput(fmt::format("{} is larger than the limit of {} MiB", name, largest_input_file >> 20));
    const std::string text = decoded(bytes, name);
    if (text.find_first_not_of(" \t\n") == std::string::npos) throw InvalidInput(name + " is empty");
    Card card = reader_for(text, name)(text, name, method);
    if (method == Method::Paper)
        card.for_best = [text, name] { return reader_for(text, name)(text, name, Method::Best); };
    if (card.assignments.empty() && card.own.empty()) throw InvalidInput(name + " holds no input that matchrun uses");
    return card;
}

Card read_card(const std::string& path, Method method) {
    std::ifstream file = open_for_reading(path);
    std::string bytes;
    for (std::array<char, 1 << 16> chunk{}; file && bytes.size() <= largest_input_file;) {
        file.read(chunk.data(), chunk.size());
        bytes.append(chunk.data(), file.gcount());
    }
    if (file.bad()) throw InvalidInput("cannot read " + path);
    return parse_card(bytes, path, method);
}

std::string place_of(const std::string& name, std::size_t line) { return fmt::format("{}:{}", name, line); }

std::string with_plain_exponents(std::string text) {
    const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
    bool in_string = false;
    for (std::size_t i = 0; i + 1 < text.size(); ++i) {
        in_string = text[i] != '\n' && in_string != (text[i] == '"');
        if (in_string || i == 0 || (text[i] != 'd' && text[i] != 'D') || !is_digit(text[i - 1])) continue;
        if (is_digit(text[i + 1]) || text[i + 1] == '+' || text[i + 1] == '-') text[i] = 'e';
    }
    return text;
}

}  // namespace io
}  // namespace matchrun
