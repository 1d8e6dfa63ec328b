#include "interfaces/cli/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ostream>

namespace matchrun::cli {
namespace {

/// A value on one line, in the syntax of the flags.
template <class NumberText>
std::string flat_text(const Json& json, const NumberText& number_text) {
    const Json::Value& value = json.value();
    if (std::holds_alternative<std::monostate>(value)) return "";
    if (const auto* text = std::get_if<std::string>(&value)) return *text;
    if (const auto* number = std::get_if<Real>(&value)) return number_text(*number);
    std::vector<std::string> parts;
    if (const auto* items = std::get_if<Json::Array>(&value)) {
        for (const Json& item : *items) parts.push_back(flat_text(item, number_text));
    } else if (const auto* members = std::get_if<Json::Object>(&value)) {
        for (const auto& [key, member] : *members) parts.push_back(key + "=" + flat_text(member, number_text));
    } else {
        return json.text();
    }
    return fmt::format("{}", fmt::join(parts, ","));
}

std::string as_table(const Report& report) {
    std::vector<std::vector<std::string>> numbers;
    std::vector<std::vector<std::string>> settings;
    for (const auto& [key, value, scheme] : report.inputs.entries) {
        const std::string text = rounded(value, 10);
        if (scheme.empty()) {
            settings.push_back({key, text.empty() ? "none" : text});
        } else {
            numbers.push_back({key, text, scheme});
        }
    }
    return (numbers.empty() ? "" : "Inputs\n" + aligned(numbers) + "\n") +
           (settings.empty() ? "" : "Settings\n" + aligned(settings) + "\n") + report.table;
}

std::string as_json(const Report& report, const std::vector<std::string>& notes) {
    Json::Object inputs;
    Json::Object schemes;
    for (const auto& [key, value, scheme] : report.inputs.entries) {
        inputs.emplace_back(key, value);
        if (!scheme.empty()) schemes.emplace_back(key, scheme);
    }
    if (!schemes.empty()) inputs.emplace_back("schemes", schemes);
    const Json::Object head = inputs.empty() ? Json::Object{} : Json::Object{{"inputs", inputs}};
    return Json(head + report.json + Json::Object{{"notes", notes}}).text() + "\n";
}

std::string as_csv(const Report& report) {
    Json::Object inputs;
    for (const Echo::Entry& entry : report.inputs.entries) inputs.emplace_back("input_" + entry.key, entry.value);
    std::string text;
    for (const Json::Object& row : report.rows) {
        std::vector<std::string> keys;
        std::vector<std::string> fields;
        for (const auto& [key, value] : row + inputs) {
            keys.push_back(key);
            fields.push_back(csv_field(value));
        }
        if (text.empty()) text = fmt::format("{}\n", fmt::join(keys, ","));
        text += fmt::format("{}\n", fmt::join(fields, ","));
    }
    return text;
}

}  // namespace

Flag format_flag(const std::vector<std::string>& formats) {
    return {"format", fmt::format("{}", fmt::join(formats, "|")),
            "JSON and CSV carry all digits; default: " + formats.front()};
}

Format format_of(const Arguments& arguments, const std::vector<std::string>& formats) {
    const std::map<std::string, Format> all{{"table", Format::Table}, {"text", Format::Table},
                                            {"json", Format::Json},   {"csv", Format::Csv},
                                            {"slha", Format::Slha},   {"latex", Format::Latex}};
    return all.at(arguments.choice("format", formats));
}

void Console::print(const Report& report) const {
    std::vector<std::string> notes = report.inputs.notes;
    for (const std::string& note : report.notes) {
        if (std::ranges::count(notes, note) == 0) notes.push_back(note);
    }
    if (format == Format::Table) out << as_table(report);
    if (format == Format::Json) out << as_json(report, notes);
    if (format == Format::Csv) out << as_csv(report);
    if (format == Format::Slha || format == Format::Latex) out << report.document;
    out.flush();
    warn(notes);
}

void Console::warn(const std::vector<std::string>& notes) const {
    for (const std::string& note : notes) err << "matchrun: warning: " << note << '\n';
}

std::string aligned(const std::vector<std::vector<std::string>>& rows) {
    std::vector<std::size_t> widths;
    for (const std::vector<std::string>& row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
    }
    std::string text;
    for (const std::vector<std::string>& row : rows) {
        std::string line;
        for (std::size_t i = 0; i < row.size(); ++i) line += fmt::format("  {:{}}", row[i], widths[i]);
        text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
    }
    return text;
}

std::string tabulated(const std::vector<Json::Object>& rows, int digits) {
    std::vector<std::vector<std::string>> cells(1);
    for (const Json::Object& row : rows) {
        cells.emplace_back();
        for (const auto& [key, value] : row) {
            if (&row == &rows.front()) cells.front().push_back(key);
            cells.back().push_back(rounded(value, digits));
        }
    }
    return aligned(cells);
}

std::string rounded(const Json& value, int digits) {
    if (std::holds_alternative<std::monostate>(value.value())) return "-";
    return flat_text(value, [digits](Real number) { return fmt::format("{:.{}g}", number, digits); });
}

std::string csv_field(const Json& value) { return io::csv_text(flat_text(value, exact_text)); }

}  // namespace matchrun::cli
